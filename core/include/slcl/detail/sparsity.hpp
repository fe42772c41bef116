// Which derivatives of a formula can be nonzero, at any point.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "slcl/detail/tape_gradients.hpp"
#include "slcl/options.hpp"

namespace slcl::detail {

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

}  // namespace slcl::detail
