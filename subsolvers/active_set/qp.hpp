// A local solver for the quadratic program
//
//   minimize g'z + z'Hz / 2 + sum over the rows of distance(R_i z, [lower_i, upper_i] + delta_i centre_i)^2 / (2
//   delta_i)
//
// on a bounded box. A hard row is one with a tiny delta. Seen so, the bounds are the only constraints: any point of
// the box is a feasible start, and no working set is singular, however dependent the rows.
#pragma once

#include <vector>

#include "active_set/qp_data.hpp"
#include "active_set/working_set_kkt.hpp"
#include "newton/convexifier.hpp"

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
  std::span<Hold> holds() { return holds_; }

  /// Starts from 0 moved onto the holds. H is shifted if it is not convex on the first working set; later, negative
  /// curvature is followed to the next bound.
  End solve(Supervisor& supervisor);

  [[nodiscard]] ConstVector solution() const { return ConstVector(unknowns_).first(n_); }
  [[nodiscard]] double multiplier(int row) const { return -unknowns_[n_ + row]; }

  /// How the solution moves, on its working set, if the bounds of the first rows move by so much.
  ConstVector response_to(ConstVector row_changes);

  /// Whether the solution is a strict minimizer of the unshifted problem, by its curvature and its multipliers.
  [[nodiscard]] bool is_strict_minimizer() const;

  double take_seconds() { return kkt_.take_seconds(); }

 private:
  static constexpr double overshoot = 1e-11;     ///< How far a free value may pass its bound unnoticed.
  static constexpr double largest_growth = 1e7;  ///< Of the inverse, in one update.

  struct Blocker {
    int index = -1;
    double length;
  };

  void start();
  bool restart_from_crash();
  bool convexify();
  bool refactorize();
  bool close(std::span<const int> indices);
  void hold(int index, Hold side);
  void set_free(int index);
  double find_residual();
  Blocker find_blocker(double longest);
  bool step_to(const Blocker& blocker);
  bool search_projected(double shortest);
  [[nodiscard]] double objective_at(ConstVector z);
  void advance(double length);
  void list_wrong_holds();
  bool release();
  bool follow(int index, double curvature);
  [[nodiscard]] double hard_row_violation() const;
  [[nodiscard]] double softness(int index) const;
  [[nodiscard]] double offset(int index) const;
  [[nodiscard]] double hold_multiplier(int index) const;

  int n_;
  QpData data_;
  WorkingSetKkt kkt_;
  Convexifier convexifier_{1e-11};
  Supervisor* supervisor_ = nullptr;
  std::vector<double> diagonal_;  ///< Of H, unshifted.
  std::vector<Hold> holds_;
  std::vector<double> unknowns_;  ///< z, then minus the multipliers.
  std::vector<double> values_;    ///< z, then the rows' values less their offsets.
  std::vector<double> residual_;  ///< Minus the Lagrangian's gradient, then what each working row lacks.
  std::vector<double> sizes_;     ///< Of the terms of each residual.
  std::vector<double> step_;      ///< Of the unknowns.
  std::vector<double> change_;    ///< Of the values.
  std::vector<double> trial_;
  std::vector<int> indices_;
  std::vector<int> barred_;  ///< Holds whose release led nowhere; they stay until the point moves.
};

}  // namespace slcl::active_set
