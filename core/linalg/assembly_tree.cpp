#include "linalg/assembly_tree.hpp"

#include <amd.h>

#include <array>
#include <new>
#include <numeric>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

std::vector<int> minimum_degree_order(const CompressedRows& pattern) {
  std::vector<int> order(pattern.rows());
  std::array<double, AMD_CONTROL> control{};
  amd_defaults(control.data());
  const int status =
      amd_order(pattern.rows(), pattern.start.data(), pattern.column.data(), order.data(), control.data(), nullptr);
  if (status < 0) throw std::bad_alloc();  // The pattern is valid, so nothing else can fail.
  return order;
}

struct EliminationTree {
  std::vector<int> parent;
  std::vector<int> below;  ///< The entries of each column of L, less the diagonal.
};

/// Row k of L is the union of the paths from the entries of row k up to k.
EliminationTree eliminate_symbolically(const CompressedRows& lower) {
  const int size = lower.rows();
  EliminationTree tree{std::vector<int>(size, -1), std::vector<int>(size, 0)};
  std::vector<int> visited(size, -1);
  for (int k = 0; k < size; ++k) {
    visited[k] = k;
    for (int p = lower.start[k]; p < lower.start[k + 1]; ++p) {
      for (int j = lower.column[p]; visited[j] != k; j = tree.parent[j]) {
        if (tree.parent[j] < 0) tree.parent[j] = k;
        ++tree.below[j];
        visited[j] = k;
      }
    }
  }
  return tree;
}

/// The place of each node in a postorder of the forest. Siblings keep their order.
std::vector<int> postorder_places(const std::vector<int>& parent) {
  const int size = length(parent);
  std::vector<int> descendants(size, 0);
  for (int k = 0; k < size; ++k) {
    if (parent[k] >= 0) descendants[parent[k]] += descendants[k] + 1;
  }
  std::vector<int> place(size);
  std::vector<int> next_child(size);
  for (int k = size - 1, next_root = size - 1; k >= 0; --k) {
    int& next = parent[k] >= 0 ? next_child[parent[k]] : next_root;
    place[k] = next;
    next_child[k] = next - 1;
    next -= descendants[k] + 1;
  }
  return place;
}

/// Whether a node of so many columns is worth so many stored zeros.
bool is_worth_merging(long columns, long below, long zeros) {
  const long entries = columns * below + columns * (columns + 1) / 2;
  const long allowed_percent = columns <= 4 ? 60 : columns <= 16 ? 30 : 8;
  return 100 * zeros <= allowed_percent * entries;
}

}  // namespace

PermutedTriangle::PermutedTriangle(const CompressedRows& original, const std::vector<int>& order, Part part)
    : source(original.entries()) {
  const int size = original.rows();
  std::vector<int> place(size);
  for (int k = 0; k < size; ++k) place[order[k]] = k;
  const auto for_each_entry = [&](auto visit) {
    for (int i = 0; i < size; ++i) {
      for (int p = original.start[i]; p < original.start[i + 1]; ++p) {
        const auto [low, high] = std::minmax(place[i], place[original.column[p]]);
        part == Part::lower ? visit(high, low, p) : visit(low, high, p);
      }
    }
  };
  pattern.start.assign(size + 2, 0);
  pattern.column.resize(original.entries());
  for_each_entry([&](int row, int /*column*/, int /*p*/) { ++pattern.start[row + 2]; });
  std::partial_sum(pattern.start.begin(), pattern.start.end(), pattern.start.begin());
  for_each_entry([&](int row, int column, int p) {
    const int slot = pattern.start[row + 1]++;
    pattern.column[slot] = column;
    source[slot] = p;
  });
  pattern.start.pop_back();
}

AssemblyTree::AssemblyTree(const CompressedRows& lower_triangle) {
  const int size = lower_triangle.rows();
  const std::vector<int> amd = minimum_degree_order(lower_triangle);
  const EliminationTree tree =
      eliminate_symbolically(PermutedTriangle(lower_triangle, amd, PermutedTriangle::Part::lower).pattern);
  const std::vector<int> place = postorder_places(tree.parent);
  std::vector<int> above(size);
  std::vector<int> below(size);
  order.resize(size);
  double entries = 1.0;
  for (int k = 0; k < size; ++k) {
    order[place[k]] = amd[k];
    above[place[k]] = tree.parent[k] < 0 ? -1 : place[tree.parent[k]];
    below[place[k]] = tree.below[k];
    entries += tree.below[k];
    mean_column += static_cast<double>(tree.below[k]) * tree.below[k];
  }
  mean_column /= entries;

  std::vector<int> node_of(size);
  long zeros = 0;
  for (int k = 0; k < size; ++k) {
    const long columns = k == 0 ? 0 : k - first.back();
    if (k > 0) zeros += columns * (below[k] + 1 - below[k - 1]);
    if (k == 0 || above[k - 1] != k || !is_worth_merging(columns + 1, below[k], zeros)) {
      first.push_back(k);
      zeros = 0;
    }
    node_of[k] = length(first) - 1;
  }
  children.assign(first.size(), 0);
  first.push_back(size);
  for (int node = 0; node < nodes(); ++node) {
    const int next = above[first[node + 1] - 1];
    parent.push_back(next < 0 ? -1 : node_of[next]);
    if (next >= 0) ++children[parent.back()];
  }
}

}  // namespace slcl
