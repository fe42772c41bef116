#pragma once

#include <vector>

#include "interior/hessian_source.hpp"
#include "interior/partitioned_quasi_newton.hpp"
#include "quasi_newton/unrolled_bfgs.hpp"

namespace slcl::interior {

/// W from first derivatives. Short rows have secant matrices of their own. The rest, the objective and the long rows,
/// has a limited-memory BFGS matrix: a diagonal, plus a term of low rank unless the diagonal alone fits the steps.
class QuasiNewtonHessian final : public HessianSource {
 public:
  explicit QuasiNewtonHessian(const Subproblem& problem);

  [[nodiscard]] Pattern pattern(const Subproblem& /*problem*/) const override { return rows_.pattern().view(); }
  std::optional<ConstVector> at(const Subproblem& problem, ConstVector x, ConstVector weights) override;
  void prepare(KktMatrix& kkt) override;
  void correct(Vector solution) override;
  void forget() override;
  [[nodiscard]] bool is_exact() const override { return false; }

 private:
  void update(const Subproblem& problem, ConstVector x, const Oracle::Slopes& slopes, ConstVector weights);
  void add_pair(const SecantPair& pair);
  bool fit_separable(const SecantPair& pair);

  PartitionedQuasiNewton rows_;
  std::vector<double> x_;  ///< The last point seen, and the derivatives there.
  std::vector<double> gradient_;
  std::vector<double> jacobian_;
  SecantPair latest_;
  SecantPairs<> pairs_;
  std::vector<double> separable_;  ///< Each variable's own secant slope.
  std::vector<double> diagonal_;
  double initial_curvature_ = 1.0;  ///< Stands in for curvature not yet seen, and fades.
  std::vector<double> entries_;
  UnrolledBfgs term_;           ///< Z S Z', with S the diagonal matrix of its signs.
  std::vector<double> solved_;  ///< The KKT matrix's inverse times Z.
  bool uses_term_ = false;      ///< In this step.
  std::unique_ptr<SymmetricSolver> capacitance_;
  std::vector<double> coefficients_;
};

}  // namespace slcl::interior
