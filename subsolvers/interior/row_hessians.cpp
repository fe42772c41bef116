#include "interior/row_hessians.hpp"

#include <array>

#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

constexpr int longest_row = 32;

/// The symmetric rank-one update where it is safe, and else Powell's symmetric Broyden update.
void update_triangle(ConstVector s, Vector r, Vector triangle) {
  const int size = length(s);
  const double change = max_norm(r);
  for (int i = 0, p = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j, ++p) {
      r[i] -= triangle[p] * s[j];
      if (j < i) r[j] -= triangle[p] * s[i];
    }
  }
  const double rs = dot(r, s);
  const double ss = dot(s, s);
  if (ss < 1e-20 || max_norm(r) <= 1e-8 * change) return;
  const bool is_safe = std::abs(rs) >= 3e-3 * std::sqrt(dot(r, r) * ss);
  for (int i = 0, p = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j, ++p) {
      triangle[p] += is_safe ? r[i] * r[j] / rs : (r[i] * s[j] + s[i] * r[j] - rs / ss * s[i] * s[j]) / ss;
    }
  }
}

}  // namespace

RowHessians::RowHessians(const Subproblem& problem)
    : first_{0}, varies_(problem.row_pattern.start[problem.elastic_rows], 0) {
  const Pattern& rows = problem.row_pattern;
  std::vector<int> row_of;
  std::vector<int> column_of;
  for (int i = 0; i < problem.elastic_rows; ++i) {
    const bool is_short = rows.start[i + 1] - rows.start[i] <= longest_row;
    for (int p = rows.start[i]; is_short && p < rows.start[i + 1]; ++p) {
      for (int q = rows.start[i]; q <= p; ++q) {
        row_of.push_back(rows.column[p]);
        column_of.push_back(rows.column[q]);
      }
    }
    first_.push_back(length(row_of));
  }
  triangles_.resize(row_of.size());
  for (int j = 0; j < problem.variables(); ++j) {
    row_of.push_back(j);
    column_of.push_back(j);
  }
  pattern_ = compress(problem.variables(), problem.variables(), row_of, column_of, slots_);
}

void RowHessians::update(const Pattern& rows, ConstVector step, ConstVector jacobian_change) {
  std::array<double, longest_row> s{};
  std::array<double, longest_row> r{};
  for (int i = 0; i + 1 < length(first_); ++i) {
    if (!covers(i)) continue;
    int size = 0;
    for (int p = rows.start[i]; p < rows.start[i + 1]; ++p, ++size) {
      if (jacobian_change[p] != 0.0) varies_[p] = 1;
      s[size] = varies_[p] != 0 ? step[rows.column[p]] : 0.0;
      r[size] = jacobian_change[p];
    }
    update_triangle(Vector(s).first(size), Vector(r).first(size), Vector(triangles_).subspan(first_[i]));
  }
}

void RowHessians::assemble(ConstVector weights, Vector entries) const {
  std::ranges::fill(entries, 0.0);
  for (int i = 0; i < length(weights); ++i) {
    for (int p = first_[i]; p < first_[i + 1]; ++p) entries[slots_[p]] -= weights[i] * triangles_[p];
  }
}

}  // namespace slcl::interior
