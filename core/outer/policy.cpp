// In the symbols of Friedlander and Saunders (2005). With cbar the linearization of c at x_k,
// and d = c(x) - cbar(x) - v + w, a major iteration is:
//
//   Step 1. To within omega, minimize f(x) - y_k'd + (rho/2) |d|^2 + sigma sum(v + w)
//           subject to cbar(x) + v - w = 0, v, w >= 0, the linear rows and the bounds. This gives x* and y*.
//   Step 2. If |c(x*)| <= max(eta*, eta), move to (x*, y*), reset sigma and lower eta.
//   Step 3. Otherwise stay at (x_k, y_k), raise rho, lower sigma and reset eta.
#include "outer/policy.hpp"

#include <algorithm>
#include <cmath>

#include "options/heuristics.hpp"

namespace slcl {
namespace {

// The proof of convergence holds for any tau above 1, 0 < alpha < 1 and beta > 0. These are the customary values of
// augmented Lagrangian methods (Conn, Gould and Toint, 1991).
constexpr double sigma_max = 1e4;
constexpr double tau_rho = 10.0;
constexpr double tau_sigma = 10.0;
constexpr double alpha = 0.1;
constexpr double beta = 0.9;
constexpr double eta_0 = 1.0;

constexpr double elastic_use = 0.5;   // Of sigma. An elastic in use makes dy equal to sigma, but for omega.
constexpr double small_share = 1e-2;  // So that a tenfold change of rho leaves it small.
constexpr int most_reductions = 5;    // Of rho. Few runs raise it more often.

/// What automatic scaling makes of the paper's rules, which take slopes and multipliers to be about 1.
struct Units {
  double first_rho = 1.0;  ///< A factor on the option.
  double objective = 1.0;  ///< The rules are applied to the objective divided by this.
};

// Scaling leaves slopes of up to 100, for which a weak first penalty lets the objective lead the iterates astray. Many
// rows mostly come from a mesh or a network, where each holds a small share of a violation. Measured against 1, their
// multipliers would take many majors to grow, each of which shrinks eta.
Units units_for(const Settings& settings, int nonlinear_rows, double slope) {
  constexpr double typical_slope = 10.0;
  constexpr double largest_slope = 100.0;
  constexpr double few_rows = 10.0;
  if (settings.nlp_scaling_method == ScalingMethod::none) return {};
  const double objective = std::clamp(nonlinear_rows / few_rows, 1.0, largest_slope);
  return {.first_rho = std::max(typical_slope, objective * slope / typical_slope), .objective = objective};
}

/// sLCL and, with sigma = 0 throughout, the bound-constrained Lagrangian method.
class Stabilized final : public Policy {
 public:
  Stabilized(const Settings& settings, double sigma_0, const Units& units)
      : Policy({.rho = units.first_rho * settings.initial_rho, .sigma = sigma_0, .eta = eta_0}),
        unit_(units.objective),
        rho_0_(p_.rho),
        eta_star_(settings.constr_viol_tol),
        is_bcl_(sigma_0 == 0.0),
        reductions_left_(is_bcl_ ? 0 : most_reductions) {}

  double update(const MajorOutcome& outcome) override {
    auto& [rho, sigma, eta, relaxation, minor_limit] = p_;
    if (outcome.c <= std::max(eta_star_, eta)) {  // Step 2.
      lower_rho(outcome);
      sigma = is_bcl_ ? 0.0 : unit_ * std::min(1.0 + outcome.dy / unit_, sigma_max) / (1.0 + rho / unit_);
      eta = eta / (1.0 + std::pow(rho / unit_, beta));
      return 1.0;
    }
    rho = tau_rho * rho;  // Step 3.
    sigma = sigma / tau_sigma;
    eta = eta_0 / (1.0 + std::pow(rho / unit_, alpha));
    return 0.0;
  }

 private:
  /// Lowering rho finitely often leaves the proof of convergence intact.
  void lower_rho(const MajorOutcome& outcome) {
    if (reductions_left_ == 0 || !is_rho_needless(outcome) || !uses("lower_rho")) return;
    p_.rho /= tau_rho;
    --reductions_left_;
  }

  /// Once the elastics vanish and the iterates settle well inside eta, a large rho only makes subproblems hard. While
  /// the elastics are in use, y moves by rho c + sigma a major, and where c has vanished, rho only holds sigma down.
  [[nodiscard]] bool is_rho_needless(const MajorOutcome& outcome) const {
    const bool uses_elastics = outcome.dy > elastic_use * p_.sigma;
    if (uses_elastics) return outcome.c <= eta_star_ && p_.rho * outcome.c < small_share * p_.sigma;
    return p_.rho > rho_0_ && outcome.c < small_share * p_.eta && outcome.y_step < small_share;
  }

  double unit_;
  double rho_0_;
  double eta_star_;
  bool is_bcl_;
  int reductions_left_;
};

/// The linearly constrained Lagrangian method of Robinson (1972).
class Robinson final : public Policy {
 public:
  Robinson() : Policy({.rho = 0.0, .sigma = infinity}) {}

  double update(const MajorOutcome& /*outcome*/) override { return 1.0; }
};

class Minos final : public Policy {
 public:
  explicit Minos(int nonlinear_rows)
      : Policy({.rho = penalty / nonlinear_rows, .sigma = infinity, .minor_limit = most_minors}),
        least_rho_(least_rho_share * p_.rho) {}

  double update(const MajorOutcome& outcome) override {
    stage_ = 0;
    p_.relaxation = 0.0;
    if (std::max(outcome.c, outcome.y_step) < radius_of_convergence) p_.rho = std::max(p_.rho / tau_rho, least_rho_);
    return damping / std::max({damping, outcome.x_step, outcome.y_step});
  }

  bool relax() override {
    p_.relaxation = 1.0 - std::ldexp(1.0, -++stage_);
    return stage_ <= most_stages;
  }

 private:
  // The rules and values of MINOS (Murtagh and Saunders, 1982), so that the comparison is with that method.
  static constexpr double penalty = 100.0;
  static constexpr long most_minors = 40;
  static constexpr int most_stages = 5;
  static constexpr double radius_of_convergence = 1e-2;
  static constexpr double damping = 2.0;

  static constexpr double least_rho_share = 1e-4;  // All but Robinson's method, yet rho stays positive.

  double least_rho_;
  int stage_ = 0;
};

}  // namespace

std::unique_ptr<Policy> make_policy(const Settings& settings, int nonlinear_rows, double slope) {
  const Units units = units_for(settings, nonlinear_rows, slope);
  switch (settings.algorithm) {
    case Algorithm::robinson: return std::make_unique<Robinson>();
    case Algorithm::minos: return std::make_unique<Minos>(nonlinear_rows);
    case Algorithm::bcl: return std::make_unique<Stabilized>(settings, 0.0, units);
    case Algorithm::slcl: break;
  }
  return std::make_unique<Stabilized>(settings, settings.initial_sigma, units);
}

}  // namespace slcl
