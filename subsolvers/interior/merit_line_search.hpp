#pragma once

#include "interior/departure_filter.hpp"

namespace slcl::interior {

/// Backtracks along the stepper's direction and moves to the first point that lowers the merit function: the barrier
/// Lagrangian at the new multipliers, plus a penalty on the residual of the rows. False if there is none.
bool merit_line_search(const Subproblem& problem, Stepper& stepper, DepartureFilter& filter);

}  // namespace slcl::interior
