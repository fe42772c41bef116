#pragma once

#include <memory>
#include <span>
#include <vector>

#include "operation.hpp"

namespace slcl::ampl {

class ImportedFunctions;

/// What the user wrote where a graph has a kink.
enum class Wording : std::uint8_t { abs, min, max, condition, piecewise_linear, norm };

/// Expressions in which no subexpression appears twice. Each is known by the number of its node, which is above those
/// of its operands. Constants are folded as nodes are added.
class Graph {
 public:
  struct Operand {
    int node;
    double weight = 1.0;

    bool operator==(const Operand&) const = default;
  };

  struct Node {
    Op op;
    Wording wording = Wording::max;  ///< Of a max.
    bool is_affine = false;
    int index = 0;  ///< Of a variable or a call.
    double value = 0.0;
    int first_operand = 0;
    int operand_count = 0;
  };

  /// A constant plus weighted nodes.
  struct Combination {
    std::vector<Operand> terms;
    double constant = 0.0;
  };

  explicit Graph(std::shared_ptr<ImportedFunctions> imported = nullptr) : imported_(std::move(imported)) {}

  int constant(double value) { return intern({.op = Op::constant, .value = value}, {}); }
  int variable(int index) { return intern({.op = Op::variable, .index = index}, {}); }
  int sum(Combination combination);
  int scaled(int node, double factor) { return sum({{{node, factor}}}); }
  int difference(int a, int b) { return sum({{{a, 1.0}, {b, -1.0}}}); }
  int unary(Op op, int operand);
  int binary(Op op, int a, int b);
  int power(int base, double exponent);
  int max(std::vector<Operand> operands, Wording wording);
  int select(int condition, int if_true, int if_false);
  int call(int number, std::span<const Operand> arguments) {
    return intern({.op = Op::call, .index = number}, arguments);
  }

  /// The operation of another graph's node, on operands of this one.
  int like(const Node& node, std::vector<Operand> operands);

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] bool is_constant(int node) const { return nodes_[node].op == Op::constant; }

  /// Whether it is max(0, u), with u as its second operand.
  [[nodiscard]] bool is_hinge(int node) const;

  /// Valid until the next node is added.
  [[nodiscard]] std::span<const Operand> operands(int node) const {
    return std::span(operands_).subspan(nodes_[node].first_operand, nodes_[node].operand_count);
  }
  [[nodiscard]] int operand(int node, int place = 0) const { return operands(node)[place].node; }
  [[nodiscard]] int operand_total() const { return static_cast<int>(operands_.size()); }

  /// The same with its sums multiplied out, each node once and in order. Empty terms and a NaN if that would take more
  /// than `most_steps`.
  [[nodiscard]] Combination expanded(const Combination& combination, long most_steps) const;

  /// The nodes that the given ones depend on, themselves included, in order.
  [[nodiscard]] std::vector<int> needed_for(std::span<const int> roots) const;

  [[nodiscard]] const std::shared_ptr<ImportedFunctions>& imported() const { return imported_; }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int node = -1;
  };

  /// A node as a weight times another, which is no mere multiple.
  [[nodiscard]] Operand factored(int node) const;
  int intern(Node node, std::span<const Operand> operands);
  void grow_slots();

  std::vector<Node> nodes_;
  std::vector<Operand> operands_;
  std::vector<Slot>
      slots_;  ///< Open addressing, at most half full. A standard hash map takes a sixth of a large solve.
  std::shared_ptr<ImportedFunctions> imported_;
};

/// A model's functions as nodes of a graph.
struct Functions {
  std::shared_ptr<const Graph> graph;
  int variables = 0;
  std::vector<int> rows;
  int objective = 0;

  /// The rows, and then the objective.
  [[nodiscard]] std::vector<int> roots() const {
    std::vector<int> all = rows;
    all.push_back(objective);
    return all;
  }
};

}  // namespace slcl::ampl
