#include "sqp/sqp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "first_order/stall_test.hpp"
#include "first_order/watchdog.hpp"

namespace slcl::sqp {

Report Sqp::place(const Subproblem& problem, Iterate& iterate) {
  form_.pose(problem);
  form_.drop_elastic_rows();
  const Outcome outcome = project_onto_hard_rows(iterate);
  return report(outcome == Outcome::stalled ? Outcome::solved : outcome);
}

Report Sqp::solve(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  if (std::isfinite(problem.sigma)) form_.drop_elastic_rows();
  if (const Outcome outcome = project_onto_hard_rows(iterate); outcome != Outcome::solved) return report(outcome);
  form_.pose(problem);
  if (!settle_elastics(form_, point_) || !keep_slopes()) return report(Outcome::undefined);
  return report(minimize(iterate));
}

Report Sqp::step(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  if (!evaluate(form_, point_) || !keep_slopes()) return report(Outcome::undefined);
  if (const Outcome outcome = solve_qp(); outcome != Outcome::solved) return report(outcome);
  qp_.relaxed_multipliers(multipliers_);
  form_.move(point_.w, 1.0, qp_.step(), next_.w);
  const double share = offer_points(form_, point_.w, next_.w, chord_);
  if (share == 0.0) {
    hessian_.reset();
    return report(Outcome::stalled);
  }
  update_hessian(multipliers_);
  form_.publish(next_.w, multipliers_, iterate);
  return report(Outcome::stopped);
}

void Sqp::begin(const Subproblem& problem, const Iterate& iterate) {
  form_.pose(problem);
  form_.start_at(iterate.x, point_.w);
  next_.w.resize(form_.size());
  reduced_.resize(form_.size());
  multipliers_.resize(form_.rows());
  residual_.resize(form_.rows());
  if (problem.start == Start::cold) {
    hessian_.reset();
    qp_.forget();
  }
}

Report Sqp::report(Outcome outcome) { return {.outcome = outcome, .factorization_seconds = qp_.take_seconds()}; }

// Moves the point and the iterate to the nearest x at which the rows of the form hold.
Outcome Sqp::project_onto_hard_rows(Iterate& iterate) {
  form_.start_at(iterate.x, point_.w);
  Outcome outcome = Outcome::solved;
  if (!form_.rows_hold(point_.w, 1.0)) {
    const Hessian identity(form_.variables(), 1);
    DualQp projection;
    point_.gradient.assign(form_.size(), 0.0);
    outcome = projection.solve(form_, identity, point_, {});
    if (form_.problem().supervisor->must_yield()) return Outcome::stopped;
    if (outcome == Outcome::solved) form_.move(point_.w, 1.0, projection.step(), point_.w);
  }
  form_.publish(point_.w, {}, iterate);
  return outcome;
}

Outcome Sqp::minimize(Iterate& iterate) {
  const Subproblem& problem = form_.problem();
  first_order::StallTest stall_test;
  first_order::Watchdog watchdog(form_);
  const first_order::Watchdog::Method method{.adopt = [this] { keep_slopes(); },
                                             .descend = [this] { return solve_qp() == Outcome::solved && descend(); }};
  bool has_moved = false;
  while (true) {
    const Outcome outcome = solve_qp();
    form_.publish(point_.w, outcome == Outcome::solved ? qp_.row_multipliers() : ConstVector{}, iterate);
    if (has_run_away(form_, point_)) return Outcome::unbounded;
    if (outcome != Outcome::solved) return outcome == Outcome::stopped ? Outcome::stopped : Outcome::stalled;
    if (has_moved && problem.supervisor->should_stop(iterate)) return Outcome::stopped;

    form_.reduce(point_.gradient, qp_.row_multipliers(), reduced_);
    const double error = form_.optimality_error(point_.w, reduced_, problem.sigma);
    if (error <= problem.tolerance) return Outcome::solved;
    const double value = penalized_value(form_, point_);
    if (stall_test.has_stalled(value, line_search_.noise(value), error)) return Outcome::stalled;

    has_moved = descend();
    if (has_moved) {
      watchdog.follow(point_, method);
    } else if (problem.supervisor->must_yield()) {
      return Outcome::stopped;
    } else if (hessian_.is_fresh()) {
      return line_search_.failure();
    } else {
      hessian_.reset();
    }
  }
}

// Searches along the QP's step. False if that finds no lower point.
bool Sqp::descend() {
  const first_order::Ray descent = ray();
  if (!(descent.slope < 0.0) || line_search_.search(form_, point_, descent, next_) == 0.0) return false;
  update_hessian(form_.elastics_of(next_.gradient));
  std::swap(point_, next_);
  keep_slopes();
  return true;
}

// An ill-conditioned quasi-Newton matrix or an old working set may defeat the QP solver; it then starts afresh.
Outcome Sqp::solve_qp() {
  const Outcome outcome = qp_.solve(form_, hessian_, point_, departure_jacobian_);
  if (form_.problem().supervisor->must_yield()) return Outcome::stopped;
  if (outcome == Outcome::solved) return outcome;
  hessian_.reset();
  qp_.forget();
  return qp_.solve(form_, hessian_, point_, departure_jacobian_);
}

// The QP's step, which may be lengthened until a variable meets a bound or an elastic meets 0.
first_order::Ray Sqp::ray() {
  const ConstVector p = qp_.step();
  const std::vector<double>& w = point_.w;
  first_order::Ray ray{.direction = p, .slope = qp_.slope(w), .longest_step = infinity};
  for (int k = 0; k < form_.size(); ++k) {
    if (p[k] == 0.0) continue;
    double bound = p[k] > 0.0 ? form_.upper(k) : form_.lower(k);
    if (form_.is_elastic(k) && form_.problem().sigma > 0.0 && !form_.is_fixed(k)) {
      const bool keeps_side = w[k] * (w[k] + p[k]) > 0.0;  // Then a difference would lose a small step to rounding.
      const double growth = keeps_side ? std::copysign(1.0, w[k]) * p[k] : std::abs(w[k] + p[k]) - std::abs(w[k]);
      ray.penalty_slope += form_.problem().sigma * growth;
      if (w[k] * p[k] < 0.0) bound = 0.0;
    }
    if (!form_.is_fixed(k)) ray.longest_step = std::min(ray.longest_step, (bound - w[k]) / p[k]);
  }
  // The step also corrects the rows' rounding, which a longer one would magnify. What that costs is not held against
  // it.
  form_.residual(w, residual_);
  ray.penalty_slope += dot(qp_.row_multipliers(), residual_);
  const double drift = max_norm(residual_);
  if (drift > 0.0)
    ray.longest_step =
        std::min(ray.longest_step, first_order::drift_share * form_.problem().feasibility_tolerance / drift);
  ray.longest_step = std::max(ray.longest_step, 1.0);
  return ray;
}

bool Sqp::keep_slopes() {
  const auto slopes = form_.problem().oracle->slopes(form_.x_of(point_.w));
  if (!slopes) return false;
  objective_gradient_.assign(slopes->gradient.begin(), slopes->gradient.end());
  departure_jacobian_.assign(slopes->departure_jacobian.begin(), slopes->departure_jacobian.end());
  return true;
}

// Updates W(weights) over the step from point_ to next_.
void Sqp::update_hessian(ConstVector weights) {
  const ConstVector x = form_.x_of(next_.w);
  const auto slopes = form_.problem().oracle->slopes(x);
  if (!slopes) return;
  secant_step_.assign(x.begin(), x.end());
  add_scaled(-1.0, form_.x_of(point_.w), secant_step_);
  secant_change_.assign(slopes->gradient.begin(), slopes->gradient.end());
  add_scaled(-1.0, objective_gradient_, secant_change_);
  const Pattern& pattern = form_.problem().row_pattern;
  for (int i = 0; i < form_.elastics(); ++i) {
    for (int at = pattern.start[i]; at < pattern.start[i + 1]; ++at) {
      secant_change_[pattern.column[at]] -= weights[i] * (slopes->departure_jacobian[at] - departure_jacobian_[at]);
    }
  }
  hessian_.update(secant_step_, secant_change_);
}

}  // namespace slcl::sqp
