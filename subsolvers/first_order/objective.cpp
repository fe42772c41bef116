#include "first_order/objective.hpp"

#include <algorithm>
#include <cmath>

#include "first_order/vectors.hpp"
#include "rules/runaway.hpp"

namespace slcl::first_order {

bool evaluate_value(const StandardForm& form, StandardPoint& point) {
  Subproblem smooth = form.problem();
  smooth.sigma = 0.0;
  const auto values = smooth.oracle->values(form.x_of(point.w));
  if (!values) return false;
  point.value = objective_value(smooth, *values, form.elastics_of(point.w));
  return std::isfinite(point.value);
}

bool evaluate_gradient(const StandardForm& form, StandardPoint& point) {
  const Subproblem& problem = form.problem();
  const auto values = problem.oracle->values(form.x_of(point.w));
  const auto slopes = values ? problem.oracle->slopes(form.x_of(point.w)) : std::nullopt;
  if (!values || !slopes) return false;
  point.gradient.resize(form.size());
  const Vector gradient = point.gradient;
  objective_gradient(problem, *values, *slopes, form.elastics_of(point.w), gradient.first(form.variables()),
                     gradient.last(form.elastics()));
  return is_finite(gradient);
}

bool settle_elastics(const StandardForm& form, StandardPoint& point) {
  const Subproblem& problem = form.problem();
  if (form.elastics() > 0 && std::isfinite(problem.sigma)) {
    const auto values = problem.oracle->values(form.x_of(point.w));
    if (!values) return false;
    for (int i = 0; i < form.elastics(); ++i) {
      double row = problem.row_at_origin[i];
      form.visit_row(i, problem.row_entries, [&](int j, double a) { row += a * (point.w[j] - problem.origin[j]); });
      const double pull = problem.rho * values->departure[i] - problem.y[i];
      const double wish = std::copysign(std::max(std::abs(pull) - problem.sigma, 0.0), pull) / problem.rho;
      const double slack = std::clamp(row + wish, problem.row_lower[i], problem.row_upper[i]);
      const bool is_rounding =
          std::abs(slack - row) <= negligible_share * problem.feasibility_tolerance && problem.sigma > 0.0;
      point.w[form.slack(i)] = slack;
      point.w[form.elastic(i)] = is_rounding ? 0.0 : slack - row;
    }
  }
  return evaluate(form, point);
}

double penalized_value(const StandardForm& form, const StandardPoint& point) {
  double value = point.value;
  for (const double e : form.elastics_of(point.w)) value += e == 0.0 ? 0.0 : form.problem().sigma * std::abs(e);
  return value;
}

bool has_run_away(const StandardForm& form, const StandardPoint& point) {
  return is_runaway(point.value, form.x_of(point.w));
}

}  // namespace slcl::first_order
