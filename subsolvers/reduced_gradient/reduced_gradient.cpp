#include "reduced_gradient/reduced_gradient.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "first_order/stall_test.hpp"
#include "first_order/watchdog.hpp"

namespace slcl::reduced_gradient {
namespace {

// In a step the supervisor guards against large departures, and a full rho would only make the minors crawl.
constexpr double rho_share_in_step = 1e-3;

constexpr double small_elastic_cost = 1e-3;  // Beside a cost of 1 for a violated bound, so that those come first.

// A step's minors end when the optimality error has halved: more would be spent on rows that are about to change.
constexpr double enough_share = 0.5;
constexpr int most_moves = 20;

}  // namespace

Report ReducedGradient::place(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  form_.drop_elastic_rows();
  const Outcome outcome = meet_hard_rows(iterate);
  if (problem.start == Start::cold) partition_.forget();
  return report(outcome == Outcome::stalled ? Outcome::solved : outcome);
}

Report ReducedGradient::solve(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  if (std::isfinite(problem.sigma)) form_.drop_elastic_rows();
  if (const Outcome outcome = meet_hard_rows(iterate); outcome != Outcome::solved) return report(outcome);
  form_.pose(problem);
  return report(choose_start() ? minimize(iterate) : Outcome::undefined);
}

Report ReducedGradient::step(const Subproblem& problem, Iterate& iterate) {
  milder_ = problem;
  milder_.rho *= rho_share_in_step;
  begin(milder_, iterate);
  origin_.w = point_.w;
  if (!evaluate(form_, origin_)) return report(Outcome::undefined);
  if (!was_shortened_) keep_active_rows();
  if (const Outcome outcome = meet_rows_or_relax(); outcome != Outcome::solved) return report(outcome);
  rules_.set_elastic_cost(infinity, point_.w);
  const bool is_usable = is_near_origin() && evaluate(form_, point_);
  if (is_usable) take_few_minors();

  const double share = offer_points(form_, origin_.w, point_.w, chord_);
  was_shortened_ = share < 1.0;
  if (share == 0.0) {
    partition_.forget();
    return report(Outcome::stalled);
  }
  // Multipliers from a refused point are not to be trusted.
  if (was_shortened_ || !is_usable) descent_.assess(origin_);
  form_.publish(point_.w, descent_.multipliers(), iterate);
  return report(Outcome::stopped);
}

void ReducedGradient::begin(const Subproblem& problem, const Iterate& iterate) {
  form_.pose(problem);
  form_.start_at(iterate.x, point_.w);
  if (problem.start == Start::cold) partition_.forget();
}

Report ReducedGradient::report(Outcome outcome) {
  return {.outcome = outcome, .factorization_seconds = partition_.take_seconds()};
}

Outcome ReducedGradient::meet_hard_rows(Iterate& iterate) {
  form_.start_at(iterate.x, point_.w);
  Outcome outcome = Outcome::solved;
  if (!form_.rows_hold(point_.w, 1.0)) {
    rules_.set_elastic_cost(infinity, point_.w);
    partition_.fit(point_.w);
    outcome = simplex_.make_feasible(point_.w);
    form_.clip(point_.w);
    if (outcome == Outcome::infeasible && form_.rows_hold(point_.w, 1.0)) outcome = Outcome::solved;
  }
  if (outcome == Outcome::solved) form_.publish(point_.w, {}, iterate);
  return outcome;
}

// Meets the rows with no elastics if it can, or else with small ones, or else with any.
Outcome ReducedGradient::meet_rows_or_relax() {
  rules_.set_elastic_cost(infinity, point_.w);
  partition_.fit(point_.w);
  Outcome outcome = simplex_.make_feasible(point_.w);
  for (const double cost : {small_elastic_cost, 0.0}) {
    if (outcome != Outcome::infeasible || std::isinf(form_.problem().sigma)) break;
    rules_.set_elastic_cost(cost, point_.w);
    outcome = simplex_.make_feasible(point_.w);
  }
  return outcome;
}

// The given x with the best elastics, or a point with none if that is better: from the first, every elastic would
// take a minor iteration to reach 0.
bool ReducedGradient::choose_start() {
  const double sigma = form_.problem().sigma;
  if (!settle_elastics(form_, point_)) return false;
  if (sigma > 0.0 && max_norm(form_.elastics_of(point_.w)) > 0.0) {
    other_ = point_;
    std::ranges::fill(Vector(other_.w).last(form_.elastics()), 0.0);
    rules_.set_elastic_cost(infinity, other_.w);
    partition_.fit(other_.w);
    if (simplex_.make_feasible(other_.w) == Outcome::solved && evaluate(form_, other_) &&
        penalized_value(form_, other_) < penalized_value(form_, point_)) {
      std::swap(point_, other_);
    }
  }
  adopt_point();
  return true;
}

void ReducedGradient::adopt_point() {
  rules_.set_elastic_cost(form_.problem().sigma, point_.w);
  partition_.fit(point_.w);
}

Outcome ReducedGradient::minimize(Iterate& iterate) {
  const Subproblem& problem = form_.problem();
  first_order::StallTest stall_test;
  first_order::Watchdog watchdog(form_);
  const first_order::Watchdog::Method method{.adopt = [this] { adopt_point(); },
                                             .descend =
                                                 [this] {
                                                   descent_.assess(point_);
                                                   return descent_.iterate(point_) != Descent::Move::failed;
                                                 }};
  double error = descent_.assess(point_);
  form_.publish(point_.w, descent_.multipliers(), iterate);
  while (error > problem.tolerance) {
    const Descent::Move move = descent_.iterate(point_);
    if (move == Descent::Move::moved) {
      watchdog.follow(point_, method);
      undo_drift();
    }
    error = descent_.assess(point_);
    form_.publish(point_.w, descent_.multipliers(), iterate);
    if (has_run_away(form_, point_)) return Outcome::unbounded;
    if (problem.supervisor->must_yield()) return Outcome::stopped;
    if (move == Descent::Move::failed) return descent_.line_search().failure();
    if (move == Descent::Move::pivoted) continue;
    if (problem.supervisor->should_stop(iterate)) return Outcome::stopped;
    const double value = penalized_value(form_, point_);
    if (stall_test.has_stalled(value, descent_.line_search().noise(value), error)) return Outcome::stalled;
  }
  return Outcome::solved;
}

// Rounding and clipping slowly take the point off the rows.
void ReducedGradient::undo_drift() {
  if (form_.rows_hold(point_.w, first_order::drift_share)) return;
  other_ = point_;
  if (simplex_.make_feasible(other_.w) == Outcome::solved && evaluate(form_, other_)) std::swap(point_, other_);
  partition_.fit(point_.w);
}

// A nonlinear row that was active has left its bound only by its curvature, so its slack goes back there.
void ReducedGradient::keep_active_rows() {
  std::vector<double>& w = point_.w;
  for (int k = form_.slack(0); k < form_.slack(form_.elastics()); ++k) {
    const double bound = w[k] - form_.lower(k) < form_.upper(k) - w[k] ? form_.lower(k) : form_.upper(k);
    if (partition_.is_nonbasic(k) && std::isfinite(bound)) w[k] = bound;
  }
}

void ReducedGradient::take_few_minors() {
  double error = descent_.assess(point_);
  const double enough = enough_share * error;
  for (int moves = 0; moves < most_moves && error > enough && is_near_origin();) {
    const Descent::Move move = descent_.iterate(point_);
    error = descent_.assess(point_);
    if (move == Descent::Move::failed || form_.problem().supervisor->must_yield()) break;
    if (move == Descent::Move::moved) ++moves;
  }
}

bool ReducedGradient::is_near_origin() {
  chord_ = point_.w;
  add_scaled(-1.0, origin_.w, chord_);
  return trusted_step(form_, origin_.w, chord_) >= 1.0;
}

}  // namespace slcl::reduced_gradient
