#include "reduced_gradient/descent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "quasi_newton/secant_pairs.hpp"

namespace slcl::reduced_gradient {
namespace {

// How many times the superbasics' gradient a reduced cost must be, for its variable to leave its bound. Releasing
// variables while steps still end on bounds would zigzag between them, and at worst cycle.
constexpr double reluctance_when_blocked = 10.0;
constexpr double reluctance_when_cycling = 1e6;

}  // namespace

double Descent::assess(const first_order::StandardPoint& point) {
  reduce(point);
  work_ = reduced_;
  for (int k = form_.elastic(0); k < form_.size(); ++k) work_[k] -= rules_.penalty_slope(k);
  return form_.optimality_error(point.w, work_, rules_.elastic_cost());
}

void Descent::reduce(const first_order::StandardPoint& point) {
  work_ = point.gradient;
  for (int k = form_.elastic(0); k < form_.size(); ++k) work_[k] += rules_.penalty_slope(k);
  partition_.reduce(work_, pi_, reduced_);
}

Descent::Move Descent::iterate(first_order::StandardPoint& point) {
  if (rules_.is_stuck()) return Move::failed;
  Superbasics& superbasics = partition_.superbasics();
  const double reluctance = rules_.may_cycle() ? reluctance_when_cycling : was_blocked_ ? reluctance_when_blocked : 1.0;
  const double rounding = epsilon * max_norm(point.gradient);
  superbasics.gather(reduced_, gradient_);
  rules_.price(point.w, reduced_, std::max(rounding, reluctance * max_norm(gradient_)));

  Move result = move(point);
  if (result == Move::failed && rules_.price(point.w, reduced_, rounding)) result = move(point);
  if (result == Move::failed && superbasics.has_learned()) {
    superbasics.forget_curvature();
    result = move(point);
  }
  return result;
}

// A quasi-Newton step in the superbasics, as far as the first bound.
Descent::Move Descent::move(first_order::StandardPoint& point) {
  Superbasics& superbasics = partition_.superbasics();
  superbasics.gather(reduced_, gradient_);
  step_ = gradient_;
  superbasics.solve(step_);
  scale(-1.0, step_);
  const double slope = dot(step_, gradient_);
  if (!(slope < 0.0) || std::isinf(slope)) return Move::failed;
  partition_.expand(step_, direction_);

  const Stop stop = rules_.ratio_test(point.w, direction_);
  was_blocked_ = stop.step < 1.0 && stop.step * max_norm(direction_) <= form_.bound_tolerance(stop.bound);
  rules_.record_step(was_blocked_);
  if (was_blocked_) {
    rules_.make_nonbasic(stop, point.w);
    return Move::pivoted;
  }

  first_order::Ray ray{.direction = direction_, .slope = slope, .longest_step = stop.step};
  for (int k = form_.elastic(0); k < form_.size(); ++k) ray.penalty_slope += rules_.penalty_slope(k) * direction_[k];
  const double length = line_search_.search(form_, point, ray, next_);
  if (length == 0.0) return Move::failed;
  std::swap(point, next_);

  reduce(point);
  superbasics.gather(reduced_, gradient_change_);
  add_scaled(-1.0, gradient_, gradient_change_);
  scale(length, step_);
  damp_negative_curvature(length);
  superbasics.update_hessian(step_, gradient_change_);
  was_blocked_ = length == stop.step;
  if (was_blocked_) rules_.make_nonbasic(stop, point.w);
  return Move::moved;
}

// Skipping the update would repeat the same short step for ever. Powell's damping lowers the
// curvature along it instead. The step is -length B^-1 g, so B s = -length g.
void Descent::damp_negative_curvature(double length) {
  const double curvature = dot(step_, gradient_change_);
  if (curvature > 0.0) return;
  const double modelled = -length * dot(step_, gradient_);
  damp_change(powell_share, curvature, modelled, -length, gradient_, gradient_change_);
}

}  // namespace slcl::reduced_gradient
