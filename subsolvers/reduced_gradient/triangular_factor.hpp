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
  /// R' as a block of Eigen's, in which each row of R is contiguous.
  auto transposed();
  double rotate(int i, double top, double bottom);
  void restore_triangle(int first, int last);
  void add_outer_product(int last);

  int size_ = 0;
  int capacity_ = 0;
  std::vector<double> entries_;  ///< A square of the capacity.
  std::vector<double> u_;
  std::vector<double> v_;
};

}  // namespace slcl::reduced_gradient
