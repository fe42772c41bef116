#pragma once

#include "outer/policy.hpp"
#include "outer/run.hpp"
#include "outer/stall_detector.hpp"

namespace slcl {

/// The stop test of a subproblem that is to be solved. It records each minor iterate, and ends the subproblem when
/// that solves the NLP, meets a limit, runs away, or has stopped getting anywhere.
class MinorWatcher final : public Watcher {
 public:
  MinorWatcher(const Run& run, const Parameters& parameters, ConstVector y);

  bool should_stop(const Iterate& iterate) override;

  /// Whether the iterates were leaving the feasible set for good, lured by the objective.
  [[nodiscard]] bool ran_away() const { return ran_away_; }

 private:
  Run run_;
  Parameters parameters_;
  ConstVector y_;
  StallDetector stall_detector_;
  long minors_ = 0;
  bool ran_away_ = false;
};

}  // namespace slcl
