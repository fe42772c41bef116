#pragma once

#include <optional>
#include <span>
#include <vector>

#include "linalg/kernels.hpp"
#include "linalg/pivots.hpp"

namespace slcl {

/// The lower triangle of a dense symmetric matrix, whose leading `candidates` indices may be eliminated.
struct Front {
  Block matrix;
  std::span<int> indices;  ///< A label for each row; permuted along with the matrix.
  int candidates;
};

/// Partial LDL' with 1x1 and 2x2 threshold pivoting, in panels so that most of the work is one matrix product.
class FrontEliminator {
 public:
  explicit FrontEliminator(int threads) : threads_(threads) {}

  /// Eliminates the candidates that the rules allow, and returns how many. Their columns come first and hold L, the
  /// rest is the Schur complement, and D goes to `pivots` from `first_pivot` on. If all indices are candidates, all
  /// are eliminated, unless there are too many negative eigenvalues.
  int eliminate(const Front& front, const PivotRules& rules, Pivots& pivots, int first_pivot);

 private:
  struct Choice {
    int first;
    int second = -1;
  };

  [[nodiscard]] std::optional<Choice> choose(int column, int reach) const;
  [[nodiscard]] double largest_off_diagonal(int column, int ignored) const;
  [[nodiscard]] double entry(int i, int j) const { return i >= j ? a_.at(i, j) : a_.at(j, i); }
  void fetch_partners(int reach, int candidates);
  void swap(int i, int j);
  void eliminate_single(Pivots& pivots, int first_pivot);
  void eliminate_pair(Pivots& pivots, int first_pivot);
  double* unscaled_column(int column);

  int threads_;
  Block a_{};
  std::span<int> indices_;
  int size_ = 0;
  double threshold_ = 0.0;
  int done_ = 0;
  int panel_start_ = 0;
  int panel_end_ = 0;             ///< Columns before it are up to date.
  std::vector<double> unscaled_;  ///< The panel's columns of L D.
};

/// Solves with the columns of L that a front has left: `count` columns of `size` rows.
void substitute_forward(Block l, int size, int count, double* x);
void substitute_backward(Block l, int size, int count, double* x);

}  // namespace slcl
