#include "interior/interior.hpp"

#include <utility>

#include "interior/certificate.hpp"
#include "interior/evaluation.hpp"
#include "interior/limited_memory.hpp"
#include "interior/start.hpp"
#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

constexpr double armijo_fraction = 1e-6;
constexpr double runaway_size = 1e20;
constexpr int most_corrections = 3;
constexpr int most_idle_steps = 4;

double least_mu(const Subproblem& problem) { return std::max(0.1 * problem.tolerance, 1e-30); }

Elastics elastics_for(const Subproblem& problem) {
  if (problem.elastic_rows == 0 || problem.sigma == infinity) return Elastics::absent;
  return problem.sigma == 0.0 ? Elastics::free : Elastics::bounded;
}

bool is_negligible(ConstVector step, ConstVector point, double length) {
  for (int k = 0; k < slcl::length(step); ++k) {
    if (length * std::abs(step[k]) > 10 * epsilon * std::abs(point[k]) + 1e-100) return false;
  }
  return true;
}

}  // namespace

Interior::Interior(const Traits& traits) : has_hessian_(traits.has_hessian), system_(traits.threads) {}

Report Interior::place(const Subproblem& problem, Iterate& iterate) {
  for (int j = 0; j < problem.variables(); ++j) {
    iterate.x[j] = pushed_inside(iterate.x[j], problem.x_lower[j], problem.x_upper[j], push_for(problem.start));
  }
  is_placed_ = true;
  return {.outcome = Outcome::solved};
}

Report Interior::solve(const Subproblem& problem, Iterate& iterate) {
  if (!begin(problem, iterate, elastics_for(problem))) return report(Outcome::undefined);
  const Outcome outcome = iterate_until_solved(problem, iterate);
  write_iterate(state_, iterate);
  return report(outcome);
}

Report Interior::step(const Subproblem& problem, Iterate& iterate) {
  if (!begin(problem, iterate, Elastics::implicit)) return report(Outcome::undefined);
  return report(take_one_step(problem, iterate));
}

Outcome Interior::iterate_until_solved(const Subproblem& problem, Iterate& iterate) {
  for (int idle = 0; !is_solved(problem, state_, errors_);) {
    if (problem.supervisor->must_yield()) return Outcome::stopped;
    if (!find_direction(problem, least_shift_)) return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::undefined;
    if (rows_are_infeasible(problem)) return Outcome::infeasible;
    const bool is_idle = is_negligible(direction_.primal, state_.primal, 1.0);
    if (!search_line(problem)) {
      // A direction can fail by its corrector, or by being too long to shorten.
      if (++idle > most_idle_steps) return Outcome::stalled;
      if (!is_corrected_) least_shift_ = std::max(1e-4, 100.0 * system_.shift());
      schedule_.hold(state_.barrier);
      curvature_->forget();
      continue;
    }
    idle = is_idle && !schedule_.force_down(least_mu(problem)) ? idle + 1 : 0;
    if (!evaluate(problem, state_)) return Outcome::undefined;
    errors_ = measure_errors(state_, work_);
    write_iterate(state_, iterate);
    if (problem.supervisor->should_stop(iterate)) return Outcome::stopped;
    if (idle > most_idle_steps) return Outcome::stalled;
    const bool runs_away = state_.objective < -runaway_size || max_norm(state_.x()) > runaway_size;
    if (runs_away && errors_.primal <= 1e-9 * max_norm(state_.x())) return Outcome::unbounded;
  }
  return Outcome::solved;
}

Outcome Interior::take_one_step(const Subproblem& problem, Iterate& iterate) {
  if (!find_direction(problem, least_shift_)) return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::undefined;
  if (rows_are_infeasible(problem)) return Outcome::infeasible;
  Verdict verdict = search_filter(problem);
  if (verdict != Verdict::accept) return Outcome::stalled;
  if (is_negligible(direction_.primal, state_.primal, 1.0)) schedule_.force_down(least_mu(problem));
  write_iterate(state_, iterate);
  return Outcome::stopped;
}

