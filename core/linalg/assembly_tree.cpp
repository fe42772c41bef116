#include "linalg/assembly_tree.hpp"

#include <numeric>
#include <utility>

#include "linalg/crew.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

struct EliminationTree {
  std::vector<int> parent;
  std::vector<int> below;  ///< The entries of each column of L, less the diagonal.
};

/// Liu's algorithm: each entry of row k climbs, by shortcuts, to a root so far, whose parent k is.
std::vector<int> find_parents(const CompressedRows& lower) {
  std::vector<int> parent(lower.rows(), -1);
  std::vector<int> ancestor(lower.rows(), -1);
  for (int k = 0; k < lower.rows(); ++k) {
    for (int p = lower.start[k]; p < lower.start[k + 1]; ++p) {
      for (int j = lower.column[p], next = 0; j >= 0 && j != k; j = next) {
        next = std::exchange(ancestor[j], k);
        if (next < 0) parent[j] = k;
      }
    }
  }
  return parent;
}

/// The entries below the diagonal in each column of L, for a postordered tree, in time about linear in the matrix. Row
/// i of L is a union of paths up to i. Each of its entries in the matrix starts one, which counts until it meets the
/// previous one (Gilbert, Ng and Peyton, 1994).
std::vector<int> count_columns(const CompressedRows& columns, const std::vector<int>& parent) {
  const int size = length(parent);
  std::vector<int> count(size, 0);
  std::vector<int> previous(size, -1);  // The last column seen in each row.
  std::vector<int> ancestor(size);      // Towards the lowest column that is not done.
  std::iota(ancestor.begin(), ancestor.end(), 0);
  for (int j = 0; j < size; ++j) {
    for (int p = columns.start[j]; p < columns.start[j + 1]; ++p) {
      const int i = columns.column[p];
      if (i == j) continue;
      int meeting = std::exchange(previous[i], j);
      if (meeting < 0) meeting = i;
      while (ancestor[meeting] != meeting) meeting = ancestor[meeting] = ancestor[ancestor[meeting]];
      ++count[j];
      --count[meeting];
    }
    if (parent[j] < 0) continue;
    ancestor[j] = parent[j];
    count[parent[j]] += count[j];
  }
  return count;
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

/// Consecutive columns of a postordered tree, each of which has the structure of the next.
struct Supernode {
  int last;   ///< Its last column.
  int below;  ///< The entries of L below it.
  int pivots;
  int parent = -1;
  int merged_into = -1;
};

/// Partners, which are neighbours in the tree, are joined even if their structures differ.
template <class EndsPair>
std::vector<Supernode> find_supernodes(const EliminationTree& tree, EndsPair ends_pair,
                                       std::vector<int>& supernode_of) {
  std::vector<Supernode> supernodes;
  for (int k = 0; k < length(tree.parent); ++k) {
    const bool continues = k > 0 && tree.parent[k - 1] == k && (tree.below[k - 1] == tree.below[k] + 1 || ends_pair(k));
    if (!continues) supernodes.push_back({});
    supernodes.back() = {k, tree.below[k], supernodes.back().pivots + 1};
    supernode_of[k] = length(supernodes) - 1;
  }
  for (Supernode& node : supernodes)
    node.parent = tree.parent[node.last] < 0 ? -1 : supernode_of[tree.parent[node.last]];
  return supernodes;
}

/// Whether the zeros that merging would store cost less than passing the child's Schur complement on.
bool is_worth_merging(const Supernode& child, const Supernode& parent) {
  constexpr double flops_a_front = 1500;       // What it costs to set one up.
  constexpr double moves_a_stored_entry = 12;  // It is cleared, searched, scaled, and read by every solve.
  const double size = parent.pivots + parent.below;
  const double zeros = child.pivots * (size - child.below);
  return zeros * (moves_a_stored_entry * flops_a_moved_entry + size + child.below) <=
         flops_a_front + flops_a_moved_entry * child.below * child.below;
}

/// Relaxed amalgamation. Afterwards `merged_into` is the topmost supernode of each one's node.
void amalgamate(std::vector<Supernode>& supernodes) {
  for (Supernode& child : supernodes) {
    if (child.parent < 0 || !is_worth_merging(child, supernodes[child.parent])) continue;
    child.merged_into = child.parent;
    supernodes[child.parent].pivots += child.pivots;
  }
  for (int k = length(supernodes) - 1; k >= 0; --k) {
    int& top = supernodes[k].merged_into;
    top = top < 0 ? k : supernodes[top].merged_into;
  }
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
  pattern.column.resize(original.entries());
  counting_sort(size, pattern.start, for_each_entry, [&](int slot, int column, int p) {
    pattern.column[slot] = column;
    source[slot] = p;
  });
}

AssemblyTree::AssemblyTree(const CompressedRows& lower_triangle, const std::vector<int>& fill_order,
                           const std::vector<int>& partners) {
  const int size = lower_triangle.rows();
  const std::vector<int> above =
      find_parents(PermutedTriangle(lower_triangle, fill_order, PermutedTriangle::Part::lower).pattern);
  const std::vector<int> place = postorder_places(above);
  EliminationTree sorted{std::vector<int>(size), {}};
  std::vector<int> postorder(size);
  for (int k = 0; k < size; ++k) {
    postorder[place[k]] = fill_order[k];
    sorted.parent[place[k]] = above[k] < 0 ? -1 : place[above[k]];
  }
  sorted.below =
      count_columns(PermutedTriangle(lower_triangle, postorder, PermutedTriangle::Part::upper).pattern, sorted.parent);
  double entries = 1.0;
  for (const double below : sorted.below) {
    entries += below;
    flops += below * below;
  }
  mean_column = flops / entries;

  std::vector<int> supernode_of(size);
  const auto ends_pair = [&](int k) { return !partners.empty() && partners[postorder[k]] == postorder[k - 1]; };
  std::vector<Supernode> supernodes = find_supernodes(sorted, ends_pair, supernode_of);
  amalgamate(supernodes);

  // Nodes keep the order of their topmost supernodes, which is a postorder too.
  std::vector<int> node_of(supernodes.size());
  first.push_back(0);
  for (int k = 0; k < length(supernodes); ++k) {
    if (supernodes[k].merged_into != k) continue;
    node_of[k] = nodes();
    parent.push_back(supernodes[k].parent);
    first.push_back(first.back() + supernodes[k].pivots);
  }
  const auto node_with = [&](int supernode) { return node_of[supernodes[supernode].merged_into]; };
  for (int& above : parent) above = above < 0 ? -1 : node_with(above);
  std::vector<int> next = first;
  order.resize(size);
  for (int k = 0; k < size; ++k) order[next[node_with(supernode_of[k])]++] = postorder[k];
}

}  // namespace slcl
