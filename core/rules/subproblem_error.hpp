#pragma once

#include "linalg/vectors.hpp"

namespace slcl {

/// A value for each variable, slack and elastic of a subproblem.
struct SubproblemVector {
  ConstVector x;
  ConstVector slack;
  ConstVector elastic;
};

/// The error that Subproblem::tolerance bounds, for elastics that cost `sigma`. The reduced gradient is dM/dx - A'pi
/// in x, pi in the slacks and u - pi in the elastics.
inline double subproblem_error(const Subproblem& problem, double sigma, const SubproblemVector& point,
                               const SubproblemVector& reduced_gradient) {
  double error = 0.0;
  const auto add = [&error](double multiplier, double value, double lower, double upper) {
    error = std::max(error, complementarity(multiplier, value, lower, upper));
  };
  for (int j = 0; j < problem.variables(); ++j) {
    add(reduced_gradient.x[j], point.x[j], problem.x_lower[j], problem.x_upper[j]);
  }
  for (int i = 0; i < problem.rows(); ++i) {
    add(reduced_gradient.slack[i], point.slack[i], problem.row_lower[i], problem.row_upper[i]);
  }
  for (int i = 0; i < problem.elastic_rows && sigma < infinity; ++i) {
    add(sigma + reduced_gradient.elastic[i], std::max(0.0, point.elastic[i]), 0.0, infinity);
    add(sigma - reduced_gradient.elastic[i], std::max(0.0, -point.elastic[i]), 0.0, infinity);
  }
  return error;
}

}  // namespace slcl
