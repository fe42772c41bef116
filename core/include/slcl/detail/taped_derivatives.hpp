// What a tape gives: a formula's sparsity and its derivatives.
#pragma once

#include <algorithm>
#include <cstddef>
#include <queue>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "slcl/detail/tape.hpp"
#include "slcl/options.hpp"

namespace slcl::detail {

/// The sparse gradients of a tape's nodes, by reverse sweeps.
/// Only the gradients that are asked for are formed, so the partial sums of a long sum cost nothing. A sweep visits
/// only what its node depends on, and stops at gradients that are known.
class TapeGradients {
 public:
  struct Entry {
    int input;
    double slope;
  };
  using Gradient = std::span<const Entry>;  ///< In ascending inputs. An entry stays even if its slope is 0.

  void reset(const Tape& tape) {
    tape_ = &tape;
    entries_.clear();
    nodes_.assign(tape.nodes.size(), {});
  }

  /// Valid until the next call.
  Gradient of(int node) {
    if (node == no_node) return {};
    if (!nodes_[node].is_known) sweep(node);
    return known(node);
  }

  /// The gradients of a curvature's two operands, likewise.
  std::pair<Gradient, Gradient> of(const Tape::Curvature& curvature) {
    of(curvature.a);
    const Gradient of_b = of(curvature.b);
    return {known(curvature.a), of_b};
  }

  [[nodiscard]] Gradient known(int node) const {
    return Gradient(entries_).subspan(nodes_[node].first, nodes_[node].size);
  }

 private:
  struct State {
    std::size_t first = 0;
    int size = 0;
    bool is_known = false;
    bool is_reached = false;
    double adjoint = 0.0;
  };

  void sweep(int root) {
    reach(root, 1.0);
    while (!pending_.empty()) {
      const int node = pending_.top();
      pending_.pop();
      const double adjoint = take(node);
      if (nodes_[node].is_known) {
        for (const auto& [input, slope] : known(node)) reach(input, adjoint * slope);
      } else {
        reach(tape_->nodes[node].a, adjoint * tape_->nodes[node].da);
        reach(tape_->nodes[node].b, adjoint * tape_->nodes[node].db);
      }
    }
    std::ranges::sort(inputs_);
    const std::size_t first = entries_.size();
    for (const int input : inputs_) entries_.push_back({input, take(input)});
    nodes_[root] = {.first = first, .size = static_cast<int>(inputs_.size()), .is_known = true};
    inputs_.clear();
  }

  void reach(int node, double adjoint) {
    if (node == no_node) return;
    nodes_[node].adjoint += adjoint;
    if (std::exchange(nodes_[node].is_reached, true)) return;
    node < tape_->inputs ? inputs_.push_back(node) : pending_.push(node);
  }

  double take(int node) {
    nodes_[node].is_reached = false;
    return std::exchange(nodes_[node].adjoint, 0.0);
  }

  const Tape* tape_ = nullptr;
  RoomyVector<State> nodes_;
  RoomyVector<Entry> entries_;
  std::priority_queue<int, RoomyVector<int>>
      pending_;  ///< The latest node comes first, when all that use it have been swept.
  RoomyVector<int> inputs_;
};

/// Compressed rows, with ascending columns.
struct SparseRows {
  RoomyVector<int> start, column;

  SparseRows() { end_row(); }

  void end_row() { start.push_back(size()); }
  [[nodiscard]] int size() const { return static_cast<int>(column.size()); }

  /// Calls visit(place, row, column) for each entry.
  void for_each(auto visit) const {
    for (int i = 0; i + 1 < std::ssize(start); ++i) {
      for (int k = start[i]; k < start[i + 1]; ++k) visit(k, i, column[k]);
    }
  }

  [[nodiscard]] int place(int i, int j) const {
    if (j < start[i + 1] - start[i] && column[start[i] + j] == j) return start[i] + j;  // As in any dense row.
    const auto end = column.begin() + start[i + 1];
    const auto found = std::lower_bound(column.begin() + start[i], end, j);
    if (found == end || *found != j) throw Error("a formula has changed its form during the solve");
    return static_cast<int>(found - column.begin());
  }
};

/// Which derivatives of a formula can be nonzero, at any point.
/// In a formula's own numbering of its outputs and inputs.
class Sparsity {
 public:
  SparseRows jacobian;
  SparseRows hessian;  ///< The lower triangle, over all outputs.
  std::vector<bool> is_linear;

  /// A trace that has branched says nothing of the other paths, so then every entry is taken.
  Sparsity(const Tape& trace, TapeGradients& gradients) {
    if (trace.has_branched) {
      take_all(trace);
      return;
    }
    gradients.reset(trace);
    find_hessian(trace, gradients);
    for (const int output : trace.outputs) {
      for (const auto& entry : gradients.of(output)) jacobian.column.push_back(entry.input);
      jacobian.end_row();
      is_linear.push_back(trace.is_linear(output));
    }
  }

