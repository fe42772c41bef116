#include "linalg/extend_add.hpp"

#include <algorithm>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr int least_mean_run = 8;                        // With shorter runs, their loops cost more than vectors save.
constexpr int least_size_for_runs = 4 * least_mean_run;  // Fewer rows do not repay looking for them.
constexpr int columns_an_item = 32;                      // Of shared work.

}  // namespace

void ExtendAdd::map(std::span<const int> child_indices, const std::vector<int>& row_of) {
  const int size = length(child_indices);
  rows_.resize(size);
  for (int k = 0; k < size; ++k) rows_[k] = row_of[child_indices[k]];
  run_ends_.clear();
  if (size < least_size_for_runs) return;
  for (int k = 1; k <= size; ++k) {
    if (k == size || rows_[k] != rows_[k - 1] + 1) run_ends_.push_back(k);
  }
  if (length(run_ends_) * least_mean_run > size) run_ends_.clear();
}

int ExtendAdd::count_before(int row) const {
  return static_cast<int>(std::ranges::lower_bound(rows_, row) - rows_.begin());
}

void ExtendAdd::add(Part child, Part front, int first, int end, Crew& crew) const {
  if (end - first <= columns_an_item) return add_columns(child, front, first, end);
  const double entries = (end - first) * (length(rows_) - 0.5 * (first + end));
  crew.share((end - first + columns_an_item - 1) / columns_an_item, flops_a_moved_entry * entries,
             [&](int item, int /*member*/) {
               const int start = first + item * columns_an_item;
               add_columns(child, front, start, std::min(end, start + columns_an_item));
             });
}

void ExtendAdd::add_columns(Part child, Part front, int first, int end) const {
  const int size = length(rows_);
  const int* rows = rows_.data();
  for (int j = first; j < end; ++j) {
    const double* __restrict from = child.block.column(j - child.origin);
    double* __restrict to = front.block.column(rows[j] - front.origin);
    int i = j;
    for (auto run_end = std::ranges::upper_bound(run_ends_, j); run_end != run_ends_.end(); i = *run_end++) {
      double* run = to + (rows[i] - front.origin);
      for (int k = 0, count = *run_end - i; k < count; ++k) run[k] += from[i - child.origin + k];
    }
    for (; i < size; ++i) to[rows[i] - front.origin] += from[i - child.origin];
  }
}

}  // namespace slcl
