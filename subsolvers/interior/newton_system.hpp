// The primal-dual Newton equations, with slacks and elastics eliminated.
//
// Let kappa_i in [0, 1] be the share of a change in row i's departure that its elastic takes up: 0 for an elastic at
// its bound, 1 for a free one. Then the row enters as A + kappa G with the softness kappa / rho, and the rest of its
// penalty, rho (1 - kappa) G'G, as an extra row. At the origin, and for sigma = 0, there are no extra rows.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "interior/curvature.hpp"
#include "interior/state.hpp"
#include "newton/convexifier.hpp"

namespace slcl::interior {

class NewtonSystem {
 public:
  explicit NewtonSystem(FactorizationSettings settings) : settings_(std::move(settings)) {}

  /// Factorizes, with at least the given shift of the Hessian. False if the Hessian is undefined or cannot be mended.
  bool factorize(const Subproblem& problem, const State& state, Curvature& curvature, double least_shift);

  /// Solves for the step that removes a gradient of the Lagrangian and a residual of the rows. It is refined to the
  /// backward error `target`, or not at all if that is infinite. False if the factors proved too poor.
  bool solve(const Subproblem& problem, const State& state, ConstVector gradient, ConstVector residual, double target,
             Direction& direction);

  /// Makes the next factorization more careful. False if it cannot be.
  bool tighten() { return kkt_->tighten(); }

  /// The change of the multipliers that best balances the gradient, in least squares. False if it cannot be had.
  bool balance(const Subproblem& problem, const State& state, const Curvature& curvature, ConstVector gradient,
               Vector change);

  [[nodiscard]] double softness() const { return convexifier_.softness(); }
  void harden_rows() { convexifier_.harden(); }
  [[nodiscard]] double shift() const { return convexifier_.shift(); }
  double take_seconds();

 private:
  void select_matrix(const Subproblem& problem, const Curvature& curvature, bool with_penalty_rows);
  void eliminate(const Subproblem& problem, const State& state);
  void fill_rows(const Subproblem& problem, const State& state);
  void recover_elastics(const Subproblem& problem, const State& state, ConstVector gradient, Direction& direction);

  FactorizationSettings settings_;
  std::array<std::unique_ptr<KktMatrix>, 2> matrices_;  ///< Without and with the extra rows.
  KktMatrix* kkt_ = nullptr;
  Curvature* curvature_ = nullptr;
  Convexifier convexifier_{1e-14};
  std::vector<double> stiffness_;  ///< The barrier's curvature, along the primal vector.
  std::vector<double> slack_softness_;
  std::vector<double> kappa_;
  std::vector<double> weights_;
  std::vector<double> drift_;  ///< The change of each e if its row's multiplier and departure stayed as they are.
  std::vector<double> right_side_;
  std::vector<double> solution_;
};

}  // namespace slcl::interior
