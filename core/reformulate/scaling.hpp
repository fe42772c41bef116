#pragma once

#include <vector>

#include "reformulate/reformulation.hpp"
#include "slcl/subproblem.hpp"

namespace slcl {

/// A problem in other units and from other origins, whose multipliers are those of f - y'g. The units are powers of
/// two, so they round nothing. A point on a scaled bound lies exactly on the outer one. Arguments may be the same
/// vector.
class Scaling final : public Reformulation {
 public:
  Scaling(const Reformulation& outer, double objective_unit, std::vector<double> origins, std::vector<double> x_units,
          std::vector<double> row_units);

  [[nodiscard]] double objective_factor() const { return objective_factor_; }
  [[nodiscard]] ConstVector x_units() const { return x_units_; }
  [[nodiscard]] ConstVector row_factors() const { return row_factors_; }

  void carry_in_point(ConstVector outer, Vector inner) override;
  void carry_in_multipliers(ConstVector outer, Vector inner) override;
  /// Moves the point within the bounds too.
  void restore_point(ConstVector inner, Vector outer) override;
  void restore_multipliers(ConstVector inner, Vector outer) override;

  void carry_in_jacobian(const Pattern& pattern, Vector entries) const;
  void carry_in_hessian(const Pattern& pattern, Vector entries) const;

 private:
  double objective_factor_;
  const Bounds& outer_bounds_;
  std::vector<double> origins_;
  std::vector<double> x_units_;
  std::vector<double> row_factors_;
  bool scales_variables_;
};

}  // namespace slcl
