#pragma once

#include <optional>

#include "optimality/judge.hpp"

namespace slcl {

/// Where and how a solve starts over after a run without a trustworthy answer.
struct Restart {
  int candidate = 0;  ///< The subsolver's rank.
  ConstVector centre;
  double radius = 0.0;  ///< The start is drawn from so far around the centre.
};

/// Takes turns between the two best subsolvers. The first restart goes on from where the last run got to. The later
/// ones return to the user's start and stray ever further from it. Small models can afford more of them.
class RestartPlan {
 public:
  RestartPlan(int model_size, int max_restarts);

  /// `ending` is how the last run ended.
  std::optional<Restart> next(Ending ending, const Judge& judge, ConstVector user_start);

  /// Budgets double, so that a slow but steady solve ends in the end; but not in runs that only test an infeasibility.
  [[nodiscard]] int doublings() const { return has_conflict_ ? 0 : restarts_; }

  [[nodiscard]] bool has_restarted() const { return restarts_ > 0; }

 private:
  bool is_small_;
  int max_restarts_;
  int restarts_ = 0;
  bool has_conflict_ = false;
};

}  // namespace slcl