bool Interior::begin(const Subproblem& problem, const Iterate& iterate, Elastics elastics) {
  if (!curvature_) curvature_ = has_hessian_ ? std::make_unique<Curvature>() : std::make_unique<LimitedMemory>(problem);
  is_convex_ = false;
  const bool is_placed = std::exchange(is_placed_, false);
  if (problem.start == Start::hot && !state_.primal.empty()) {
    resume(problem, iterate, schedule_.mu(), state_);
    start_elastics(problem, elastics, std::max(schedule_.mu(), least_mu(problem)), state_);
    if (!evaluate(problem, state_)) return false;
    errors_ = measure_errors(state_, work_);
    return true;
  }

  // A cold start that was not placed is a change of objective along the way, where mu still means something.
  const bool is_midway = problem.start == Start::cold && !is_placed && !state_.primal.empty();
  double mu = is_midway ? std::clamp(schedule_.mu(), TUNE(MIDMU, 1e-3), 0.1) : TUNE(MU0, 0.1);
  start_primal(problem, iterate, is_midway ? std::min(mu, 1e-2) : push_for(problem.start), state_);
  least_shift_ = 0.0;
  if (problem.start == Start::cold) curvature_->forget();
  if (problem.start == Start::warm) mu = 1e-5;
  if (!evaluate(problem, state_)) return false;
  double slopes = 0.0;
  for (const double slope : state_.gradient) slopes += std::abs(slope);
  const double z = slopes == 0.0 ? 1.0 : std::clamp(TUNE(ZF, 3) * slopes / std::max(1, state_.barrier.size()), TUNE(ZMIN, 1e-3), TUNE(ZMAX, 100));
  state_.barrier.restart(state_.primal, 0, [&](int index, double sign, double gap, double /*z*/) {
    if (problem.start == Start::warm) return std::max(sign * state_.gradient[index] * (gap < 1e-2), mu / gap);
    return is_midway ? std::min(mu / gap, 1e3) : z;
  });
  if (problem.start == Start::cold && elastics == Elastics::implicit && TUNE(LSY, 1)) {
    measure_errors(state_, work_);
    const bool is_sound = system_.balance(problem, state_, *curvature_, work_, state_.pi) && max_norm(state_.pi) <= 1e3;
    if (!is_sound) std::ranges::fill(state_.pi, 0.0);
  }
  schedule_.restart(mu);
  start_elastics(problem, elastics, mu, state_);
  for (int i = 0; elastics == Elastics::free && problem.start == Start::cold && i < state_.elastic_rows; ++i) {
    state_.pi[i] = state_.weights[i] + problem.rho * state_.elastic_of(state_.primal, i);
  }
  if (!evaluate(problem, state_)) return false;
  errors_ = measure_errors(state_, work_);
  return true;
}

bool Interior::find_direction(const Subproblem& problem, double least_shift) {
  const bool predicts = schedule_.review(state_.barrier, errors_, least_mu(problem));
  for (;;) {
    if (!system_.factorize(problem, state_, *curvature_, least_shift)) return false;
    is_corrected_ = false;
    if (predicts) {
      work_ = state_.gradient;
      state_.barrier.aim(0.0, false, work_);
      system_.solve(problem, state_, work_, state_.residual, true, direction_);
      const Barrier::StepLimits limits = state_.barrier.follow(direction_.primal, 1.0);
      schedule_.predict(state_.barrier.mean_complementarity(), state_.barrier.mean_complementarity_after(limits), errors_,
                        least_mu(problem));
      is_corrected_ = std::min(limits.primal, limits.dual) >= TUNE(CORRMIN, 0.1) && system_.shift() <= TUNE(CORRSHIFT, 0);
    }
    if (aim(problem, is_corrected_, state_.residual)) break;
    if (system_.tighten()) continue;
    if (all_finite(direction_.primal) && least_shift > 0.0) break;
    least_shift = std::max(1e-8, 10.0 * system_.shift());
  }
  is_convex_ = system_.shift() == 0.0 && curvature_->is_exact();
  if (TUNE(DBG, 0)) printf("    mu %.1e pred %d corr %d shift %.1e ap %.1e ad %.1e |d| %.1e pr %.1e du %.1e |pi| %.1e\n", schedule_.mu(), predicts, is_corrected_, system_.shift(), direction_.limits.primal, direction_.limits.dual, max_norm(direction_.primal), errors_.primal, errors_.dual, max_norm(state_.pi));
  return true;
}

