#include "graph.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

namespace slcl::ampl {
namespace {

/// Those of 0 and -0 are the same.
std::uint64_t bits(double value) { return std::bit_cast<std::uint64_t>(value + 0.0); }

std::uint32_t hash_of(const Graph::Node& node, std::span<const Graph::Operand> operands) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;  // Of 2^64, as in Knuth's multiplicative hashing.
  auto hash = static_cast<std::uint64_t>(node.op);
  const auto mix = [&hash](std::uint64_t word) { hash = (std::rotl(hash, 29) ^ word ^ (word >> 32)) * golden_ratio; };
  mix(node.index);
  mix(bits(node.value));
  for (const Graph::Operand& operand : operands) {
    mix(operand.node);
    mix(bits(operand.weight));
  }
  return static_cast<std::uint32_t>(hash >> 32);
}

}  // namespace

int Graph::sum(Combination combination) {
  auto& [terms, offset] = combination;
  for (Operand& term : terms) {
    const Node& node = nodes_[term.node];
    if (node.op == Op::constant) {
      offset += std::exchange(term.weight, 0.0) * node.value;
    } else {
      const Operand inner = factored(term.node);
      term = {inner.node, term.weight * inner.weight};
    }
  }
  std::ranges::sort(terms, {}, &Operand::node);
  for (std::size_t k = 1; k < terms.size(); ++k) {
    if (terms[k].node == terms[k - 1].node) terms[k].weight += std::exchange(terms[k - 1].weight, 0.0);
  }
  std::erase_if(terms, [](const Operand& term) { return term.weight == 0.0; });
  if (terms.empty()) return constant(offset);
  if (terms.size() == 1 && terms[0].weight == 1.0 && offset == 0.0) return terms[0].node;
  return intern({.op = Op::sum, .value = offset}, terms);
}

int Graph::unary(Op op, int operand) {
  if (is_constant(operand)) return constant(value_of(op, nodes_[operand].value, 0.0));
  if (const auto [inner, weight] = factored(operand); op == Op::abs && weight != 1.0) {
    return scaled(unary(op, inner), std::abs(weight));
  }
  return intern({.op = op}, std::array{Operand{operand}});
}

int Graph::binary(Op op, int a, int b) {
  if (is_constant(a) && is_constant(b)) return constant(value_of(op, nodes_[a].value, nodes_[b].value));
  if (op == Op::general_power && is_constant(b)) return power(a, nodes_[b].value);
  if (op == Op::quotient && is_constant(b)) return scaled(a, 1.0 / nodes_[b].value);
  if (op == Op::product) {
    if (a == b) return power(a, 2.0);
    if (is_constant(a)) return scaled(b, nodes_[a].value);
    if (is_constant(b)) return scaled(a, nodes_[b].value);
    const Operand left = factored(a);
    const Operand right = factored(b);
    if (left.node != a || right.node != b) return scaled(binary(op, left.node, right.node), left.weight * right.weight);
  }
  return intern({.op = op}, std::array{Operand{a}, Operand{b}});
}

int Graph::power(int base, double exponent) {
  if (is_constant(base)) return constant(std::pow(nodes_[base].value, exponent));
  if (exponent == 0.0) return constant(1.0);
  if (exponent == 0.5) return unary(Op::sqrt, base);
  if (const auto [inner, weight] = factored(base); exponent == 2.0 && weight == -1.0) base = inner;
  return exponent == 1.0 ? base : intern({.op = Op::power, .value = exponent}, std::array{Operand{base}});
}

// Of the constant operands only the largest stays, and comes first.
int Graph::max(std::vector<Operand> operands, Wording wording) {
  std::ranges::sort(operands, {}, &Operand::node);
  operands.erase(std::unique(operands.begin(), operands.end()), operands.end());
  std::vector<Operand> kept;
  for (const Operand& operand : operands) {
    if (!is_constant(operand.node)) continue;
    if (kept.empty() || !(nodes_[operand.node].value <= nodes_[kept[0].node].value)) kept.assign(1, operand);
  }
  std::ranges::copy_if(operands, std::back_inserter(kept), [this](Operand at) { return !is_constant(at.node); });
  return kept.size() == 1 ? kept[0].node : intern({.op = Op::max, .wording = wording}, kept);
}

