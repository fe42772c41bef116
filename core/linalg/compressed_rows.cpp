#include "linalg/compressed_rows.hpp"

#include <numeric>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

/// A stable counting sort of `items` by their keys, which are below `key_count`.
std::vector<int> sorted_by(std::span<const int> keys, int key_count, const std::vector<int>& items) {
  std::vector<int> next(key_count + 1, 0);
  for (const int item : items) ++next[keys[item] + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> sorted(items.size());
  for (const int item : items) sorted[next[keys[item]]++] = item;
  return sorted;
}

}  // namespace

CompressedRows compress(int rows, int columns, std::span<const int> row_of, std::span<const int> column_of,
                        std::vector<int>& slots) {
  std::vector<int> kept;
  kept.reserve(row_of.size());
  for (int k = 0; k < length(row_of); ++k) {
    if (row_of[k] >= 0 && column_of[k] >= 0) kept.push_back(k);
  }
  kept = sorted_by(row_of, rows, sorted_by(column_of, columns, kept));

  CompressedRows matrix;
  matrix.start.reserve(rows + 1);
  matrix.column.reserve(kept.size());
  slots.assign(row_of.size(), -1);
  auto next = kept.begin();
  for (int row = 0; row < rows; ++row) {
    for (int previous = -1; next != kept.end() && row_of[*next] == row; ++next) {
      if (column_of[*next] != previous) matrix.column.push_back(column_of[*next]);
      previous = column_of[*next];
      slots[*next] = matrix.entries() - 1;
    }
    matrix.end_row();
  }
  return matrix;
}

}  // namespace slcl
