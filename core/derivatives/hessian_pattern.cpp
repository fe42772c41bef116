// Bisection, for all rows at once. Each row has a list of the blocks of variables that it depends on. A round halves
// the blocks, and tests each half. Halves that share no row are shaken together.
#include "derivatives/hessian_pattern.hpp"

#include <algorithm>
#include <bit>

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

}  // namespace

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

}  // namespace slcl
