#include "reduced_gradient/triangular_factor.hpp"

#include <algorithm>
#include <cmath>

#include "first_order/vectors.hpp"

namespace slcl::reduced_gradient {

using first_order::scale;

void TriangularFactor::append(double curvature) {
  if (std::ssize(rows_) == size_) rows_.emplace_back();
  rows_[size_].assign(size_, 0.0);
  for (int i = 0; i <= size_; ++i) rows_[i].push_back(i == size_ ? std::sqrt(curvature) : 0.0);
  ++size_;
}

void TriangularFactor::remove(int position) {
  for (int i = 0; i < size_; ++i) rows_[i].erase(rows_[i].begin() + position);
  --size_;
  restore_triangle(position, size_);
}

void TriangularFactor::exchange(int position, ConstVector rates) {
  u_.resize(size_);
  for (int i = 0; i <= position; ++i) u_[i] = rows_[i][position];
  v_.assign(rates.begin(), rates.end());
  v_[position] -= 1.0;
  scale(-1.0 / rates[position], v_);
  add_outer_product(position);
}

void TriangularFactor::update(ConstVector step, ConstVector change) {
  u_.resize(size_);
  for (int i = 0; i < size_; ++i) u_[i] = dot(row(i, i), step.subspan(i));
  const double modelled = dot(u_, u_);
  if (!std::isnormal(modelled)) return;
  scale(1.0 / std::sqrt(modelled), u_);
  // BFGS is quick to raise curvature but slow to lower it, so a matrix that overestimates is shrunk as a whole.
  const double shrinkage = std::sqrt(std::clamp(dot(step, change) / modelled, 0.5, 1.0));
  for (int i = 0; i < size_ && shrinkage < 1.0; ++i) scale(shrinkage, row(i, i));
  v_.assign(change.begin(), change.end());
  scale(1.0 / std::sqrt(dot(step, change)), v_);
  for (int i = 0; i < size_; ++i) add_scaled(-u_[i], row(i, i), Vector(v_).subspan(i));
  add_outer_product(size_ - 1);
}

void TriangularFactor::solve(Vector v) {
  for (int i = 0; i < size_; ++i) {
    v[i] /= rows_[i][i];
    add_scaled(-v[i], row(i, i + 1), v.subspan(i + 1));
  }
  for (int i = size_ - 1; i >= 0; --i) v[i] = (v[i] - dot(row(i, i + 1), v.subspan(i + 1))) / rows_[i][i];
}

// Applies to rows i and i + 1 the rotation that takes (top, bottom) to (length, 0).
void TriangularFactor::rotate(int i, double top, double bottom) {
  const double length = std::hypot(top, bottom);
  if (length == 0.0) return;
  const double cosine = top / length;
  const double sine = bottom / length;
  const Vector above = row(i, i);
  const Vector below = row(i + 1, i);
  for (std::size_t j = 0; j < above.size(); ++j) {
    const double entry = above[j];
    above[j] = cosine * entry + sine * below[j];
    below[j] = cosine * below[j] - sine * entry;
  }
}

// Clears the entries just below the diagonal, in the columns from `first` to before `last`.
void TriangularFactor::restore_triangle(int first, int last) {
  for (int i = first; i < last; ++i) {
    rotate(i, rows_[i][i], rows_[i + 1][i]);
    rows_[i + 1][i] = 0.0;
  }
}

// Makes R the triangular factor of R + u v', where u ends at `last`.
void TriangularFactor::add_outer_product(int last) {
  for (int i = last - 1; i >= 0; --i) {
    rotate(i, u_[i], u_[i + 1]);
    u_[i] = std::hypot(u_[i], u_[i + 1]);
  }
  add_scaled(u_[0], v_, row(0, 0));
  restore_triangle(0, last);
}

}  // namespace slcl::reduced_gradient
