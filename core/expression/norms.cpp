#include "expression/norms.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace slcl {
namespace {

constexpr double form_rounding = 1e-11;  // Relative. Modellers compute a form's coefficients and an order's reciprocal.
constexpr std::size_t most_atoms = 100;  // The factorization is dense.

std::optional<Norm> as_sum_of_powers(const Graph& graph, Graph::Combination flat, double root) {
  if (flat.constant != 0.0 || flat.terms.empty()) return std::nullopt;
  const double order = graph.exponent(flat.terms[0].node);
  if (!(std::abs(order * root - 1.0) < form_rounding)) return std::nullopt;
  for (auto& [node, weight] : flat.terms) {
    if (graph.exponent(node) != order || !(weight > 0.0)) return std::nullopt;
    node = graph.operand(node);
    if (graph[node].op != Op::abs && std::fmod(order, 2.0) != 0.0) return std::nullopt;
    if (graph[node].op == Op::abs) node = graph.operand(node);
    weight = std::pow(weight, root);
  }
  return Norm{std::move(flat.terms), order};
}

/// z'Mz, where z holds some nodes, the atoms, and 1 in the place of node -1.
class QuadraticForm {
 public:
  explicit QuadraticForm(Graph& graph) : graph_(graph) {}

  bool read(const Graph::Combination& flat) {
    add({{}, flat.constant}, {{}, 1.0});
    for (const auto& [node, weight] : flat.terms) {
      const bool is_square = graph_.exponent(node) == 2.0;
      const bool is_product = is_square || graph_[node].op == Op::product;
      const auto factor = [&, node = node](int place, double times) {
        return graph_.expanded({{{graph_.operand(node, place), times}}}, most_atoms);
      };
      is_product ? add(factor(0, weight), factor(is_square ? 0 : 1, 1.0)) : add({{{node, weight}}}, {{}, 1.0});
      if (entries_.size() > most_atoms) return false;
    }
    return true;
  }

  /// Cholesky's factorization with diagonal pivoting, which leaves the constant for last. Nothing may remain.
  std::optional<Norm> factorize() {
    std::map<int, double> size;
    for (auto& [atom, row] : entries_) size[atom] = row[atom];
    Norm norm;
    for (;;) {
      int pivot = -1;
      double share = form_rounding;
      for (auto& [atom, row] : entries_) {
        if (atom >= 0 && size[atom] > 0.0 && row[atom] > share * size[atom])
          pivot = atom, share = row[atom] / size[atom];
      }
      if (pivot < 0) break;
      norm.components.push_back(eliminate(pivot));
    }
    for (const auto& [atom, row] : entries_) {
      for (const auto& [other, entry] : row) {
        if (!(std::abs(entry) <= form_rounding * std::sqrt(size[atom]) * std::sqrt(size[other]))) return std::nullopt;
      }
    }
    return norm.components.empty() ? std::nullopt : std::optional(std::move(norm));
  }

 private:
  void add(Graph::Combination a, Graph::Combination b) {
    a.terms.push_back({-1, a.constant});
    b.terms.push_back({-1, b.constant});
    for (const auto& [i, left] : a.terms) {
      for (const auto& [j, right] : b.terms) {
        entries_[i][j] += 0.5 * left * right;
        entries_[j][i] += 0.5 * left * right;
      }
    }
  }

  Graph::Operand eliminate(int pivot) {
    const std::map<int, double> row = entries_[pivot];
    const double diagonal = row.at(pivot);
    Graph::Combination component;
    for (const auto& [i, left] : row) {
      i < 0 ? void(component.constant = left / diagonal) : component.terms.push_back({i, left / diagonal});
      for (const auto& [j, right] : row) {
        double& entry = entries_[i][j];
        entry = i == pivot || j == pivot ? 0.0 : entry - left * right / diagonal;
      }
    }
    return {graph_.sum(std::move(component)), std::sqrt(diagonal)};
  }

  Graph& graph_;
  std::map<int, std::map<int, double>> entries_;
};

}  // namespace

std::optional<Norm> as_norm(Graph& graph, int node) {
  const double root = graph.exponent(node);
  if (!(root > 0.0 && root < 1.0)) return std::nullopt;
  const Graph::Combination flat = graph.expanded({{{graph.operand(node)}}}, 2L * graph.size());
  if (std::optional<Norm> norm = as_sum_of_powers(graph, flat, root)) return norm;

  const auto squares =
      std::ranges::count(flat.terms, 2.0, [&](Graph::Operand term) { return graph.exponent(term.node); });
  const bool has_product =
      std::ranges::any_of(flat.terms, [&](Graph::Operand term) { return graph[term.node].op == Op::product; });
  const bool is_mixed = has_product || (squares > 0 && squares < std::ssize(flat.terms));
  QuadraticForm form(graph);
  return root == 0.5 && is_mixed && form.read(flat) ? form.factorize() : std::nullopt;
}

}  // namespace slcl
