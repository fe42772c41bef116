#pragma once

#include <span>
#include <vector>

#include "linalg/block.hpp"
#include "linalg/crew.hpp"

namespace slcl {

/// Adds columns of a child's Schur complement to its parent's front.
class ExtendAdd {
 public:
  /// `row_of` gives the front's row for each index. The child's indices must keep their order there, so that its lower
  /// triangle lands in the front's.
  void map(std::span<const int> child_indices, const std::vector<int>& row_of);

  /// How many of the child's indices come before a row of the front.
  [[nodiscard]] int count_before(int row) const;

  /// A block that holds a matrix from row and column `origin` on.
  struct Part {
    Block block;
    int origin;
  };

  /// Adds the child's columns from `first` to before `end`, on and below the diagonal.
  void add(Part child, Part front, int first, int end, Crew& crew) const;

 private:
  void add_columns(Part child, Part front, int first, int end) const;

  std::vector<int> rows_;
  std::vector<int> run_ends_;  ///< Of the runs of consecutive rows, if those are long; else empty.
};

}  // namespace slcl
