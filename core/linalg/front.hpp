#pragma once

#include <optional>
#include <span>
#include <vector>

#include "linalg/crew.hpp"
#include "linalg/kernels.hpp"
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

inline constexpr int panel_width = 16;

/// Tries at most `panel_width` columns as they come. `a` is the lower triangle from the first column on, and `unscaled`
/// gets L D in the same rows. Returns how many of the leading columns now hold L, with their pivots set from
/// `first_pivot` on. The other columns are as they were.
int eliminate_trial_panel(Block a, Block unscaled, int rows, int columns, double threshold, Crew& crew, Pivots& pivots,
                          int first_pivot);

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

/// Adds columns of a child's Schur complement to its parent's front.
class ExtendAdd {
 public:
  /// `row_of` gives the front's row for each index. The child's indices must keep their order there, so that its lower
  /// triangle lands in the front's.
  void map(std::span<const int> child_indices, const std::vector<int>& row_of);

  /// How many of the child's indices come before a row of the front.
  [[nodiscard]] int count_before(int row) const;

  /// A block that holds a matrix from row and column `origin` on.
  struct Part {
    Block block;
    int origin;
  };

  /// Adds the child's columns from `first` to before `end`, on and below the diagonal.
  void add(Part child, Part front, int first, int end, Crew& crew) const;

 private:
  void add_columns(Part child, Part front, int first, int end) const;

  std::vector<int> rows_;
  std::vector<int> run_ends_;  ///< Of the runs of consecutive rows, if those are long; else empty.
};

}  // namespace slcl
