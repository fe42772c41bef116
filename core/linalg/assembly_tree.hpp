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

  /// For a caller that reads them in order. Their originals lie all over the memory, so later ones are asked for early.
  [[nodiscard]] double entry(ConstVector original_entries, std::size_t p) const {
    constexpr std::size_t prefetch_distance = 48;
    if (p + prefetch_distance < source.size()) __builtin_prefetch(&original_entries[source[p + prefetch_distance]]);
    return original_entries[source[p]];
  }

  CompressedRows pattern;
  std::vector<int> source;
};

/// A fill-reducing order, with consecutive indices of like structure grouped into nodes, children before parents.
struct AssemblyTree {
  /// `fill_order` lists the original indices. Each index may have a partner, or else -1; partners must follow each
  /// other in that order, and come to share a node. The list may be empty.
  AssemblyTree(const CompressedRows& lower_triangle, const std::vector<int>& fill_order,
               const std::vector<int>& partners);

  [[nodiscard]] int nodes() const { return static_cast<int>(parent.size()); }

  /// Whether plain sparse loops beat dense kernels: the columns are short, or the fronts so many that setting them up
  /// takes longer than all the arithmetic.
  [[nodiscard]] bool is_light() const {
    constexpr double shortest_dense_column = 32.0;
    constexpr double sparse_flops_a_front = 600.0;
    return mean_column < shortest_dense_column || flops < sparse_flops_a_front * nodes();
  }

  std::vector<int> order;    ///< The original index of each place. All other indices here are places.
  std::vector<int> first;    ///< Node k owns the places first[k] to first[k + 1] - 1.
  std::vector<int> parent;   ///< Of each node, or -1.
  double flops = 0.0;        ///< Of a factorization with no delayed pivots.
  double mean_column = 0.0;  ///< The length of a column of L, weighted by itself: the work an entry.
};

}  // namespace slcl
