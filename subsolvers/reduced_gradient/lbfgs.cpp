#include "reduced_gradient/lbfgs.hpp"

#include <algorithm>

#include "first_order/vectors.hpp"

namespace slcl::reduced_gradient {

void Lbfgs::clear(double curvature) {
  secants_.clear();
  curvature_ = curvature;
}

void Lbfgs::append(double /*curvature*/) {
  for (Secant& secant : secants_.all()) {
    secant.step.push_back(0.0);
    secant.change.push_back(0.0);
  }
}

void Lbfgs::remove(int position) {
  for (Secant& secant : secants_.all()) {
    secant.product -= secant.step[position] * secant.change[position];
    secant.step.erase(secant.step.begin() + position);
    secant.change.erase(secant.change.begin() + position);
  }
}

void Lbfgs::exchange(int position, ConstVector rates) {
  for (Secant& secant : secants_.all()) {
    secant.step[position] = dot(rates, secant.step);
    const double change = secant.change[position] / rates[position];
    add_scaled(-change, rates, secant.change);
    secant.change[position] = change;
  }
}

void Lbfgs::update(ConstVector step, ConstVector change) {
  Secant& newest = secants_.add(step, change);
  newest.product = newest.original_product = dot(step, change);
  curvature_ = newest.product / dot(step, step);
}

void Lbfgs::solve(Vector v) {
  const std::span<Secant> secants = secants_.all();
  for (int k = length(secants) - 1; k >= 0; --k) {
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
