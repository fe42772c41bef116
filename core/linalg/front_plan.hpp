#pragma once

#include <array>
#include <vector>

#include "linalg/assembly_tree.hpp"

namespace slcl {

/// What a multifrontal factorization knows before it sees a number: the fronts as they are if no pivot is delayed, and
/// a cut of their tree into branches, which are independent of each other, and the trunk above them.
struct FrontPlan {
  FrontPlan(const CompressedRows& lower_triangle, AssemblyTree assembly_tree);

  [[nodiscard]] int pivots_of(int node) const { return tree.first[node + 1] - tree.first[node]; }
  [[nodiscard]] int size_of(int node) const { return pivots_of(node) + later.start[node + 1] - later.start[node]; }

  /// Whether the node's parent is in another branch.
  [[nodiscard]] bool ends_branch(int node) const {
    return tree.parent[node] >= 0 && branch_of[tree.parent[node]] != branch_of[node];
  }

  /// How many numbers a branch stores, at most, if no pivot is delayed.
  struct Needs {
    std::size_t indices = 0;
    std::size_t factor = 0;
    std::size_t exports = 0;              ///< The Schur complements for the trunk.
    std::array<std::size_t, 2> stacks{};  ///< The other complements, at even and at odd depths.
  };
  [[nodiscard]] Needs needs_of(int branch) const;

  AssemblyTree tree;
  CompressedRows children;  ///< Of each node. The roots come last.
  PermutedTriangle columns;
  CompressedRows later;  ///< For each node, the later places in its front, ascending.
  std::vector<int> depth;
  std::vector<int> branch_of;  ///< The largest come first, and the trunk is the last.
  CompressedRows branches;     ///< The nodes of each.
};

}  // namespace slcl
