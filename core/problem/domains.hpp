// Where the functions of a graph are defined.
#pragma once

#include <vector>

#include "expression/operators.hpp"
#include "formula/formulation.hpp"

namespace slcl {

/// An operand that must lie within an interval.
struct Domain {
  int node;
  Interval interval;
  int user = -1;  ///< The operator's node.
};

/// Those that the model's functions need at every point, so none from under a condition; the innermost first.
std::vector<Domain> find_domains(const Formulation& formulation);

/// The same requirement on the one variable that the node depends on, if it can be traced that far through sums and
/// monotone functions; else on some other node.
Domain trace_to_variable(const Graph& graph, Domain domain);

/// By variable, whether it enters any function otherwise than through a constant slope.
std::vector<bool> find_nonlinear_variables(const Formulation& formulation);

}  // namespace slcl
