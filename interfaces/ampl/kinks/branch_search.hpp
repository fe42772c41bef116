#pragma once

#include "lifted_model.hpp"
#include "stages.hpp"

namespace slcl::ampl {

/// Solves a lifted model. If it has choices, a penalty leads to a first branch, and the search goes from there to
/// lower ones. The result is `optimal` only if no branch that holds its point descends, which is B-stationarity (Luo,
/// Pang and Ralph, 1996). `attempt` is the kind of the first solve.
Result search_branches(LiftedModel& model, Stages& stages, Stages::Kind attempt);

}  // namespace slcl::ampl