 private:
  /// Better an error than a machine that runs out of memory.
  static void check_dense_hessian(std::size_t variables) {
    constexpr std::size_t most_coupled = 30'000;  // Their triangle is about the solver's limit on entries.
    if (variables <= most_coupled) return;
    throw Error("a formula couples " + std::to_string(variables) +
                " variables in a dense Hessian; split it into blocks, or give a long sum a variable of its own");
  }

  void take_all(const Tape& trace) {
    check_dense_hessian(trace.inputs);
    const auto add_full_row = [](SparseRows& rows, int columns) {
      for (int j = 0; j < columns; ++j) rows.column.push_back(j);
      rows.end_row();
    };
    for (std::size_t i = 0; i < trace.outputs.size(); ++i) add_full_row(jacobian, trace.inputs);
    for (int i = 0; i < trace.inputs; ++i) add_full_row(hessian, i + 1);
    is_linear.assign(trace.outputs.size(), false);
  }

  void find_hessian(const Tape& trace, TapeGradients& gradients) {
    RoomyVector<std::pair<int, int>> partners;  // An input, and a node whose inputs it is coupled with.
    for (const Tape::Curvature& curvature : trace.curvatures) {
      const auto [of_a, of_b] = gradients.of(curvature);
      check_dense_hessian(std::min(of_a.size(), of_b.size()));
      for (const auto& entry : of_a) partners.emplace_back(entry.input, curvature.b);
      if (curvature.a == curvature.b) continue;
      for (const auto& entry : of_b) partners.emplace_back(entry.input, curvature.a);
    }
    std::ranges::sort(partners);

    std::vector<int> last_row(trace.inputs, -1);
    auto partner = partners.begin();
    for (int i = 0; i < trace.inputs; ++i) {
      for (; partner != partners.end() && partner->first == i; ++partner) {
        for (const auto& entry : gradients.known(partner->second)) {
          if (entry.input > i) break;
          if (std::exchange(last_row[entry.input], i) != i) hessian.column.push_back(entry.input);
        }
      }
      std::sort(hessian.column.begin() + hessian.start.back(), hessian.column.end());
      hessian.end_row();
    }
  }
};

/// First and second derivatives from a tape, for formulas that have too many variables for a jet.
class TapedDerivatives {
 public:
  Sparsity sparsity(const Tape& trace) { return {trace, gradients_}; }

  void write_jacobian(const Tape& tape, const SparseRows& pattern, double* entries) {
    gradients_.reset(tape);
    std::fill_n(entries, pattern.size(), 0.0);
    for (int i = 0; i < std::ssize(tape.outputs); ++i) {
      for (const auto& [j, slope] : gradients_.of(tape.outputs[i])) entries[pattern.place(i, j)] = slope;
    }
  }

  /// The Hessian of the weighted outputs is the sum of all curvatures, each times the adjoint of its node.
  void add_hessian(const Tape& tape, const double* weights, const SparseRows& pattern, double* entries) {
    find_adjoints(tape, weights);
    gradients_.reset(tape);
    for (const Tape::Curvature& curvature : tape.curvatures) {
      if (!is_used_[curvature.node]) continue;
      const double weight = adjoints_[curvature.node] * curvature.weight;
      const auto [of_a, of_b] = gradients_.of(curvature);
      if (curvature.a == curvature.b) {
        add_lower_triangle(2.0 * weight, of_a, of_a, pattern, entries);
      } else {
        add_lower_triangle(weight, of_a, of_b, pattern, entries);
        add_lower_triangle(weight, of_b, of_a, pattern, entries);
      }
    }
  }

 private:
  using Gradient = TapeGradients::Gradient;

  /// What no weighted output uses may be undefined, and is left out rather than multiplied by 0.
  void find_adjoints(const Tape& tape, const double* weights) {
    adjoints_.assign(tape.nodes.size(), 0.0);
    is_used_.assign(tape.nodes.size(), false);
    const auto add = [&](int node, double adjoint) {
      if (node == no_node) return;
      adjoints_[node] += adjoint;
      is_used_[node] = true;
    };
    for (int i = 0; i < std::ssize(tape.outputs); ++i) {
      if (weights[i] != 0.0) add(tape.outputs[i], weights[i]);
    }
    for (int k = static_cast<int>(tape.nodes.size()) - 1; k >= tape.inputs; --k) {
      if (!is_used_[k]) continue;
      add(tape.nodes[k].a, adjoints_[k] * tape.nodes[k].da);
      add(tape.nodes[k].b, adjoints_[k] * tape.nodes[k].db);
    }
  }

  /// Of weight u v'.
  static void add_lower_triangle(double weight, Gradient u, Gradient v, const SparseRows& pattern, double* entries) {
    for (const auto& [i, u_i] : u) {
      for (const auto& [j, v_j] : v) {
        if (j > i) break;
        entries[pattern.place(i, j)] += weight * u_i * v_j;
      }
    }
  }

  TapeGradients gradients_;
  std::vector<double> adjoints_;
  std::vector<bool> is_used_;
};

}  // namespace slcl::detail
