// Puts an ending into words, and names what is to blame for it.
#pragma once

#include "problem/sizes.hpp"
#include "slcl/result.hpp"

namespace slcl {

/// Fills in the message and the culprits of a result that has its status and point. For an infeasible model, lambda
/// must hold multipliers of the least violation. `cause` is that of a stall, if known.
void explain(CheckedNlp& nlp, const Sizes& sizes, double violation_tolerance, std::string_view cause, Result& result);

}  // namespace slcl
