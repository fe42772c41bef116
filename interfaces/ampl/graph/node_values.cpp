#include "node_values.hpp"

#include <algorithm>
#include <cmath>

#include "../library/imported_functions.hpp"

namespace slcl::ampl {

NodeValues::NodeValues(const Graph& graph, std::span<const int> roots)
    : graph_(graph), nodes_(graph.needed_for(roots)), values_(graph.size()) {}

bool NodeValues::move_to(ConstVector x) {
  if (std::ranges::equal(x, x_)) return false;
  x_.assign(x.begin(), x.end());
  for (const int node : nodes_) {
    const double value = compute(node);
    values_[node] = std::isinf(value) && !graph_.is_constant(node) ? std::nan("") : value;
  }
  return true;
}

int NodeValues::taken_operand(int node) const {
  const std::span<const Graph::Operand> operands = graph_.operands(node);
  if (graph_[node].op == Op::select) {
    const double condition = values_[operands[0].node];
    return std::isnan(condition) ? 0 : condition != 0.0 ? 1 : 2;
  }
  int taken = 0;
  for (int place = 1; place < std::ssize(operands); ++place) {
    const double value = values_[operands[place].node];
    if (value > values_[operands[taken].node] || std::isnan(value)) taken = place;
  }
  return taken;
}

ConstVector NodeValues::arguments(int node) {
  arguments_.clear();
  for (const Graph::Operand& operand : graph_.operands(node)) arguments_.push_back(values_[operand.node]);
  return arguments_;
}

double NodeValues::compute(int node) {
  const Graph::Node& at = graph_[node];
  const std::span<const Graph::Operand> operands = graph_.operands(node);
  switch (at.op) {
    case Op::constant: return at.value;
    case Op::variable: return x_[at.index];
    case Op::sum: {
      double sum = 0.0;
      for (const auto& [operand, weight] : operands) sum += weight * values_[operand];
      return sum + at.value;
    }
    case Op::max:
    case Op::select: return values_[operands[taken_operand(node)].node];
    case Op::call: {
      const ConstVector numbers = arguments(node);
      const bool is_defined = std::ranges::none_of(numbers, [](double number) { return std::isnan(number); });
      return is_defined ? graph_.imported()->call(at.index, numbers) : std::nan("");
    }
    default:
      return value_of(at.op, values_[operands[0].node], operands.size() > 1 ? values_[operands[1].node] : at.value);
  }
}

}  // namespace slcl::ampl
