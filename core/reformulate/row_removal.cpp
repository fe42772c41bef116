#include "reformulate/row_removal.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double few_roundings = 4 * epsilon;
constexpr double harmless_share = 1e-2;       // Of the tolerance: the most that a row's constant may be off by.
constexpr double harmless_cancelling = 16.0;  // Or else its terms at the start may be so much larger than it.
constexpr int most_passes = 8;                // Each is over all rows, and follows a chain only in their order.

}  // namespace

RowRemoval::RowRemoval(const NlpData& data, const UserPoint& point, double tolerance, Bounds& x, Bounds& rows)
    : data_(data), point_(point), tolerance_(tolerance), x_(x), rows_(rows) {
  const auto for_each_entry = [&](auto take) {
    for (int k = 0; k < length(point.jacobian); ++k) {
      const int i = data.jacobian.rows[k];
      if (data.linearity[i] == Linearity::linear && point.jacobian[k] != 0.0) take(i, k);
    }
  };
  sort_by_key(data.constraints, for_each_entry, entries_.start, entries_.column);
  std::vector<int> linear;
  for (int i = 0; i < data.constraints; ++i) {
    if (data.linearity[i] == Linearity::linear && std::isfinite(point.g[i]) && !rows.is_free(i)) linear.push_back(i);
  }
  remove_duplicates(linear);
  bool has_fixed_more = true;
  for (int pass = 0; pass < most_passes && std::exchange(has_fixed_more, false); ++pass) {
    for (const int i : linear) has_fixed_more |= !rows.is_free(i) && remove_if_singleton(i);
  }
}

// Parallel rows share their columns, and the ratio of a weighted sum of their slopes to the first.
void RowRemoval::remove_duplicates(const std::vector<int>& linear) {
  std::vector<int> first_with(2 * linear.size() + 1, -1);
  for (const int i : linear) {
    if (entries_[i].size() < 2) continue;
    constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;
    std::uint64_t hash = 0;
    double sum = 0.0;
    for (const int k : entries_[i]) {
      hash = (hash + data_.jacobian.columns[k]) * multiplier;
      sum += point_.jacobian[k] * static_cast<double>(hash >> 56U);
    }
    hash =
        (hash + std::bit_cast<std::uint32_t>(static_cast<float>(sum / point_.jacobian[entries_[i][0]]))) * multiplier;
    for (std::size_t slot = (hash >> 32U) % first_with.size(); !rows_.is_free(i);
         slot = (slot + 1) % first_with.size()) {
      if (first_with[slot] < 0) first_with[slot] = i;
      if (first_with[slot] == i || merge_if_parallel(i, first_with[slot])) break;
    }
  }
}

bool RowRemoval::merge_if_parallel(int row, int heir) {
  const ConstVector slopes = point_.jacobian;
  const double ratio = slopes[entries_[row][0]] / slopes[entries_[heir][0]];
  const auto agree = [&](int k, int other) {
    return data_.jacobian.columns[k] == data_.jacobian.columns[other] &&
           std::abs(slopes[k] - ratio * slopes[other]) <= few_roundings * std::abs(slopes[k]);
  };
  if (!std::ranges::equal(entries_[row], entries_[heir], agree)) return false;
  hand_over({row, Kind::duplicate, heir, ratio}, point_.g[row] - ratio * point_.g[heir], rows_.lower[heir],
            rows_.upper[heir]);
  return true;
}

// Returns whether that has fixed a variable.
bool RowRemoval::remove_if_singleton(int row) {
  Removed removal{row, Kind::empty, -1, 1.0};
  double offset = point_.g[row];
  for (const int k : entries_[row]) {
    const int j = data_.jacobian.columns[k];
    const bool is_fixed = x_.lower[j] == x_.upper[j];
    if (!is_fixed && removal.kind == Kind::singleton) return false;
    if (!is_fixed) removal = {row, Kind::singleton, j, point_.jacobian[k]};
    offset += point_.jacobian[k] * ((is_fixed ? x_.lower[j] : 0.0) - point_.x[j]);
  }
  if (removal.kind == Kind::empty) {
    std::array<double, 2> zero{};
    hand_over(removal, offset, zero[0], zero[1]);
    return false;
  }
  const int j = removal.heir;
  return hand_over(removal, offset, x_.lower[j], x_.upper[j]) && x_.lower[j] == x_.upper[j];
}

// The row is ratio * heir + offset, and the offset has the rounding of the terms.
bool RowRemoval::hand_over(Removed removal, double offset, double& lower, double& upper) {
  const int i = removal.row;
  const double terms = terms_of(i, point_.x);
  const double nearer_bound = std::min(std::abs(rows_.lower[i]), std::abs(rows_.upper[i]));
  const bool is_blurred =
      epsilon * terms > harmless_share * tolerance_ && terms > harmless_cancelling * (std::abs(offset) + nearer_bound);
  if ((is_blurred && offset != 0.0) || !std::isfinite(offset + terms) || !std::isnormal(removal.ratio)) return false;
  double least = (rows_.lower[i] - offset) / removal.ratio;
  double most = (rows_.upper[i] - offset) / removal.ratio;
  if (removal.ratio < 0.0) std::swap(least, most);
  removal.sets_lower = least >= lower;
  removal.sets_upper = most <= upper;
  least = std::max(least, lower);
  most = std::min(most, upper);

  const double rounding = few_roundings * (std::abs(offset) + nearer_bound) / std::abs(removal.ratio);
  if (!(most - least >= -rounding)) return false;
  if (most - least <= rounding) least = most = std::clamp(least, lower, upper);
  std::tie(lower, upper) = std::pair(least, most);
  rows_.set_free(i);
  removed_.push_back(removal);
  return true;
}

void RowRemoval::carry_in_multipliers(Vector lambda) const {
  for (const Removed& removal : removed_) {
    if (removal.kind == Kind::duplicate) lambda[removal.heir] += removal.ratio * lambda[removal.row];
    lambda[removal.row] = 0.0;
  }
}

void RowRemoval::restore_multipliers(Vector lambda, Vector z) const {
  for (auto at = removed_.rbegin(); at != removed_.rend(); ++at) {
    if (at->kind == Kind::empty) continue;
    const double multiplier = at->kind == Kind::singleton ? z[at->heir] : -lambda[at->heir];
    if (multiplier == 0.0 || !(multiplier > 0.0 ? at->sets_lower : at->sets_upper)) continue;
    lambda[at->row] = -multiplier / at->ratio;
    if (at->kind == Kind::duplicate) {
      lambda[at->heir] = 0.0;
      continue;
    }
    for (const int k : entries_[at->row]) z[data_.jacobian.columns[k]] += lambda[at->row] * point_.jacobian[k];
    z[at->heir] = 0.0;
  }
}

double RowRemoval::terms_of(int row, ConstVector x) const {
  double sum = 0.0;
  for (const int k : entries_[row]) sum += std::abs(point_.jacobian[k] * x[data_.jacobian.columns[k]]);
  return sum;
}

int RowRemoval::find_curved_row(ConstVector x, ConstVector g) const {
  for (const Removed& removal : removed_) {
    const int i = removal.row;
    double change = g[i] - point_.g[i];
    for (const int k : entries_[i])
      change -= point_.jacobian[k] * (x[data_.jacobian.columns[k]] - point_.x[data_.jacobian.columns[k]]);
    if (std::abs(change) > tolerance_ * (std::abs(g[i]) + terms_of(i, x) + terms_of(i, point_.x))) return i;
  }
  return -1;
}

}  // namespace slcl
