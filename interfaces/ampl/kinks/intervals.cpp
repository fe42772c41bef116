#include "intervals.hpp"

#include <algorithm>

namespace slcl::ampl {
namespace {

Interval of_sign(int sign) { return {sign > 0 ? 0.0 : -infinity, sign < 0 ? 0.0 : infinity}; }

Interval interval_of(const Graph& graph, int node, const std::vector<Interval>& known, const Declarations& declared) {
  const Graph::Node& at = graph[node];
  const auto sign = [&](int place) { return known[graph.operand(node, place)].sign(); };
  Interval own{at.value, at.value};
  switch (at.op) {
    case Op::constant: return own;
    case Op::variable: return {declared.variables[at.index].lower, declared.variables[at.index].upper};
    case Op::sum:
      for (const auto& [operand, weight] : graph.operands(node)) {
        own.lower += weight * (weight > 0.0 ? known[operand].lower : known[operand].upper);
        own.upper += weight * (weight > 0.0 ? known[operand].upper : known[operand].lower);
      }
      return own;
    case Op::max:
      own = {};
      for (const Graph::Operand& operand : graph.operands(node))
        own.lower = std::max(own.lower, known[operand.node].lower);
      return own;
    case Op::product:
    case Op::quotient: return of_sign(sign(0) * sign(1));
    case Op::power: return of_sign(is_odd(at.value) ? sign(0) : 1);
    case Op::abs:
    case Op::sqrt:
    case Op::exp:
    case Op::cosh: return of_sign(1);
    default: return {};
  }
}

}  // namespace

std::vector<Interval> find_intervals(const Graph& graph, const Declarations& declared) {
  std::vector<Interval> intervals(graph.size());
  for (int node = 0; node < graph.size(); ++node) intervals[node] = interval_of(graph, node, intervals, declared);
  return intervals;
}

}  // namespace slcl::ampl
