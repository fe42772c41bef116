#include "slcl/subproblem.hpp"

#include "linalg/vectors.hpp"

namespace slcl {

double objective_value(const Subproblem& problem, const Oracle::Values& values, ConstVector elastic) {
  double added = 0.0;
  for (int i = 0; i < problem.elastic_rows; ++i) {
    const double d = values.departure[i] - elastic[i];
    added += d * (0.5 * problem.rho * d - problem.y[i]);
    if (elastic[i] != 0.0) added += problem.sigma * std::abs(elastic[i]);
  }
  return values.f + added;
}

void objective_gradient(const Subproblem& problem, const Oracle::Values& values, const Oracle::Slopes& slopes,
                        ConstVector elastic, Vector gradient, Vector weights) {
  for (int i = 0; i < problem.elastic_rows; ++i) {
    weights[i] = problem.y[i] - problem.rho * (values.departure[i] - elastic[i]);
  }
  std::ranges::copy(slopes.gradient, gradient.begin());
  add_transposed(problem.row_pattern, slopes.departure_jacobian, -1.0, weights.first(problem.elastic_rows), gradient);
}

void row_values(const Subproblem& problem, ConstVector x, Vector rows) {
  const Pattern& pattern = problem.row_pattern;
  for (int i = 0; i < problem.rows(); ++i) {
    double change = 0.0;
    for (int k = pattern.start[i]; k < pattern.start[i + 1]; ++k) {
      change += problem.row_entries[k] * (x[pattern.column[k]] - problem.origin[pattern.column[k]]);
    }
    rows[i] = problem.row_at_origin[i] + change;
  }
}

}  // namespace slcl
