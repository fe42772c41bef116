#pragma once

#include <vector>

#include "interior/curvature.hpp"
#include "interior/row_hessians.hpp"

namespace slcl::interior {

/// W from first derivatives. Short rows have secant matrices of their own. The rest, the objective and the long rows,
/// has a limited-memory BFGS matrix: a diagonal, plus a term of low rank unless the diagonal alone fits the steps.
class LimitedMemory final : public Curvature {
 public:
  explicit LimitedMemory(const Subproblem& problem);

  [[nodiscard]] Pattern pattern(const Subproblem& /*problem*/) const override { return rows_.pattern().view(); }
  std::optional<ConstVector> at(const Subproblem& problem, ConstVector x, ConstVector weights) override;
  void prepare(KktMatrix& kkt) override;
  void correct(Vector solution) override;
  void forget() override;
  [[nodiscard]] bool is_exact() const override { return false; }

 private:
  struct Pair {
    std::vector<double> s;
    std::vector<double> y;
  };

  void learn(const Subproblem& problem, ConstVector x, const Oracle::Slopes& slopes, ConstVector weights);
  void add_pair(Pair& pair);
  bool fit_separable(const Pair& pair);
  void unroll_pairs();

  RowHessians rows_;
  std::vector<double> x_;  ///< The last point seen, and the derivatives there.
  std::vector<double> gradient_;
  std::vector<double> jacobian_;
  Pair latest_;
  std::vector<Pair> pairs_;  ///< The oldest first; those past pair_count_ are spare.
  int pair_count_ = 0;
  std::vector<double> separable_;  ///< Each variable's own secant slope.
  std::vector<double> diagonal_;
  double caution_ = 1.0;  ///< Stands in for curvature not yet seen, and fades.
  std::vector<double> entries_;
  std::vector<double> columns_;  ///< Z: the term is Z S Z', with S = diag(-1, 1, -1, 1, ...).
  int column_count_ = 0;
  std::vector<double> solved_;  ///< The KKT matrix's inverse times Z.
  bool uses_term_ = false;      ///< In this step.
  std::unique_ptr<SymmetricSolver> capacitance_;
  std::vector<double> coefficients_;
};

}  // namespace slcl::interior
