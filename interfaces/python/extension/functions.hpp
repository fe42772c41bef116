#pragma once

#include <optional>
#include <vector>

#include "callback.hpp"
#include "matrices.hpp"
#include "pattern.hpp"
#include "slcl/nlp.hpp"

namespace slcl::python {

/// The functions of a `Description` of slcl/_description.py. Constructing and destroying it need the GIL; the
/// evaluations take it themselves. They add to their outputs, which must be zero on entry.
class Functions {
 public:
  /// Consecutive rows that one function evaluates, or else one constant matrix.
  struct Block {
    int first_row;
    Callback values;
    Callback jacobian;
    Callback hessian;
    Pattern pattern;
    std::vector<double> constants;
  };

  Functions(nb::handle description, int variables);

  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  [[nodiscard]] const std::optional<Pattern>& hessian_pattern() const { return hessian_pattern_; }
  [[nodiscard]] std::size_t jacobian_size() const;
  [[nodiscard]] bool has_gradient() const { return gradient_ || objective_returns_gradient_; }
  [[nodiscard]] bool has_jacobian() const;

  /// Those that are not fixed, but grow with what the functions return.
  [[nodiscard]] std::vector<Pattern*> observed_patterns();
  void drop_hessian() { hessian_pattern_.reset(); }

  /// Of the evaluations so far. The iterations are 0.
  [[nodiscard]] const Counts& counts() const { return counts_; }

  double objective(ConstVector x);
  void gradient(ConstVector x, Vector values);
  void rows(ConstVector x, Vector g);
  Fit jacobian(ConstVector x, Vector values);
  Fit hessian(ConstVector x, double objective_factor, ConstVector lambda, Vector values);

 private:
  Callback objective_;
  Callback gradient_;
  Callback objective_hessian_;
  Callback lagrangian_hessian_;
  bool objective_returns_gradient_;
  std::vector<double> latest_x_;  ///< Where the objective last returned its gradient.
  std::vector<double> latest_gradient_;
  nb::object gradient_name_;
  std::vector<Block> blocks_;
  std::optional<Pattern> hessian_pattern_;
  Counts counts_;
};

}  // namespace slcl::python
