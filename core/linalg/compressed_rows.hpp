#pragma once

#include <span>
#include <vector>

#include "slcl/subproblem.hpp"

namespace slcl {

/// The storage behind a Pattern.
struct CompressedRows {
  std::vector<int> start{0};
  std::vector<int> column;

  [[nodiscard]] Pattern view() const { return {start, column}; }
  [[nodiscard]] int rows() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] int entries() const { return static_cast<int>(column.size()); }
  void end_row() { start.push_back(entries()); }
};

/// Sorts triplets into rows and merges duplicates, in linear time. slots[k] becomes the place of triplet k, or -1 if
/// its row or column is negative, which leaves it out.
CompressedRows compress(int rows, int columns, std::span<const int> row_of, std::span<const int> column_of,
                        std::vector<int>& slots);

}  // namespace slcl
