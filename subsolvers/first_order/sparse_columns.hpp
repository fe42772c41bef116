#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "slcl/nlp.hpp"

namespace slcl::first_order {

struct SparseEntry {
  int index;
  double value;
};

/// A sparse matrix that grows a column at a time, and keeps its memory when cleared.
class SparseColumns {
 public:
  void clear() {
    entries_.clear();
    start_.resize(1);
  }

  /// Adds to the open column, unless the value is zero.
  void add(int index, double value) {
    if (value != 0.0) entries_.push_back({index, value});
  }

  void close_column() { start_.push_back(static_cast<int>(entries_.size())); }

  [[nodiscard]] int columns() const { return static_cast<int>(start_.size()) - 1; }
  [[nodiscard]] int entries() const { return static_cast<int>(entries_.size()); }

  [[nodiscard]] double max_norm() const {
    double largest = 0.0;
    for (const SparseEntry& entry : entries_) largest = std::max(largest, std::abs(entry.value));
    return largest;
  }

  std::span<const SparseEntry> operator[](int column) const {
    return {entries_.data() + start_[column], entries_.data() + start_[column + 1]};
  }

 private:
  std::vector<SparseEntry> entries_;
  std::vector<int> start_{0};
};

inline double dot(std::span<const SparseEntry> column, ConstVector v) {
  double sum = 0.0;
  for (const auto& [index, value] : column) sum += value * v[index];
  return sum;
}

inline void add_scaled(double factor, std::span<const SparseEntry> column, Vector sum) {
  if (factor == 0.0) return;
  for (const auto& [index, value] : column) sum[index] += factor * value;
}

}  // namespace slcl::first_order
