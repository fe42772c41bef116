#include "newton/barrier.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double damping = 1e-5;  // A linear term that keeps the barrier from driving an entry to infinity.
constexpr double multiplier_spread = 1e10;

}  // namespace

double pushed_inside(double value, double lower, double upper, double push) {
  const auto margin = [&](double bound) {
    return std::isinf(bound) ? 0.0 : push * std::min(std::max(1.0, std::abs(bound)), upper - lower);
  };
  return std::clamp(value, lower + margin(lower), upper - margin(upper));
}

void Barrier::clear() { bounds_.clear(); }

void Barrier::add(int index, double lower, double upper) {
  if (lower == upper) return;
  if (lower > -infinity) bounds_.push_back({index, upper == infinity, 1.0, lower});
  if (upper < infinity) bounds_.push_back({index, lower == -infinity, -1.0, upper});
}

void Barrier::truncate(int count) { bounds_.erase(bounds_.begin() + count, bounds_.end()); }

// A gap too small to show in the entry itself is carried along apart from it.
double Barrier::gap_at(const Bound& bound, double entry, double expected) {
  const double gap = bound.sign * (entry - bound.value);
  const double resolution = 64 * epsilon * std::abs(bound.value) + 1e-200;
  return gap > resolution ? gap : expected > 0.0 ? std::min(expected, resolution) : resolution;
}

double Barrier::mean_complementarity() const { return mean_complementarity_after({0.0, 0.0}); }

double Barrier::mean_multiplier() const {
  double sum = 0.0;
  for (const Bound& bound : bounds_) sum += bound.z;
  return sum / std::max(1, size());
}

double Barrier::centrality_error(double mu) const {
  double error = 0.0;
  for (const Bound& bound : bounds_) error = std::max(error, std::abs(bound.gap * bound.z - mu));
  return error;
}

void Barrier::add_curvature(Vector diagonal) const {
  for (const Bound& bound : bounds_) diagonal[bound.index] += bound.z / bound.gap;
}

void Barrier::add_multipliers(Vector gradient) const {
  for (const Bound& bound : bounds_) gradient[bound.index] -= bound.sign * bound.z;
}

void Barrier::aim(double mu, bool corrected, Vector gradient) {
  for (Bound& bound : bounds_) {
    bound.target = (corrected ? mu - bound.gap_change * bound.z_change : mu) / bound.gap;
    gradient[bound.index] += bound.sign * ((bound.is_alone ? damping * mu : 0.0) - bound.target);
  }
}

Barrier::StepLimits Barrier::follow(ConstVector step, double fraction) {
  double primal_rate = fraction;
  double dual_rate = fraction;
  for (Bound& bound : bounds_) {
    bound.gap_change = bound.sign * step[bound.index];
    const double rate = bound.gap_change / bound.gap;
    bound.z_change = bound.target - bound.z - bound.z * rate;
    primal_rate = std::max(primal_rate, -rate);
    if (-bound.z_change > dual_rate * bound.z) dual_rate = -bound.z_change / bound.z;
  }
  return {fraction / primal_rate, fraction / dual_rate};
}

double Barrier::mean_complementarity_after(const StepLimits& lengths) const {
  double sum = 0.0;
  for (const Bound& bound : bounds_) {
    sum += (bound.gap + lengths.primal * bound.gap_change) * (bound.z + lengths.dual * bound.z_change);
  }
  return sum / std::max(1, size());
}

// The gaps are multiplied up, so that few logarithms are needed.
double Barrier::value(ConstVector point, double length) const {
  double sum = 0.0;
  double product = 1.0;
  for (const Bound& bound : bounds_) {
    const double gap = gap_at(bound, point[bound.index], bound.gap + length * bound.gap_change);
    if (bound.is_alone) sum += damping * gap;
    product *= gap;
    if (product < 1e-100 || product > 1e100) sum -= std::log(std::exchange(product, 1.0));
  }
  return product == 1.0 ? sum : sum - std::log(product);
}

double Barrier::slope() const {
  double sum = 0.0;
  for (const Bound& bound : bounds_) sum += bound.gap_change * ((bound.is_alone ? damping : 0.0) - 1.0 / bound.gap);
  return sum;
}

void Barrier::advance(ConstVector point, const StepLimits& lengths, double mu) {
  for (Bound& bound : bounds_) {
    bound.gap = gap_at(bound, point[bound.index], bound.gap + lengths.primal * bound.gap_change);
    const double central = mu / bound.gap;
    bound.z = std::clamp(bound.z + lengths.dual * bound.z_change, central * (1.0 / multiplier_spread),
                         central * multiplier_spread);
  }
}

}  // namespace slcl
