// Piecewise-linear functions as sums of hinges, max(0, u), whose weights show which way each one bends.
#pragma once

#include <optional>
#include <span>

#include "graph.hpp"

namespace slcl::ampl {

/// AMPL's piecewise-linear term, which is 0 at 0. The numbers are slopes with the breakpoints between them.
int piecewise_linear(Graph& graph, std::span<const double> numbers, int argument);

/// `if threshold <= 0 then below else above`, if the branches meet at the threshold and differ only by a
/// piecewise-linear function of it, as the tiers of a price do.
std::optional<int> condition_as_hinges(Graph& graph, int threshold, int below, int above);

}  // namespace slcl::ampl
