#include "evaluation/chain_rule.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "linalg/instruction_sets.hpp"
#include "linalg/vectors.hpp"

namespace slcl {

long ChainRule::add_row(std::span<int> columns, std::span<const Term> terms, int last_column) {
  std::vector<int>& all = pattern.column;
  const int start = pattern.entries();
  if (start > std::numeric_limits<int>::max() - length(place_)) throw std::bad_alloc();
  const auto include = [&](int column) {
    if (std::exchange(place_[column], start) < start) all.push_back(column);
  };
  for (const int column : columns) include(column);
  long work = length(columns);
  const std::size_t first_addition = additions_.size();
  for (const auto& [factor, row, is_guarded] : terms) {
    const int first = pattern.start[row];
    int end = first;
    for (; end < pattern.start[row + 1] && all[end] <= last_column; ++end) include(all[end]);
    if (end > first) additions_.push_back({factor, first, end - first, -1, is_guarded});
    work += end - first;
  }
  if (!std::is_sorted(all.begin() + start, all.end())) std::sort(all.begin() + start, all.end());
  for (int k = start; k < length(all); ++k) place_[all[k]] = k;
  for (int& column : columns) column = place_[column];

  for (Addition& addition : std::span(additions_).subspan(first_addition)) {
    const int target = place_[all[addition.first]];
    if (place_[all[addition.first + addition.count - 1]] - target < addition.count) addition.target = target;
  }
  if (additions_.size() > first_addition) sums_.push_back({pattern.rows(), length(additions_)});
  pattern.end_row();
  return work;
}

void ChainRule::accumulate(int first_row, int end_row) {
  if (sums_.empty()) return;
  dense_.resize(place_.size());
  const auto sum_of = [this](int row) {
    return static_cast<int>(std::ranges::lower_bound(sums_, row, {}, &Sum::row) - sums_.begin());
  };
  run_wide<accumulate_sums>(this, sum_of(first_row), sum_of(end_row));
}

void ChainRule::accumulate_sums(ChainRule* rule, int first_sum, int end_sum) {
  const int* column = rule->pattern.column.data();
  double* values = rule->values.data();
  double* dense = rule->dense_.data();
  const Addition* next = rule->additions_.data() + (first_sum == 0 ? 0 : rule->sums_[first_sum - 1].end_addition);
  for (const auto& [row, end_addition] : std::span(rule->sums_).subspan(first_sum, end_sum - first_sum)) {
    bool is_scattered = false;
    for (const Addition* end = rule->additions_.data() + end_addition; next != end; ++next) {
      const auto [place, first, count, target, is_guarded] = *next;
      const double factor = values[place];
      if (is_guarded && factor == 0.0) continue;
      if (target >= 0) {
        double* const to = values + target;
        const double* const from = values + first;
        const int size = count;  // Clang 14 lets no structured binding into the loop.
#pragma omp simd
        for (int k = 0; k < size; ++k) to[k] += factor * from[k];
      } else {
        is_scattered = true;
        for (int k = first; k < first + count; ++k) dense[column[k]] += factor * values[k];
      }
    }
    const int end = is_scattered ? rule->pattern.start[row + 1] : 0;
    for (int k = rule->pattern.start[row]; k < end; ++k) values[k] += std::exchange(dense[column[k]], 0.0);
  }
}

}  // namespace slcl
