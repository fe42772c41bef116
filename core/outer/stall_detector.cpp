#include "outer/stall_detector.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {
namespace {

constexpr int patience = 20;

}  // namespace

bool StallDetector::has_stalled(double objective, double infeasibility, double error) {
  if (error < 0.5 * least_error_) {
    least_error_ = error;
    idle_ = 0;
  }
  if (++idle_ < patience) return false;
  idle_ = 0;

  const Checkpoint now{objective, std::max(infeasibility, acceptable_error_)};
  const bool acceptable = error <= acceptable_error_;
  const double margin = acceptable ? 1e-8 * std::max(1.0, std::abs(now.objective)) : 1e-11 * std::abs(now.objective);
  const auto is_no_worse = [&](const Checkpoint& earlier) {
    return earlier.objective <= now.objective + margin && 0.9 * earlier.infeasibility <= now.infeasibility;
  };
  // A barrier method may give up objective on its way, so one setback is forgiven.
  if (std::ranges::count_if(checkpoints_, is_no_worse) > (acceptable ? 0 : 1)) return true;
  checkpoints_.push_back(now);
  return false;
}

}  // namespace slcl
