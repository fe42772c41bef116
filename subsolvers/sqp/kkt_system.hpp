// The optimality conditions of a QP in the step p = (px, ps, pe), with multipliers z = (zx, pi, ze):
//
//   x:   B px + G'v - A'pi - zx = -dM/dx
//   s:   A px - ps + pe         = -residual
//   e:   -v - pi - ze           = -dM/de
//   v:   G px - pe - v / rho    = 0
//
// The unknown v keeps G'G from being formed; where G is zero it is eliminated. Each variable k has either p[k] or
// z[k] unknown, so a change of the working set replaces one column of a square matrix.
#pragma once

#include <vector>

#include "first_order/eta_file.hpp"
#include "first_order/sparse_lu.hpp"
#include "first_order/standard_form.hpp"
#include "sqp/hessian.hpp"

namespace slcl::sqp {

class KktSystem {
 public:
  /// The arguments must outlive the use of the system. An empty G is zero.
  void pose(const first_order::StandardForm& form, const Hessian& hessian, ConstVector departure_jacobian);

  /// The length of p, with v appended.
  [[nodiscard]] int size() const { return size_; }

  /// The unknowns are z[k] where is_active[k], and p[k] elsewhere. Returns false if the matrix is singular.
  [[nodiscard]] bool factor(const std::vector<bool>& is_active);

  /// Overwrites a right-hand side with the unknowns.
  void solve(Vector v);

  /// Solves with the column of z[k], or of p[k], on the right.
  void solve_column(int k, bool of_multiplier, Vector solved);

  /// Follows a change of is_active[k], given solve_column() of the new unknown. Returns false as factor() does.
  [[nodiscard]] bool exchange(int k, ConstVector solved, const std::vector<bool>& is_active);

  /// Adds the left-hand sides to `sum`.
  void add_product(ConstVector p, ConstVector z, Vector sum);

  /// p'Hp, for the Hessian H of the QP.
  double curvature(ConstVector p);

  double take_seconds() { return lu_.take_seconds(); }

 private:
  template <typename Visitor>
  void visit_step_column(int k, Visitor visit) const;
  template <typename Visitor>
  void visit_multiplier_column(int k, Visitor visit) const;

  [[nodiscard]] bool is_coupled() const { return size_ > form_->size(); }
  [[nodiscard]] double equation_scale(int k) const;
  bool factor_terms();
  void solve_explicit(Vector v);

  const first_order::StandardForm* form_ = nullptr;
  const Hessian* hessian_ = nullptr;
  ConstVector departure_jacobian_;
  first_order::Transposer transposer_;
  first_order::SparseColumns departure_columns_;
  int size_ = 0;
  double gradient_scale_ = 1.0;

  first_order::SparseColumns matrix_;
  first_order::SparseLu lu_;  ///< Of the matrix with the explicit part of B.
  first_order::EtaFile eta_file_;

  // The Hessian's terms of rank one enter by Woodbury's formula.
  std::vector<bool> factored_active_;
  std::vector<std::vector<double>> solved_terms_;
  first_order::SparseLu capacitance_;
  std::vector<double> term_weights_;
  std::vector<double> free_part_;
};

}  // namespace slcl::sqp
