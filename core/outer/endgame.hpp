#pragma once

#include <optional>

#include "optimality/archive.hpp"
#include "optimality/ending.hpp"
#include "options/heuristics.hpp"
#include "rules/stall_counter.hpp"

namespace slcl {

/// Decides when a run that has come close to a solution should stop trying to come closer.
class Endgame {
 public:
  explicit Endgame(bool has_hessian) : patience_(has_hessian ? newton_patience : quasi_newton_patience) {}

  /// Takes the next iterate, which the archive has seen.
  std::optional<Ending> review(const Record& latest, const Archive& archive) {
    if (latest.shortfall <= 1.0) return Ending::solved;
    const int most_idle = latest.point.excuses_noise ? most_noisy_polishes : most_idle_polishes;
    if (latest.grade == Grade::optimal && polishing_.idle_after(latest.shortfall) >= most_idle &&
        uses("idle_polishes")) {
      return Ending::solved;
    }
    if (!archive.closest()) {
      lingering_.reset();
    } else if (lingering_.idle_after(archive.closest()->point.worst_error()) >= patience_ && uses("lingering")) {
      return Ending::no_progress;
    }
    return std::nullopt;
  }

 private:
  // At the level of rounding each step draws the error anew, and the least of a few is well below the typical one.
  static constexpr int most_idle_polishes = 8;
  static constexpr int most_noisy_polishes = 3;  // Each costs several evaluations a variable.

  // Iterates for which a nearly optimal point may stay unbettered. Quasi-Newton steps are cheaper and less steady.
  static constexpr int newton_patience = 50;
  static constexpr int quasi_newton_patience = 500;

  int patience_;
  StallCounter polishing_;
  StallCounter lingering_;
};

}  // namespace slcl
