#pragma once

#include "interior/state.hpp"

namespace slcl::interior {

/// Farkas's test: whether the hard rows, combined with the given weights, stay away from zero over all the bounds.
/// On rows that cannot be met the multipliers diverge along such weights. `work` is scratch space.
bool proves_infeasible(const Subproblem& problem, const State& state, ConstVector weights, std::vector<double>& work);

}  // namespace slcl::interior
