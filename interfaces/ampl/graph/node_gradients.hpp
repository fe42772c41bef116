#pragma once

#include <vector>

#include "node_values.hpp"

namespace slcl::ampl {

/// The sparse gradient of each node of some functions, by forward accumulation, and each node's weight in their
/// Lagrangian, by reverse accumulation (Griewank and Walther, 2008).
class NodeGradients {
 public:
  explicit NodeGradients(Functions functions);

  [[nodiscard]] const Functions& functions() const { return functions_; }
  [[nodiscard]] const NodeValues& values() const { return values_; }

  /// Each of these includes the one before it.
  void evaluate(ConstVector x);
  void differentiate(ConstVector x);
  void weigh(ConstVector x, double objective_factor, ConstVector lambda);

  /// The variables that a node has a slope in, in order, and those slopes.
  [[nodiscard]] std::span<const int> variables(int node) const {
    return std::span(variables_).subspan(start_[node], start_[node + 1] - start_[node]);
  }
  [[nodiscard]] ConstVector slopes(int node) const {
    return std::span(slopes_).subspan(start_[node], start_[node + 1] - start_[node]);
  }

  [[nodiscard]] double weight(int node) const { return weights_[node]; }

  /// The second derivatives of a node by its operands: the lower triangle, by rows. Valid until the next use.
  ConstVector curvatures(int node);

  /// Whether a node's slopes have a share from the operand in this place.
  [[nodiscard]] bool passes_slope(int node, int place) const;

 private:
  void find_variables(int node);
  [[nodiscard]] LocalDerivatives local_derivatives(int node) const;
  void find_partials(int node);
  void accumulate(int node);

  Functions functions_;
  const Graph& graph_;
  NodeValues values_;
  std::vector<int> varying_;  ///< The nodes whose slopes change with the point.
  bool is_differentiated_ = false;
  std::vector<std::size_t> start_;
  std::vector<int> variables_;
  std::vector<double> slopes_;
  std::vector<double> partials_;  ///< Of each node by each operand, laid out as the graph's operands are.
  std::vector<double> weights_;
  std::vector<double> dense_;  ///< 0 between uses.
  std::vector<double> curvatures_;
};

}  // namespace slcl::ampl
