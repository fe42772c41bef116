#include "derivatives/hessian_differences.hpp"

#include <algorithm>
#include <utility>

#include "derivatives/colouring.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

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
