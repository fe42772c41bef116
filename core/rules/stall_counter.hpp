#pragma once

#include "slcl/nlp.hpp"

namespace slcl {

/// Counts the iterates since a measure of error last fell below a share of its value at the previous such fall.
class StallCounter {
 public:
  /// Halving asks no more than any convergent method gives within a few steps, and rounding seldom fakes it twice.
  static constexpr double halving = 0.5;

  explicit StallCounter(double share = halving, double first_mark = infinity) : share_(share), mark_(first_mark) {}

  /// Takes the next iterate's error, and returns the count: 0 if this is such a fall.
  int idle_after(double error) {
    if (!(error < share_ * mark_)) return ++idle_;
    mark_ = error;
    return idle_ = 0;
  }

  [[nodiscard]] int idle() const { return idle_; }

  /// Counts from 0 again, against the same mark.
  void restart_count() { idle_ = 0; }

  void reset() { *this = StallCounter(share_); }

 private:
  double share_;
  double mark_;
  int idle_ = 0;
};

}  // namespace slcl
