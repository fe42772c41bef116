#include "current_iterate.hpp"

#include <algorithm>
#include <cmath>

namespace Ipopt {
namespace {

using slcl::ipopt::CurrentIterate;

/// The factors that turn slcl's values into the ones asked for.
class Units {
 public:
  Units(const CurrentIterate& current, bool scaled)
      : declared_(current.adapter.declaration()),
        is_scaled_(scaled),
        dual_(scaled ? std::abs(declared_.objective_factor) : current.adapter.sign()) {}

  [[nodiscard]] double variable(int j) const { return factor(declared_.x_factors, j); }
  [[nodiscard]] double row(int i) const { return factor(declared_.g_factors, i); }
  [[nodiscard]] double dual() const { return dual_; }

 private:
  [[nodiscard]] double factor(const std::vector<double>& factors, int k) const {
    return is_scaled_ && !factors.empty() ? factors[k] : 1.0;
  }

  const slcl::ipopt::Declaration& declared_;
  bool is_scaled_;
  double dual_;
};

/// Fills the array unless it is null. Returns false if its size is wrong.
template <class Entry>
bool fill(Number* array, Index size, slcl::ConstVector like, Entry entry) {
  if (array == nullptr) return true;
  if (size != std::ssize(like)) return false;
  for (Index k = 0; k < size; ++k) array[k] = entry(k);
  return true;
}

/// An absent bound contributes nothing.
double product(double multiplier, double distance) { return std::isfinite(distance) ? multiplier * distance : 0.0; }

}  // namespace

bool TNLP::get_curr_iterate(const IpoptData* ip_data, IpoptCalculatedQuantities* /*ip_cq*/, bool scaled, Index n,
                            Number* x, Number* z_L, Number* z_U, Index m, Number* g, Number* lambda) const {
  const auto* current = dynamic_cast<const CurrentIterate*>(ip_data);
  if (current == nullptr) return false;
  const slcl::Iteration& at = current->iteration;
  const Units units(*current, scaled);
  return fill(x, n, at.x, [&](int j) { return at.x[j] * units.variable(j); }) &&
         fill(z_L, n, at.z_lower, [&](int j) { return units.dual() * at.z_lower[j] / units.variable(j); }) &&
         fill(z_U, n, at.z_upper, [&](int j) { return units.dual() * at.z_upper[j] / units.variable(j); }) &&
         fill(g, m, at.g, [&](int i) { return at.g[i] * units.row(i); }) &&
         fill(lambda, m, at.lambda, [&](int i) { return units.dual() * at.lambda[i] / units.row(i); });
}

bool TNLP::get_curr_violations(const IpoptData* ip_data, IpoptCalculatedQuantities* /*ip_cq*/, bool scaled, Index n,
                               Number* x_L_violation, Number* x_U_violation, Number* compl_x_L, Number* compl_x_U,
                               Number* grad_lag_x, Index m, Number* nlp_constraint_violation, Number* compl_g) const {
  const auto* current = dynamic_cast<const CurrentIterate*>(ip_data);
  if (current == nullptr) return false;
  const slcl::Iteration& at = current->iteration;
  const slcl::ipopt::Declaration& bounds = current->adapter.declaration();
  const Units units(*current, scaled);

  const double sign = current->adapter.sign();
  std::vector<double> gradient(at.x.size());
  if (grad_lag_x != nullptr) {
    std::vector<double> lambda(at.lambda.begin(), at.lambda.end());
    for (double& multiplier : lambda) multiplier *= sign;
    if (!current->adapter.lagrangian_gradient(at.x, lambda, gradient)) return false;
  }
  const auto stationarity = [&](int j) {
    return units.dual() * (sign * gradient[j] - at.z_lower[j] + at.z_upper[j]) / units.variable(j);
  };
  const auto violation = [&](int i) {
    return units.row(i) * std::max({0.0, bounds.g_lower[i] - at.g[i], at.g[i] - bounds.g_upper[i]});
  };
  const auto row_complementarity = [&](int i) {
    return units.dual() * product(at.lambda[i], (at.lambda[i] > 0.0 ? bounds.g_upper[i] : bounds.g_lower[i]) - at.g[i]);
  };
  const auto none = [](int /*j*/) { return 0.0; };  // Iterates stay within the variable bounds.
  return fill(x_L_violation, n, at.x, none) && fill(x_U_violation, n, at.x, none) &&
         fill(compl_x_L, n, at.x,
              [&](int j) { return units.dual() * product(at.z_lower[j], at.x[j] - bounds.x_lower[j]); }) &&
         fill(compl_x_U, n, at.x,
              [&](int j) { return units.dual() * product(at.z_upper[j], bounds.x_upper[j] - at.x[j]); }) &&
         fill(grad_lag_x, n, at.x, stationarity) && fill(nlp_constraint_violation, m, at.g, violation) &&
         fill(compl_g, m, at.g, row_complementarity);
}

}  // namespace Ipopt
