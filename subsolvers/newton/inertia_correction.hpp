// Inertia correction, for the subsolvers that take Newton steps.
#pragma once

#include <algorithm>

#include "linalg/kkt_matrix.hpp"

namespace slcl {

/// Finds a small shift of the Hessian's diagonal that makes a KKT matrix convex, starting from what sufficed before.
/// It also keeps the softness of the rows, the -delta I that lets them be dependent.
class Convexifier {
 public:
  explicit Convexifier(double least_softness) : least_softness_(least_softness), softness_(least_softness) {}

  /// `fill(shift, softness)` writes the matrix and returns it. False if no shift helps, or time runs out.
  template <class Fill>
  bool factorize(Fill fill, Supervisor& supervisor, double least_shift = 0.0) {
    // While a shift is needed step after step, trying none is a wasted factorization most times.
    const bool expects_shift = streak_ >= 3 && streak_ % 3 != 0;
    shift_ = std::max(least_shift, expects_shift ? last_shift_ / 3.0 : 0.0);
    for (softness_ = least_softness_; shift_ <= largest_shift;) {
      const KktMatrix::Shape shape = fill(shift_, softness_).factorize(&supervisor);
      if (shape == KktMatrix::Shape::convex) {
        streak_ = shift_ > 0.0 ? streak_ + 1 : 0;
        if (shift_ > 0.0) last_shift_ = shift_;
        return true;
      }
      if (supervisor.must_yield()) break;
      if (shape == KktMatrix::Shape::rows_lost && softness_ < largest_softness) {
        softness_ = std::max(100.0 * softness_, 1e-12);
      } else {
        raise_shift();
      }
    }
    return false;
  }

  /// Makes later searches begin with rows a thousand times less soft.
  void harden() { least_softness_ = std::min(least_softness_, 1e-3 * softness_); }

  [[nodiscard]] double shift() const { return shift_; }
  [[nodiscard]] double softness() const { return softness_; }

 private:
  static constexpr double largest_softness = 1e-6;
  static constexpr double largest_shift = 1e30;

  void raise_shift() {
    if (shift_ == 0.0) {
      shift_ = last_shift_ == 0.0 ? 1e-4 : std::max(1e-30, last_shift_ / 3.0);
    } else {
      shift_ *= last_shift_ == 0.0 || shift_ > 1e3 * last_shift_ ? 100.0 : 8.0;
    }
  }

  double shift_ = 0.0;
  double last_shift_ = 0.0;
  double least_softness_;
  double softness_;
  int streak_ = 0;
};

}  // namespace slcl
