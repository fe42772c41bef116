#include "derivatives/hessian_differences.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "derivatives/colouring.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

// A row counts as dense if it depends on so many times the average number of blocks. Every block of it would need a
// colour of its own, whereas by symmetry the whole row costs one.
constexpr int dense_over_average = 8;

// The search needs some 30 bytes for each, and a dense matrix of a million rows would fill any memory before its
// colours told.
constexpr int most_entries = 10'000'000;

int count_blocks(int variables, int width) { return (variables + width - 1) / width; }

Triplets halves_of(const Triplets& entries, int blocks) {
  Triplets halves;
  for (int k = 0; k < length(entries.rows); ++k) {
    for (int half = 2 * entries.columns[k]; half < std::min(2 * entries.columns[k] + 2, blocks); ++half) {
      halves.rows.push_back(entries.rows[k]);
      halves.columns.push_back(half);
    }
  }
  return halves;
}

/// The candidates whose row changes when their block is shaken.
std::optional<Triplets> confirm(const Triplets& candidates, const CompressedRows& colours, int variables, int width,
                                const Shake& shake) {
  const CompressedRows entries_of_block = group_by(candidates.columns, count_blocks(variables, width));
  Triplets confirmed;
  std::vector<int> shaken;
  std::vector<bool> has_changed;
  for (int colour = 0; colour < colours.rows(); ++colour) {
    shaken.clear();
    for (const int block : colours[colour]) {
      const int end = entries_of_block[block].empty() ? 0 : std::min((block + 1) * width, variables);
      for (int j = block * width; j < end; ++j) shaken.push_back(j);
    }
    has_changed.assign(variables, false);
    if (!shake(shaken, has_changed)) return std::nullopt;
    for (const int block : colours[colour]) {
      for (const int k : entries_of_block[block]) {
        if (!has_changed[candidates.rows[k]]) continue;
        confirmed.rows.push_back(candidates.rows[k]);
        confirmed.columns.push_back(block);
      }
    }
  }
  return confirmed;
}

void drop_dense_rows(Dependencies& found, int most_colours) {
  Triplets& entries = found.entries;
  std::vector<int> counts(found.is_dense.size());
  for (const int row : entries.rows) ++counts[row];
  const auto used_rows = std::max<long>(1, length(counts) - std::ranges::count(counts, 0));
  const auto limit = dense_over_average * std::max<long>(1, length(entries.rows) / used_rows);
  const auto is_long = [limit](int count) { return count > limit; };
  const auto dense_rows =
      std::ranges::count_if(counts, is_long) + std::count(found.is_dense.begin(), found.is_dense.end(), true);
  if (dense_rows > std::min<long>(std::ranges::max(counts), most_colours)) return;  // Each would cost a colour too.

  int kept = 0;
  for (int k = 0; k < length(entries.rows); ++k) {
    const int row = entries.rows[k];
    if (is_long(counts[row])) {
      found.is_dense[row] = true;
    } else {
      entries.rows[kept] = row;
      entries.columns[kept++] = entries.columns[k];
    }
  }
  entries.rows.resize(kept);
  entries.columns.resize(kept);
}

/// The lower triangle of the dependencies and their mirror image, with every pair of dense variables.
Triplets lower_triangle(const Dependencies& dependencies) {
  std::vector<std::pair<int, int>> pairs;
  const auto& [rows, columns] = dependencies.entries;
  for (int k = 0; k < length(rows); ++k)
    pairs.emplace_back(std::max(rows[k], columns[k]), std::min(rows[k], columns[k]));
  std::vector<int> dense;
  for (int j = 0; j < length(dependencies.is_dense); ++j) {
    if (!dependencies.is_dense[j]) continue;
    dense.push_back(j);
    for (const int other : dense) pairs.emplace_back(j, other);
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  Triplets triangle;
  for (const auto& [row, column] : pairs) {
    triangle.rows.push_back(row);
    triangle.columns.push_back(column);
  }
  return triangle;
}

/// The colour of each column, and after those their number.
std::vector<int> colour(const Triplets& triangle, const std::vector<bool>& is_dense) {
  const int n = length(is_dense);
  Triplets sparse;
  for (int k = 0; k < length(triangle.rows); ++k) {
    const int i = triangle.rows[k];
    const int j = triangle.columns[k];
    if (is_dense[i] || is_dense[j]) continue;
    sparse.rows.push_back(i);
    sparse.columns.push_back(j);
    if (i == j) continue;
    sparse.rows.push_back(j);
    sparse.columns.push_back(i);
  }
  const CompressedRows groups = colour_columns(sparse, n, n);
  std::vector<int> colours(n + 1, groups.rows());
  for (int group = 0; group < groups.rows(); ++group) {
    for (const int j : groups[group]) colours[j] = is_dense[j] ? colours[n]++ : group;
  }
  return colours;
}

}  // namespace

