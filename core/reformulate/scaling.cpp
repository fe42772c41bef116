#include "reformulate/scaling.hpp"

#include <algorithm>
#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {

Scaling::Scaling(const Reformulation& outer, double objective_unit, std::vector<double> origins,
                 std::vector<double> x_units, std::vector<double> row_units)
    : objective_factor_(1.0 / objective_unit),
      outer_bounds_(outer.x_bounds()),
      origins_(std::move(origins)),
      x_units_(std::move(x_units)),
      row_factors_(std::move(row_units)),
      scales_variables_(std::ranges::count(x_units_, 1.0) < length(x_units_)) {
  for (double& factor : row_factors_) factor = 1.0 / factor;
  x_bounds_ = outer.x_bounds();
  row_bounds_ = outer.row_bounds();
  for (std::vector<double>* bounds : {&x_bounds_.lower, &x_bounds_.upper}) carry_in_point(*bounds, *bounds);
  for (std::vector<double>* bounds : {&row_bounds_.lower, &row_bounds_.upper}) multiply_entries(row_factors_, *bounds);
}

void Scaling::carry_in_point(ConstVector outer, Vector inner) {
  for (int j = 0; j < variables(); ++j) inner[j] = (outer[j] - origins_[j]) / x_units_[j];
}

void Scaling::carry_in_multipliers(ConstVector outer, Vector inner) {
  for (int i = 0; i < rows(); ++i) inner[i] = -outer[i] * objective_factor_ / row_factors_[i];
}

void Scaling::restore_point(ConstVector inner, Vector outer) {
  for (int j = 0; j < variables(); ++j) {
    const double lower = outer_bounds_.lower[j];
    const double upper = outer_bounds_.upper[j];
    const double inside = std::clamp(origins_[j] + x_units_[j] * inner[j], lower, upper);
    outer[j] = inner[j] <= x_bounds_.lower[j] ? lower : inner[j] >= x_bounds_.upper[j] ? upper : inside;
  }
}

void Scaling::restore_multipliers(ConstVector inner, Vector outer) {
  const double unit = 1.0 / objective_factor_;
  for (int i = 0; i < length(inner); ++i) outer[i] = -inner[i] * row_factors_[i] * unit;
}

void Scaling::carry_in_jacobian(const Pattern& pattern, Vector entries) const {
  for (int i = 0; i < rows(); ++i) {
    if (row_factors_[i] == 1.0 && !scales_variables_) continue;
    for (int k = pattern.start[i]; k < pattern.start[i + 1]; ++k) {
      entries[k] *= row_factors_[i] * x_units_[pattern.column[k]];
    }
  }
}

void Scaling::carry_in_hessian(const Pattern& pattern, Vector entries) const {
  for (int j = 0; scales_variables_ && j < variables(); ++j) {
    for (int k = pattern.start[j]; k < pattern.start[j + 1]; ++k) {
      entries[k] *= x_units_[j] * x_units_[pattern.column[k]];
    }
  }
}

}  // namespace slcl
