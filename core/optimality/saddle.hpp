#pragma once

#include <optional>

#include "linalg/factorization.hpp"
#include "model/model.hpp"
#include "optimality/assessment.hpp"

namespace slcl {

/// Tests the curvature of the Lagrangian at a KKT point, along the rows and bounds that its multipliers hold. If that
/// is clearly negative in a direction that the other rows and bounds leave open, returns a lower point that way.
std::optional<UserPoint> find_way_off_saddle(Model& model, const Assessment& solution,
                                             const FactorizationSettings& settings, Supervisor& supervisor);

}  // namespace slcl