bool Interior::aim(const Subproblem& problem, bool corrected, ConstVector residual) {
  work_ = state_.gradient;
  state_.barrier.aim(schedule_.mu(), corrected, work_);
  const bool is_accurate = system_.solve(problem, state_, work_, residual, false, direction_);
  direction_.limits = state_.barrier.follow(direction_.primal, std::clamp(1.0 - schedule_.mu(), TUNE(TAU, 0.99), 1.0 - 1e-10));
  return is_accurate;
}

// The merit function is the barrier Lagrangian at the new multipliers, plus a penalty on the residual of the rows.
// The rows are linear, so their part of it is known along the whole step.
bool Interior::search_line(const Subproblem& problem) {
  const double mu = schedule_.mu();
  double rows_slope = 0.0;
  double old_rows_slope = 0.0;
  double residual = 0.0;
  double pi_size = 0.0;
  for (int i = 0; i < state_.m; ++i) {
    double change = row_dot(problem.row_pattern, problem.row_entries, i, direction_.primal) - direction_.primal[state_.n + i];
    if (i < state_.elastic_rows) change += state_.elastic_of(direction_.primal, i);
    old_rows_slope -= state_.pi[i] * change;
    rows_slope -= (state_.pi[i] + direction_.pi[i]) * change;
    residual += std::abs(state_.residual[i]);
    pi_size = std::max(pi_size, std::abs(state_.pi[i] + direction_.pi[i]));
  }
  double slope = dot(state_.gradient, direction_.primal) - old_rows_slope + rows_slope + mu * state_.barrier.slope();
  const bool is_feasible = errors_.primal <= problem.feasibility_tolerance;
  if (is_feasible && slope >= 0.0 && is_corrected_) {
    is_corrected_ = false;
    aim(problem, false, state_.residual);
    return search_line(problem);
  }
  const double penalty_slope = is_feasible ? 0.0 : -pi_size * residual - 2.0 * std::max(0.0, slope);
  slope += penalty_slope;

  const double barrier = state_.barrier.value(state_.primal, 0.0);
  const double size = std::abs(state_.objective) + mu * std::abs(barrier);
  const bool is_idle = is_negligible(direction_.primal, state_.primal, 1.0);
  double length = direction_.limits.primal;
  for (int trials = 0; trials < 40 && (is_idle || !is_negligible(direction_.primal, state_.primal, length)); ++trials) {
    move_trial(problem, length);
    if (state_.elastics == Elastics::free && TUNE(RESET2, 1)) loosen_slacks(problem, state_, trial_);
    const double objective = objective_at(problem, state_, trial_).value_or(infinity);
    const double change = objective - state_.objective + mu * (state_.barrier.value(trial_, length) - barrier) +
                          length * (rows_slope + penalty_slope);
    // Near a solution the change drowns in the rounding of the function, and the Newton step is trusted.
    const bool is_noise = trials == 0 && -slope <= 1e-11 * (1.0 + size) && change <= 1e-9 * (1.0 + size);
    const bool descends = change <= armijo_fraction * length * slope + 10 * epsilon * size;
    if ((descends || is_noise) && problem.oracle->slopes(ConstVector(trial_).first(state_.n))) {
      if (TUNE(DBG, 0)) printf("    trials %d length %.1e\n", trials, length);
      const ConstVector dx = ConstVector(direction_.primal).first(state_.n);
      const double share = length / direction_.limits.primal;
      least_shift_ = share < TUNE(LM, 0.1) ? system_.shift() + TUNE(LMF, 0.3) * std::max(0.0, penalty_slope - slope) / (share * dot(dx, dx) + 1e-300) : share == 1.0 && least_shift_ > 0 ? least_shift_ * TUNE(LMD, 0.2) : 0.0;
      accept_trial(length);
      return true;
    }
    const double minimizer = -0.5 * slope * length / (change - slope * length);
    length *= std::isfinite(minimizer) ? std::clamp(minimizer, TUNE(BTMIN, 0.2), 0.5) : 0.25;
  }
  return false;
}

