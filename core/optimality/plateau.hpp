// Where the first and second derivatives all vanish along a direction, only values tell a minimum from an inflection.
#pragma once

#include <optional>

#include "optimality/assessment.hpp"

namespace slcl {

/// What a run gives reason to suspect, in the user's variables.
struct Suspects {
  ConstVector start;      ///< A variable that has never had a slope is still there.
  ConstVector slow_step;  ///< The last one, if the steps shrank only linearly, as they do toward an inflection.
};

/// A point that is lower than a stationary one by `least_gain`, along those directions. Without the objective, the
/// point is a least violation.
std::optional<UserPoint> find_way_off_plateau(Model& model, const Assessment& stationary, const Suspects& suspects,
                                              bool has_objective, double least_gain);

}  // namespace slcl
