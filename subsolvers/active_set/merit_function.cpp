#include "active_set/merit_function.hpp"

#include "linalg/vectors.hpp"
#include "rules/subproblem_error.hpp"

namespace slcl::active_set {

bool MeritFunction::move_to(const Subproblem& problem, Iterate& iterate) {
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

double MeritFunction::optimality_error(const Subproblem& problem, const Iterate& iterate) {
  work_ = gradient_;
  add_transposed(problem.row_pattern, problem.row_entries, -1.0, iterate.multipliers, work_);
  work_.insert(work_.end(), weights_.begin(), weights_.end());
  const Vector in_elastics = Vector(work_).last(problem.elastic_rows);
  add_scaled(-1.0, ConstVector(iterate.multipliers).first(problem.elastic_rows), in_elastics);
  return subproblem_error(problem, problem.sigma, {iterate.x, iterate.slack, iterate.elastic},
                          {work_, iterate.multipliers, in_elastics});
}

std::optional<double> MeritFunction::actual_reduction(const Subproblem& problem, ConstVector x) {
  const std::optional<Oracle::Values> values = problem.oracle->values(x);
  if (!values) return std::nullopt;
  return objective_ - settle(problem, x, *values);
}

double MeritFunction::predicted_reduction(const Subproblem& problem, ConstVector x, ConstVector p, double length,
                                          double curvature) {
  work_ = departure_;
  for (int i = 0; i < problem.elastic_rows; ++i)
    work_[i] += length * row_dot(problem.row_pattern, departure_jacobian_, i, p);
  return objective_ - settle(problem, x, {f_ + length * (dot(f_gradient_, p) + 0.5 * length * curvature), work_});
}

/// Finds the best elastics and the rows' values with them, and returns the objective.
double MeritFunction::settle(const Subproblem& problem, ConstVector x, const Oracle::Values& values) {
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
