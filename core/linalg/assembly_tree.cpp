#include "linalg/assembly_tree.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "linalg/crew.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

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
std::vector<Supernode> find_supernodes(const std::vector<int>& parent, const std::vector<int>& below,
                                       EndsPair ends_pair, std::vector<int>& supernode_of) {
  std::vector<Supernode> supernodes;
  for (int k = 0; k < length(parent); ++k) {
    const bool continues = k > 0 && parent[k - 1] == k && (below[k - 1] == below[k] + 1 || ends_pair(k));
    if (!continues) supernodes.push_back({});
    supernodes.back() = {k, below[k], supernodes.back().pivots + 1};
    supernode_of[k] = length(supernodes) - 1;
  }
  for (Supernode& node : supernodes) node.parent = parent[node.last] < 0 ? -1 : supernode_of[parent[node.last]];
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

constexpr double branch_share = 1.0 / 8;    // Of all work: small enough for a few threads to share it evenly.
constexpr double least_work_to_cut = 5e7;   // In flops. With less, threads do not pay.
constexpr double least_work_a_front = 2e4;  // However small it is.

CompressedRows children_of(const AssemblyTree& tree) {
  std::vector<int> parents = tree.parent;
  std::ranges::replace(parents, -1, tree.nodes());
  return group_by(parents, tree.nodes() + 1);
}

CompressedRows find_later_places(const AssemblyTree& tree, const CompressedRows& children,
                                 const CompressedRows& columns) {
  CompressedRows later;
  std::vector<int> listed_for(columns.rows(), -1);
  for (int node = 0; node < tree.nodes(); ++node) {
    const int end = tree.first[node + 1];
    const auto add = [&](int place) {
      if (place >= end && std::exchange(listed_for[place], node) != node) later.column.push_back(place);
    };
    for (const int child : children[node]) {
      for (int p = later.start[child]; p < later.start[child + 1]; ++p) add(later.column[p]);
    }
    for (int p = columns.start[tree.first[node]]; p < columns.start[end]; ++p) add(columns.column[p]);
    std::sort(later.column.begin() + later.start.back(), later.column.end());
    later.end_row();
  }
  return later;
}

std::vector<int> depths_in(const AssemblyTree& tree) {
  std::vector<int> depth(tree.nodes());
  for (int node = tree.nodes() - 1; node >= 0; --node)
    depth[node] = tree.parent[node] < 0 ? 0 : depth[tree.parent[node]] + 1;
  return depth;
}

/// The work of each node's subtree.
std::vector<double> subtree_work(const AssemblyTree& tree, const CompressedRows& later) {
  std::vector<double> work(tree.nodes(), 0.0);
  for (int node = 0; node < tree.nodes(); ++node) {
    const double pivots = tree.first[node + 1] - tree.first[node];
    const double outside = later.start[node + 1] - later.start[node];
    const double size = pivots + outside;
    work[node] +=
        least_work_a_front + flops_a_moved_entry * size * size + (size * size * size - outside * outside * outside) / 3;
    if (tree.parent[node] >= 0) work[tree.parent[node]] += work[node];
  }
  return work;
}

/// A branch is a run of whole subtrees. The cut does not depend on the number of threads.
std::vector<int> cut_into_branches(const AssemblyTree& tree, const CompressedRows& later) {
  std::vector<int> branch_of(tree.nodes(), 0);
  if (tree.is_light()) return branch_of;
  const std::vector<double> work = subtree_work(tree, later);
  double total = 0.0;
  for (int node = 0; node < tree.nodes(); ++node) total += tree.parent[node] < 0 ? work[node] : 0.0;
  if (total < least_work_to_cut) return branch_of;

  constexpr double full_share = 0.25;  // Small subtrees are gathered up to it, so that no branch is trivial.
  const double limit = branch_share * total;
  std::vector<double> loads{0.0};
  for (int node = 0; node < tree.nodes(); ++node) {
    branch_of[node] = work[node] > limit ? -1 : length(loads) - 1;
    const bool ends_subtree = work[node] <= limit && (tree.parent[node] < 0 || work[tree.parent[node]] > limit);
    if (ends_subtree && (loads.back() += work[node]) > full_share * limit) loads.push_back(0.0);
  }
  std::vector<int> by_load(loads.size());
  std::iota(by_load.begin(), by_load.end(), 0);
  std::ranges::stable_sort(by_load, std::greater(), [&](int branch) { return loads[branch]; });
  std::vector<int> rank(loads.size());
  for (int k = 0; k < length(by_load); ++k) rank[by_load[k]] = k;
  for (int& branch : branch_of) branch = branch < 0 ? length(loads) : rank[branch];
  return branch_of;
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
  std::vector<int> sorted_parent(size);
  std::vector<int> postorder(size);
  for (int k = 0; k < size; ++k) {
    postorder[place[k]] = fill_order[k];
    sorted_parent[place[k]] = above[k] < 0 ? -1 : place[above[k]];
  }
  const std::vector<int> below_diagonal =
      count_columns(PermutedTriangle(lower_triangle, postorder, PermutedTriangle::Part::upper).pattern, sorted_parent);
  double entries = 1.0;
  for (const double below : below_diagonal) {
    entries += below;
    flops += below * below;
  }
  mean_column = flops / entries;

  std::vector<int> supernode_of(size);
  const auto ends_pair = [&](int k) { return !partners.empty() && partners[postorder[k]] == postorder[k - 1]; };
  std::vector<Supernode> supernodes = find_supernodes(sorted_parent, below_diagonal, ends_pair, supernode_of);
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

FrontPlan::FrontPlan(const CompressedRows& lower_triangle, AssemblyTree assembly_tree)
    : tree(std::move(assembly_tree)),
      children(children_of(tree)),
      columns(lower_triangle, tree.order, PermutedTriangle::Part::upper),
      later(find_later_places(tree, children, columns.pattern)),
      depth(depths_in(tree)),
      branch_of(cut_into_branches(tree, later)),
      branches(group_by(branch_of, std::ranges::max(branch_of) + 1)) {}

FrontPlan::Needs FrontPlan::needs_of(int branch) const {
  const auto complement = [&](int node) {
    return static_cast<std::size_t>(size_of(node) - pivots_of(node)) * (size_of(node) - pivots_of(node));
  };
  Needs needs;
  std::array<std::size_t, 2> stacked{};
  for (const int node : branches[branch]) {
    const int parity = depth[node] % 2;
    needs.indices += size_of(node);
    needs.factor += static_cast<std::size_t>(size_of(node)) * pivots_of(node);
    (ends_branch(node) ? needs.exports : stacked[parity]) += complement(node);
    needs.stacks[parity] = std::max(needs.stacks[parity], stacked[parity]);
    for (const int child : children[node]) stacked[1 - parity] -= ends_branch(child) ? 0 : complement(child);
  }
  return needs;
}

}  // namespace slcl
