#pragma once

#include <vector>

#include "rules/stall_counter.hpp"

namespace slcl {

/// Tells when a sequence of iterates has stopped getting anywhere. Every so many iterates, either the KKT error must
/// have halved, or objective and violation must be ahead of what they were at each earlier such check.
class StallDetector {
 public:
  explicit StallDetector(double acceptable_error) : acceptable_error_(acceptable_error) {}

  /// Takes the next iterate.
  bool has_stalled(double objective, double infeasibility, double error);

 private:
  struct Checkpoint {
    double objective;
    double infeasibility;
  };

  double acceptable_error_;
  StallCounter error_;
  std::vector<Checkpoint> checkpoints_;
};

}  // namespace slcl
