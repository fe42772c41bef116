#pragma once

#include <optional>
#include <vector>

#include "slcl/subproblem.hpp"

namespace slcl::active_set {

/// The subproblem as a function of x alone: at any x, the best slacks and elastics follow row by row. This holds it
/// at the current iterate, and compares other points with that.
class MeritFunction {
 public:
  /// Evaluates at the iterate's x, and writes its slacks and elastics. False where the functions are undefined.
  bool move_to(const Subproblem& problem, Iterate& iterate);

  [[nodiscard]] double objective() const { return objective_; }
  [[nodiscard]] Oracle::Values values() const { return {f_, departure_}; }
  [[nodiscard]] Oracle::Slopes slopes() const { return {f_gradient_, departure_jacobian_}; }
  [[nodiscard]] ConstVector weights() const { return weights_; }

  /// How far each row is from its slack, as the regularization of a working row and rounding leave it.
  [[nodiscard]] ConstVector residual() const { return residual_; }

  [[nodiscard]] double optimality_error(const Subproblem& problem, const Iterate& iterate);

  /// The fall of the objective from here to x; empty where it is undefined.
  std::optional<double> actual_reduction(const Subproblem& problem, ConstVector x);

  /// The same with D linearized and f replaced by a quadratic, for x a given length along p; `curvature` is p'Wp.
  double predicted_reduction(const Subproblem& problem, ConstVector x, ConstVector p, double length, double curvature);

 private:
  double settle(const Subproblem& problem, ConstVector x, const Oracle::Values& values);

  double objective_ = 0.0;
  double f_ = 0.0;
  std::vector<double> departure_;
  std::vector<double> f_gradient_;
  std::vector<double> departure_jacobian_;
  std::vector<double> gradient_;
  std::vector<double> weights_;
  std::vector<double> residual_;
  std::vector<double> rows_;  ///< With elastic_, the outcome of settle().
  std::vector<double> elastic_;
  std::vector<double> work_;
};

}  // namespace slcl::active_set
