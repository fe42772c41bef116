#include "problem/pulls.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {
namespace {

bool is_odd(double exponent) { return std::abs(std::fmod(exponent, 2.0)) == 1.0; }

Interval of_sign(int sign) { return {sign > 0 ? 0.0 : -infinity, sign < 0 ? 0.0 : infinity}; }

Interval interval_of(const Formulation& formulation, const NlpData& data, int node,
                     const std::vector<Interval>& known) {
  const Graph& graph = formulation.graph;
  const Graph::Node& at = graph[node];
  const auto sign = [&](int place) { return known[graph.operand(node, place)].sign(); };
  Interval own{at.value, at.value};
  switch (at.op) {
    case Op::constant: return own;
    case Op::parameter: return {formulation.parameters[at.index()], formulation.parameters[at.index()]};
    case Op::variable: return {data.x_lower[at.index()], data.x_upper[at.index()]};
    case Op::sum:
      for (const auto& [operand, weight] : graph.operands(node)) {
        own.lower += weight * (weight > 0.0 ? known[operand].lower : known[operand].upper);
        own.upper += weight * (weight > 0.0 ? known[operand].upper : known[operand].lower);
      }
      return own;
    case Op::max:
      own = {};
      for (const auto& [operand, weight] : graph.operands(node)) own.lower = std::max(own.lower, known[operand].lower);
      return own;
    case Op::product:
    case Op::quotient: return of_sign(sign(0) * sign(1));
    case Op::power:
      return of_sign(std::isnan(graph.exponent(node)) ? std::max(0, sign(0))
                     : is_odd(graph.exponent(node))   ? sign(0)
                                                      : 1);
    default: return row_of(at.op).range;
  }
}

/// 1 if a node never falls as this operand rises, -1 if it never rises, and 0 if neither is known.
int trend_of(const Graph& graph, int node, int place, const std::vector<Interval>& intervals) {
  const auto sign = [&](int of) { return intervals[graph.operand(node, of)].sign(); };
  const double exponent = graph.exponent(node);
  switch (graph[node].op) {
    case Op::sum: return graph.operands(node)[place].weight > 0.0 ? 1 : -1;
    case Op::select: return place > 0 ? 1 : 0;
    case Op::product: return sign(1 - place);
    case Op::quotient: return place == 0 ? sign(1) : -sign(0) * std::abs(sign(1));
    case Op::power: {
      const int rise = exponent > 0.0 ? 1 : exponent < 0.0 ? -1 : 0;
      if (exponent != std::round(exponent)) return rise;  // The base cannot be negative.
      return rise * (!is_odd(exponent) ? sign(0) : exponent > 0.0 ? 1 : std::abs(sign(0)));
    }
    default: break;
  }
  const Trend trend = row_of(graph[node].op).trend;
  return trend == Trend::rising ? 1 : trend == Trend::falling ? -1 : trend == Trend::even ? sign(0) : 0;
}

void add_pull(Pull& pull, const Pull& more) {
  pull = {pull.down || more.down, pull.up || more.up, std::max(pull.function, more.function)};
}

}  // namespace

std::vector<Interval> find_intervals(const Formulation& formulation, const NlpData& data) {
  std::vector<Interval> intervals(formulation.graph.size());
  for (int node = 0; node < formulation.graph.size(); ++node) {
    intervals[node] = interval_of(formulation, data, node, intervals);
  }
  return intervals;
}

std::vector<Pull> find_pulls(const Formulation& formulation, const NlpData& data,
                             const std::vector<Interval>& intervals) {
  const Graph& graph = formulation.graph;
  std::vector<Pull> pulls(graph.size());
  pulls[formulation.objective] = {.down = data.sense > 0.0, .up = data.sense < 0.0, .function = data.constraints};
  for (int i = 0; i < data.constraints; ++i) {
    add_pull(pulls[formulation.rows[i]], {data.g_upper[i] != infinity, data.g_lower[i] != -infinity, i});
  }
  for (const Complementarity& pair : formulation.complementarities) {
    add_pull(pulls[formulation.rows[pair.row]], {true, true});
  }
  for (int node = graph.size() - 1; node >= 0; --node) {
    const Pull own = pulls[node];
    for (int place = 0; place < graph[node].operand_count && (own.down || own.up); ++place) {
      const int way = trend_of(graph, node, place, intervals);
      const bool has_slope = !is_step(graph[node].op) && (graph[node].op != Op::select || place > 0);
      add_pull(pulls[graph.operand(node, place)],
               {way == 0 || (way > 0 ? own.down : own.up), way == 0 || (way > 0 ? own.up : own.down),
                has_slope ? own.function : -1});
    }
  }
  return pulls;
}

}  // namespace slcl
