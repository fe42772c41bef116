// The subproblem's functions at the method's iterates.
#pragma once

#include <optional>

#include "interior/barrier_schedule.hpp"
#include "interior/state.hpp"

namespace slcl::interior {

/// M + sigma (v + w) at a primal vector; empty where undefined.
std::optional<double> objective_at(const Subproblem& problem, const State& state, ConstVector primal);

/// Where a row's curvature has carried it further from its only bound than its slack is, moves the slack along. That
/// lowers both the barrier and the row's violation.
void loosen_slacks(const Subproblem& problem, const State& state, Vector primal);

/// Brings the state's functions up to date with its iterate. False where they are undefined.
bool evaluate(const Subproblem& problem, State& state);

/// `work` receives the gradient of the whole Lagrangian.
Errors measure_errors(const State& state, std::vector<double>& work);

/// Whether the iterate, as the caller will see it, meets the subproblem's tolerances. `work` is scratch space.
bool is_solved(const Subproblem& problem, const State& state, const Errors& errors, std::vector<double>& work);

void write_iterate(const State& state, Iterate& iterate);

}  // namespace slcl::interior
