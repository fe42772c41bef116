#include "sqp/working_set.hpp"

#include <algorithm>
#include <cmath>

namespace slcl::sqp {

void WorkingSet::adopt(const first_order::StandardForm& form, ConstVector w, int step_size) {
  form_ = &form;
  w_ = w;
  if (is_active_.empty()) {
    is_active_.resize(form.size());
    at_upper_.resize(form.size());
    z_.resize(form.size());
    for (int k = 0; k < form.size(); ++k) {
      at_upper_[k] = w[k] == form.upper(k);
      is_active_[k] = at_upper_[k] || w[k] == form.lower(k) || form.is_elastic(k);
    }
  }
  // An elastic that was barely in use may have absorbed no more than rounding between rows that repeat each other.
  constexpr double barely = 1e3;  // In feasibility tolerances.
  for (int k = form.elastic(0); k < std::min(form.size(), static_cast<int>(p_.size())); ++k) {
    if (w[k] == 0.0 && std::abs(p_[k]) < barely * form.problem().feasibility_tolerance) is_active_[k] = true;
  }
  p_.assign(step_size, 0.0);
  is_tolerated_.assign(form.size(), false);
  for (int k = 0; k < form.size(); ++k) {
    const double bound = at_upper_[k] ? form.upper(k) : form.lower(k);
    const bool can_be_active = form.is_elastic(k) ? form.problem().sigma > 0.0 : std::isfinite(bound);
    if (form.is_fixed(k) || (is_active_[k] && can_be_active)) {
      activate(k);
      z_[k] = 0.0;
    } else {
      release(k);
    }
  }
}

double WorkingSet::excess(int k) const {
  if (!is_active_[k]) return 0.0;
  const auto [least, most] = multiplier_range(k);
  return std::max(least - z_[k], z_[k] - most);
}

double WorkingSet::tolerance(int k) const { return form_->bound_tolerance(std::abs(w_[k]) + std::abs(p_[k])); }

std::optional<int> WorkingSet::most_violated() const {
  std::optional<int> worst;
  double largest = 0.0;
  for (int k = 0; k < form_->size(); ++k) {
    if (is_active_[k]) continue;
    const double amount = violation(k);
    if (amount > largest && amount > tolerance(k) && !is_tolerated_[k]) {
      worst = k;
      largest = amount;
    }
  }
  return worst;
}

void WorkingSet::activate(int k) {
  is_active_[k] = true;
  p_[k] = at_upper_[k] ? step_range(k).most : step_range(k).least;
}

void WorkingSet::release(int k) {
  is_active_[k] = false;
  z_[k] = form_->is_elastic(k) ? std::copysign(form_->problem().sigma, z_[k]) : 0.0;
}

void WorkingSet::advance(double step, ConstVector change) {
  for (int k = 0; k < std::ssize(p_); ++k) (k < form_->size() && is_active_[k] ? z_[k] : p_[k]) -= step * change[k];
}

void WorkingSet::clip_multipliers() {
  for (int k = 0; k < form_->size(); ++k) {
    if (is_active_[k]) z_[k] = std::clamp(z_[k], multiplier_range(k).least, multiplier_range(k).most);
  }
}

}  // namespace slcl::sqp
