#pragma once

#include <cstddef>
#include <vector>

#include "linalg/assembly_tree.hpp"
#include "linalg/front.hpp"

namespace slcl {

/// Multifrontal LDL' with threshold pivoting. A pivot that is unstable in its own front is delayed to the parent's.
class Multifrontal {
 public:
  Multifrontal(const CompressedRows& lower_triangle, int threads);

  Inertia factorize(ConstVector entries, const PivotRules& rules);
  void solve(Vector x);

  /// False if the last factorization was given up, as singular or for its negative eigenvalues.
  [[nodiscard]] bool is_complete() const { return sequence_.size() == local_.size() && pivots_.inertia.zero == 0; }

  /// The original indices in the order in which the last factorization eliminated them.
  [[nodiscard]] std::vector<int> pivot_order() const;
  [[nodiscard]] const Pivots& pivots() const { return pivots_; }
  [[nodiscard]] double mean_column() const { return tree_.mean_column; }
  [[nodiscard]] std::size_t stored_entries() const { return factor_used_; }

 private:
  /// A front's columns of L, or its Schur complement awaiting the parent.
  struct Piece {
    std::size_t first_index;  ///< In indices_.
    std::size_t first_entry;  ///< In factor_ or stack_.
    int size;
    int count;  ///< The columns of L, or the leading indices of a complement that are delayed pivots.
  };

  void find_structure();
  [[nodiscard]] int planned_size(int node) const;
  Front gather_indices(int node);
  void assemble(int node, const Front& front, ConstVector entries);
  void store(const Front& front, int eliminated);

  AssemblyTree tree_;
  PermutedTriangle columns_;
  CompressedRows structure_;  ///< For each node, the later places in its front, ascending.
  FrontEliminator eliminator_;
  Pivots pivots_;
  std::vector<Piece> factors_;
  std::vector<Piece> complements_;
  std::vector<int> indices_;
  std::vector<double> factor_;
  std::vector<double> stack_;
  std::size_t factor_used_ = 0;
  std::size_t stack_used_ = 0;
  std::vector<double> front_;
  std::vector<int> local_;  ///< The row of the current front for each place in it.
  std::vector<int> room_;   ///< How many more delayed pivots each node has room for.
  std::vector<int> child_rows_;
  std::vector<int> sequence_;  ///< The place of each pivot.
  std::vector<double> work_;
  std::vector<double> ordered_;
};

}  // namespace slcl
