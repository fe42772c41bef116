#pragma once

#include <algorithm>

#include "linalg/symmetric_solver.hpp"
#include "linalg/vectors.hpp"

namespace slcl {

/// The matrix [H A'; A -D] of a Newton step, with D diagonal and not negative. Variables come before rows.
class KktMatrix : public SymmetricSolver {
 public:
  /// H has the given lower triangle with its whole diagonal or, if that has no rows, is diagonal.
  KktMatrix(int variables, const Pattern& hessian, const Pattern& rows, const FactorizationSettings& settings)
      : SymmetricSolver(kkt_pattern(variables, hessian, rows), settings), variables_(variables) {}

  [[nodiscard]] int variables() const { return variables_; }
  [[nodiscard]] int size() const { return pattern().rows(); }

  /// H, in its own pattern.
  [[nodiscard]] Vector hessian() { return entries().first(pattern().start[variables_]); }

  /// A row of A, in its own pattern.
  [[nodiscard]] Vector row(int row) {
    const int first = pattern().start[variables_ + row];
    return entries().subspan(first, pattern().start[variables_ + row + 1] - first - 1);
  }

  [[nodiscard]] double& diagonal(int index) { return entries()[pattern().start[index + 1] - 1]; }

  enum class Shape {
    convex,     ///< H is positive definite along the rows, and the factors can be used.
    nonconvex,  ///< Or singular.
    rows_lost,  ///< Rounding has swamped D where the rows are dependent.
  };

  Shape factorize(Supervisor* supervisor) {
    const int rows = size() - variables_;
    const Inertia inertia = SymmetricSolver::factorize(rows, supervisor);
    if (inertia.zero > 0 || inertia.negative > rows) return Shape::nonconvex;
    return inertia.negative < rows ? Shape::rows_lost : Shape::convex;
  }

  bool factorize_convex(Supervisor* supervisor) { return factorize(supervisor) == Shape::convex; }

 private:
  static CompressedRows kkt_pattern(int variables, const Pattern& hessian, const Pattern& rows) {
    CompressedRows pattern;
    pattern.start.reserve(variables + rows.start.size());
    pattern.column.reserve(std::max<std::size_t>(variables, hessian.column.size()) + rows.column.size() +
                           rows.start.size());
    if (length(hessian.start) > 1) {
      pattern.start.assign(hessian.start.begin(), hessian.start.end());
      pattern.column.assign(hessian.column.begin(), hessian.column.end());
    }
    const auto end_on_diagonal = [&pattern] {
      pattern.column.push_back(pattern.rows());
      pattern.end_row();
    };
    while (pattern.rows() < variables) end_on_diagonal();
    for (int i = 0; i + 1 < length(rows.start); ++i) {
      for (int k = rows.start[i]; k < rows.start[i + 1]; ++k) pattern.column.push_back(rows.column[k]);
      end_on_diagonal();
    }
    return pattern;
  }

  int variables_;
};

}  // namespace slcl
