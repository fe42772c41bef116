#include "pattern.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "slcl/options.hpp"

namespace slcl::python {
namespace {

constexpr long most_entries = 500'000'000;  // The solver's own limit, which it could check only after we had allocated.

}  // namespace

Pattern Pattern::full(Shape shape) {
  if (shape.entries() > most_entries) {
    throw Error("a dense matrix of " + std::to_string(shape.rows) + " by " + std::to_string(shape.columns) +
                " is too large; give the derivatives or their structure");
  }
  Pattern pattern(Origin::full, shape);
  pattern.entries_.reserve(shape.entries());
  for (int i = 0; i < shape.rows; ++i) {
    for (int j = 0; j < (shape.is_symmetric ? i + 1 : shape.columns); ++j) pattern.entries_.emplace_back(i, j);
  }
  return pattern;
}

Pattern Pattern::declared(Shape shape, std::span<const int> rows, std::span<const int> columns) {
  Pattern pattern(Origin::declared, shape);
  pattern.entries_.reserve(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) pattern.entries_.emplace_back(rows[k], columns[k]);
  return pattern;
}

// It is never empty, as the solver would not ask for a matrix without entries. The diagonal is free in a factorization.
Pattern Pattern::unobserved(Shape shape) {
  Pattern pattern(Origin::observed, shape);
  for (int i = 0; i < (shape.is_symmetric ? shape.rows : 1); ++i) pattern.entries_.emplace_back(i, i);
  return pattern;
}

std::span<const Pattern::Slot> Pattern::row(int index) {
  if (row_starts_.empty()) build_index();
  return std::span(slots_).subspan(row_starts_[index], row_starts_[index + 1] - row_starts_[index]);
}

int Pattern::position(int row_index, int column) {
  const std::span<const Slot> slots = row(row_index);
  const auto slot = std::ranges::lower_bound(slots, column, {}, &Slot::column);
  return slot != slots.end() && slot->column == column ? slot->position : absent;
}

void Pattern::grow() {
  if (strays_.empty()) return;
  std::vector<Entry> added = std::exchange(strays_, {});
  if (!std::ranges::is_sorted(added)) std::ranges::sort(added);
  const auto first_added = entries_.insert(entries_.end(), added.begin(), added.end());
  std::ranges::inplace_merge(entries_, first_added);
  entries_.erase(std::unique(entries_.begin(), entries_.end()), entries_.end());
  row_starts_.clear();
}

void Pattern::build_index() {
  const auto folded = [this](Entry entry) {
    return shape_.is_symmetric && entry.first < entry.second ? Entry(entry.second, entry.first) : entry;
  };
  row_starts_.assign(shape_.rows + 1, 0);
  for (const Entry& entry : entries_) ++row_starts_[folded(entry).first + 1];
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());

  slots_.resize(entries_.size());
  std::vector<int> next = row_starts_;
  for (int k = 0; k < std::ssize(entries_); ++k) {
    const auto [i, j] = folded(entries_[k]);
    slots_[next[i]++] = {.column = j, .position = k};
  }
  if (origin_ != Origin::declared) return;
  for (int i = 0; i < shape_.rows; ++i) {
    std::ranges::sort(slots_.begin() + row_starts_[i], slots_.begin() + row_starts_[i + 1], {}, &Slot::column);
  }
}

}  // namespace slcl::python
