#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "linalg/vectors.hpp"

namespace slcl {

/// A step, and the change of the gradient over it.
struct SecantPair {
  void assign(ConstVector new_step, ConstVector new_change) {
    step.assign(new_step.begin(), new_step.end());
    change.assign(new_change.begin(), new_change.end());
  }

  std::vector<double> step;
  std::vector<double> change;
};

/// The memory of an L-BFGS matrix (Nocedal, 1980): the latest pairs, the oldest first. It reuses their storage.
template <class Pair = SecantPair>
class SecantPairs {
 public:
  explicit SecantPairs(int memory) : pairs_(memory) {}

  /// Makes room for pairs of this size, so that adding them does not allocate.
  void reserve(int size) {
    for (Pair& pair : pairs_) {
      pair.step.reserve(size);
      pair.change.reserve(size);
    }
  }

  [[nodiscard]] std::span<Pair> all() { return std::span(pairs_).first(count_); }
  void clear() { count_ = 0; }

  /// Drops the oldest pair if the memory is full.
  Pair& add(ConstVector step, ConstVector change) {
    if (count_ == length(pairs_)) std::rotate(pairs_.begin(), pairs_.begin() + 1, pairs_.end());
    count_ = std::min(count_ + 1, length(pairs_));
    pairs_[count_ - 1].assign(step, change);
    return pairs_[count_ - 1];
  }

 private:
  std::vector<Pair> pairs_;
  int count_ = 0;
};

/// The share of the modelled curvature that Powell (1978) has a damped update keep.
inline constexpr double powell_share = 0.2;

/// Powell's damping: moves the gradient's change toward the modelled one, `factor * product`, until the curvature along
/// the step is `kept_share` of the modelled curvature.
inline void damp_change(double kept_share, double curvature, double modelled, double factor, ConstVector product,
                        Vector change) {
  const double share = (1.0 - kept_share) * modelled / (modelled - curvature);
  scale(share, change);
  add_scaled((1.0 - share) * factor, product, change);
}

}  // namespace slcl
