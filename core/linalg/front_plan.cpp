#include "linalg/front_plan.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "linalg/crew.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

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
