// Dense vector arithmetic.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>

#include "slcl/nlp.hpp"

namespace slcl::first_order {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// Over the length of a.
inline double dot(ConstVector a, ConstVector b) { return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0); }

inline double largest_magnitude(ConstVector v) {
  double largest = 0.0;
  for (const double entry : v) largest = std::max(largest, std::abs(entry));
  return largest;
}

/// False also if the entries are so large that their squares overflow.
inline bool is_finite(ConstVector v) { return std::isfinite(dot(v, v)); }

/// sum += factor * v, over the length of v.
inline void add_scaled(double factor, ConstVector v, Vector sum) {
  for (std::size_t i = 0; i < v.size(); ++i) sum[i] += factor * v[i];
}

inline void scale(double factor, Vector v) {
  for (double& entry : v) entry *= factor;
}

}  // namespace slcl::first_order
