// A filter's pairs (Fletcher and Leyffer, 2002), with the margins of Waechter and Biegler (2006).
#pragma once

#include <algorithm>

namespace slcl {

struct FilterEntry {
  // Just enough to keep the iterates from converging to an old entry.
  static constexpr double violation_margin = 1e-5;
  static constexpr double objective_margin = 1e-8;

  /// Whether this is sufficiently ahead of `old` in either measure. The objective is excused its `rounding`.
  [[nodiscard]] bool improves_on(const FilterEntry& old, double rounding = 0.0) const {
    return violation < (1.0 - violation_margin) * old.violation ||
           objective <= old.objective - objective_margin * old.violation + rounding;
  }

  double violation = 0.0;
  double objective = 0.0;
};

/// Few filters hold more, so one that reserves them seldom allocates again.
inline constexpr int usual_filter_entries = 32;

/// The violation beyond which a filter accepts nothing: so far out, the first point's model says little.
inline double violation_ceiling(double first_violation) {
  constexpr double growth = 100.0;
  return growth * std::max(1.0, first_violation);
}

}  // namespace slcl
