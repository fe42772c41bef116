#include "reduced_gradient/triangular_factor.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/eigen.hpp"
// After that, which configures it.
#include <Eigen/Jacobi>

namespace slcl::reduced_gradient {

auto TriangularFactor::transposed() { return view(entries_, capacity_, capacity_).topLeftCorner(size_, size_); }

void TriangularFactor::append(double curvature) {
  if (size_ == capacity_) {
    const int capacity = std::max(8, capacity_ + capacity_ / 2);
    std::vector<double> larger(static_cast<std::size_t>(capacity) * capacity);
    view(larger, capacity, capacity).topLeftCorner(size_, size_) = transposed();
    entries_ = std::move(larger);
    capacity_ = capacity;
  }
  const int last = size_++;
  transposed().row(last).setZero();
  transposed().col(last).setZero();
  transposed()(last, last) = std::sqrt(curvature);
}

void TriangularFactor::remove(int position) {
  for (int i = 0; i < size_; ++i) {
    double* row = transposed().col(i).data();
    std::shift_left(row + std::max(position, i - 1), row + size_, 1);
  }
  // R is now one row too high. Its last column is spare, and the rotations empty its last row.
  transposed().row(size_ - 1).setZero();
  restore_triangle(position, size_ - 1);
  --size_;
}

void TriangularFactor::exchange(int position, ConstVector rates) {
  u_.resize(size_);
  view(u_).head(position + 1) = transposed().row(position).head(position + 1);
  v_.assign(rates.begin(), rates.end());
  v_[position] -= 1.0;
  view(v_) *= -1.0 / rates[position];
  add_outer_product(position);
}

void TriangularFactor::update(ConstVector step, ConstVector change) {
  u_.resize(size_);
  auto lower = transposed().triangularView<Eigen::Lower>();
  view(u_).noalias() = lower.transpose() * view(step);
  const double modelled = view(u_).squaredNorm();
  if (!std::isnormal(modelled)) return;
  view(u_) *= 1.0 / std::sqrt(modelled);
  // BFGS is quick to raise curvature but slow to lower it, so a matrix that overestimates is shrunk as a whole.
  constexpr double least_scale = 0.5;  // One flat step says little of the other directions.
  const double curvature = view(step).dot(view(change));
  const double shrinkage = std::sqrt(std::clamp(curvature / modelled, least_scale, 1.0));
  for (int i = 0; i < size_ && shrinkage < 1.0; ++i) transposed().col(i).tail(size_ - i) *= shrinkage;
  v_.resize(size_);
  view(v_) = (1.0 / std::sqrt(curvature)) * view(change);
  view(v_).noalias() -= lower * view(u_);
  add_outer_product(size_ - 1);
}

void TriangularFactor::solve(Vector v) {
  auto x = view(v);
  transposed().triangularView<Eigen::Lower>().solveInPlace(x);
  transposed().transpose().triangularView<Eigen::Upper>().solveInPlace(x);
}

// Applies to rows i and i + 1 of R the rotation that takes (top, bottom) to (length, 0), and returns that length.
double TriangularFactor::rotate(int i, double top, double bottom) {
  Eigen::JacobiRotation<double> rotation;
  double length = 0.0;
  rotation.makeGivens(top, bottom, &length);
  transposed().bottomRows(size_ - i).applyOnTheRight(i, i + 1, rotation);
  return length;
}

// Clears the entries just below R's diagonal, in the columns from `first` to before `last`.
void TriangularFactor::restore_triangle(int first, int last) {
  for (int i = first; i < last; ++i) {
    rotate(i, transposed()(i, i), transposed()(i, i + 1));
    transposed()(i, i + 1) = 0.0;
  }
}

// Makes R the triangular factor of R + u v', where u ends at `last`.
void TriangularFactor::add_outer_product(int last) {
  for (int i = last - 1; i >= 0; --i) u_[i] = rotate(i, u_[i], u_[i + 1]);
  transposed().col(0) += u_[0] * view(v_);
  restore_triangle(0, last);
}

}  // namespace slcl::reduced_gradient
