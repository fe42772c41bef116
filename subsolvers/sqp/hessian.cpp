#include "sqp/hessian.hpp"

#include <algorithm>
#include <cmath>

#include "first_order/vectors.hpp"
#include "linalg/eigen.hpp"

namespace slcl::sqp {
namespace {

// BFGS is quick to raise curvature but slow to lower it, so a matrix that overestimates is shrunk as a whole (Oren and
// Luenberger, 1974). After a few updates for each variable that would only wear away what it has learned.
constexpr int young_updates = 30;
constexpr int young_updates_a_variable = 3;
constexpr double least_first_scale = 1e-4;  // One flat step says little of the other directions,
constexpr double least_scale = 0.5;         // and a later one less.

}  // namespace

Hessian::Hessian(int size, int memory)
    : size_(size),
      memory_(memory),
      explicit_(static_cast<std::size_t>(size) * (memory > 0 ? 1 : size)),
      pairs_(memory),
      product_(size) {
  reset();
}

void Hessian::reset() {
  updates_ = 0;
  pairs_.clear();
  low_rank_.clear();
  set_diagonal(1.0);
}

void Hessian::set_diagonal(double value) {
  std::ranges::fill(explicit_, 0.0);
  const int stride = memory_ > 0 ? 1 : size_ + 1;
  for (int j = 0; j < size_; ++j) explicit_[j * stride] = value;
}

double Hessian::largest_explicit_entry() const { return max_norm(explicit_); }

void Hessian::multiply(ConstVector v, Vector product) const {
  if (memory_ > 0) {
    view(product.first(size_)) = view(explicit_).cwiseProduct(view(v.first(size_)));
  } else {
    view(product.first(size_)).noalias() = view(explicit_, size_, size_) * view(v.first(size_));
  }
  low_rank_.add_product(v, product);
}

void Hessian::update(ConstVector step, ConstVector change) {
  multiply(step, product_);
  double modelled = dot(step, product_);
  const double curvature = dot(step, change);
  if (!std::isnormal(modelled) || !first_order::is_finite(change)) return;
  if (modelled < 0.0) return reset();
  const bool is_young = updates_ < young_updates + young_updates_a_variable * size_;
  if (memory_ == 0 && curvature > 0.0 && (is_fresh() || (is_young && curvature < modelled))) {
    const double factor = std::max(curvature / modelled, is_fresh() ? least_first_scale : least_scale);
    scale(factor, explicit_);
    scale(factor, product_);
    modelled *= factor;
  }
  change_.assign(change.begin(), change.end());
  // There is all but no damping where the first step is about to set the scale of the diagonal.
  const double kept_share = is_fresh() && curvature > 0.0 && memory_ > 0 ? least_first_scale : powell_share;
  if (curvature < kept_share * modelled) damp_change(kept_share, curvature, modelled, 1.0, product_, change_);
  memory_ > 0 ? update_limited(step) : update_dense(step);
  ++updates_;
}

void Hessian::update_limited(ConstVector step) {
  pairs_.add(step, change_);
  // The diagonal is the mean curvature; that of the latest step alone would collapse in a flat or concave stretch.
  double sum = 0.0;
  for (const SecantPair& pair : pairs_.all()) sum += dot(pair.step, pair.change) / dot(pair.step, pair.step);
  set_diagonal(sum / length(pairs_.all()));
  low_rank_.build(explicit_, pairs_.all());
}

void Hessian::update_dense(ConstVector step) {
  multiply(step, product_);
  const double modelled = dot(step, product_);
  if (!(modelled > 0.0)) return;
  add_outer_product(change_, 1.0 / dot(step, change_));
  add_outer_product(product_, -1.0 / modelled);
}

/// Overwrites v. Scaling it first keeps the matrix exactly symmetric.
void Hessian::add_outer_product(Vector v, double weight) {
  scale(std::sqrt(std::abs(weight)), v);
  view(explicit_, size_, size_).noalias() += view(v) * (std::copysign(1.0, weight) * view(v)).transpose();
}

}  // namespace slcl::sqp
