// The choice of a fill-reducing order.
#include <amd.h>

#include <new>
#include <optional>

#include "linalg/assembly_tree.hpp"
#include "linalg/backends.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double weak_diagonal = 1e-6;   // Relative to its row: a pivot that would be delayed.
constexpr double least_coupling = 1e-3;  // Relative to its row: an entry that makes a stable 2x2 pivot.

constexpr double tolerable_delayed_share = 0.1;  // Of the weak indices. So few delays cost less than pairs.

// Pairs make separators wider. Up to this factor in flops, that costs less than the delayed pivots would.
constexpr double dearest_pairing = 6.0;

// Nested dissection takes as long as some 5e3 flops for each edge, and must earn that back in about ten factorizations
// by saving a third of each.
constexpr double least_flops_an_edge = 1.5e3;

std::vector<int> minimum_degree_order(const CompressedRows& pattern) {
  std::vector<int> order(pattern.rows());
  const int status =
      amd_order(pattern.rows(), pattern.start.data(), pattern.column.data(), order.data(), nullptr, nullptr);
  if (status < 0) throw std::bad_alloc();  // The pattern is valid, so nothing else can fail.
  return order;
}

template <class Visit>
void for_each_edge(const CompressedRows& lower, Visit visit) {
  for (int i = 0; i < lower.rows(); ++i) {
    for (int p = lower.start[i]; p < lower.start[i + 1] - 1; ++p) visit(i, lower.column[p], p);
  }
}

/// Tells which indices cannot be pivots on their own, and which of their entries can make up for that.
class Weakness {
 public:
  Weakness(const CompressedRows& lower, ConstVector entries)
      : lower_(lower), entries_(entries), largest_(lower.rows(), 0.0) {
    for_each_edge(lower, [&](int i, int j, int p) {
      for (const int k : {i, j}) largest_[k] = std::max(largest_[k], std::abs(entries[p]));
    });
  }

  /// The share of the weak indices that an order would delay, as no strong neighbour comes first to fill their
  /// diagonal.
  [[nodiscard]] double delayed_share(const std::vector<int>& order) const {
    std::vector<int> place(order.size());
    for (int k = 0; k < length(order); ++k) place[order[k]] = k;
    std::vector<bool> is_filled(order.size());
    for_each_edge(lower_, [&](int i, int j, int p) {
      const auto [earlier, later] = place[i] < place[j] ? std::pair(i, j) : std::pair(j, i);
      if (!is_weak(earlier) && is_helped(later, p)) is_filled[later] = true;
    });
    const double weak = std::ranges::count_if(order, [&](int k) { return is_weak(k); });
    return weak == 0.0 ? 0.0 : 1.0 - std::count(is_filled.begin(), is_filled.end(), true) / weak;
  }

  /// Each index's partner, or -1: a greedy matching of the weak indices, the strongest couplings first. Ordering the
  /// graph of such pairs is due to Duff and Pralet (2005).
  [[nodiscard]] std::vector<int> find_partners() const {
    struct Coupling {
      float strength;
      int i;
      int j;
    };
    std::vector<Coupling> couplings;
    for_each_edge(lower_, [&](int i, int j, int p) {
      const double strength = entries_[p] / largest_[i] * (entries_[p] / largest_[j]);
      if (is_helped(i, p) || is_helped(j, p)) couplings.push_back({static_cast<float>(strength), i, j});
    });
    std::ranges::stable_sort(couplings, std::greater(), &Coupling::strength);
    std::vector<int> partner(lower_.rows(), -1);
    for (const auto& [strength, i, j] : couplings) {
      if (partner[i] >= 0 || partner[j] >= 0) continue;
      partner[i] = j;
      partner[j] = i;
    }
    return partner;
  }

 private:
  [[nodiscard]] bool is_weak(int k) const {
    return std::abs(entries_[lower_.start[k + 1] - 1]) < weak_diagonal * largest_[k];
  }
  [[nodiscard]] bool is_helped(int k, int p) const {
    return is_weak(k) && std::abs(entries_[p]) >= least_coupling * largest_[k];
  }

