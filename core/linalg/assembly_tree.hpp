// The symbolic analysis of a sparse symmetric matrix.
#pragma once

#include <vector>

#include "linalg/compressed_rows.hpp"

namespace slcl {

/// A triangle of a symmetric matrix after a permutation, with the place of each entry in the original.
struct PermutedTriangle {
  enum class Part { lower, upper };

  /// `order` lists the original indices. Rows come unsorted.
  PermutedTriangle(const CompressedRows& original, const std::vector<int>& order, Part part);

  CompressedRows pattern;
  std::vector<int> source;
};

/// A fill-reducing order, with consecutive indices of like structure grouped into nodes, children before parents.
struct AssemblyTree {
  explicit AssemblyTree(const CompressedRows& lower_triangle);

  [[nodiscard]] int nodes() const { return static_cast<int>(children.size()); }

  std::vector<int> order;     ///< The original index of each place. All other indices here are places.
  std::vector<int> first;     ///< Node k owns the places first[k] to first[k + 1] - 1.
  std::vector<int> children;  ///< How many each node has.
  std::vector<int> parent;    ///< Of each node, or -1.
  double mean_column = 0.0;   ///< The length of a column of L, weighted by itself: the work an entry.
};

}  // namespace slcl
