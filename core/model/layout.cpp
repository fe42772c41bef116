#include "model/layout.hpp"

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
      const bool bounded = data.g_lower[i] > -infinity || data.g_upper[i] < infinity;
      if (bounded && data.linearity[i] == kind) rows.push_back(i);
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

}  // namespace slcl
