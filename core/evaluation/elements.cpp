#include "evaluation/elements.hpp"

#include <algorithm>
#include <unordered_map>

#include "expression/operators.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

// Sizes count the nodes of a subexpression, written out as a tree. An operation in lanes costs a tenth of a step of the
// chain rule, so repeating a small shared node is cheaper than an intermediate. Large elements seldom share a shape.
constexpr int costly_size = 4;
constexpr int largest_repeated = 24;
constexpr int largest_element = 96;
constexpr int widest_inner_sum = 8;  // Under a curved function, a sum of k terms makes k^2 second derivatives.
constexpr int nodes_between_checkpoints = 1 << 16;

struct NodeRole {
  int slot = -1;
  int level = 0;  ///< The highest of the slots that it reads.
  int size = 1;
  int width = 1;     ///< Of a sum, with the sums among its terms opened.
  int element = -1;  ///< The latest that holds it, and its token there.
  int token = 0;
  std::uint8_t uses = 0;  ///< 2 stands for more.
  bool is_only_summed = true;
  bool is_guarded = false;
  bool is_cut = false;
};

class Cutter {
 public:
  Cutter(const Functions& functions, const Checkpoint& checkpoint, Elements& elements)
      : graph_(*functions.graph), checkpoint_(checkpoint), elements_(elements), roles_(graph_.size()) {}

  void cut(std::span<const int> roots, std::span<const int> observed) {
    for (const int node : roots) use(node);
    for (const int node : observed) use(node).is_cut = true;
    count_uses();
    const CompressedRows by_level = choose_intermediates();
    for (const int node : observed) elements_.observed_slots.push_back(roles_[node].slot);

    owner_ = elements_.first_intermediate;
    for (int level = 0; level < by_level.rows(); ++level) {
      for (const int node : by_level[level]) add_owner(node, true);
      end_level();
    }
    for (const int node : roots) add_owner(node, false);
    end_level();
  }

 private:
  NodeRole& use(int node) {
    roles_[node].uses = std::min(roles_[node].uses + 1, 2);
    return roles_[node];
  }

  void count_uses() {
    for (int node = graph_.size() - 1; node >= 0; --node) {
      if (roles_[node].uses == 0) continue;
      const Op op = graph_[node].op;
      const bool guards = roles_[node].is_guarded || row_of(op).smoothness == Smoothness::step || takes_one_operand(op);
      roles_[node].is_cut |= op == Op::call;
      for (const Graph::Operand& operand : graph_.operands(node)) {
        NodeRole& role = use(operand.node);
        role.is_only_summed &= op == Op::sum;
        role.is_guarded |= guards;
        role.is_cut |= op == Op::call;
      }
    }
  }

  /// Gives them their slots, and returns them level by level.
  CompressedRows choose_intermediates() {
    std::vector<int> nodes;
    std::vector<int> levels;
    for (int node = 0; node < graph_.size(); ++node) {
      NodeRole& role = roles_[node];
      const Graph::Node& at = graph_[node];
      if (role.uses == 0) continue;
      if (at.op == Op::variable || at.op == Op::parameter) {
        role.slot = at.index() + (at.op == Op::variable ? 0 : elements_.variables);
      } else if (measure(node) || role.is_cut) {
        nodes.push_back(node);
        levels.push_back(role.level++);
        role.size = role.width = 1;
      }
    }
    CompressedRows by_level = group_by(levels, levels.empty() ? 0 : std::ranges::max(levels) + 1);
    elements_.is_guarded.resize(elements_.first_intermediate);
    for (int& entry : by_level.column) {
      entry = nodes[entry];
      roles_[entry].slot = length(elements_.is_guarded);
      elements_.is_guarded.push_back(roles_[entry].is_guarded);
    }
    elements_.first_row = length(elements_.is_guarded);
    return by_level;
  }

  /// Returns whether the node is too large to be part of its users. What one sum alone uses is left to that sum.
  bool measure(int node) {
    NodeRole& role = roles_[node];
    const Op op = graph_[node].op;
    role.size = row_of(op).is_costly && graph_.exponent(node) != 2.0 ? costly_size : 1;
    role.width = op == Op::sum ? 0 : 1;
    for (const Graph::Operand& operand : graph_.operands(node)) {
      const NodeRole& inner = roles_[operand.node];
      role.level = std::max(role.level, inner.level);
      role.size = std::min(role.size + inner.size, largest_element + 1);
      if (op == Op::sum) role.width = std::min(role.width + inner.width, widest_inner_sum + 1);
    }
    if (role.uses == 1 && role.is_only_summed) return false;
    return role.size > (role.uses > 1 ? largest_repeated : largest_element) || role.width > widest_inner_sum;
  }

