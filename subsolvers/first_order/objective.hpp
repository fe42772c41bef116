// The subproblem's objective at points of its standard form. The functions return false where it is undefined.
#pragma once

#include <vector>

#include "first_order/standard_form.hpp"

namespace slcl::first_order {

struct Point {
  std::vector<double> w;
  double value = 0.0;            ///< M, without the elastics' penalty.
  std::vector<double> gradient;  ///< Of M, with respect to w.
};

[[nodiscard]] bool evaluate_value(const StandardForm& form, Point& point);
[[nodiscard]] bool evaluate_gradient(const StandardForm& form, Point& point);

[[nodiscard]] inline bool evaluate(const StandardForm& form, Point& point) {
  return evaluate_value(form, point) && evaluate_gradient(form, point);
}

/// Gives the elastics, and their rows' slacks, the values that are best for x. These rows then hold, unless sigma is
/// infinite. Evaluates the point.
[[nodiscard]] bool settle_elastics(const StandardForm& form, Point& point);

/// M + sigma |e|_1.
double penalized_value(const StandardForm& form, const Point& point);

bool has_run_away(const StandardForm& form, const Point& point);

}  // namespace slcl::first_order