int Graph::select(int condition, int if_true, int if_false) {
  if (is_constant(condition)) {
    return std::isnan(nodes_[condition].value) ? condition : nodes_[condition].value != 0.0 ? if_true : if_false;
  }
  if (if_true == if_false) return if_true;
  return intern({.op = Op::select}, std::array{Operand{condition}, Operand{if_true}, Operand{if_false}});
}

int Graph::like(const Node& node, std::vector<Operand> operands) {
  switch (node.op) {
    case Op::sum: return sum({std::move(operands), node.value});
    case Op::max: return max(std::move(operands), node.wording);
    default: return intern(node, operands);
  }
}

bool Graph::is_hinge(int node) const {
  return nodes_[node].op == Op::max && nodes_[node].operand_count == 2 && is_constant(operand(node)) &&
         nodes_[operand(node)].value == 0.0;
}

Graph::Operand Graph::factored(int node) const {
  const Node& at = nodes_[node];
  return at.op == Op::sum && at.operand_count == 1 && at.value == 0.0 ? operands(node)[0] : Operand{node};
}

Graph::Combination Graph::expanded(const Combination& combination, long most_steps) const {
  Combination flat{{}, combination.constant};
  std::map<int, double> open;  // Taken from the top, each node has its whole weight when its turn comes.
  for (const auto& [node, weight] : combination.terms) open[node] += weight;
  while (!open.empty()) {
    const auto [node, weight] = *open.rbegin();
    open.erase(node);
    if (weight == 0.0) continue;
    if (nodes_[node].op != Op::sum && !is_constant(node)) {
      flat.terms.push_back({node, weight});
      continue;
    }
    if ((most_steps -= nodes_[node].operand_count) < 0) return {{}, std::nan("")};
    flat.constant += weight * nodes_[node].value;
    for (const Operand& inner : operands(node)) open[inner.node] += weight * inner.weight;
  }
  std::ranges::reverse(flat.terms);
  return flat;
}

std::vector<int> Graph::needed_for(std::span<const int> roots) const {
  std::vector<bool> is_needed(nodes_.size());
  for (const int root : roots) is_needed[root] = true;
  std::vector<int> needed;
  for (int node = size() - 1; node >= 0; --node) {
    if (!is_needed[node]) continue;
    needed.push_back(node);
    for (const Operand& operand : operands(node)) is_needed[operand.node] = true;
  }
  std::ranges::reverse(needed);
  return needed;
}

int Graph::intern(Node node, std::span<const Operand> given) {
  if (2 * nodes_.size() >= slots_.size()) grow_slots();
  const std::uint32_t hash = hash_of(node, given);
  std::size_t place = hash & (slots_.size() - 1);
  for (; slots_[place].node >= 0; place = (place + 1) & (slots_.size() - 1)) {
    if (slots_[place].hash != hash) continue;
    const int twin = slots_[place].node;
    if (nodes_[twin].op == node.op && nodes_[twin].index == node.index &&
        bits(nodes_[twin].value) == bits(node.value) && std::ranges::equal(operands(twin), given)) {
      return twin;
    }
  }
  slots_[place] = {hash, size()};
  const auto is_affine = [this](const Operand& operand) { return nodes_[operand.node].is_affine; };
  node.is_affine = node.op <= Op::sum && std::ranges::all_of(given, is_affine);
  node.first_operand = operand_total();
  node.operand_count = static_cast<int>(given.size());
  operands_.insert(operands_.end(), given.begin(), given.end());
  nodes_.push_back(node);
  return size() - 1;
}

void Graph::grow_slots() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(64, 2 * slots_.size())));
  for (const Slot& slot : old) {
    if (slot.node < 0) continue;
    std::size_t place = slot.hash & (slots_.size() - 1);
    while (slots_[place].node >= 0) place = (place + 1) & (slots_.size() - 1);
    slots_[place] = slot;
  }
}

}  // namespace slcl::ampl
