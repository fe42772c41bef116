#include "linalg/static_ldl.hpp"

#include <numeric>
#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {

using Kind = Pivots::Kind;

constexpr int rows_between_polls = 1 << 16;  // Some hundredths of a second.

StaticLdl::StaticLdl(const CompressedRows& lower_triangle, std::vector<int> order, const std::vector<Kind>& kinds)
    : order_(std::move(order)), matrix_(lower_triangle, order_, PermutedTriangle::Part::lower), work_(order_.size()) {
  pivots_.resize(length(order_));
  pivots_.kind = kinds;
  find_rows();
  find_columns();
}

// Walks the elimination tree of the pivot blocks, each known by its first index. Paths are stacked so that a row
// lists every column after those that it depends on.
void StaticLdl::find_rows() {
  const int size = length(order_);
  const auto width = [&](int block) { return pivots_.kind[block] == Kind::single ? 1 : 2; };
  std::vector<int> parent(size, -1);
  std::vector<int> visited(size, -1);
  std::vector<int> stack(size);
  rows_.start.reserve(size + 1);
  rows_.column.reserve(2 * matrix_.source.size());
  for (int k = 0; k < size; k += width(k)) {
    visited[k] = k;
    int top = size;
    for (int p = matrix_.pattern.start[k]; p < matrix_.pattern.start[k + width(k)]; ++p) {
      int block = matrix_.pattern.column[p];
      if (pivots_.kind[block] == Kind::second_of_pair) --block;
      int path = 0;
      for (; visited[block] != k; block = parent[block]) {
        if (parent[block] < 0) parent[block] = k;
        visited[block] = k;
        stack[path++] = block;
      }
      while (path > 0) stack[--top] = stack[--path];
    }
    for (int row = 0; row < width(k); ++row) {
      for (const int block : std::span(stack).subspan(top)) {
        for (int j = block; j < block + width(block); ++j) rows_.column.push_back(j);
      }
      rows_.end_row();
    }
  }
}

void StaticLdl::find_columns() {
  slot_.resize(rows_.entries());
  l_.resize(rows_.entries());
  transpose(rows_.view(), length(order_), length(order_), columns_, [this](int from, int to) { slot_[from] = to; });
}

std::optional<Inertia> StaticLdl::factorize(ConstVector entries, const PivotRules& rules) {
  std::ranges::fill(work_, 0.0);
  pivots_.inertia = {};
  double largest = 0.0;
  double previous = 0.0;
  for (int k = 0; k < length(order_) && pivots_.inertia.negative <= rules.most_negative; ++k) {
    if ((k + 1) % rows_between_polls == 0 && rules.supervisor != nullptr && rules.supervisor->must_yield())
      return Inertia{.zero = 1};
    for (int p = matrix_.pattern.start[k]; p < matrix_.pattern.start[k + 1]; ++p) {
      work_[matrix_.pattern.column[p]] = matrix_.entry(entries, p);
    }
    const double d = eliminate_row(k, largest);
    if (rules.threshold * largest > 1.0 || !std::isfinite(d)) return std::nullopt;
    if (pivots_.kind[k] == Kind::single) {
      if (d == 0.0) return std::nullopt;
      pivots_.set_single(k, d);
    } else if (pivots_.kind[k] == Kind::second_of_pair) {
      const double between = std::exchange(work_[k - 1], 0.0);
      if (!is_sound_pair(previous, between, d)) return std::nullopt;
      pivots_.set_pair(k - 1, previous, between, d);
    }
    previous = d;
  }
  return pivots_.inertia;
}

/// Turns row k of the matrix, in work_, into row k of L, and returns what is left of its diagonal.
inline double StaticLdl::eliminate_row(int k, double& largest) {
  double* __restrict work = work_.data();
  double* __restrict l = l_.data();
  const int* below = columns_.column.data();
  double d = std::exchange(work[k], 0.0);
  for (int p = rows_.start[k]; p < rows_.start[k + 1]; ++p) {
    const int j = rows_.column[p];
    const int slot = slot_[p];
    const double u = std::exchange(work[j], 0.0);
    if (pivots_.kind[j] == Kind::single) {
      for (int q = columns_.start[j]; q < slot; ++q) work[below[q]] -= l[q] * u;
      l[slot] = pivots_.diagonal[j] * u;
    } else {
      const int offset = slot_[++p] - slot;
      const double v = std::exchange(work[j + 1], 0.0);
      for (int q = columns_.start[j]; q < slot; ++q) work[below[q]] -= l[q] * u + l[q + offset] * v;
      l[slot] = pivots_.diagonal[j] * u + pivots_.below[j] * v;
      l[slot + offset] = pivots_.below[j] * u + pivots_.diagonal[j + 1] * v;
      d -= l[slot + offset] * v;
      largest = std::max(largest, std::abs(l[slot + offset]));
    }
    d -= l[slot] * u;
    largest = std::max(largest, std::abs(l[slot]));
  }
  return d;
}

Effort StaticLdl::effort() const {
  Effort effort;
  for (int j = 0; j < columns_.rows(); ++j) effort.add_column(columns_.start[j + 1] - columns_.start[j]);
  return effort;
}

void StaticLdl::solve(Vector x) {
  const int size = length(order_);
  double* work = work_.data();
  const int* start = columns_.start.data();
  const int* below = columns_.column.data();
  const double* l = l_.data();
  for (int k = 0; k < size; ++k) work[k] = x[order_[k]];
  for (int j = 0; j < size; ++j) {
    const double known = work[j];
    if (known == 0.0) continue;
    for (int q = start[j]; q < start[j + 1]; ++q) work[below[q]] -= l[q] * known;
  }
  pivots_.apply(work_);
  for (int j = size - 1; j >= 0; --j) {
    double sum = work[j];
    for (int q = start[j + 1] - 1; q >= start[j]; --q) sum -= l[q] * work[below[q]];
    x[order_[j]] = work[j] = sum;
  }
}

}  // namespace slcl
