#include "expression/hinges.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "expression/operators.hpp"

namespace slcl {
namespace {

using Combination = Graph::Combination;

constexpr long most_steps = 1000;        // To multiply out one expression. It keeps the whole work linear.
constexpr int most_tests = 64;           // Of a condition. Nesting them can repeat each many times.
constexpr double data_rounding = 1e-12;  // Relative. Modellers compute the constants at which branches meet.

/// slope * threshold + offset.
struct Line {
  double slope = 0.0;
  double offset = 0.0;
};

int hinge(Graph& graph, int argument, double sign, double breakpoint, Wording wording) {
  return graph.max({{graph.constant(0.0)}, {graph.sum({{{argument, sign}}, -sign * breakpoint})}}, wording);
}

/// Both are expanded. Empty unless `flat` is such a line.
std::optional<Line> as_line(const Combination& flat, const Combination& threshold) {
  if (std::isnan(flat.constant)) return std::nullopt;
  if (flat.terms.empty()) return Line{0.0, flat.constant};
  const double slope = flat.terms[0].weight / threshold.terms[0].weight;
  const auto agree = [slope](const Graph::Operand& own, const Graph::Operand& other) {
    return own.node == other.node &&
           std::abs(own.weight - slope * other.weight) <= data_rounding * std::abs(own.weight);
  };
  if (!std::ranges::equal(flat.terms, threshold.terms, agree)) return std::nullopt;
  return Line{slope, flat.constant - slope * threshold.constant};
}

/// Empty unless the node is max(0, u), with u a sloping line.
std::optional<Line> hinge_line(const Graph& graph, int node, const Combination& threshold) {
  if (!graph.is_hinge(node)) return std::nullopt;
  const std::optional<Line> line = as_line(graph.expanded({{{graph.operand(node, 1)}}}, most_steps), threshold);
  return line && line->slope != 0.0 ? line : std::nullopt;
}

/// `if threshold <= 0 then below else above`, if the branches meet at the threshold and differ only by a
/// piecewise-linear function of it, as the tiers of a price do.
std::optional<int> condition_as_hinges(Graph& graph, int threshold, int below, int above) {
  const Combination flat_threshold = graph.expanded({{{threshold}}}, most_steps);
  if (flat_threshold.terms.empty()) return std::nullopt;
  const Combination gap = graph.expanded({{{above, 1.0}, {below, -1.0}}}, most_steps);

  // Above the threshold, each hinge of the gap is a line, plus a hinge that opens upward if it bends there.
  Combination result{{{below}}};
  Combination rest{{}, gap.constant};
  Line line;
  double offset_terms = std::abs(gap.constant);
  for (const auto& [node, weight] : gap.terms) {
    const std::optional<Line> inner = hinge_line(graph, node, flat_threshold);
    if (!inner) {
      rest.terms.push_back({node, weight});
      continue;
    }
    const double bend = -inner->offset / inner->slope;
    if (bend > 0.0) {
      const int upward =
          inner->slope > 0.0 ? node : hinge(graph, graph.operand(node, 1), -1.0, 0.0, Wording::condition);
      result.terms.push_back({upward, weight});
    }
    if ((bend > 0.0) == (inner->slope > 0.0)) continue;
    line = {line.slope + weight * inner->slope, line.offset + weight * inner->offset};
    offset_terms += std::abs(weight * inner->offset);
  }
  const std::optional<Line> straight = as_line(rest, flat_threshold);
  if (!straight || !(std::abs(line.offset + straight->offset) <= data_rounding * offset_terms)) return std::nullopt;
  result.terms.push_back({hinge(graph, threshold, 1.0, 0.0, Wording::condition), line.slope + straight->slope});
  Combination flat = graph.expanded(result, most_steps);  // So that each hinge has one weight.
  return graph.sum(std::move(std::isnan(flat.constant) ? result : flat));
}

/// Whether the node is a number, a test, or a choice among such, with no more tests than are allowed.
bool is_logic(const Graph& graph, int node, int& allowance) {
  if (graph[node].op != Op::select) return graph.is_constant(node) || is_test(graph[node].op);
  return --allowance > 0 && is_logic(graph, graph.operand(node, 1), allowance) &&
         is_logic(graph, graph.operand(node, 2), allowance);
}

/// Turns `and` and `or` into nested choices on one test each, as only those can be lifted.
int branch_on(Graph& graph, int logic, int if_true, int if_false) {
  if (graph.is_constant(logic)) return graph.select(logic, if_true, if_false);
  if (graph[logic].op != Op::select) return conditional(graph, logic, if_true, if_false);
  const int first = branch_on(graph, graph.operand(logic, 1), if_true, if_false);
  return conditional(graph, graph.operand(logic), first, branch_on(graph, graph.operand(logic, 2), if_true, if_false));
}

}  // namespace

int sum_of_hinges(Graph& graph, int argument, std::span<const double> breakpoints, std::span<const double> slopes) {
  Combination sum;
  double slope_at_zero = slopes[0];
  for (std::size_t k = 0; k < breakpoints.size(); ++k) {
    if (breakpoints[k] < 0.0) slope_at_zero = slopes[k + 1];
    const double away_from_zero = breakpoints[k] < 0.0 ? -1.0 : 1.0;
    sum.terms.push_back(
        {hinge(graph, argument, away_from_zero, breakpoints[k], Wording::piecewise_linear), slopes[k + 1] - slopes[k]});
  }
  sum.terms.push_back({argument, slope_at_zero});
  return graph.sum(std::move(sum));
}

int conditional(Graph& graph, int test, int if_true, int if_false) {
  if (graph[test].op == Op::is_zero) {
    const int logic = graph.operand(test);
    if (int allowance = most_tests; is_logic(graph, logic, allowance))
      return branch_on(graph, logic, if_false, if_true);
  }
  const auto is_number = [&](int node, double value) { return graph.is_constant(node) && graph[node].value == value; };
  if (is_number(if_true, 1.0) && is_number(if_false, 0.0)) return test;
  std::optional<int> hinges;  // On the threshold, they keep the slope of the branch that is taken there.
  if (graph[test].op == Op::is_not_positive)
    hinges = condition_as_hinges(graph, graph.operand(test), if_true, if_false);
  if (graph[test].op == Op::is_negative)
    hinges = condition_as_hinges(graph, graph.scaled(graph.operand(test), -1.0), if_false, if_true);
  return hinges ? *hinges : graph.select(test, if_true, if_false);
}

// Both are written with |u|: max(a, b) = (a + b) / 2 + |a - b| / 2.
int net_kinks(Graph& graph, int root, long most_terms) {
  struct Share {
    Combination terms;   ///< As they stand.
    Combination smooth;  ///< What they hold beside |u|.
    double weight = 0.0;
    double total = 0.0;
  };
  Combination flat = graph.expanded({{{root}}}, most_terms);
  std::map<int, Share> by_argument;
  std::erase_if(flat.terms, [&](const Graph::Operand& term) {
    const bool is_max = graph[term.node].op == Op::max && graph[term.node].operand_count == 2;
    if (!is_max && graph[term.node].op != Op::abs) return false;
    const int a = graph.operand(term.node);
    const int b = graph.operand(term.node, is_max ? 1 : 0);
    Combination argument = graph.expanded({{{a, is_max ? 0.5 : 1.0}, {b, is_max ? -0.5 : 0.0}}}, most_steps);
    if (argument.terms.empty()) return false;
    const double lead = argument.terms[0].weight;
    argument.constant /= lead;
    for (Graph::Operand& part : argument.terms) part.weight /= lead;
    Share& share = by_argument[graph.sum(std::move(argument))];
    share.terms.terms.push_back(term);
    if (is_max) share.smooth.terms.insert(share.smooth.terms.end(), {{a, 0.5 * term.weight}, {b, 0.5 * term.weight}});
    share.weight += term.weight * std::abs(lead);
    share.total += std::abs(term.weight * lead);
    return true;
  });
  bool has_netted = false;
  for (auto& [argument, share] : by_argument) {
    const bool is_mixed = std::abs(share.weight) < share.total;
    if (is_mixed) share.smooth.terms.push_back({graph.unary(Op::abs, argument), share.weight});
    std::ranges::copy((is_mixed ? share.smooth : share.terms).terms, std::back_inserter(flat.terms));
    has_netted |= is_mixed;
  }
  return has_netted ? graph.sum(std::move(flat)) : root;
}

}  // namespace slcl
