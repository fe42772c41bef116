#pragma once

#include "../nl_expressions.hpp"
#include "graph.hpp"

namespace slcl::ampl {

/// A quick look: false only if the graph would have no kink.
bool may_have_kinks(const NlExpressions& expressions);

/// Every `min`, `less` and piecewise-linear term becomes a max, and logic becomes selects on 1 and 0. Throws Error if
/// an imported function is missing.
Functions translate(const NlExpressions& expressions, int variables);

}  // namespace slcl::ampl
