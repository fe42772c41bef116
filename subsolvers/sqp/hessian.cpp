#include "sqp/hessian.hpp"

#include <algorithm>
#include <cmath>

#include "first_order/vectors.hpp"
#include "linalg/eigen.hpp"

namespace slcl::sqp {

Hessian::Hessian(int size, int memory)
    : size_(size),
      memory_(memory),
      explicit_(static_cast<std::size_t>(size) * (memory > 0 ? 1 : size)),
      product_(size) {
  reset();
}

void Hessian::reset() {
  updates_ = 0;
  set_diagonal(1.0);
}

void Hessian::set_diagonal(double value) {
  term_count_ = 0;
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
  for (const RankOne& term : terms()) add_scaled(term.sign * dot(term.v, v), term.v, product);
}

void Hessian::update(ConstVector step, ConstVector change) {
  multiply(step, product_);
  double modelled = dot(step, product_);
  const double curvature = dot(step, change);
  if (!std::isnormal(modelled) || !first_order::is_finite(change)) return;
  if (modelled < 0.0) return reset();
  // BFGS is quick to raise curvature but slow to lower it, so a matrix that overestimates is shrunk as a whole. Later
  // on that would only wear away what it has learned.
  const bool is_young = updates_ < 30 + 3 * size_;
  if (memory_ == 0 && curvature > 0.0 && (is_fresh() || (is_young && curvature < modelled))) {
    const double factor = std::max(curvature / modelled, is_fresh() ? 1e-4 : 0.5);
    scale(factor, explicit_);
    scale(factor, product_);
    modelled *= factor;
  }
  latest_.step.assign(step.begin(), step.end());
  latest_.change.assign(change.begin(), change.end());
  // Powell's damping, except where the first step is about to set the scale of the diagonal.
  const double least = is_fresh() && curvature > 0.0 && memory_ > 0 ? 1e-4 : 0.2;
  if (curvature < least * modelled) {
    const double share = (1.0 - least) * modelled / (modelled - curvature);
    scale(share, latest_.change);
    add_scaled(1.0 - share, product_, latest_.change);
  }
  memory_ > 0 ? remember(latest_) : apply(latest_);
  ++updates_;
}

void Hessian::remember(const Secant& secant) {
  const int kept = std::min(updates_, memory_ - 1);
  if (kept < updates_) std::rotate(secants_.begin(), secants_.begin() + 1, secants_.end());
  if (kept == std::ssize(secants_)) secants_.emplace_back();
  secants_[kept] = secant;
  // The diagonal is the mean curvature; that of the latest step alone would collapse in a flat or concave stretch.
  double sum = 0.0;
  for (const auto& [step, change] : std::span(secants_).first(kept + 1)) sum += dot(step, change) / dot(step, step);
  set_diagonal(sum / (kept + 1));
  for (int k = 0; k <= kept; ++k) apply(secants_[k]);
}

void Hessian::apply(const Secant& secant) {
  multiply(secant.step, product_);
  const double modelled = dot(secant.step, product_);
  if (!(modelled > 0.0)) return;
  add_term(secant.change, 1.0 / dot(secant.step, secant.change));
  add_term(product_, -1.0 / modelled);
}

void Hessian::add_term(ConstVector v, double weight) {
  if (term_count_ == std::ssize(terms_)) terms_.emplace_back();
  RankOne& term = terms_[term_count_];
  term.v.assign(v.begin(), v.end());
  scale(std::sqrt(std::abs(weight)), term.v);
  term.sign = std::copysign(1.0, weight);
  if (memory_ > 0) {
    ++term_count_;
    return;
  }
  view(explicit_, size_, size_).noalias() += view(term.v) * (term.sign * view(term.v)).transpose();
}

}  // namespace slcl::sqp
