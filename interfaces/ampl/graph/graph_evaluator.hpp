#pragma once

#include <vector>

#include "../evaluator.hpp"
#include "node_gradients.hpp"

namespace slcl::ampl {

/// Evaluates any graph. The Hessian is a sum of outer products of the gradients of each curved node's operands, and is
/// formed row by row, as a sparse matrix product is (Gustavson, 1978).
class GraphEvaluator final : public Evaluator {
 public:
  GraphEvaluator(Functions functions, bool with_hessian);

  [[nodiscard]] NodeGradients& nodes() { return nodes_; }

  Eval objective(ConstVector x, bool new_x, double& f) override;
  Eval rows(ConstVector x, bool new_x, Vector g) override;
  Eval gradient(ConstVector x, bool new_x, Vector gradient) override;
  Eval jacobian(ConstVector x, bool new_x, Vector entries) override;
  Eval hessian(ConstVector x, bool new_x, double objective_factor, ConstVector lambda, Vector entries) override;

 private:
  /// The node's weight, times an entry of its curvatures, times the gradients of `left` and `right`.
  struct OuterProduct {
    int node;
    int entry;
    int left;
    int right;
    double factor = 0.0;
  };

  /// A product that adds to a row of the Hessian, and the row's place in its left gradient.
  struct Share {
    int product;
    int place;
  };

  void list_products();
  void place_hessian();

  NodeGradients nodes_;
  std::vector<OuterProduct> products_;  ///< Node by node.
  std::vector<std::vector<Share>> shares_of_row_;
  std::vector<double> dense_row_;  ///< 0 between uses.
};

}  // namespace slcl::ampl
