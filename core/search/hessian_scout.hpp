// Quasi-Newton steps cost one gradient each, and solve most models in a few dozen. Where they do not, Newton's steps on
// a Hessian from differences usually do, if it is sparse.
#pragma once

#include <optional>

#include "derivatives/hessian_differences.hpp"
#include "outer/ledger.hpp"
#include "search/nearby_point.hpp"

namespace slcl {

/// Finds what the slopes depend on, at random points near x. Empty if the Hessian is too dense to difference, the model
/// is undefined there, or a limit is reached.
std::optional<Dependencies> scout_hessian(CheckedNlp& nlp, const Ledger& ledger, ConstVector x, ConstVector sizes);

}  // namespace slcl
