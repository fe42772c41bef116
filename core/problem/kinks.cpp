#include "problem/kinks.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "problem/pulls.hpp"

namespace slcl {
namespace {

/// Empty unless the node is a sum of squares with positive weights.
std::vector<Graph::Operand> components_of(const Graph& graph, int squares) {
  Graph::Combination flat = graph.expanded({{{squares}}}, 2L * graph.size());
  if (flat.constant != 0.0) return {};
  for (auto& [node, weight] : flat.terms) {
    if (graph.exponent(node) != 2.0 || !(weight > 0.0)) return {};
    node = graph.operand(node);
    weight = std::sqrt(weight);
  }
  return flat.terms;
}

/// A choice between constants is a jump, which nothing can mend.
bool may_be_continuous(const Graph& graph, int select) {
  const auto varies = [&](int place) { return graph[graph.operand(select, place)].degree != Degree::constant; };
  const Op test = graph[graph.operand(select)].op;
  return (test == Op::is_negative || test == Op::is_not_positive) && varies(0) && (varies(1) || varies(2));
}

bool has_factor(const Graph& graph, int node, int factor) {
  return node == factor ||
         (graph[node].op == Op::product && (graph.operand(node, 0) == factor || graph.operand(node, 1) == factor));
}

/// u, if the node is |u| or a positive power of it; else -1.
int magnitude_of(const Graph& graph, int node) {
  if (graph.exponent(node) > 0.0) node = graph.operand(node);
  return graph[node].op == Op::abs ? graph.operand(node) : -1;
}

/// Whether a node has a continuous gradient despite a kink in this operand, as u |u|^0.85 and max(0, u)^2 have.
bool rounds_off(const Graph& graph, int node, int place) {
  const int operand = graph.operand(node, place);
  if (graph.exponent(node) > 1.0) return graph[operand].op == Op::abs || graph.is_hinge(operand);
  return graph[node].op == Op::product &&
         has_factor(graph, graph.operand(node, 1 - place), magnitude_of(graph, operand));
}

/// By node, whether a kink there would show in the model's functions.
std::vector<bool> find_exposed(const Formulation& formulation, const std::vector<Pull>& pulls) {
  const Graph& graph = formulation.graph;
  std::vector<bool> is_exposed(graph.size());
  for (const int root : formulation.functions().roots) is_exposed[root] = true;
  for (int node = graph.size() - 1; node >= 0; --node) {
    const bool is_used = pulls[node].function >= 0 && (pulls[node].down || pulls[node].up);
    is_exposed[node] = is_exposed[node] && is_used;
    const bool is_rounded_power = !is_exposed[node] && graph[node].op != Op::abs && magnitude_of(graph, node) >= 0;
    for (int place = 0; place < graph[node].operand_count && is_used && !is_rounded_power; ++place) {
      if (!rounds_off(graph, node, place)) is_exposed[graph.operand(node, place)] = true;
    }
  }
  return is_exposed;
}

/// All but its pull.
std::optional<Kink> kink_at(const Graph& graph, int node) {
  const auto kink = [node](Wording wording) { return Kink{node, wording, -1, false}; };
  if (graph[node].degree != Degree::nonlinear) return std::nullopt;
  switch (graph[node].op) {
    case Op::abs: return kink(Wording::abs);
    case Op::max: return kink(graph[node].wording);
    case Op::select: return may_be_continuous(graph, node) ? std::optional(kink(Wording::condition)) : std::nullopt;
    case Op::sqrt: {
      Kink norm = kink(Wording::norm);
      norm.components = components_of(graph, graph.operand(node));
      return norm.components.empty() ? std::nullopt : std::optional(std::move(norm));
    }
    default: return std::nullopt;
  }
}

}  // namespace

std::vector<Kink> find_kinks(const Formulation& formulation, const NlpData& data) {
  std::vector<Kink> kinks;
  for (int node = 0; node < formulation.graph.size(); ++node) {
    if (std::optional<Kink> kink = kink_at(formulation.graph, node)) kinks.push_back(std::move(*kink));
  }
  if (kinks.empty()) return kinks;

  const std::vector<Interval> intervals = find_intervals(formulation, data);
  const std::vector<Pull> pulls = find_pulls(formulation, data, intervals);
  const std::vector<bool> is_exposed = find_exposed(formulation, pulls);
  const auto keeps_off_apex = [&](const Graph::Operand& component) {
    return intervals[component.node].excludes_zero();
  };
  std::erase_if(kinks, [&](const Kink& kink) {
    return !is_exposed[kink.node] || std::ranges::any_of(kink.components, keeps_off_apex);
  });
  for (Kink& kink : kinks) {
    kink.function = pulls[kink.node].function;
    kink.is_convex = !pulls[kink.node].up && formulation.graph[kink.node].op != Op::select;
  }
  return kinks;
}

}  // namespace slcl
