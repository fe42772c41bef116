#pragma once

#include <array>

#include "linalg/block.hpp"
#include "linalg/crew.hpp"
#include "linalg/pivots.hpp"

namespace slcl {

/// Eliminates a few columns of a tall matrix at once. Pivots are taken in the order given and judged by the diagonal
/// block alone; the rows below then need two passes only, and show afterwards whether the choice was stable. This is a
/// posteriori threshold pivoting (Duff, Hogg and Lopez, 2020).
class TrialPanel {
 public:
  static constexpr int most_columns = 16;

  /// `a` is the lower triangle from the first column on, and `unscaled` gets L D in the same rows.
  TrialPanel(Block a, Block unscaled, int rows) : a_(a), unscaled_(unscaled), rows_(rows) {}

  /// Returns how many of the leading columns now hold L, with their pivots set from `first_pivot` on. The other columns
  /// are as they were.
  int eliminate(int columns, double threshold, Crew& crew, Pivots& pivots, int first_pivot);

 private:
  /// Worked out from L D.
  struct ColumnOfL {
    double operator[](int i) const { return inverse * own[i] + coupling * partners[i]; }

    const double* own;
    const double* partners;
    double inverse;
    double coupling;
  };

  int choose_pivots(int columns, double threshold);
  void apply_pivot(int k, int width, int columns);
  [[nodiscard]] double largest_below(int column, int first_row, int end_row);
  static double substitute(const TrialPanel* panel, int first_row, int end_row);
  static void scale(const TrialPanel* panel, int first_row, int end_row);
  template <int Size, int Height>
  void substitute_rows(int row) const;
  [[nodiscard]] ColumnOfL column_of_l(int k) const;
  [[nodiscard]] double& top(int i, int j) { return top_[i + j * most_columns]; }

  Block a_;
  Block unscaled_;
  int rows_;
  int count_ = 0;
  std::array<double, static_cast<std::size_t>(most_columns) * most_columns>
      top_;                                    ///< The diagonal block: L, with D in its place.
  std::array<int, most_columns> partner_;      ///< Of each column in its pivot; itself for a single one.
  std::array<double, most_columns> inverse_;   ///< The diagonal of inverse(D),
  std::array<double, most_columns> coupling_;  ///< and its entry for the partner.
};

}  // namespace slcl
