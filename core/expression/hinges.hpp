// Piecewise-linear functions as sums of hinges, max(0, u), whose weights show which way each one bends.
#pragma once

#include <span>

#include "expression/graph.hpp"

namespace slcl {

/// The function that is 0 at 0, and has these slopes around the breakpoints.
int sum_of_hinges(Graph& graph, int argument, std::span<const double> breakpoints, std::span<const double> slopes);

/// A select on a test or, where that is the same function, a sum of hinges.
int conditional(Graph& graph, int test, int if_true, int if_false);

/// The same function, in which kinks on one argument that bend opposite ways have become one, as in
/// 3 max(u, 0) + min(u, 0). It is left alone if it has more terms than allowed.
int net_kinks(Graph& graph, int root, long most_terms);

}  // namespace slcl
