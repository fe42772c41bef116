#include "interior/merit_line_search.hpp"

#include "interior/evaluation.hpp"
#include "linalg/vectors.hpp"
#include "rules/backtracking.hpp"

namespace slcl::interior {
namespace {

constexpr double armijo_fraction = 1e-8;  // As in the filter: almost any descent will do.
constexpr int most_trials = 40;           // They cut a step to 1e-12 of itself or less.

// Safeguards on the interpolation, and the cut after an undefined trial.
constexpr double least_cut = 0.2;
constexpr double most_cut = 0.5;
constexpr double blind_cut = 0.25;

// A step cut to less than the first share has the next one damped. The second errs toward too little damping, which
// costs only trials.
constexpr double short_share = 0.1;
constexpr double damping_share = 0.3;

// Relative to the merit function: a slope that may be rounding, and how much it may then rise.
constexpr double noisy_slope = 1e-11;
constexpr double noisy_rise = 1e-9;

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

bool merit_line_search(const Subproblem& problem, Stepper& stepper, DepartureFilter& filter) {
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
    const bool is_noise = trials == 0 && -slope <= noisy_slope * (1.0 + size) && change <= noisy_rise * (1.0 + size);
    const bool descends = change <= armijo_fraction * length * slope + roundoff * size;
    const bool is_acceptable = descends || is_noise || filter.accepts(problem, stepper, length, barrier_change);
    if (is_acceptable && problem.oracle->slopes(trial.first(state.n))) {
      const ConstVector dx = ConstVector(stepper.direction().primal).first(state.n);
      if (length < short_share * longest && slopes.lagrangian() < 0.0 && dot(dx, dx) > 0.0) {
        // About the shift that would have made the step this short by itself.
        stepper.damp(stepper.shift() - damping_share * slopes.lagrangian() * longest / (length * dot(dx, dx)));
      }
      stepper.accept_trial(length);
      return true;
    }
    const double minimizer = parabola_minimizer(slope * length, change);
    length *= std::isfinite(minimizer) ? std::clamp(minimizer, least_cut, most_cut) : blind_cut;
  }
  return false;
}

}  // namespace slcl::interior
