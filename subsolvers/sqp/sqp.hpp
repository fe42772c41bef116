#pragma once

#include <vector>

#include "first_order/line_search.hpp"
#include "slcl/subsolver.hpp"
#include "sqp/dual_qp.hpp"
#include "sqp/hessian.hpp"

namespace slcl::sqp {

/// Sequential quadratic programming for linear constraints, after Gill, Murray and Saunders (2005). The quasi-Newton
/// matrix stands for W alone, in x: the rest of the Hessian of M follows from first derivatives, so W carries over when
/// y, rho and the origin change.
class Sqp final : public Subsolver {
 public:
  /// With a memory of 0 the quasi-Newton matrix is dense.
  Sqp(int variables, int memory) : hessian_(variables, memory) {}

  Report place(const Subproblem& problem, Iterate& iterate) override;
  Report solve(const Subproblem& problem, Iterate& iterate) override;
  Report step(const Subproblem& problem, Iterate& iterate) override;

 private:
  void begin(const Subproblem& problem, const Iterate& iterate);
  Report report(Outcome outcome);
  Outcome project_onto_hard_rows(Iterate& iterate);
  Outcome minimize(Iterate& iterate);
  bool descend();
  Outcome solve_qp();
  first_order::Ray ray();
  bool keep_slopes();
  void update_hessian(ConstVector weights);

  first_order::StandardForm form_;
  Hessian hessian_;
  DualQp qp_;
  first_order::LineSearch line_search_;
  first_order::StandardPoint point_;
  first_order::StandardPoint next_;
  std::vector<double> objective_gradient_;  ///< Of f, at point_.
  std::vector<double> departure_jacobian_;  ///< G, at point_.
  std::vector<double> multipliers_;
  std::vector<double> reduced_;
  std::vector<double> residual_;
  std::vector<double> chord_;
  std::vector<double> secant_step_;
  std::vector<double> secant_change_;
};

}  // namespace slcl::sqp
