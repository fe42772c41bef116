#pragma once

#include <vector>

#include "reduced_gradient/reduced_hessian.hpp"

namespace slcl::reduced_gradient {

/// The reduced Hessian as R'R, with R dense and upper triangular. Every change takes a sweep or two of rotations.
class TriangularFactor final : public ReducedHessian {
 public:
  void clear(double /*curvature*/) override { size_ = 0; }
  void append(double curvature) override;
  void remove(int position) override;
  void exchange(int position, ConstVector rates) override;
  void update(ConstVector step, ConstVector change) override;
  void solve(Vector v) override;

 private:
  /// From column `first` on.
  Vector row(int i, int first) { return Vector(rows_[i]).first(size_).subspan(first); }
  void rotate(int i, double top, double bottom);
  void restore_triangle(int first, int last);
  void add_outer_product(int last);

  int size_ = 0;
  std::vector<std::vector<double>> rows_;  ///< Spare ones are kept beyond size_.
  std::vector<double> u_;
  std::vector<double> v_;
};

}  // namespace slcl::reduced_gradient
