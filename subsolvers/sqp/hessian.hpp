#pragma once

#include <span>
#include <vector>

#include "quasi_newton/unrolled_bfgs.hpp"

namespace slcl::sqp {

/// A positive definite BFGS approximation, held as an explicit matrix plus terms of rank one. It is dense with no
/// such terms, or else diagonal with two terms for each step that it remembers.
class Hessian {
 public:
  /// With a memory of 0 it is dense.
  Hessian(int size, int memory);

  /// Returns to the identity.
  void reset();
  [[nodiscard]] bool is_fresh() const { return updates_ == 0; }

  /// Learns that the gradient changes by `change` over `step`, as far as positive curvature allows.
  void update(ConstVector step, ConstVector change);

  void multiply(ConstVector v, Vector product) const;

  /// Calls visit(row, value) for a column of the explicit part.
  template <typename Visitor>
  void visit_column(int column, Visitor visit) const {
    if (memory_ > 0) return visit(column, explicit_[column]);
    for (int row = 0; row < size_; ++row) visit(row, explicit_[column * size_ + row]);
  }

  [[nodiscard]] const UnrolledBfgs& low_rank_part() const { return low_rank_; }
  [[nodiscard]] double largest_explicit_entry() const;

 private:
  void set_diagonal(double value);
  void add_outer_product(Vector v, double weight);
  void update_dense(ConstVector step);
  void update_limited(ConstVector step);

  int size_;
  int memory_;
  int updates_ = 0;
  std::vector<double> explicit_;
  SecantPairs<> pairs_;
  UnrolledBfgs low_rank_;
  std::vector<double> change_;  ///< Of the gradient, once damped.
  std::vector<double> product_;
};

}  // namespace slcl::sqp
