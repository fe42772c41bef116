#include "tape.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace slcl::python {
namespace {

int& growing_at(std::vector<int>& vector, int index) {
  if (index >= std::ssize(vector)) vector.resize(index + 1);
  return vector.at(index);
}

}  // namespace

Tape::Tape(std::span<const Instruction> program, ConstVector constants, std::span<const int> input_sizes) {
  std::partial_sum(input_sizes.begin(), input_sizes.begin() + input_count, input_starts_.begin() + 1);
  std::vector<Node> nodes = read(program, constants);
  rank(nodes);
  schedule(nodes);
}

// Gives every result a node of its own, where the program reuses registers.
std::vector<Tape::Node> Tape::read(std::span<const Instruction> program, ConstVector constants) {
  std::vector<Node> nodes(input_starts_.back(), {.code = load});
  values_.resize(nodes.size());
  std::vector<int> node_in_register;
  for (std::size_t next_constant = 0; const auto& [code, target, first, second] : program) {
    if (code == load) {
      growing_at(node_in_register, target) = input_starts_.at(first) + second;
    } else if (code == store) {
      growing_at(outputs_.at(target), second) = node_in_register.at(first);
    } else {
      nodes.push_back({.code = code});
      if (code != constant) nodes.back().operands = {node_in_register.at(first), node_in_register.at(second)};
      values_.push_back(code == constant ? constants[next_constant++] : 0.0);
      growing_at(node_in_register, target) = static_cast<int>(nodes.size()) - 1;
    }
  }
  return nodes;
}

void Tape::rank(std::vector<Node>& nodes) const {
  const auto need = [&nodes](int node, int stage) { nodes[node].stage = std::min(nodes[node].stage, stage); };
  for (int output = 0; output < output_count; ++output) {
    for (const int node : outputs_[output]) need(node, stage_of[output]);
  }
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    if (node->code < 0) continue;
    need(node->operands.first, node->stage);
    need(node->operands.second, node->stage);
  }
  for (Node& node : nodes) {
    if (node.code < 0) continue;
    const auto depth_of = [&](int operand) { return nodes[operand].stage == node.stage ? nodes[operand].depth : 0; };
    node.depth = 1 + std::max(depth_of(node.operands.first), depth_of(node.operands.second));
  }
}

void Tape::schedule(const std::vector<Node>& nodes) {
  const auto key = [&nodes](int k) {
    return nodes[k].code < 0 ? std::tuple(0, 0, 0) : std::tuple(nodes[k].stage, nodes[k].depth, nodes[k].code);
  };
  std::vector<int> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);

  const std::vector<double> unordered_values = values_;
  std::vector<int> place(nodes.size());
  operands_.resize(nodes.size());
  for (int k = 0; k < std::ssize(order); ++k) {
    const Node& node = nodes[order[k]];
    place[order[k]] = k;
    values_[k] = unordered_values[order[k]];
    if (node.code < 0 || node.stage == stage_count) continue;
    operands_[k] = {place[node.operands.first], place[node.operands.second]};
    std::vector<Batch>& batches = batches_[node.stage];
    if (key(order[k]) != key(order[k - 1])) batches.push_back({&operations()[node.code], k, 0});
    ++batches.back().size;
  }
  for (std::vector<int>& output : outputs_) {
    for (int& node : output) node = place[node];
  }
}

void Tape::set(Input input, ConstVector values) {
  const Vector own = std::span(values_).subspan(input_starts_[input], input_starts_[input + 1] - input_starts_[input]);
  if (own.size() != values.size()) throw std::invalid_argument("an input of the CasADi problem has the wrong size");
  if (own.empty() || std::memcmp(own.data(), values.data(), own.size_bytes()) == 0) return;
  std::ranges::copy(values, own.begin());
  stages_done_ = input == x || input == parameters ? 0 : std::min(stages_done_, stage_of[hessian]);
}

ConstVector Tape::evaluate(Output output) {
  for (; stages_done_ <= stage_of[output]; ++stages_done_) {
    for (const auto& [operation, begin, size] : batches_[stages_done_]) {
      operation->run(std::span(operands_).subspan(begin, size), values_.data(), &values_[begin]);
    }
  }
  gathered_.resize(outputs_[output].size());
  std::ranges::transform(outputs_[output], gathered_.begin(), [this](int node) { return values_[node]; });
  return gathered_;
}

}  // namespace slcl::python
