// A record of one evaluation of a formula. It gives the formula's sparsity, and the derivatives of a long one.
#pragma once

#include <algorithm>
#include <vector>

#include "slcl/detail/number.hpp"

namespace slcl::detail {

/// A vector that starts with room for a small model. Growing a dozen of them from nothing would take a tenth of the
/// time of such a model's solve.
template <class Item>
struct RoomyVector : std::vector<Item> {
  static constexpr int room = 24;

  RoomyVector() { this->reserve(room); }
};

inline constexpr int no_node = -1;

/// The first nodes are the inputs. Every later one is a function of one or two earlier ones.
struct Tape {
  struct Node {
    int a = no_node;
    int b = no_node;
    double da = 0.0;
    double db = 0.0;
    bool is_linear = true;  ///< In the inputs.
  };

  /// A second partial derivative of a node, which adds weight (a' b'^T + b' a'^T) to its Hessian.
  struct Curvature {
    int node, a, b;
    double weight;
  };

  /// A trace also links what a result does not depend on here, but may elsewhere.
  enum class Purpose { evaluation, trace };

  void begin(int input_count, Purpose new_purpose) {
    inputs = input_count;
    purpose = new_purpose;
    has_branched = false;
    nodes.assign(inputs, {});
    curvatures.clear();
    outputs.clear();
  }

  // Out of line, like the other steps of recording, so that each formula compiles to little code.
  [[gnu::noinline]] int add(int a, double da, int b, double db) {
    nodes.emplace_back() = {a, b, da, db, is_linear(a) && is_linear(b)};
    return static_cast<int>(nodes.size()) - 1;
  }

  [[nodiscard]] bool is_linear(int node) const { return node == no_node || nodes[node].is_linear; }

  /// Whether the two are sure to have the same sparsity.
  [[nodiscard]] bool has_shape_of(const Tape& other) const {
    const auto same_operands = [](const auto& p, const auto& q) { return p.a == q.a && p.b == q.b; };
    const auto same_node = [&](const Node& p, const Node& q) {
      return same_operands(p, q) && p.is_linear == q.is_linear;
    };
    return inputs == other.inputs && has_branched == other.has_branched && outputs == other.outputs &&
           std::ranges::equal(nodes, other.nodes, same_node) &&
           std::ranges::equal(curvatures, other.curvatures, same_operands);
  }

  int inputs = 0;
  Purpose purpose = Purpose::evaluation;
  bool has_branched = false;
  RoomyVector<Node> nodes;
  RoomyVector<Curvature> curvatures;  ///< In the order of their nodes.
  RoomyVector<int> outputs;           ///< A constant one has no node.
};

/// The derivatives of a Number, as its place on a tape.
struct Recorded {
  Tape* tape = nullptr;  ///< Null for a constant.
  int node = no_node;

  Recorded() = default;
  Recorded(Tape& on, int input) : tape(&on), node(input) {}
  Recorded(const Recorded& a, double da) : Recorded(a, da, {}, 0.0) {}
  Recorded(const Recorded& a, double da, const Recorded& b, double db) : tape(a.is_constant() ? b.tape : a.tape) {
    if (tape != nullptr) node = tape->add(a.node, da, b.node, db);
  }

  [[gnu::noinline]] void add_curvature(double weight, const Recorded& a, const Recorded& b) const {
    if (a.is_constant() || b.is_constant()) return;
    tape->nodes[node].is_linear = false;
    tape->curvatures.emplace_back() = {node, a.node, b.node, weight};
  }

  void note_kink(const Recorded& other) {
    const Tape* shared = is_constant() ? other.tape : tape;
    if (shared == nullptr || shared->purpose != Tape::Purpose::trace) return;
    *this = Recorded(*this, 1.0, other, 0.0);
    tape->nodes[node].is_linear = false;
  }

  void note_branch() const {
    if (tape != nullptr) tape->has_branched = true;
  }

  [[nodiscard]] bool is_constant() const { return tape == nullptr; }
};

using Taped = Number<Recorded>;

}  // namespace slcl::detail
