#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>

#include "linalg/front.hpp"
#include "linalg/instruction_sets.hpp"

namespace slcl {
namespace {

constexpr int rows_an_item = 128;  // So many stay in the first cache from one pass to the next.

/// Eliminates a few columns of a tall matrix at once. Pivots are taken in the order given and judged by the diagonal
/// block alone; the rows below then need two passes only, and show afterwards whether the choice was stable. This is a
/// posteriori threshold pivoting (Duff, Hogg and Lopez, 2020).
class TrialPanel {
 public:
  TrialPanel(Block a, Block unscaled, int rows) : a_(a), unscaled_(unscaled), rows_(rows) {}

  int eliminate(int columns, double threshold, Crew& crew, Pivots& pivots, int first_pivot) {
    count_ = choose_pivots(std::min(columns, panel_width), threshold);
    if (count_ == 0) return 0;
    const auto for_rows_below = [&](auto work) {
      crew.share((rows_ - count_ + rows_an_item - 1) / rows_an_item, flops_a_moved_entry * rows_ * count_,
                 [&](int item, int /*member*/) {
                   const int first = count_ + item * rows_an_item;
                   work(first, std::min(rows_, first + rows_an_item));
                 });
    };
    std::atomic<bool> is_stable = true;
    for_rows_below([&](int first, int end) {
      if (!(threshold * run_wide<substitute>(this, first, end) <= 1.0))
        is_stable.store(false, std::memory_order_relaxed);
    });
    if (!is_stable) return 0;
    for_rows_below([&](int first, int end) { run_wide<scale>(this, first, end); });

    for (int k = 0; k < count_; ++k) {
      std::copy(&top(k, k), &top(k, k) + count_ - k, &a_.at(k, k));
      if (partner_[k] == k) pivots.set_single(first_pivot + k, top(k, k));
      if (partner_[k] <= k) continue;
      pivots.set_pair(first_pivot + k, top(k, k), top(k + 1, k), top(k + 1, k + 1));
      a_.at(k + 1, k) = 0.0;
    }
    return count_;
  }

 private:
  /// Worked out from L D.
  struct ColumnOfL {
    double operator[](int i) const { return inverse * own[i] + coupling * partners[i]; }

    const double* own;
    const double* partners;
    double inverse;
    double coupling;
  };

  /// Factorizes a copy of the diagonal block, for as far as the next one or two columns make a pivot there.
  int choose_pivots(int columns, double threshold) {
    for (int j = 0; j < columns; ++j) std::copy(&a_.at(j, j), a_.column(j) + columns, &top(j, j));
    for (int k = 0; k < columns;) {
      const double a = top(k, k);
      const double b = k + 1 < columns ? top(k + 1, k) : 0.0;
      const double own = largest_below(k, k + 2, columns);
      // The last column's partner may lie just beyond the block.
      const double beyond = k + 1 == columns && columns < rows_ ? std::abs(a_.at(columns, k)) : 0.0;
      if (std::abs(a) > std::max(negligible_entry, threshold * std::max({std::abs(b), own, beyond}))) {
        partner_[k] = k;
        inverse_[k] = 1.0 / a;
        coupling_[k] = 0.0;
        apply_pivot(k++, 1, columns);
        continue;
      }
      if (std::abs(b) <= negligible_entry) return k;
      const double c = top(k + 1, k + 1);
      if (!is_stable_pair(a, b, c, own, largest_below(k + 1, k + 2, columns), threshold)) return k;
      const double inverse_determinant = 1.0 / (a * c - b * b);
      partner_[k] = k + 1;
      partner_[k + 1] = k;
      inverse_[k] = c * inverse_determinant;
      inverse_[k + 1] = a * inverse_determinant;
      coupling_[k] = coupling_[k + 1] = -b * inverse_determinant;
      apply_pivot(k, 2, columns);
      k += 2;
    }
    return columns;
  }

