#include "active_set/active_set.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl::active_set {
namespace {

constexpr double first_radius = 5.0;
constexpr double least_resumed_radius = 1e-4;
constexpr double smallest_radius = 1e-15;
constexpr double radius_growth = 3.0;
constexpr double shortest_length =
    0.02;  // Backtracking is cheaper than a new QP, but below this the direction is poor.
constexpr double sufficient_share = 1e-4;  // Of the promised decrease.
constexpr double runaway_size = 1e20;
constexpr int most_idle_steps = 3;
constexpr double level_error = 0.99;  // An error that keeps this share over a step has not fallen.

constexpr int short_steps_before_leaps = 16;  // So many steps cut short betray a curved valley.
constexpr int most_returns = 6;               // Steps back to the valley's floor, after a leap.
constexpr double return_share = 0.1;          // Of the leap's length: their radius, which keeps them across the valley.

}  // namespace

Report ActiveSet::place(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  return report(meet_hard_rows(problem, iterate, false));
}

Report ActiveSet::solve(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  const Outcome outcome = meet_hard_rows(problem, iterate, problem.sigma == infinity);
  return report(outcome == Outcome::solved ? iterate_until_solved(problem, iterate) : outcome);
}

Report ActiveSet::step(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  return report(take_one_step(problem, iterate));
}

void ActiveSet::begin(const Subproblem& problem, const Iterate& iterate) {
  const bool resumes = problem.start == Start::hot && radius_ > 0.0;
  if (!resumes) model_.guess_working_set(problem, iterate);
  radius_ = resumes ? std::max(radius_, least_resumed_radius) : first_radius;
  is_newton_step_ = false;
  short_steps_ = 0;
  dual_weights_.clear();
  if (problem.sigma > 0.0 && std::ranges::equal(iterate.x, problem.origin))
    dual_weights_.assign(problem.y.begin(), problem.y.end());
  leap_radius_ = 0.0;
  trial_.resize(problem.variables());
  rows_.resize(problem.rows());
}

Outcome ActiveSet::meet_hard_rows(const Subproblem& problem, Iterate& iterate, bool all_rows) {
  row_values(problem, iterate.x, rows_);
  double violation = 0.0;
  for (int i = all_rows ? 0 : problem.elastic_rows; i < problem.rows(); ++i) {
    violation = std::max(violation, std::abs(excess(rows_[i], problem.row_lower[i], problem.row_upper[i])));
  }
  if (violation <= 10 * problem.feasibility_tolerance) return Outcome::solved;
  model_.pose_projection(problem, iterate.x, all_rows);
  const Qp::End end = model_.minimize(problem, runaway_size);
  if (end == Qp::End::failed) return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::infeasible;
  model_.write_point(problem, 1.0, iterate.x);
  return end == Qp::End::solved ? Outcome::solved : Outcome::infeasible;
}

Outcome ActiveSet::iterate_until_solved(const Subproblem& problem, Iterate& iterate) {
  if (!position_.move_to(problem, iterate)) return Outcome::undefined;
  double error = position_.optimality_error(problem, iterate);
  for (int idle = 0; error > problem.tolerance;) {
    if (idle > most_idle_steps) return Outcome::stalled;
    if (short_steps_ < short_steps_before_leaps || !leap(problem, iterate)) {
      if (const std::optional<Outcome> outcome = take_descent_step(problem, iterate)) return *outcome;
      short_steps_ += is_newton_step_ ? 0 : 1;
    }
    if (problem.supervisor->should_stop(iterate)) return Outcome::stopped;
    if (position_.objective() < -runaway_size || max_norm(iterate.x) > runaway_size) return Outcome::unbounded;
    // Beside a singularity, steps far below a variable's size still get somewhere.
    const double previous = std::exchange(error, position_.optimality_error(problem, iterate));
    idle = model_.step_length() <= smallest_radius && error > level_error * previous ? idle + 1 : 0;
  }
  return Outcome::solved;
}

std::optional<Outcome> ActiveSet::take_descent_step(const Subproblem& problem, Iterate& iterate) {
  const ConstVector weights = dual_weights_.empty() ? position_.weights() : dual_weights_;
  if (!model_.pose(problem, iterate, iterate.elastic, position_.values(), position_.slopes(), weights))
    return Outcome::undefined;
  if (!descend(problem)) return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::stalled;
  if (!model_.write_weights(problem, dual_weights_)) dual_weights_.clear();
  iterate.x = trial_;
  take_multipliers(iterate);
  if (!position_.move_to(problem, iterate)) return Outcome::undefined;
  return std::nullopt;
}