Verdict Interior::search_filter(const Subproblem& problem) {
  least_shift_ = least_shift_ > 1e-8 ? least_shift_ * TUNE(LM2D, 0.1) : 0.0;
  origin_barrier_ = state_.barrier.value(state_.primal, 0.0);
  Verdict verdict = propose(problem, direction_.limits.primal);
  if (verdict == Verdict::shorten) verdict = correct_second_order(problem);
  if (verdict != Verdict::shorten) return verdict;

  aim(problem, false, state_.residual);
  double length = direction_.limits.primal * (std::exchange(is_corrected_, false) ? 1.0 : 0.5);
  for (int trials = 0; verdict == Verdict::shorten; length *= ++trials < 3 ? 0.5 : TUNE(BT2, 0.25)) {
    verdict = propose(problem, length);
    if (length < TUNE(LM2, 0.05) * direction_.limits.primal) least_shift_ = std::max(TUNE(LM2MIN, 1e-4), TUNE(LM2F, 10) * system_.shift());
  }
  return verdict;
}

Verdict Interior::propose(const Subproblem& problem, double length) {
  move_trial(problem, length);
  const ConstVector x = ConstVector(trial_).first(state_.n);
  const ConstVector slack = ConstVector(trial_).subspan(state_.n);
  loosen_slacks(problem, state_, trial_);
  const Verdict verdict = problem.supervisor->judge({.x = x,
                                                     .slack = slack,
                                                     .origin_slack = ConstVector(state_.primal).subspan(state_.n),
                                                     .barrier_weight = schedule_.mu(),
                                                     .barrier = state_.barrier.value(trial_, length),
                                                     .origin_barrier = origin_barrier_,
                                                     .barrier_slope = length * state_.barrier.slope()});
  if (TUNE(DBG, 0)) printf("    length %.1e verdict %d\n", length, (int)verdict);
  if (verdict == Verdict::accept) accept_trial(length);
  return verdict;
}

// Solves again with the residual that the rows' curvature left at the trial point, for as long as that shrinks.
Verdict Interior::correct_second_order(const Subproblem& problem) {
  double violation = 0.0;
  for (const double residual : state_.residual) violation += std::abs(residual);
  corrected_residual_ = state_.residual;
  trial_rows_.resize(state_.m);
  for (int count = 0; count < most_corrections; ++count) {
    const ConstVector x = ConstVector(trial_).first(state_.n);
    const std::optional<Oracle::Values> values = problem.oracle->values(x);
    if (!values) break;
    row_values(problem, x, trial_rows_);
    add_scaled(1.0, values->departure, trial_rows_);
    double trial_violation = 0.0;
    for (int i = 0; i < state_.m; ++i) {
      const double residual = trial_rows_[i] - trial_[state_.n + i];
      trial_violation += std::abs(residual);
      corrected_residual_[i] = direction_.limits.primal * corrected_residual_[i] + residual;
    }
    if (count == 0 ? trial_violation < violation : trial_violation > 0.9 * violation) break;
    violation = trial_violation;
    aim(problem, false, corrected_residual_);
    const Verdict verdict = propose(problem, direction_.limits.primal);
    if (verdict != Verdict::shorten) return verdict;
  }
  return Verdict::shorten;
}

void Interior::move_trial(const Subproblem& problem, double length) {
  trial_ = state_.primal;
  add_scaled(length, direction_.primal, trial_);
  const int n = state_.n;
  for (int j = 0; j < n; ++j) trial_[j] = std::min(std::max(trial_[j], problem.x_lower[j]), problem.x_upper[j]);
  for (int i = 0; i < state_.m; ++i) trial_[n + i] = std::min(std::max(trial_[n + i], problem.row_lower[i]), problem.row_upper[i]);
}

void Interior::accept_trial(double length) {
  state_.primal.swap(trial_);
  add_scaled(length, direction_.pi, state_.pi);
  state_.barrier.advance(state_.primal, {length, direction_.limits.dual}, schedule_.mu());
}

bool Interior::rows_are_infeasible(const Subproblem& problem) {
  const bool has_hard_rows = state_.elastics == Elastics::absent || state_.elastic_rows < state_.m;
  const bool is_suspect = direction_.limits.primal < 0.1 || max_norm(direction_.pi) > 1e4;
  return has_hard_rows && is_suspect && errors_.primal > problem.feasibility_tolerance &&
         (proves_infeasible(problem, state_, direction_.pi, work_) || proves_infeasible(problem, state_, state_.pi, work_));
}

Report Interior::report(Outcome outcome) { return {outcome, is_convex_, system_.take_seconds()}; }

}  // namespace slcl::interior
