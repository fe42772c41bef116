#pragma once

#include <vector>

#include "derivatives/hessian_pattern.hpp"
#include "derivatives/probes.hpp"
#include "linalg/compressed_rows.hpp"

namespace slcl {

/// Estimates a sparse Hessian from one gradient for each colour of its columns (Powell and Toint, 1979).
/// A dense column has a colour to itself, and gives its row by symmetry.
class HessianDifferences {
 public:
  /// Keeps a reference to `data`, for the bounds. Steps are relative to the larger of a variable and its size.
  HessianDifferences(const NlpData& data, const Dependencies& dependencies, std::vector<double> sizes);

  /// The lower triangle.
  [[nodiscard]] const Triplets& pattern() const { return pattern_; }
  [[nodiscard]] int colours() const { return columns_of_colour_.rows(); }

  /// False if the gradient is undefined at x, or on both sides of it.
  bool estimate(const VectorFunction& gradient, ConstVector x, Vector entries);

 private:
  bool difference(const VectorFunction& gradient, ConstVector x, int colour, Side side, Vector entries);

  const NlpData& data_;
  std::vector<double> sizes_;
  Triplets pattern_;
  CompressedRows columns_of_colour_;

  // Sample 2k is entry k as seen from its column, and 2k + 1 the same from its row.
  CompressedRows samples_of_colour_;
  std::vector<double> weights_;  ///< Of the samples taken so far, for each entry.
  std::vector<double> point_, base_, moved_;
};

}  // namespace slcl
