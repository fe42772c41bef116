#pragma once

#include <memory>

#include "linalg/compressed_rows.hpp"

namespace slcl {

/// Solves with a sparse square matrix of fixed pattern, by KLU. Its block triangular form suits flowsheets, in which
/// most equations can be solved one unit after another.
class SquareLu {
 public:
  explicit SquareLu(CompressedRows pattern);
  ~SquareLu();

  /// Predicted for one factorization; infinite if the pattern is singular.
  [[nodiscard]] double flops() const;

  /// False if the matrix is singular.
  bool factorize(ConstVector entries);

  /// These overwrite a right-hand side with the solution.
  void solve(Vector x);
  void solve_transposed(Vector x);

 private:
  struct Factors;

  CompressedRows pattern_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace slcl
