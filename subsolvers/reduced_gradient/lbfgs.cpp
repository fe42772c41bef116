#include "reduced_gradient/secant_memory.hpp"

#include <algorithm>

#include "first_order/vectors.hpp"

namespace slcl::reduced_gradient {

void SecantMemory::clear(double curvature) {
  count_ = 0;
  curvature_ = curvature;
}

void SecantMemory::append(double /*curvature*/) {
  for (Secant& secant : remembered()) {
    secant.step.push_back(0.0);
    secant.change.push_back(0.0);
  }
}

void SecantMemory::remove(int position) {
  for (Secant& secant : remembered()) {
    secant.product -= secant.step[position] * secant.change[position];
    secant.step.erase(secant.step.begin() + position);
    secant.change.erase(secant.change.begin() + position);
  }
}

void SecantMemory::exchange(int position, ConstVector rates) {
  for (Secant& secant : remembered()) {
    secant.step[position] = dot(rates, secant.step);
    const double change = secant.change[position] / rates[position];
    add_scaled(-change, rates, secant.change);
    secant.change[position] = change;
  }
}

void SecantMemory::update(ConstVector step, ConstVector change) {
  std::rotate(secants_.begin(), secants_.begin() + 1, secants_.end());
  count_ = std::min(count_ + 1, static_cast<int>(secants_.size()));
  Secant& newest = secants_.back();
  newest.step.assign(step.begin(), step.end());
  newest.change.assign(change.begin(), change.end());
  newest.product = newest.original_product = dot(step, change);
  curvature_ = newest.product / dot(step, step);
}

void SecantMemory::solve(Vector v) {
  const std::span<Secant> secants = remembered();
  for (int k = count_ - 1; k >= 0; --k) {
    Secant& secant = secants[k];
    if (!secant.is_usable()) continue;
    secant.weight = dot(secant.step, v) / secant.product;
    add_scaled(-secant.weight, secant.change, v);
  }
  scale(1.0 / curvature_, v);
  for (const Secant& secant : secants) {
    if (secant.is_usable()) add_scaled(secant.weight - dot(secant.change, v) / secant.product, secant.step, v);
  }
}

}  // namespace slcl::reduced_gradient
