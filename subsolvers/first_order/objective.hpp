// The subproblem's objective at points of its standard form. The functions return false where it is undefined.
#pragma once

#include <vector>

#include "first_order/standard_form.hpp"

namespace slcl::first_order {

struct StandardPoint {
  std::vector<double> w;
  double value = 0.0;            ///< M, without the elastics' penalty.
  std::vector<double> gradient;  ///< Of M, with respect to w.
};

[[nodiscard]] bool evaluate_value(const StandardForm& form, StandardPoint& point);
[[nodiscard]] bool evaluate_gradient(const StandardForm& form, StandardPoint& point);

[[nodiscard]] inline bool evaluate(const StandardForm& form, StandardPoint& point) {
  return evaluate_value(form, point) && evaluate_gradient(form, point);
}

/// Gives the elastics, and their rows' slacks, the values that are best for x. These rows then hold, unless sigma is
/// infinite. Evaluates the point.
[[nodiscard]] bool settle_elastics(const StandardForm& form, StandardPoint& point);

/// M + sigma |e|_1.
double penalized_value(const StandardForm& form, const StandardPoint& point);

bool has_run_away(const StandardForm& form, const StandardPoint& point);

}  // namespace slcl::first_order
