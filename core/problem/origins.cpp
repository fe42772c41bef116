#include "problem/origins.hpp"

#include <cmath>
#include <vector>

namespace slcl {

void find_origins(const Graph& graph, NlpData& data) {
  constexpr double closeness = 0.125;  // Of the start. A size that is off by less does no harm.
  std::vector<double> nearest(data.variables);
  std::vector<bool> is_bare(data.variables);
  for (int node = 0; node < graph.size(); ++node) {
    const Graph::Node& at = graph[node];
    if (at.op == Op::sum && (at.operand_count > 1 || at.value == 0.0)) continue;
    for (const auto& [operand, weight] : graph.operands(node)) {
      const int inner = graph.factored(operand).node;
      if (graph[inner].op != Op::variable) continue;
      const int j = graph[inner].index();
      const double zero = -at.value / weight;
      if (at.op != Op::sum) {
        is_bare[j] = true;
      } else if (std::abs(data.x_start[j] - zero) < std::abs(data.x_start[j] - nearest[j])) {
        nearest[j] = zero;
      }
    }
  }
  for (int j = 0; j < data.variables; ++j) {
    const bool is_close = std::abs(data.x_start[j] - nearest[j]) < closeness * std::abs(data.x_start[j]);
    if (is_close && !is_bare[j]) data.x_origin[j] = nearest[j];
  }
}

}  // namespace slcl
