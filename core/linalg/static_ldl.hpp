#pragma once

#include <optional>
#include <vector>

#include "linalg/assembly_tree.hpp"
#include "linalg/pivots.hpp"

namespace slcl {

/// Up-looking LDL' with a given sequence of 1x1 and 2x2 pivots. All structure is worked out beforehand, so that a
/// factorization is arithmetic alone.
class StaticLdl {
 public:
  StaticLdl(const CompressedRows& lower_triangle, std::vector<int> order, const std::vector<Pivots::Kind>& kinds);

  /// Empty if a pivot vanishes or an entry of L breaks the threshold.
  std::optional<Inertia> factorize(ConstVector entries, const PivotRules& rules);
  void solve(Vector x);
  [[nodiscard]] Effort effort() const;

 private:
  void find_rows();
  void find_columns();
  double eliminate_row(int k, double& largest);

  std::vector<int> order_;
  PermutedTriangle matrix_;
  Pivots pivots_;
  CompressedRows rows_;     ///< Of L. The two columns of a pair appear together, as do its two rows.
  std::vector<int> slot_;   ///< Where each entry of rows_ is in columns_.
  CompressedRows columns_;  ///< Of L.
  std::vector<double> l_;   ///< In the pattern of columns_.
  std::vector<double> work_;
};

}  // namespace slcl
