#pragma once

#include <optional>
#include <vector>

#include "expression/graph.hpp"

namespace slcl {

/// (sum of |component|^order)^(1 / order).
struct Norm {
  std::vector<Graph::Operand> components;
  double order = 2.0;
};

/// What the node is, if it is a p-norm or the root of a quadratic whose least value is 0. May add nodes.
std::optional<Norm> as_norm(Graph& graph, int node);

}  // namespace slcl
