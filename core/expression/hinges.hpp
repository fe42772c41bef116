// Piecewise-linear functions as sums of hinges, max(0, u), whose weights show which way each one bends.
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace slcl {

/// The function that is 0 at 0, and has these slopes around the breakpoints.
int sum_of_hinges(Graph& graph, int argument, std::span<const double> breakpoints, std::span<const double> slopes);

/// A select on a test or, where that is the same function, a sum of hinges.
int conditional(Graph& graph, int test, int if_true, int if_false);

}  // namespace slcl
