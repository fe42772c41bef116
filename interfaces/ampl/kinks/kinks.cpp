#include "kinks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "pulls.hpp"

namespace slcl::ampl {
namespace {

/// Empty unless the node is a sum of squares with positive weights.
std::vector<Graph::Operand> components_of(const Graph& graph, int squares) {
  Graph::Combination flat = graph.expanded({{{squares}}}, graph.operand_total());
  if (flat.constant != 0.0) return {};
  for (auto& [node, weight] : flat.terms) {
    if (graph[node].op != Op::power || graph[node].value != 2.0 || !(weight > 0.0)) return {};
    node = graph.operand(node);
    weight = std::sqrt(weight);
  }
  return flat.terms;
}

/// A choice between constants is a jump, which nothing can mend.
bool may_be_continuous(const Graph& graph, int select) {
  const Op test = graph[graph.operand(select)].op;
  return (test == Op::is_negative || test == Op::is_not_positive) &&
         !(graph.is_constant(graph.operand(select, 1)) && graph.is_constant(graph.operand(select, 2)));
}

bool has_factor(const Graph& graph, int node, int factor) {
  return node == factor ||
         (graph[node].op == Op::product && (graph.operand(node, 0) == factor || graph.operand(node, 1) == factor));
}

/// u, if the node is |u| or a positive power of it; else -1.
int magnitude_of(const Graph& graph, int node) {
  if (graph[node].op == Op::sqrt || (graph[node].op == Op::power && graph[node].value > 0.0))
    node = graph.operand(node);
  return graph[node].op == Op::abs ? graph.operand(node) : -1;
}

/// Whether a node has a continuous gradient despite a kink in this operand, as u |u|^0.85 and max(0, u)^2 have.
bool rounds_off(const Graph& graph, int node, int place) {
  const int operand = graph.operand(node, place);
  if (graph[node].op == Op::power) {
    return graph[node].value > 1.0 && (graph[operand].op == Op::abs || graph.is_hinge(operand));
  }
  return graph[node].op == Op::product &&
         has_factor(graph, graph.operand(node, 1 - place), magnitude_of(graph, operand));
}

/// By node, whether a kink there would show in the model's functions.
std::vector<bool> find_exposed(const Functions& functions, const std::vector<Pull>& pulls) {
  const Graph& graph = *functions.graph;
  std::vector<bool> is_exposed(graph.size());
  for (const int root : functions.roots()) is_exposed[root] = true;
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

std::optional<Kink> kink_at(const Graph& graph, int node, const Pull& pull) {
  switch (graph[node].op) {
    case Op::abs: return Kink{node, Wording::abs, pull.function, !pull.up};
    case Op::max: return Kink{node, graph[node].wording, pull.function, !pull.up};
    case Op::select:
      if (!may_be_continuous(graph, node)) return std::nullopt;
      return Kink{node, Wording::condition, pull.function, false};
    case Op::sqrt: {
      std::vector<Graph::Operand> components = components_of(graph, graph.operand(node));
      if (components.empty()) return std::nullopt;
      return Kink{node, Wording::norm, pull.function, !pull.up, std::move(components)};
    }
    default: return std::nullopt;
  }
}

}  // namespace

std::vector<Kink> find_kinks(const NlModel& model) {
  if (!model.functions().graph) return {};
  const Graph& graph = *model.functions().graph;
  const std::vector<Interval> intervals = find_intervals(graph, model.declared());
  const std::vector<Pull> pulls = find_pulls(model, intervals);
  const std::vector<bool> is_exposed = find_exposed(model.functions(), pulls);
  const auto keeps_off_apex = [&](const Graph::Operand& component) {
    return intervals[component.node].excludes_zero();
  };
  std::vector<Kink> kinks;
  for (int node = 0; node < graph.size(); ++node) {
    std::optional<Kink> kink = is_exposed[node] ? kink_at(graph, node, pulls[node]) : std::nullopt;
    if (kink && std::ranges::none_of(kink->components, keeps_off_apex)) kinks.push_back(std::move(*kink));
  }
  return kinks;
}

std::string list_kinks(std::span<const Kink> kinks) {
  constexpr std::array words{"abs", "min", "max", "if", "breakpoint", "norm"};  // In the order of Wording.
  std::string list;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const auto wording = static_cast<Wording>(k);
    const auto count = std::ranges::count(kinks, wording, &Kink::wording);
    if (count == 0) continue;
    const bool is_plural = count > 1 && wording >= Wording::piecewise_linear;
    list += (list.empty() ? "" : ", ") + std::to_string(count) + ' ' + words[k] + (is_plural ? "s" : "");
  }
  return list;
}

}  // namespace slcl::ampl
