#pragma once

#include <optional>
#include <span>

#include "linalg/block.hpp"
#include "linalg/buffer.hpp"
#include "linalg/crew.hpp"
#include "linalg/pivots.hpp"

namespace slcl {

/// The lower triangle of a dense symmetric matrix, whose leading `candidates` indices may be eliminated. Its two parts
/// lie apart, each where it is to stay.
struct Front {
  Block columns;           ///< The candidates' columns, with all rows.
  Block corner;            ///< The other indices' rows and columns.
  std::span<int> indices;  ///< A label for each row; permuted along with the matrix.
  int candidates;
};

/// Partial LDL' with 1x1 and 2x2 threshold pivoting, so arranged that most of the work is a deep matrix product.
/// Pivots are chosen in narrow panels. Each panel updates the columns of its wider block at once, the other candidates
/// when the block is done, and the corner after a few blocks.
class FrontEliminator {
 public:
  /// Eliminates the candidates that the rules allow, and returns how many. Their columns come first and hold L, the
  /// rest is the Schur complement, and D goes to `pivots` from `first_pivot` on. The corner is taken to be zero, and
  /// need not be cleared. If all indices are candidates, all are eliminated. The front is left undefined if it is
  /// singular, there are too many negative eigenvalues or the work is abandoned.
  int eliminate(const Front& front, const PivotRules& rules, Crew& crew, Pivots& pivots, int first_pivot);

 private:
  struct Choice {
    int first;
    int second = -1;
  };

  void begin(const Front& front, double threshold);
  [[nodiscard]] std::optional<Choice> choose(int column, int reach) const;
  [[nodiscard]] double largest_off_diagonal(int column, int ignored) const;
  [[nodiscard]] double entry(int i, int j) const { return i >= j ? a_.at(i, j) : a_.at(j, i); }
  bool try_panel(int reach, Crew& crew, Pivots& pivots, int first_pivot);
  int eliminate_panel(int reach, Pivots& pivots, int first_pivot);
  void update(int first_column, int end_column, int first_pivot, Crew& crew);
  void finish_block(Crew& crew);
  void update_corner(Crew& crew);
  void fetch_partners(int reach);
  void swap(int i, int j);
  void eliminate_single(Pivots& pivots, int first_pivot);
  void eliminate_pair(Pivots& pivots, int first_pivot);
  double* unscaled_column(int column);

  Block a_{};
  Block corner_{};
  std::span<int> indices_;
  int size_ = 0;
  int candidates_ = 0;
  double threshold_ = 0.0;
  int done_ = 0;
  int panel_start_ = 0;
  int panel_end_ = 0;    ///< Columns before it are up to date.
  int block_start_ = 0;  ///< The first pivot that the candidates from block_end_ on have not seen.
  int block_end_ = 0;
  int unseen_by_corner_ = 0;  ///< The first such pivot.
  Buffer unscaled_;           ///< The columns of L D from that one on.
  Buffer packed_;
};

}  // namespace slcl
