#include "reformulate/reduction.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

std::vector<int> unfixed_variables(const NlpData& data) {
  std::vector<int> variables;
  variables.reserve(data.variables);
  for (int j = 0; j < data.variables; ++j) {
    if (data.x_lower[j] < data.x_upper[j]) variables.push_back(j);
  }
  return variables;
}

/// Lists the rows of the scope and returns how many of them are elastic.
int select_rows(const NlpData& data, Scope scope, std::vector<int>& rows) {
  const auto add = [&](Linearity kind) {
    for (int i = 0; i < data.constraints; ++i) {
      if (!data.is_free(i) && data.linearity[i] == kind) rows.push_back(i);
    }
  };
  rows.reserve(data.constraints);
  if (scope != Scope::linear_rows) add(Linearity::nonlinear);
  const int nonlinear = length(rows);
  add(Linearity::linear);
  return scope == Scope::linear_rows ? length(rows) : nonlinear;
}

/// Translates the user's indices, of which there are `count`, into places in `kept`, or -1.
std::vector<int> translate(const std::vector<int>& indices, const std::vector<int>& kept, int count) {
  std::vector<int> place(count, -1);
  for (int k = 0; k < length(kept); ++k) place[kept[k]] = k;
  std::vector<int> translated(indices.size());
  for (int k = 0; k < length(indices); ++k) translated[k] = place[indices[k]];
  return translated;
}

void gather(ConstVector all, const std::vector<int>& kept, Vector some) {
  for (int k = 0; k < length(kept); ++k) some[k] = all[kept[k]];
}

Bounds gathered(ConstVector lower, ConstVector upper, const std::vector<int>& kept) {
  Bounds bounds{std::vector<double>(kept.size()), std::vector<double>(kept.size())};
  gather(lower, kept, bounds.lower);
  gather(upper, kept, bounds.upper);
  return bounds;
}

void add_up(ConstVector triplets, const std::vector<int>& slots, Vector entries) {
  std::ranges::fill(entries, 0.0);
  for (int k = 0; k < length(slots); ++k) {
    if (slots[k] >= 0) entries[slots[k]] += triplets[k];
  }
}

}  // namespace

Layout::Layout(const NlpData& data, Scope part) : scope(part), variables(unfixed_variables(data)) {
  elastic_rows = select_rows(data, scope, rows);
  const int n = length(variables);
  jacobian = compress(length(rows), n, translate(data.jacobian.rows, rows, data.constraints),
                      translate(data.jacobian.columns, variables, data.variables), jacobian_slot);
  if (!data.has_hessian) return;

  std::vector<int> row_of = translate(data.hessian.rows, variables, data.variables);
  std::vector<int> column_of = translate(data.hessian.columns, variables, data.variables);
  for (int j = 0; j < n; ++j) {
    row_of.push_back(j);
    column_of.push_back(j);
  }
  hessian = compress(n, n, row_of, column_of, hessian_slot);
  hessian_slot.resize(data.hessian.rows.size());
}

bool Layout::fits(const NlpData& data) const {
  std::vector<int> new_rows;
  return (hessian.rows() > 0) == data.has_hessian && select_rows(data, scope, new_rows) == elastic_rows &&
         new_rows == rows && unfixed_variables(data) == variables;
}

Reduction::Reduction(const NlpData& data, const Layout& layout) : data_(data), layout_(layout) {
  x_bounds_ = gathered(data.x_lower, data.x_upper, layout.variables);
  row_bounds_ = gathered(data.g_lower, data.g_upper, layout.rows);
}

void Reduction::carry_in_point(ConstVector outer, Vector inner) { gather(outer, layout_.variables, inner); }
void Reduction::carry_in_multipliers(ConstVector outer, Vector inner) { gather(outer, layout_.rows, inner); }

void Reduction::restore_point(ConstVector inner, Vector outer) {
  if (inner.size() < outer.size()) std::ranges::copy(data_.x_lower, outer.begin());
  for (int j = 0; j < variables(); ++j) outer[layout_.variables[j]] = inner[j];
}

void Reduction::restore_multipliers(ConstVector inner, Vector outer) {
  std::ranges::fill(outer, 0.0);
  for (int i = 0; i < length(inner); ++i) outer[layout_.rows[i]] += inner[i];  // A sum makes 0 of -0.
}

void Reduction::carry_in_jacobian(ConstVector triplets, Vector entries) const {
  add_up(triplets, layout_.jacobian_slot, entries);
}

void Reduction::carry_in_hessian(ConstVector triplets, Vector entries) const {
  add_up(triplets, layout_.hessian_slot, entries);
}

}  // namespace slcl
