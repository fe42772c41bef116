#include "active_set/position.hpp"

#include "linalg/vectors.hpp"

namespace slcl::active_set {

bool Position::move_to(const Subproblem& problem, Iterate& iterate) {
  const std::optional<Oracle::Values> values = problem.oracle->values(iterate.x);
  const std::optional<Oracle::Slopes> slopes = values ? problem.oracle->slopes(iterate.x) : std::nullopt;
  if (!values || !slopes) return false;
  f_ = values->f;
  departure_.assign(values->departure.begin(), values->departure.end());
  f_gradient_.assign(slopes->gradient.begin(), slopes->gradient.end());
  departure_jacobian_.assign(slopes->departure_jacobian.begin(), slopes->departure_jacobian.end());

  objective_ = settle(problem, iterate.x, *values);
  iterate.elastic = elastic_;
  iterate.slack = residual_ = rows_;
  confine(problem.row_lower, problem.row_upper, iterate.slack);
  add_scaled(-1.0, iterate.slack, residual_);
  gradient_.resize(problem.variables());
  weights_.resize(problem.elastic_rows);
  objective_gradient(problem, *values, *slopes, elastic_, gradient_, weights_);
  return true;
}

double Position::optimality_error(const Subproblem& problem, const Iterate& iterate) {
  work_ = gradient_;
  add_transposed(problem.row_pattern, problem.row_entries, -1.0, iterate.multipliers, work_);
  double error = 0.0;
  const auto add = [&error](double multiplier, double value, double lower, double upper) {
    error = std::max(error, complementarity(multiplier, value, lower, upper));
  };
  for (int j = 0; j < problem.variables(); ++j) add(work_[j], iterate.x[j], problem.x_lower[j], problem.x_upper[j]);
  for (int i = 0; i < problem.rows(); ++i) {
    const double pi = iterate.multipliers[i];
    add(pi, iterate.slack[i], problem.row_lower[i], problem.row_upper[i]);
    if (i >= problem.elastic_rows || problem.sigma == infinity) continue;
    add(problem.sigma + weights_[i] - pi, std::max(0.0, iterate.elastic[i]), 0.0, infinity);
    add(problem.sigma - weights_[i] + pi, std::max(0.0, -iterate.elastic[i]), 0.0, infinity);
  }
  return error;
}

std::optional<double> Position::gain_at(const Subproblem& problem, ConstVector x) {
  const std::optional<Oracle::Values> values = problem.oracle->values(x);
  if (!values) return std::nullopt;
  return objective_ - settle(problem, x, *values);
}

double Position::promise_at(const Subproblem& problem, ConstVector x, ConstVector p, double length, double curvature) {
  work_ = departure_;
  for (int i = 0; i < problem.elastic_rows; ++i)
    work_[i] += length * row_dot(problem.row_pattern, departure_jacobian_, i, p);
  return objective_ - settle(problem, x, {f_ + length * (dot(f_gradient_, p) + 0.5 * length * curvature), work_});
}

/// Finds the best elastics and the rows' values with them, and returns the objective.
double Position::settle(const Subproblem& problem, ConstVector x, const Oracle::Values& values) {
  rows_.resize(problem.rows());
  elastic_.assign(problem.elastic_rows, 0.0);
  row_values(problem, x, rows_);
  for (int i = 0; problem.sigma < infinity && i < problem.elastic_rows; ++i) {
    const double threshold = problem.sigma / problem.rho;
    const double unconfined = excess(values.departure[i] - problem.y[i] / problem.rho, -threshold, threshold);
    const double e = std::clamp(unconfined, problem.row_lower[i] - rows_[i], problem.row_upper[i] - rows_[i]);
    if (unconfined == 0.0 && std::abs(e) <= problem.feasibility_tolerance) continue;  // A residual, not a use.
    elastic_[i] = e;
    rows_[i] += e;
  }
  return objective_value(problem, values, elastic_);
}

}  // namespace slcl::active_set
