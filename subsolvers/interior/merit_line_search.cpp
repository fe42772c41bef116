#include "interior/merit_search.hpp"

#include "interior/evaluation.hpp"
#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

constexpr double armijo_fraction = 1e-8;
constexpr double short_share = 0.1;  // A step cut to less than this share has the next one damped.
constexpr int most_trials = 40;

/// The merit function's slope along the direction. The rows are linear, so their terms keep their slope all the way.
struct Slopes {
  double objective = 0.0;  ///< With the barrier.
  double multipliers = 0.0;
  double penalty = 0.0;

  [[nodiscard]] double lagrangian() const { return objective + multipliers; }
  [[nodiscard]] double merit() const { return lagrangian() + penalty; }
};

Slopes slopes_along_direction(const Subproblem& problem, const Stepper& stepper) {
  const State& state = stepper.state();
  const Direction& direction = stepper.direction();
  Slopes slopes{dot(state.gradient, direction.primal) + stepper.mu() * state.barrier.slope()};
  double residual = 0.0;
  double pi_size = 0.0;
  for (int i = 0; i < state.m; ++i) {
    double change = row_dot(problem.row_pattern, problem.row_entries, i, direction.primal);
    change -= direction.primal[state.slack_index(i)];
    if (i < state.elastic_rows) change += state.elastic_of(direction.primal, i);
    slopes.objective += state.pi[i] * change;
    slopes.multipliers -= (state.pi[i] + direction.pi[i]) * change;
    residual += std::abs(state.residual[i]);
    pi_size = std::max(pi_size, std::abs(state.pi[i] + direction.pi[i]));
  }
  if (stepper.errors().primal > problem.feasibility_tolerance) {
    slopes.penalty = -pi_size * residual - 2.0 * std::max(0.0, slopes.lagrangian());
  }
  return slopes;
}

}  // namespace

bool search_merit(const Subproblem& problem, Stepper& stepper, DepartureFilter& filter) {
  const State& state = stepper.state();
  Slopes slopes = slopes_along_direction(problem, stepper);
  if (slopes.merit() >= 0.0 && stepper.is_corrected()) {
    stepper.redirect(problem, state.residual);
    slopes = slopes_along_direction(problem, stepper);
  }
  const double slope = slopes.merit();
  const double barrier = state.barrier.value();
  const double size = std::abs(state.objective) + stepper.mu() * std::abs(barrier);
  const double longest = stepper.direction().limits.primal;
  filter.begin(problem, stepper);

  double length = longest;
  for (int trials = 0; trials < most_trials; ++trials) {
    if (stepper.is_negligible(length) && !stepper.is_negligible(1.0)) break;
    const ConstVector trial = stepper.try_length(problem, length);
    const double barrier_change = objective_at(problem, state, trial).value_or(infinity) - state.objective +
                                  stepper.mu() * (state.barrier.value_at(trial, length) - barrier);
    const double change = barrier_change + length * (slopes.multipliers + slopes.penalty);
    // Near a solution the change drowns in the rounding of the function, and the Newton step is trusted.
    const bool is_noise = trials == 0 && -slope <= 1e-11 * (1.0 + size) && change <= 1e-9 * (1.0 + size);
    const bool descends = change <= armijo_fraction * length * slope + 10 * epsilon * size;
    const bool is_acceptable = descends || is_noise || filter.accepts(problem, stepper, length, barrier_change);
    if (is_acceptable && problem.oracle->slopes(trial.first(state.n))) {
      const ConstVector dx = ConstVector(stepper.direction().primal).first(state.n);
      if (length < short_share * longest && slopes.lagrangian() < 0.0 && dot(dx, dx) > 0.0) {
        // About the shift that would have made the step this short by itself.
        stepper.damp(stepper.shift() - 0.3 * slopes.lagrangian() * longest / (length * dot(dx, dx)));
      }
      stepper.accept_trial(length);
      return true;
    }
    const double minimizer = -0.5 * slope * length / (change - slope * length);
    length *= std::isfinite(minimizer) ? std::clamp(minimizer, 0.2, 0.5) : 0.25;
  }
  return false;
}

}  // namespace slcl::interior