  /// Carries a coefficient down through sums, to slots and elements.
  void add_owner(int root, bool is_intermediate) {
    double offset = 0.0;
    for (open_.assign(1, {root, 1.0}); !open_.empty();) {
      const auto [node, coefficient] = open_.back();
      open_.pop_back();
      if (++nodes_seen_ % nodes_between_checkpoints == 0 && checkpoint_) checkpoint_();
      if (!add_if_slot(node, coefficient, is_intermediate && node == root)) {
        if (graph_[node].op == Op::sum || graph_.is_constant(node)) {
          offset += coefficient * graph_[node].value;
          const std::size_t first = open_.size();
          for (const auto& [inner, weight] : graph_.operands(node)) {
            if (!add_if_slot(inner, coefficient * weight, false)) open_.push_back({inner, coefficient * weight});
          }
          std::reverse(open_.begin() + static_cast<long>(first), open_.end());
        } else {
          add_element(node, coefficient);
        }
      }
    }
    elements_.offsets.push_back(offset);
    elements_.linear.end_row();
    ++owner_;
  }

  bool add_if_slot(int node, double coefficient, bool is_owner) {
    if (roles_[node].slot < 0 || is_owner) return false;
    elements_.linear.column.push_back(roles_[node].slot);
    elements_.linear_coefficients.push_back(coefficient);
    return true;
  }

  void add_element(int node, double coefficient) {
    ++element_;
    shape_.clear();
    inputs_.clear();
    numbers_.clear();
    describe_operation(node);
    const bool is_call = graph_[node].op == Op::call;
    if (is_call) shape_.push_back(Token(Op::constant, graph_[node].index()).letter());  // Tells the functions apart.

    const auto [entry, is_new] = family_of_.try_emplace(shape_, length(elements_.families));
    if (is_new) {
      elements_.families.push_back({shape_, is_call ? &graph_.function(node) : nullptr, length(inputs_)});
      elements_.families.back().shape.resize(shape_.size() - (is_call ? 1 : 0));
      latest_batch_.push_back(-1);
    }
    Family& family = elements_.families[entry->second];
    int& batch = latest_batch_[entry->second];
    if (batch < (elements_.levels.empty() ? 0 : elements_.levels.back().end_batch)) {
      batch = length(elements_.batches);
      elements_.batches.push_back({entry->second, family.size(), family.size()});
    }
    ++elements_.batches[batch].end;
    family.owners.push_back(owner_);
    family.coefficients.push_back(coefficient);
    for (const int slot : inputs_) family.inputs.push_back(slot);
    for (const double number : numbers_) family.numbers.push_back(number);
  }

  // The recursion is no deeper than an element is large.
  void describe(int node) {
    NodeRole& role = roles_[node];
    if (role.slot < 0 && graph_.is_constant(node)) {
      numbers_.push_back(graph_[node].value);
      return add(Op::load);
    }
    if (role.element == element_) return add(Op::input, role.token);
    if (role.slot >= 0) {
      inputs_.push_back(role.slot);
      add(graph_[node].degree == Degree::constant ? Op::parameter : Op::variable);
    } else {
      describe_operation(node);
    }
    role.element = element_;
    role.token = length(shape_) - 1;
  }

  void describe_operation(int node) {
    const Graph::Node& at = graph_[node];
    if (at.op == Op::power && is_tidy_exponent(graph_.exponent(node))) {
      describe(graph_.operand(node));
      add(Op::constant, static_cast<int>(2.0 * graph_.exponent(node)));
    } else {
      for (const Graph::Operand& operand : graph_.operands(node)) describe(operand.node);
    }
    add(at.op, at.operand_count);
    if (at.op != Op::sum) return;
    for (const Graph::Operand& operand : graph_.operands(node)) numbers_.push_back(operand.weight);
    numbers_.push_back(at.value);
  }

  void add(Op op, int detail = 0) { shape_.push_back(Token(op, detail).letter()); }
  void end_level() { elements_.levels.push_back({owner_, length(elements_.batches)}); }

  const Graph& graph_;
  const Checkpoint& checkpoint_;
  Elements& elements_;
  std::vector<NodeRole> roles_;
  std::unordered_map<Shape, int> family_of_;
  std::vector<int> latest_batch_;  ///< Of each family.
  std::vector<Graph::Operand> open_;
  long nodes_seen_ = 0;
  int owner_ = 0;

  // The element that is being described.
  int element_ = 0;
  Shape shape_;
  std::vector<int> inputs_;
  std::vector<double> numbers_;
};

}  // namespace

Elements::Elements(const Functions& functions, std::span<const int> observed, const Checkpoint& checkpoint)
    : variables(functions.variables), first_intermediate(functions.variables + functions.parameters) {
  Cutter(functions, checkpoint, *this).cut(functions.roots, observed);
  is_guarded.resize(slots());
}

}  // namespace slcl
