#pragma once

#include <vector>

#include "graph.hpp"
#include "slcl/nlp.hpp"

namespace slcl::ampl {

/// The values at a point of some nodes, and of those that they depend on. An undefined value is NaN.
class NodeValues {
 public:
  /// Keeps a reference to the graph.
  NodeValues(const Graph& graph, std::span<const int> roots);

  /// Returns whether the point is another than the last.
  bool move_to(ConstVector x);

  [[nodiscard]] double operator[](int node) const { return values_[node]; }
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }

  /// The place of the operand that a max or a select passes on. Of equal ones it is the first.
  [[nodiscard]] int taken_operand(int node) const;

  /// The values of a call's operands, until the next use.
  ConstVector arguments(int node);

 private:
  double compute(int node);

  const Graph& graph_;
  std::vector<int> nodes_;
  std::vector<double> values_;
  std::vector<double> x_;
  std::vector<double> arguments_;
};

}  // namespace slcl::ampl