// Bisection, for all rows at once. Each row has a list of the blocks of variables that it depends on. A round halves
// the blocks, and tests each half. Halves that share no row are shaken together.
std::optional<Dependencies> find_dependencies(int variables, int most_colours, const Shake& shake) {
  Dependencies found{dense_structure(variables, 1), std::vector<bool>(variables)};
  for (int width = static_cast<int>(std::bit_ceil<unsigned>(variables)) / 2; width > 0; width /= 2) {
    if (length(found.entries.rows) > most_entries) return std::nullopt;
    const int blocks = count_blocks(variables, width);
    const Triplets halves = halves_of(found.entries, blocks);
    const CompressedRows colours = colour_columns(halves, variables, blocks);
    if (colours.rows() > 2 * most_colours) return std::nullopt;
    std::optional<Triplets> confirmed = confirm(halves, colours, variables, width, shake);
    if (!confirmed) return std::nullopt;
    found.entries = std::move(*confirmed);
    drop_dense_rows(found, most_colours);
  }
  return found;
}

HessianDifferences::HessianDifferences(const NlpData& data, const Dependencies& dependencies, std::vector<double> sizes)
    : data_(data),
      sizes_(std::move(sizes)),
      pattern_(lower_triangle(dependencies)),
      base_(data.variables),
      moved_(data.variables) {
  const std::vector<bool>& is_dense = dependencies.is_dense;
  std::vector<int> colours = colour(pattern_, is_dense);
  const int unused = colours.back();
  colours.pop_back();
  columns_of_colour_ = group_by(colours, unused);

  // In a dense row, the columns of one colour are summed.
  const auto colour_of = [&](int row, int column) {
    return is_dense[row] && !is_dense[column] ? unused : colours[column];
  };
  std::vector<int> samples;
  for (int k = 0; k < length(pattern_.rows); ++k) {
    samples.push_back(colour_of(pattern_.rows[k], pattern_.columns[k]));
    samples.push_back(colour_of(pattern_.columns[k], pattern_.rows[k]));
  }
  samples_of_colour_ = group_by(samples, unused + 1);
}

bool HessianDifferences::estimate(const VectorFunction& gradient, ConstVector x, Vector entries) {
  if (!gradient(x, base_)) return false;
  std::ranges::fill(entries, 0.0);
  weights_.assign(entries.size(), 0.0);
  for (int colour = 0; colour < colours(); ++colour) {
    if (!difference(gradient, x, colour, Side::any, entries) &&
        !difference(gradient, x, colour, Side::below, entries)) {
      return false;
    }
  }
  for (int k = 0; k < length(entries); ++k) entries[k] = weights_[k] > 0.0 ? entries[k] / weights_[k] : 0.0;
  return true;
}

// An entry's two samples are combined by least squares, which favours the longer step with its lesser rounding.
bool HessianDifferences::difference(const VectorFunction& gradient, ConstVector x, int colour, Side side,
                                    Vector entries) {
  point_.assign(x.begin(), x.end());
  for (const int j : columns_of_colour_[colour]) point_[j] = place_probes(data_, j, x[j], sizes_[j], forward, side).far;
  if (!gradient(point_, moved_)) return false;
  for (const int sample : samples_of_colour_[colour]) {
    const int k = sample / 2;
    const int row = sample % 2 == 0 ? pattern_.rows[k] : pattern_.columns[k];
    const int column = sample % 2 == 0 ? pattern_.columns[k] : pattern_.rows[k];
    const double step = point_[column] - x[column];
    const double weight = step / (sizes_[column] * sizes_[column]);
    entries[k] += weight * (moved_[row] - base_[row]);
    weights_[k] += weight * step;
  }
  return true;
}

}  // namespace slcl