  const CompressedRows& lower_;
  ConstVector entries_;
  std::vector<double> largest_;  ///< Off the diagonal, in each row.
};

/// The graph in which each pair is one vertex.
class PairGraph {
 public:
  PairGraph(const CompressedRows& lower, std::vector<int> partner) : partner_(std::move(partner)) {
    std::vector<int> vertex(lower.rows());
    for (int k = 0; k < lower.rows(); ++k) {
      const bool is_second = partner_[k] >= 0 && partner_[k] < k;
      vertex[k] = is_second ? vertex[partner_[k]] : length(first_);
      if (!is_second) first_.push_back(k);
    }
    std::vector<int> from;
    std::vector<int> to;
    for_each_edge(lower, [&](int i, int j, int /*p*/) {
      if (vertex[i] == vertex[j]) return;
      from.insert(from.end(), {vertex[i], vertex[j]});
      to.insert(to.end(), {vertex[j], vertex[i]});
    });
    std::vector<int> slots;
    edges_ = compress(length(first_), length(first_), from, to, slots);
  }

  [[nodiscard]] const CompressedRows& edges() const { return edges_; }

  /// From an order of the vertices to the tree of the matrix.
  [[nodiscard]] AssemblyTree tree(const CompressedRows& lower, const std::vector<int>& vertex_order) const {
    std::vector<int> order;
    order.reserve(lower.rows());
    for (const int vertex : vertex_order) {
      order.push_back(first_[vertex]);
      if (partner_[first_[vertex]] >= 0) order.push_back(partner_[first_[vertex]]);
    }
    AssemblyTree tree(lower, order, partner_);
    tree.has_pairs = length(first_) < lower.rows();
    return tree;
  }

 private:
  std::vector<int> partner_;
  std::vector<int> first_;  ///< The lower index of each vertex.
  CompressedRows edges_;
};

std::optional<AssemblyTree> dissect(const CompressedRows& lower, const PairGraph& graph) {
  auto* scotch = load_entry<DissectionEntry>(scotch_backend, "slcl_dissect_v1", Loading::optional);
  std::vector<int> order(graph.edges().rows());
  return scotch != nullptr && scotch(graph.edges(), order.data()) ? std::optional(graph.tree(lower, order))
                                                                  : std::nullopt;
}

}  // namespace

AssemblyTree analyse_without_pairs(const CompressedRows& lower_triangle) {
  return {lower_triangle, minimum_degree_order(lower_triangle), {}};
}

AssemblyTree analyse(const CompressedRows& lower_triangle, ConstVector entries, Supervisor* supervisor) {
  const auto must_yield = [&] { return supervisor != nullptr && supervisor->must_yield(); };
  AssemblyTree plain = analyse_without_pairs(lower_triangle);
  if (plain.is_light() || must_yield()) return plain;

  const Weakness weakness(lower_triangle, entries);
  const bool needs_pairs = weakness.delayed_share(plain.order) > tolerable_delayed_share;
  const bool is_worth_dissecting = plain.flops > least_flops_an_edge * lower_triangle.entries();
  if (!needs_pairs && !is_worth_dissecting) return plain;

  const PairGraph graph(lower_triangle, weakness.find_partners());
  std::optional<AssemblyTree> best = is_worth_dissecting ? dissect(lower_triangle, graph) : std::nullopt;
  if (best && best->flops < plain.flops) return std::move(*best);
  if (!needs_pairs || must_yield()) return plain;

  AssemblyTree paired = graph.tree(lower_triangle, minimum_degree_order(graph.edges()));
  if (!best || paired.flops < best->flops) best = std::move(paired);
  return best->flops <= dearest_pairing * plain.flops ? std::move(*best) : std::move(plain);
}

}  // namespace slcl
