#pragma once

#include <vector>

#include "slcl/nlp.hpp"

namespace slcl::ampl {

struct Sparsity {
  std::vector<int> rows;
  std::vector<int> columns;

  [[nodiscard]] int entries() const { return static_cast<int>(rows.size()); }

  void add(int row, int column) {
    rows.push_back(row);
    columns.push_back(column);
  }
};

/// Computes a model's functions and derivatives, as the methods of Nlp do: a result that is not finite is undefined.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// Row by row.
  [[nodiscard]] const Sparsity& jacobian_sparsity() const { return jacobian_; }

  /// The lower triangle. Empty unless the evaluator was made for second derivatives.
  [[nodiscard]] const Sparsity& hessian_sparsity() const { return hessian_; }

  virtual Eval objective(ConstVector x, bool new_x, double& f) = 0;
  virtual Eval rows(ConstVector x, bool new_x, Vector g) = 0;
  virtual Eval gradient(ConstVector x, bool new_x, Vector gradient) = 0;
  virtual Eval jacobian(ConstVector x, bool new_x, Vector entries) = 0;
  virtual Eval hessian(ConstVector x, bool new_x, double objective_factor, ConstVector lambda, Vector entries) = 0;

 protected:
  Sparsity jacobian_;
  Sparsity hessian_;
};

}  // namespace slcl::ampl
