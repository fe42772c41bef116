#include "outer/archive.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {

void Archive::offer(const Record& record) {
  const Assessment& point = record.point;
  const auto is_as_feasible_as = [&](const Record& other) {
    return point.error.infeasibility <= other.point.error.infeasibility;
  };
  if (!best_ || (record.is_feasible && best_->is_feasible ? sense_ * point.objective <= sense_ * best_->point.objective
                                                          : is_as_feasible_as(*best_))) {
    best_ = record;
  }
  // A flat spot on the way was no solution, if a point as feasible is clearly lower.
  if (closest_ && is_as_feasible_as(*closest_) &&
      sense_ * (closest_->point.objective - point.objective) >
          1e-3 * std::max(1.0, std::abs(closest_->point.objective))) {
    closest_.reset();
  }
  if (record.grade == Grade::optimal ||
      (record.grade == Grade::nearly_optimal &&
       (!closest_ || (closest_->grade != Grade::optimal && point.worst_error() < closest_->point.worst_error())))) {
    closest_ = record;
  }
  if (record.grade == Grade::no_multipliers && (!doubtful_ || is_as_feasible_as(*doubtful_))) doubtful_ = record;
}

}  // namespace slcl
