#pragma once

#include "../nl_model.hpp"
#include "slcl/solver.hpp"

namespace slcl::ampl {

/// Solves the model as it stands, and lifts its kinks only once they hold that up. Complementarity and ordered sets are
/// honoured. The log and the result are those of one solve of the user's model. Throws Error if the solution breaks an
/// ordered set of type 1.
Result solve_with_kinks(NlModel& model, Solver& solver, Log& log);

}  // namespace slcl::ampl
