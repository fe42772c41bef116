// In the symbols of Friedlander and Saunders, SIAM J. Optim. 15(3), 2005. With cbar the linearization of c at x_k,
// and d = c(x) - cbar(x) - v + w, a major iteration is:
//
//   Step 1. To within omega, minimize f(x) - y_k'd + (rho/2) |d|^2 + sigma sum(v + w)
//           subject to cbar(x) + v - w = 0, v, w >= 0, the linear rows and the bounds. This gives x* and y*.
//   Step 2. If |c(x*)| <= max(eta*, eta), move to (x*, y*), reset sigma and lower eta.
//   Step 3. Otherwise stay at (x_k, y_k), raise rho, lower sigma and reset eta.
#include "outer/policy.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {
namespace {

constexpr double sigma_max = 1e4;
constexpr double tau_rho = 10.0;
constexpr double tau_sigma = 10.0;
constexpr double alpha = 0.1;
constexpr double beta = 0.9;
constexpr double eta_0 = 1.0;

/// sLCL and, with sigma = 0 throughout, the bound-constrained Lagrangian method.
class Stabilized final : public Policy {
 public:
  Stabilized(const Settings& settings, double sigma_0)
      : Policy({.rho = settings.initial_rho, .sigma = sigma_0, .eta = eta_0}),
        rho_0_(settings.initial_rho),
        eta_star_(settings.constr_viol_tol),
        is_bcl_(sigma_0 == 0.0),
        reductions_left_(settings.accelerate && !is_bcl_ ? 5 : 0) {}

  double update(const MajorOutcome& outcome) override {
    auto& [rho, sigma, eta, relaxation, minor_limit] = p_;
    if (outcome.c <= std::max(eta_star_, eta)) {  // Step 2.
      lower_rho(outcome);
      sigma = is_bcl_ ? 0.0 : std::min(1.0 + outcome.dy, sigma_max) / (1.0 + rho);
      eta = eta / (1.0 + std::pow(rho, beta));
      return 1.0;
    }
    rho = tau_rho * rho;  // Step 3.
    sigma = sigma / tau_sigma;
    eta = eta_0 / (1.0 + std::pow(rho, alpha));
    return 0.0;
  }

 private:
  /// Once the iterates settle well inside eta, a smaller rho makes the subproblems easier. Doing so finitely often
  /// leaves the proof of convergence intact.
  void lower_rho(const MajorOutcome& outcome) {
    if (reductions_left_ > 0 && p_.rho > rho_0_ && outcome.c < 1e-2 * p_.eta && outcome.y_step < 1e-2) {
      p_.rho /= tau_rho;
      --reductions_left_;
    }
  }

  double rho_0_;
  double eta_star_;
  bool is_bcl_;
  int reductions_left_;
};

class Robinson final : public Policy {
 public:
  Robinson() : Policy({.rho = 0.0, .sigma = infinity}) {}

  double update(const MajorOutcome& /*outcome*/) override { return 1.0; }
};

class Minos final : public Policy {
 public:
  explicit Minos(int nonlinear_rows)
      : Policy({.rho = 100.0 / nonlinear_rows, .sigma = infinity, .minor_limit = 40}), least_rho_(1e-4 * p_.rho) {}

  double update(const MajorOutcome& outcome) override {
    stage_ = 0;
    p_.relaxation = 0.0;
    if (std::max(outcome.c, outcome.y_step) < radius_of_convergence) p_.rho = std::max(p_.rho / tau_rho, least_rho_);
    return damping / std::max({damping, outcome.x_step, outcome.y_step});
  }

  bool relax() override {
    p_.relaxation = 1.0 - std::ldexp(1.0, -++stage_);
    return stage_ <= 5;
  }

 private:
  static constexpr double radius_of_convergence = 1e-2;
  static constexpr double damping = 2.0;

  double least_rho_;
  int stage_ = 0;
};

}  // namespace

std::unique_ptr<Policy> make_policy(const Settings& settings, int nonlinear_rows) {
  switch (settings.algorithm) {
    case Algorithm::robinson: return std::make_unique<Robinson>();
    case Algorithm::minos: return std::make_unique<Minos>(nonlinear_rows);
    case Algorithm::bcl: return std::make_unique<Stabilized>(settings, 0.0);
    case Algorithm::slcl: break;
  }
  return std::make_unique<Stabilized>(settings, settings.initial_sigma);
}

}  // namespace slcl
