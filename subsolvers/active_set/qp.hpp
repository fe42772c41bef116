// A local solver for the quadratic program
//
//   minimize g'z + z'Hz / 2 + sum over i of distance(R_i z, [lower_i, upper_i] + delta_i centre_i)^2 / (2 delta_i)
//
// on a bounded box. delta is the dual regularization, and a hard row has a tiny one. Seen so, the bounds are the only
// constraints: any point of the box is a feasible start, and no working set is singular, however dependent the rows.
#pragma once

#include <vector>

#include "active_set/qp_data.hpp"
#include "active_set/working_set_kkt.hpp"
#include "newton/inertia_correction.hpp"

namespace slcl::active_set {

class Qp {
 public:
  enum class End { solved, infeasible, failed };

  Qp(int variables, const Pattern& hessian, const Pattern& rows, const FactorizationSettings& settings);

  /// To be filled before solve(). The diagonal of H is kept as given.
  QpData& data() { return data_; }
  Vector hessian() { return kkt_.entries().first(kkt_.pattern().start[n_]); }
  Vector row(int row);

  /// The guess on entry to solve(), and the working set after it.
  std::span<ActiveStatus> working_set() { return status_; }

  /// Starts from 0 moved onto the working set. H is shifted if it is not convex on the first working set; later,
  /// negative curvature is followed to the next bound, as in inertia-controlling methods (Gill, Murray, Saunders and
  /// Wright, 1991).
  End solve(Supervisor& supervisor);

  [[nodiscard]] ConstVector solution() const { return ConstVector(unknowns_).first(n_); }
  [[nodiscard]] double multiplier(int row) const { return -unknowns_[n_ + row]; }

  /// How the solution moves, on its working set, if the bounds of the first rows move by so much.
  ConstVector response_to(ConstVector row_changes);

  /// Whether the solution is a strict minimizer of the unshifted problem, by its curvature and its multipliers.
  [[nodiscard]] bool is_strict_minimizer() const;

  /// Of H, in the last solve.
  [[nodiscard]] double shift() const { return inertia_correction_.shift(); }

  double take_seconds() { return kkt_.take_seconds(); }

 private:
  static constexpr double overshoot = 1e-11;     ///< How far a free value may pass its bound unnoticed.
  static constexpr double largest_growth = 1e7;  ///< Of the inverse, in one update. More would cost half the digits.
  static constexpr double sum_rounding = 1e-13;  ///< Of a residual, relative to its terms.
  /// A hard row then gives way by less than the usual tolerance, and dependent rows can still be factorized.
  static constexpr double hard_regularization = 1e-11;

  struct Blocker {
    int index = -1;
    double length;
  };

  void start();
  bool restart_from_crash();
  bool correct_inertia();
  bool refactorize();
  bool update_factors(std::span<const int> indices);
  void activate(int index, ActiveStatus side);
  void deactivate(int index);
  double find_residual();
  Blocker find_blocker(double longest);
  bool step_to(const Blocker& blocker);
  bool search_projected(double shortest);
  [[nodiscard]] double objective_at(ConstVector z);
  void advance(double length);
  void list_wrong_signs();
  bool release();
  bool follow_curvature(int index, double curvature);
  [[nodiscard]] double hard_row_violation() const;
  [[nodiscard]] double regularization(int index) const;
  [[nodiscard]] double offset(int index) const;
  [[nodiscard]] double active_multiplier(int index) const;

  int n_;
  QpData data_;
  WorkingSetKkt kkt_;
  InertiaCorrection inertia_correction_{hard_regularization};
  Supervisor* supervisor_ = nullptr;
  std::vector<double> diagonal_;  ///< Of H, unshifted.
  std::vector<ActiveStatus> status_;
  std::vector<double> unknowns_;  ///< z, then minus the multipliers.
  std::vector<double> values_;    ///< z, then the rows' values less their offsets.
  std::vector<double> residual_;  ///< Minus the Lagrangian's gradient, then what each working row lacks.
  std::vector<double> sizes_;     ///< Of the terms of each residual.
  std::vector<double> step_;      ///< Of the unknowns.
  std::vector<double> change_;    ///< Of the values.
  std::vector<double> trial_;
  std::vector<int> indices_;
  std::vector<int> barred_;  ///< Active indices whose release led nowhere; they stay until the point moves.
};

}  // namespace slcl::active_set
