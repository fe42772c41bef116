#include "reduced_gradient/superbasics.hpp"

#include <cmath>

#include "first_order/vectors.hpp"

namespace slcl::reduced_gradient {

void Superbasics::clear() {
  variables_.clear();
  known_curvatures_.clear();
  forget_curvature();
}

void Superbasics::add(int variable, double known_curvature) {
  variables_.push_back(variable);
  known_curvatures_.push_back(known_curvature);
  if (is_dense_ && size() > dense_limit_) return restart();
  hessian().append(known_curvature > 0.0 ? known_curvature : typical_curvature_);
}

void Superbasics::remove(int position) {
  variables_.erase(variables_.begin() + position);
  known_curvatures_.erase(known_curvatures_.begin() + position);
  if (!is_dense_ && size() < dense_limit_ / 2) return restart();
  hessian().remove(position);
}

void Superbasics::exchange(int position, int variable, ConstVector rates) {
  variables_[position] = variable;
  known_curvatures_[position] = 0.0;
  hessian().exchange(position, rates);
}

void Superbasics::update_hessian(ConstVector step, ConstVector change) {
  const double product = dot(step, change);
  const double step_squared = dot(step, step);
  const double curvature = product / step_squared;
  constexpr double least_cosine = 1e-14;  // Rounding. Ill-conditioned fits have true angles that come close to it.
  if (!(product > least_cosine * std::sqrt(dot(change, change) * step_squared)) || !std::isnormal(curvature)) return;
  typical_curvature_ = curvature;
  if (!has_learned_) restart();
  hessian().update(step, change);
  has_learned_ = true;
}

void Superbasics::forget_curvature() {
  typical_curvature_ = 1.0;
  has_learned_ = false;
  restart();
}

void Superbasics::restart() {
  is_dense_ = size() <= dense_limit_;
  hessian().clear(typical_curvature_);
  for (const double known : known_curvatures_) hessian().append(known > 0.0 ? known : typical_curvature_);
}

}  // namespace slcl::reduced_gradient
