// First and second derivatives from a tape, for formulas that have too many variables for a jet.
#pragma once

#include <algorithm>
#include <vector>

#include "slcl/detail/sparsity.hpp"
#include "slcl/detail/tape_gradients.hpp"

namespace slcl::detail {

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