  // Row by row from the bottom, as each needs the rows above it still unscaled.
  void apply_pivot(int k, int width, int columns) {
    const int last = k + width - 1;
    for (int i = columns - 1; i > last; --i) {
      const double first = inverse_[k] * top(i, k) + coupling_[k] * top(i, last);
      const double second = width == 1 ? 0.0 : inverse_[last] * top(i, last) + coupling_[k] * top(i, k);
      for (int j = last + 1; j <= i; ++j) top(i, j) -= first * top(j, k) + second * top(j, last);
      top(i, last) = second;
      top(i, k) = first;
    }
  }

  [[nodiscard]] double largest_below(int column, int first_row, int end_row) {
    double largest = 0.0;
    for (int i = first_row; i < end_row; ++i) largest = std::max(largest, std::abs(top(i, column)));
    return largest;
  }

  /// Writes some rows of L D, and returns the largest entry that L would have there.
  static double substitute(const TrialPanel* panel, int first_row, int end_row) {
    int row = first_row;
    for (; row + 32 <= end_row; row += 32) panel->substitute_rows<4, 8>(row);
    for (; row + 8 <= end_row; row += 8) panel->substitute_rows<4, 2>(row);
    for (; row < end_row; ++row) panel->substitute_rows<1, 1>(row);
    double largest = 0.0;
    for (int k = 0; k < panel->count_; ++k) {
      const ColumnOfL l = panel->column_of_l(k);
#pragma omp simd reduction(max : largest) simdlen(8)
      for (int i = first_row; i < end_row; ++i) largest = std::abs(l[i]) > largest ? std::abs(l[i]) : largest;
    }
    return largest;
  }

  static void scale(const TrialPanel* panel, int first_row, int end_row) {
    for (int k = 0; k < panel->count_; ++k) {
      const ColumnOfL l = panel->column_of_l(k);
      double* column = panel->a_.column(k);
#pragma omp simd
      for (int i = first_row; i < end_row; ++i) column[i] = l[i];
    }
  }

  /// For `Height` vectors of `Size` rows, which stay in registers.
  template <int Size, int Height>
  void substitute_rows(int row) const {
    using Pack = typename Lanes<Size>::Type;
    const Block from = a_.from(row, 0);
    const Block to = unscaled_.from(row, 0);
    for (int k = 0; k < count_; ++k) {
      Pack sum[Height];  // NOLINT(*-c-arrays): std::array would drop the attributes of Pack.
#pragma GCC unroll 8
      for (int i = 0; i < Height; ++i) std::memcpy(&sum[i], &from.at(i * Size, k), sizeof(Pack));
      for (int j = 0, end = std::min(k, partner_[k]); j < end; ++j) {
#pragma GCC unroll 8
        for (int i = 0; i < Height; ++i) {
          Pack earlier;
          std::memcpy(&earlier, &to.at(i * Size, j), sizeof earlier);
          sum[i] -= top_[k + j * panel_width] * earlier;
        }
      }
#pragma GCC unroll 8
      for (int i = 0; i < Height; ++i) std::memcpy(&to.at(i * Size, k), &sum[i], sizeof(Pack));
    }
  }

  [[nodiscard]] ColumnOfL column_of_l(int k) const {
    return {unscaled_.column(k), unscaled_.column(partner_[k]), inverse_[k], coupling_[k]};
  }

  [[nodiscard]] double& top(int i, int j) { return top_[i + j * panel_width]; }

  Block a_;
  Block unscaled_;
  int rows_;
  int count_ = 0;
  std::array<double, std::size_t{panel_width} * panel_width> top_;  ///< The diagonal block: L, with D in its place.
  std::array<int, panel_width> partner_;      ///< Of each column in its pivot; itself for a single one.
  std::array<double, panel_width> inverse_;   ///< The diagonal of inverse(D),
  std::array<double, panel_width> coupling_;  ///< and its entry for the partner.
};

}  // namespace

int eliminate_trial_panel(Block a, Block unscaled, int rows, int columns, double threshold, Crew& crew, Pivots& pivots,
                          int first_pivot) {
  return TrialPanel(a, unscaled, rows).eliminate(columns, threshold, crew, pivots, first_pivot);
}

}  // namespace slcl
