// Small operations on dense vectors and compressed rows.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>

#include "slcl/subproblem.hpp"

namespace slcl {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

template <class Range>
int length(const Range& range) {
  return static_cast<int>(range.size());
}

inline double dot(ConstVector a, ConstVector b) {
  double sum = 0.0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < length(a); ++k) sum += a[k] * b[k];
  return sum;
}

inline double max_norm(ConstVector a) {
  double largest = 0.0;
#pragma omp simd reduction(max : largest)
  for (int k = 0; k < length(a); ++k) largest = std::max(largest, std::abs(a[k]));
  return largest;
}

inline double sum_norm(ConstVector a) {
  double sum = 0.0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < length(a); ++k) sum += std::abs(a[k]);
  return sum;
}

inline double max_distance(ConstVector a, ConstVector b) {
  double largest = 0.0;
#pragma omp simd reduction(max : largest)
  for (int k = 0; k < length(a); ++k) largest = std::max(largest, std::abs(a[k] - b[k]));
  return largest;
}

inline bool all_finite(ConstVector a) {
  double zero = 0.0;
#pragma omp simd reduction(+ : zero)
  for (int k = 0; k < length(a); ++k) zero += 0.0 * a[k];
  return zero == 0.0;
}

/// Of a positive number. Multiplying by it rounds nothing.
inline double nearest_power_of_two(double value) {
  constexpr std::uint64_t exponent_bits = 0x7FFULL << 52U;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value * std::numbers::sqrt2) & exponent_bits);
}

/// y += factor * x, over the length of x.
inline void add_scaled(double factor, ConstVector x, Vector y) {
  for (int k = 0; k < length(x); ++k) y[k] += factor * x[k];
}

/// Moves the leading entries of x within their bounds.
inline void confine(ConstVector lower, ConstVector upper, Vector x) {
  for (int k = 0; k < length(lower); ++k) x[k] = std::min(std::max(x[k], lower[k]), upper[k]);
}

/// The signed distance by which a value lies outside an interval.
inline double excess(double value, double lower, double upper) { return value - std::clamp(value, lower, upper); }

/// A multiplier times its distance, at most 1, from the bound that its sign belongs to: the lower if positive.
inline double complementarity(double multiplier, double value, double lower, double upper) {
  const double distance = multiplier > 0.0 ? value - lower : upper - value;
  return std::abs(multiplier) * std::clamp(distance, 0.0, 1.0);
}

inline double row_dot(const Pattern& pattern, ConstVector entries, int row, ConstVector x) {
  double sum = 0.0;
  for (int k = pattern.start[row]; k < pattern.start[row + 1]; ++k) sum += entries[k] * x[pattern.column[k]];
  return sum;
}

/// x += factor * A'y, over as many rows as y has.
inline void add_transposed(const Pattern& pattern, ConstVector entries, double factor, ConstVector y, Vector x) {
  for (int row = 0; row < length(y); ++row) {
    const double weight = factor * y[row];
    if (weight == 0.0) continue;
    for (int k = pattern.start[row]; k < pattern.start[row + 1]; ++k) x[pattern.column[k]] += weight * entries[k];
  }
}

/// y += S x, for the symmetric matrix S of which one triangle is given.
inline void add_symmetric(const Pattern& pattern, ConstVector entries, ConstVector x, Vector y) {
  for (int row = 0; row + 1 < length(pattern.start); ++row) {
    double sum = 0.0;
    for (int k = pattern.start[row]; k < pattern.start[row + 1]; ++k) {
      const int column = pattern.column[k];
      sum += entries[k] * x[column];
      if (column != row) y[column] += entries[k] * x[row];
    }
    y[row] += sum;
  }
}

}  // namespace slcl
