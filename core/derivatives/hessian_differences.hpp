// The Hessian of the Lagrangian from first derivatives alone: where it has entries, and their values.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "derivatives/probes.hpp"
#include "linalg/compressed_rows.hpp"
#include "nlp/nlp_data.hpp"

namespace slcl {

/// For each variable, the variables on which the slopes along it depend.
struct Dependencies {
  Triplets entries;            ///< Of the rows that are not dense. Both triangles, and not always symmetric.
  std::vector<bool> is_dense;  ///< The row was given up, and is known only through the others.
};

/// Moves the listed variables, and marks every variable along which some function's slope then differs. Returns false
/// if it cannot.
using Shake = std::function<bool(std::span<const int> variables, std::vector<bool>& has_changed)>;

/// Takes about 2 c log2(n) shakes for a Hessian of c colours. Empty if a shake fails, c is well over `most_colours`,
/// or there are over ten million entries.
std::optional<Dependencies> find_dependencies(int variables, int most_colours, const Shake& shake);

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
