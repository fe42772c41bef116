#include "first_order/watchdog.hpp"

#include <algorithm>
#include <cmath>

#include "first_order/vectors.hpp"

namespace slcl::first_order {
namespace {

constexpr int steps_before_leaps = 300;  // Without a valley, BFGS has by then solved a subproblem of moderate size.
constexpr int stretch = 20;              // Steps between milestones: enough for their zigzag not to bend the parabola.
constexpr int most_returns = 40;  // Steps back to the valley's floor, in which BFGS must learn its new direction.

// A stretch includes the leap before it, so leaps that succeed grow geometrically.
constexpr double longest_reach = 2.0;
constexpr double shortest_reach = 0.1;
constexpr double reach_cut = 0.25;  // A failure costs many steps, so the next leap is far shorter.

}  // namespace

void Watchdog::follow(StandardPoint& point, const Method& method) {
  if (++steps_ % stretch != 0) return;
  std::rotate(milestones_.begin(), milestones_.begin() + 1, milestones_.end());
  milestones_.back() = point.w;
  if (steps_ < steps_before_leaps) return;

  start_ = point;
  const double value = penalized_value(form_, point);
  bool is_sound = extrapolate(point);
  if (is_sound) method.adopt();
  for (int count = 0; is_sound && penalized_value(form_, point) >= value; ++count) {
    is_sound = count < most_returns && method.descend();
  }
  reach_ = is_sound ? std::min(2.0 * reach_, longest_reach) : std::max(reach_cut * reach_, shortest_reach);
  if (is_sound) return;
  point = start_;
  method.adopt();
}

// Lagrange's interpolation in the length of the path. Its weights sum to 1, so the linear rows still hold.
bool Watchdog::extrapolate(StandardPoint& point) const {
  const auto& [first, second, third] = milestones_;
  const double earlier = max_distance(form_.x_of(first), form_.x_of(second));
  const double later = max_distance(form_.x_of(second), form_.x_of(third));
  if (earlier == 0.0 || later == 0.0) return false;
  const double ahead = reach_ * later;
  const double bend = ahead * (ahead + later) / (earlier + later);
  for (int k = 0; k < form_.size(); ++k) {
    const double slope = (third[k] - second[k]) / later;
    point.w[k] += ahead * slope + bend * (slope - (second[k] - first[k]) / earlier);
    if (point.w[k] < form_.lower(k) || point.w[k] > form_.upper(k)) return false;
  }
  return evaluate(form_, point);
}

}  // namespace slcl::first_order
