#include "slopes.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace slcl::ampl {
namespace {

constexpr double agreement = 1e-6;  // Relative. The point is on the threshold only to about this.

}  // namespace

double steepest_slope(NodeGradients& nodes, ConstVector x) {
  nodes.differentiate(x);
  double steepest = 0.0;
  for (const double slope : nodes.slopes(nodes.functions().objective)) {
    if (!std::isfinite(slope)) return 1.0;
    steepest = std::max(steepest, std::abs(slope));
  }
  return steepest;
}

Bend bend_of_condition(const NodeGradients& nodes, int select, int threshold) {
  const Graph& graph = *nodes.functions().graph;
  const int below = graph.operand(select, 1);
  const int above = graph.operand(select, 2);
  struct Slopes {
    double below = 0.0, above = 0.0, threshold = 0.0;
  };
  std::map<int, Slopes> by_variable;
  for (const auto& [node, field] :
       {std::pair{below, &Slopes::below}, {above, &Slopes::above}, {threshold, &Slopes::threshold}}) {
    const double* slope = nodes.slopes(node).data();
    for (const int j : nodes.variables(node)) by_variable[j].*field = *slope++;
  }

  double along = 0.0;
  double squares = 0.0;
  double largest = 0.0;
  for (const auto& [j, at] : by_variable) {
    along += (at.above - at.below) * at.threshold;
    squares += at.threshold * at.threshold;
    largest = std::max({largest, std::abs(at.above), std::abs(at.below)});
  }
  const double rate = along / squares;
  const NodeValues& values = nodes.values();
  const double explained = 2.0 * std::abs(rate * values[threshold]) + agreement * std::abs(values[below]);
  if (std::abs(values[above] - values[below]) > explained + agreement * agreement * std::max(1.0, largest))
    return {true};
  for (const auto& [j, at] : by_variable) {
    if (!(std::abs(at.above - at.below - rate * at.threshold) <= agreement * largest)) return {};
  }
  return {false, nodes.weight(select) * rate};
}

}  // namespace slcl::ampl
