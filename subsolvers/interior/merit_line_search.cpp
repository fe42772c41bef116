#include "interior/merit_line_search.hpp"

#include <utility>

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
constexpr double damped_share = 0.1;
constexpr double damping_share = 0.3;

// Relative to the merit function: a slope that may be rounding, and how much it may then rise.
constexpr double noisy_slope = 1e-11;
constexpr double noisy_rise = 1e-9;

}  // namespace

bool MeritLineSearch::search(const Subproblem& problem, Stepper& stepper, DepartureFilter& filter) {
  const State& state = stepper.state();
  measure_slope(problem, stepper);
  if (slope_.merit() >= 0.0 && stepper.is_corrected()) {
    stepper.redirect(problem, state.residual);
    measure_slope(problem, stepper);
  }
  const double size = std::abs(state.objective) + stepper.mu() * std::abs(state.barrier.value());
  const double longest = stepper.direction().limits.primal;
  filter.begin(problem, stepper);

  trials_ = 0;
  for (double length = longest; trials_ < most_trials;) {
    if (stepper.is_negligible(length) && !stepper.is_negligible(1.0)) break;
    const double barrier_change = barrier_change_at(problem, stepper, length);
    const double change = barrier_change + length * slope_.of_rows();
    // Near a solution the change drowns in the rounding of the function, and the Newton step is trusted.
    const bool is_noise =
        trials_ == 1 && -slope_.merit() <= noisy_slope * (1.0 + size) && change <= noisy_rise * (1.0 + size);
    const bool descends = change <= armijo_fraction * length * slope_.merit() + roundoff * size;
    const bool is_acceptable = descends || is_noise || filter.accepts(problem, stepper, length, barrier_change);
    if (is_acceptable && problem.oracle->slopes(stepper.trial().first(state.n))) {
      accept(problem, stepper, length, longest);
      return true;
    }
    if (trials_ == 1 && correct(problem, stepper, length, change)) return true;
    length = std::min(length, stepper.direction().limits.primal);
    const double minimizer = parabola_minimizer(slope_.merit() * length, change);
    length *= std::isfinite(minimizer) ? std::clamp(minimizer, least_cut, most_cut) : blind_cut;
  }
  return false;
}

void MeritLineSearch::measure_slope(const Subproblem& problem, const Stepper& stepper) {
  const State& state = stepper.state();
  const Direction& direction = stepper.direction();
  slope_ = {dot(state.gradient, direction.primal) + stepper.mu() * state.barrier.slope()};
  double residual = 0.0;
  double pi_size = 0.0;
  for (int i = 0; i < state.m; ++i) {
    double change = row_dot(problem.row_pattern, problem.row_entries, i, direction.primal);
    change -= direction.primal[state.slack_index(i)];
    if (i < state.elastic_rows) change += state.elastic_of(direction.primal, i);
    slope_.objective += state.pi[i] * change;
    slope_.multipliers -= (state.pi[i] + direction.pi[i]) * change;
    residual += std::abs(state.residual[i]);
    pi_size = std::max(pi_size, std::abs(state.pi[i] + direction.pi[i]));
  }
  if (stepper.errors().primal > problem.feasibility_tolerance) {
    slope_.penalty = -pi_size * residual - 2.0 * std::max(0.0, slope_.lagrangian());
  }
}

/// Makes a trial, and returns the change of the barrier function: infinite where that is undefined.
double MeritLineSearch::barrier_change_at(const Subproblem& problem, Stepper& stepper, double length) {
  ++trials_;
  const State& state = stepper.state();
  const ConstVector trial = stepper.try_length(problem, length);
  return objective_at(problem, state, trial).value_or(infinity) - state.objective +
         stepper.mu() * (state.barrier.value_at(trial, length) - state.barrier.value());
}

// Where the rows are under the penalty alone, as in a restoration, their curvature makes a narrow bent valley, along
// which straight steps only crawl. Second-order corrections (Fletcher, 1982) bend the refused step. If none is
// accepted, the stepper gets a straight direction again.
bool MeritLineSearch::correct(const Subproblem& problem, Stepper& stepper, double length, double change) {
  const State& state = stepper.state();
  if (state.elastics != Elastics::free || !state.departure_jacobian.empty() || !std::isfinite(change)) return false;
  const double refused_length = length;
  for (int count = 0; count < most_corrections; ++count) {
    const std::optional<Oracle::Values> values = problem.oracle->values(stepper.trial().first(state.n));
    if (!values) break;
    departure_.assign(values->departure.begin(), values->departure.end());
    scale(1.0 / length, departure_);
    stepper.bend(problem, departure_);
    length = std::min(refused_length, stepper.direction().limits.primal);
    const double previous =
        std::exchange(change, barrier_change_at(problem, stepper, length) + length * slope_.of_rows());
    if (change <= armijo_fraction * length * slope_.merit() && problem.oracle->slopes(stepper.trial().first(state.n))) {
      accept(problem, stepper, length, length);
      return true;
    }
    if (!(change < useful_correction * previous)) break;
  }
  stepper.redirect(problem, state.residual);
  measure_slope(problem, stepper);
  return false;
}

void MeritLineSearch::accept(const Subproblem& problem, Stepper& stepper, double length, double longest) const {
  const ConstVector dx = ConstVector(stepper.direction().primal).first(stepper.state().n);
  if (length < damped_share * longest && slope_.lagrangian() < 0.0 && dot(dx, dx) > 0.0) {
    // About the shift that would have made the step this short by itself.
    stepper.damp(stepper.shift() - damping_share * slope_.lagrangian() * longest / (length * dot(dx, dx)));
  }
  stepper.accept_trial(problem, length, trials_);
}

}  // namespace slcl::interior