// In a curved valley every step that descends is short. This takes a long one, uphill if need be, and keeps it if a few
// more steps end below its start: the watchdog of Chamberlain, Powell, Lemarechal and Pedersen (Math. Program. Study
// 16, 1982).
bool ActiveSet::leap(const Subproblem& problem, Iterate& iterate) {
  checkpoint_ = iterate;
  const double objective = position_.objective();
  const double radius = radius_;
  leap_radius_ = std::max(leap_radius_, radius_);
  if (!model_.pose(problem, iterate, iterate.elastic, position_.values(), position_.slopes(), position_.weights()) ||
      model_.minimize(problem, leap_radius_) == Qp::End::failed)
    return false;
  const double moved = model_.step_length();
  model_.write_point(problem, 1.0, iterate.x);
  take_multipliers(iterate);
  bool is_sound = position_.move_to(problem, iterate);
  is_newton_step_ = false;
  for (int count = 0; is_sound && position_.objective() >= objective && count < most_returns; ++count) {
    radius_ = return_share * moved;
    is_sound = !take_descent_step(problem, iterate);
  }
  if (is_sound && position_.objective() < objective) {
    leap_radius_ = std::max(leap_radius_, 2.0 * moved);
    radius_ = radius;
    return true;
  }
  iterate = checkpoint_;
  dual_weights_.clear();
  position_.move_to(problem, iterate);
  radius_ = std::min(radius, moved / 2);
  leap_radius_ = moved / 4;
  --short_steps_;
  return false;
}

// Backtracks along the model's minimizer while the model promises descent there, and else minimizes it anew nearer by.
bool ActiveSet::descend(const Subproblem& problem) {
  const double size = 1.0 + std::abs(position_.objective());
  while (radius_ >= smallest_radius && model_.minimize(problem, radius_) != Qp::End::failed) {
    const double curvature = model_.curvature_along_step(problem);
    double noise = 1e-11 * size;
    for (int i = 0; i < problem.rows(); ++i) noise += std::abs(model_.multiplier(i) * position_.residual()[i]);

    double length = 1.0;
    for (; length >= shortest_length; length *= 0.3) {
      model_.write_point(problem, length, trial_);
      const double promise = position_.promise_at(problem, trial_, model_.step(), length, curvature);
      // Near a solution the change drowns in the rounding of the function, and the Newton step is trusted.
      const bool is_noise = length == 1.0 && std::abs(promise) <= noise;
      if (promise <= 0.0 && !is_noise) break;
      const double gain = position_.gain_at(problem, trial_).value_or(-infinity);
      const double needed = is_noise ? -100.0 * noise : sufficient_share * promise - 10 * epsilon * size;
      if (gain < needed || !problem.oracle->slopes(trial_)) continue;
      const double moved = length * model_.step_length();
      is_newton_step_ = length == 1.0 && moved < 0.99 * radius_;
      if (is_noise || gain > 0.5 * promise) radius_ = std::max(radius_, radius_growth * moved);
      if (length < 1.0) radius_ = radius_growth * moved;
      return true;
    }
    model_.drop_distant_holds(problem);
    radius_ = 0.3 * length * model_.step_length();
  }
  return false;
}

Outcome ActiveSet::take_one_step(const Subproblem& problem, Iterate& iterate) {
  if (!position_.move_to(problem, iterate) ||
      !model_.pose(problem, iterate, {}, position_.values(), position_.slopes(), problem.y)) {
    return Outcome::undefined;
  }
  double length = 1.0;
  for (Verdict verdict = Verdict::shorten; verdict != Verdict::accept;) {
    if (model_.minimize(problem, radius_) == Qp::End::failed) return Outcome::stalled;
    verdict = propose_whole_step(problem);
    for (length = 1.0; verdict == Verdict::shorten && length >= 2 * shortest_length;) {
      model_.write_point(problem, length *= 0.5, trial_);
      verdict = problem.supervisor->judge({.x = trial_});
    }
    if (verdict == Verdict::abandon) return Outcome::stalled;
    if (verdict == Verdict::shorten) radius_ = 0.5 * length * model_.step_length();
  }
  const double moved = length * model_.step_length();
  is_newton_step_ = length == 1.0 && moved < 0.99 * radius_;
  if (length == 1.0 && !is_newton_step_) radius_ *= radius_growth;
  if (length < 1.0) radius_ = std::max(0.1 * radius_, 2.0 * moved);

  iterate.x = trial_;
  if (!model_.uses_elastics()) take_multipliers(iterate);  // Otherwise they only echo sigma.
  row_values(problem, iterate.x, iterate.slack);
  confine(problem.row_lower, problem.row_upper, iterate.slack);
  return Outcome::stopped;
}

/// Proposes the model's minimizer and, if that is refused, its second-order correction.
Verdict ActiveSet::propose_whole_step(const Subproblem& problem) {
  model_.write_point(problem, 1.0, trial_);
  const Verdict verdict = problem.supervisor->judge({.x = trial_});
  if (verdict != Verdict::shorten || model_.uses_elastics()) return verdict;
  const std::optional<Oracle::Values> values = problem.oracle->values(trial_);
  const bool is_corrected = values && model_.correct(problem, values->departure, trial_);
  return is_corrected ? problem.supervisor->judge({.x = trial_}) : verdict;
}

void ActiveSet::take_multipliers(Iterate& iterate) const {
  for (int i = 0; i < length(iterate.multipliers); ++i) iterate.multipliers[i] = model_.multiplier(i);
}

Report ActiveSet::report(Outcome outcome) {
  return {outcome, is_newton_step_ && model_.is_strict_minimizer(), model_.take_seconds()};
}

}  // namespace slcl::active_set
