// The linear rows that say no more than a bound or another row does (Andersen and Andersen, 1995).
#pragma once

#include <vector>

#include "linalg/compressed_rows.hpp"
#include "problem/user_point.hpp"
#include "reformulate/reformulation.hpp"

namespace slcl {

/// A row is removed by losing its bounds, so every index stays. Rows that conflict are left for the method to find.
class RowRemoval {
 public:
  enum class Kind { singleton, duplicate, empty };
  struct Removed {
    int row;
    Kind kind;
    int heir = -1;       ///< The variable or the row that took its bounds.
    double ratio = 0.0;  ///< Of its slope to the heir's.
    bool sets_lower = false;
    bool sets_upper = false;
  };

  /// The point has the values and slopes of the linear rows. Changes the bounds.
  RowRemoval(const NlpData& data, const UserPoint& point, double tolerance, Bounds& x, Bounds& rows);

  [[nodiscard]] const std::vector<Removed>& removed() const { return removed_; }

  /// In place. Those of bounds follow from the rest.
  void carry_in_multipliers(Vector lambda) const;

  /// Hands the multiplier of each bound that a row has set back to that row. `z` is positive on a lower bound.
  void restore_multipliers(Vector lambda, Vector z) const;

  /// The sum of a linear row's |slope * x|.
  [[nodiscard]] double terms_of(int row, ConstVector x) const;

  /// A removed row whose value at x is not that of a linear one, or -1.
  [[nodiscard]] int find_curved_row(ConstVector x, ConstVector g) const;

 private:
  void remove_duplicates(const std::vector<int>& linear);
  bool merge_if_parallel(int row, int heir);
  bool remove_if_singleton(int row);
  bool hand_over(Removed removal, double offset, double& lower, double& upper);

  const NlpData& data_;
  const UserPoint& point_;
  double tolerance_;
  Bounds& x_;
  Bounds& rows_;
  CompressedRows entries_;  ///< The nonzero triplets of each linear row.
  std::vector<Removed> removed_;
};

}  // namespace slcl
