#pragma once

#include <vector>

#include "first_order/basis_chooser.hpp"
#include "first_order/objective.hpp"
#include "first_order/ratio_test.hpp"
#include "slcl/subsolver.hpp"
#include "sqp/kkt_system.hpp"
#include "sqp/working_set.hpp"

namespace slcl::sqp {

/// Minimizes a strictly convex model of M, plus sigma |e|_1, over the rows and bounds, by the dual active-set method
/// of Goldfarb and Idnani (1983). It needs no feasible start, so it sets out from the last working set whatever the new
/// rows are.
class DualQp {
 public:
  /// The next solve starts cold.
  void forget() { set_.forget(); }

  /// Returns `solved`, `infeasible`, `stopped` or `stalled`. The arguments must outlive the use of the solution.
  /// An empty G is zero.
  Outcome solve(const first_order::StandardForm& form, const Hessian& hessian, const first_order::StandardPoint& point,
                ConstVector departure_jacobian);

  /// From the point to the solution, in w.
  [[nodiscard]] ConstVector step() const { return set_.p().first(form_->size()); }
  [[nodiscard]] ConstVector row_multipliers() const { return form_->slacks_of(set_.z()); }

  /// The change of the model's linear part and the penalty over step(), free of the rounding in the rows.
  double slope(ConstVector w);

  /// Writes the row multipliers as they would be without the rows whose elastics are in use. Rows that contradict
  /// each other have multipliers of size sigma, which cancel and say nothing of the objective.
  void relaxed_multipliers(Vector pi);

  double take_seconds() { return kkt_.take_seconds() + chooser_.take_seconds(); }

 private:
  std::span<const int> dependent_rows();
  void refine();
  bool activate_in_bulk();
  bool release_wrong_multipliers();
  bool release(int k);
  Outcome activate(int k);
  [[nodiscard]] bool is_independent(int k);
  [[nodiscard]] first_order::BlockingStep first_block(int entering, double sign) const;

  const first_order::StandardForm* form_ = nullptr;
  WorkingSet set_;
  KktSystem kkt_;
  first_order::BasisChooser chooser_;
  double multiplier_noise_ = 0.0;
  std::vector<bool> is_free_;
  std::vector<double> constant_;  ///< Minus the right-hand side.
  std::vector<double> solved_;
  std::vector<double> direction_;
  std::vector<int> wrong_;
  std::vector<int> dependent_;
};

}  // namespace slcl::sqp
