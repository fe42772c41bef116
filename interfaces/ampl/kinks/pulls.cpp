#include "pulls.hpp"

#include <algorithm>
#include <cmath>

namespace slcl::ampl {
namespace {

/// 1 if a node never falls as this operand rises, -1 if it never rises, and 0 if neither is known.
int trend(const Graph& graph, int node, int place, const std::vector<Interval>& intervals) {
  const Graph::Node& at = graph[node];
  const auto sign = [&](int of) { return intervals[graph.operand(node, of)].sign(); };
  switch (at.op) {
    case Op::sum: return graph.operands(node)[place].weight > 0.0 ? 1 : -1;
    case Op::select: return place > 0 ? 1 : 0;
    case Op::product: return sign(1 - place);
    case Op::quotient: return place == 0 ? sign(1) : -sign(0) * std::abs(sign(1));
    case Op::power: {
      const int rise = at.value > 0.0 ? 1 : -1;
      if (at.value != std::round(at.value)) return rise;  // The base cannot be negative.
      return rise * (!is_odd(at.value) ? sign(0) : at.value > 0.0 ? 1 : std::abs(sign(0)));
    }
    case Op::abs:
    case Op::cosh: return sign(0);
    case Op::acos: return -1;
    case Op::max:
    case Op::sqrt:
    case Op::exp:
    case Op::log:
    case Op::log10:
    case Op::asin:
    case Op::atan:
    case Op::sinh:
    case Op::tanh:
    case Op::asinh:
    case Op::acosh:
    case Op::atanh: return 1;
    default: return 0;
  }
}

void add(Pull& pull, const Pull& more) {
  pull = {pull.down || more.down, pull.up || more.up, std::max(pull.function, more.function)};
}

}  // namespace

std::vector<Pull> find_pulls(const NlModel& model, const std::vector<Interval>& intervals) {
  const Functions& functions = model.functions();
  const Graph& graph = *functions.graph;
  const Declarations& declared = model.declared();
  std::vector<Pull> pulls(graph.size());
  const bool is_minimized = declared.sense == Sense::minimize;
  pulls[functions.objective] = {is_minimized, !is_minimized, declared.row_count()};
  for (int i = 0; i < declared.row_count(); ++i) {
    add(pulls[functions.rows[i]], {declared.rows[i].upper<infinity, declared.rows[i].lower> - infinity, i});
  }
  for (const Complementarity& pair : model.complementarities()) add(pulls[functions.rows[pair.row]], {true, true});

  for (int node = graph.size() - 1; node >= 0; --node) {
    const Pull own = pulls[node];
    if (!own.down && !own.up) continue;
    for (int place = 0; place < graph[node].operand_count; ++place) {
      const int way = trend(graph, node, place, intervals);
      const bool has_slope = !is_step(graph[node].op) && (graph[node].op != Op::select || place > 0);
      add(pulls[graph.operand(node, place)],
          {way == 0 || (way > 0 ? own.down : own.up), way == 0 || (way > 0 ? own.up : own.down),
           has_slope ? own.function : -1});
    }
  }
  return pulls;
}

}  // namespace slcl::ampl
