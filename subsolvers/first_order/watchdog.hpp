#pragma once

#include <array>
#include <functional>
#include <vector>

#include "first_order/objective.hpp"

namespace slcl::first_order {

/// In a narrow curved valley, thousands of short steps trace a smooth path. This extrapolates the path by a parabola,
/// leaps there, and keeps the leap if a few more steps end below its start: the watchdog of Chamberlain, Powell,
/// Lemarechal and Pedersen (1982). One object serves one subproblem.
class Watchdog {
 public:
  struct Method {
    std::function<void()> adopt;    ///< Takes up the point, which has been moved and evaluated.
    std::function<bool()> descend;  ///< Takes one step from it. False if it cannot.
  };

  explicit Watchdog(const StandardForm& form) : form_(form) {}

  /// To be called after each step. It may move the point, but never to a higher one.
  void follow(StandardPoint& point, const Method& method);

 private:
  bool extrapolate(StandardPoint& point) const;

  const StandardForm& form_;
  int steps_ = 0;
  std::array<std::vector<double>, 3> milestones_;  ///< The oldest first.
  double reach_ = 1.0;                             ///< Of a leap, over the last stretch between milestones.
  StandardPoint start_;
};

}  // namespace slcl::first_order
