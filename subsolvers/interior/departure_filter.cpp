#include "interior/departure_filter.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

/// Trades a row's penalty on d for that on r.
void add_row(const Subproblem& problem, int row, double d, double dual_weight, FilterEntry& entry) {
  const double r = (problem.y[row] - dual_weight) / problem.rho;
  entry.objective += (r - d) * (0.5 * problem.rho * (r + d) - problem.y[row]);
  entry.violation += std::abs(r - d);
}

}  // namespace

void DepartureFilter::reset() {
  mu_ = largest_violation_ = 0.0;
  entries_.clear();
  entries_.reserve(usual_filter_entries);
}

void DepartureFilter::begin(const Subproblem& problem, const Stepper& stepper) {
  const State& state = stepper.state();
  if (state.dual_weights.empty()) return;
  if (std::exchange(mu_, stepper.mu()) != stepper.mu()) entries_.clear();  // The objective has changed.
  barrier_function_ = state.objective + mu_ * state.barrier.value();
  iterate_ = {sum_norm(state.residual), barrier_function_};
  for (int i = 0; i < state.elastic_rows; ++i) {
    add_row(problem, i, (problem.y[i] - state.weights[i]) / problem.rho, state.dual_weights[i], iterate_);
  }
  if (largest_violation_ == 0.0) largest_violation_ = violation_ceiling(iterate_.violation);
}

bool DepartureFilter::accepts(const Subproblem& problem, const Stepper& stepper, double length, double change) {
  const State& state = stepper.state();
  if (state.dual_weights.empty() || !std::isfinite(change)) return false;
  const std::optional<Oracle::Values> values = problem.oracle->values(stepper.trial().first(state.n));
  if (!values) return false;
  FilterEntry trial{(1.0 - length) * sum_norm(state.residual), barrier_function_ + change};
  for (int i = 0; i < state.elastic_rows; ++i) {
    add_row(problem, i, values->departure[i] - state.elastic_of(stepper.trial(), i),
            state.dual_weights[i] + length * stepper.direction().dual_weights[i], trial);
  }
  const auto is_bettered = [&trial](const FilterEntry& old) { return trial.improves_on(old); };
  if (trial.violation > largest_violation_ || !is_bettered(iterate_) || !std::ranges::all_of(entries_, is_bettered)) {
    return false;
  }
  entries_.push_back(iterate_);
  return true;
}

}  // namespace slcl::interior
