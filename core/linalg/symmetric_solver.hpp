// Solves with a sparse symmetric, possibly indefinite, matrix of fixed pattern.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "linalg/compressed_rows.hpp"
#include "linalg/pivots.hpp"

namespace slcl {

class Multifrontal;
class StaticLdl;
class DenseLdl;

/// Small matrices are factorized densely. Otherwise the pattern is ordered and analysed once. A multifrontal
/// factorization then chooses stable pivots and, where fill is light, later factorizations replay that choice with no
/// searching, for as long as it stays stable.
class SymmetricSolver {
 public:
  /// The lower triangle by rows, each ending on its diagonal.
  SymmetricSolver(CompressedRows pattern, int threads);
  ~SymmetricSolver();

  [[nodiscard]] const CompressedRows& pattern() const { return pattern_; }

  /// To be filled before factorize(). Changes after it are seen by the refinement alone.
  [[nodiscard]] Vector entries() { return entries_; }

  /// Gives up, with an incomplete count, once there are more negative eigenvalues than the caller has use for.
  Inertia factorize(int most_negative = std::numeric_limits<int>::max());

  /// Overwrites a right-hand side with the solution, unrefined.
  void solve(Vector x);

  /// Solves and refines. Returns the backward error, which is near `target` unless the factors are poor.
  double solve_refined(ConstVector right_side, Vector x, double target);

  /// Makes the next factorizations choose their pivots anew and more strictly. False if they cannot be stricter.
  bool tighten();

  /// Says that the next matrix is unlike the last, so that replaying its pivots is not worth a try.
  void forget_pivots();

  /// Spent in analysis and factorization since the last call.
  double take_seconds();

 private:
  Inertia factorize_sparse(int most_negative);
  void equilibrate();
  double backward_error(ConstVector right_side, ConstVector x);

  CompressedRows pattern_;
  std::vector<double> entries_;
  std::vector<double> scale_;   ///< Of each index, for the sparse factorizations.
  std::vector<double> scaled_;  ///< The entries that they see.
  int threads_;
  double pivot_threshold_;
  int spare_delays_ = 4;
  std::unique_ptr<DenseLdl> dense_;
  std::unique_ptr<Multifrontal> multifrontal_;
  std::unique_ptr<StaticLdl> replay_;  ///< If set, it holds the current factors.
  int replay_failures_ = 0;
  int replay_pause_ = 0;  ///< Factorizations to make before the pivots are recorded again.
  std::vector<double> residual_;
  std::vector<double> magnitude_;
  double seconds_ = 0.0;
};

}  // namespace slcl
