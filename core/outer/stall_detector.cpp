#include "outer/stall_detector.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {
namespace {

constexpr int patience = 20;  // Iterates between checks. Damped Newton steps get somewhere within so many.

// What counts as progress from one check to a later one. The objective's margins are relative: rounding, or the usual
// tolerance once the point is acceptable anyway.
constexpr double lower_infeasibility = 0.9;
constexpr double fine_margin = 1e-11;
constexpr double coarse_margin = 1e-8;

}  // namespace

bool StallDetector::has_stalled(double objective, double infeasibility, double error) {
  if (error_.idle_after(error) < patience) return false;
  error_.restart_count();

  const Checkpoint now{objective, std::max(infeasibility, acceptable_error_)};
  const bool acceptable = error <= acceptable_error_;
  const double margin =
      acceptable ? coarse_margin * std::max(1.0, std::abs(now.objective)) : fine_margin * std::abs(now.objective);
  const auto is_no_worse = [&](const Checkpoint& earlier) {
    return earlier.objective <= now.objective + margin &&
           lower_infeasibility * earlier.infeasibility <= now.infeasibility;
  };
  // A barrier method may give up objective on its way, so one setback is forgiven.
  if (std::ranges::count_if(checkpoints_, is_no_worse) > (acceptable ? 0 : 1)) return true;
  checkpoints_.push_back(now);
  return false;
}

}  // namespace slcl
