#pragma once

#include "first_order/objective.hpp"
#include "slcl/subsolver.hpp"

namespace slcl::first_order {

struct Ray {
  ConstVector direction;
  double slope = 0.0;          ///< Of M and the elastics' penalty together. Negative.
  double penalty_slope = 0.0;  ///< Of the penalty, which is taken to be linear along the ray.
  double longest_step = 1.0;
};

/// Seeks a step that meets Wolfe's conditions, or the longest step. Where changes of the objective are lost in
/// rounding it goes by slopes alone.
class LineSearch {
 public:
  /// Returns the step and writes its point, evaluated, or returns 0.
  double search(const StandardForm& form, const StandardPoint& from, const Ray& ray, StandardPoint& to);

  /// Why the last search returned 0.
  [[nodiscard]] Outcome failure() const { return met_only_undefined_ ? Outcome::undefined : Outcome::stalled; }

  /// A change of the objective from this value that rounding may account for.
  [[nodiscard]] double noise(double value) const;

 private:
  StandardPoint trial_;
  double largest_value_ = 0.0;
  bool met_only_undefined_ = false;
};

/// The longest step worth trying first: a model says little of points much farther off than x is large.
double trusted_step(const StandardForm& form, ConstVector w, ConstVector direction);

/// Offers the supervisor `end`, and then points on the chord back to the origin. Leaves the accepted point in `end` and
/// returns its share of the chord, or returns 0. Overwrites `chord`.
double offer_points(const StandardForm& form, ConstVector origin, Vector end, std::vector<double>& chord);

}  // namespace slcl::first_order
