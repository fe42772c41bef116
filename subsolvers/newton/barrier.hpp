#pragma once

#include <vector>

#include "slcl/nlp.hpp"

namespace slcl {

/// Moves a value at least `push`, relative to the bounds' size and distance, inside them.
double pushed_inside(double value, double lower, double upper, double push);

/// The finite bounds on a vector, each with its gap and its multiplier z: all that the logarithmic barrier involves.
class Barrier {
 public:
  struct StepLimits {
    double primal = 1.0;
    double dual = 1.0;
  };

  void clear();

  /// Adds the finite ones of an entry's bounds, unless they are equal.
  void add(int index, double lower, double upper);

  /// Drops the bounds from the given count on.
  void truncate(int count);

  [[nodiscard]] int size() const { return static_cast<int>(bounds_.size()); }

  /// Takes the gaps from a point strictly inside, and `choose(index, sign, gap, old z)` as each multiplier.
  template <class Choose>
  void restart(ConstVector point, int first, Choose choose) {
    for (Bound& bound : std::span(bounds_).subspan(first)) {
      bound.gap = gap_at(bound, point[bound.index], bound.gap);
      bound.z = choose(bound.index, bound.sign, bound.gap, bound.z);
    }
  }

  [[nodiscard]] double mean_complementarity() const;
  [[nodiscard]] double mean_multiplier() const;

  /// The largest distance of a product of gap and multiplier from mu.
  [[nodiscard]] double centrality_error(double mu) const;

  /// Adds z / gap to the diagonal.
  void add_curvature(Vector diagonal) const;

  /// Adds the bounds' term in the gradient of the Lagrangian.
  void add_multipliers(Vector gradient) const;

  /// Sets what each product of gap and multiplier is to become, and adds the matching barrier's gradient. With
  /// `corrected`, the targets allow for the second-order error of the last step.
  void aim(double mu, bool corrected, Vector gradient);

  /// Completes a step with the changes of gaps and multipliers. The limits leave each `1 - fraction` of itself.
  StepLimits follow(ConstVector step, double fraction);

  [[nodiscard]] double mean_complementarity_after(const StepLimits& lengths) const;

  /// The barrier function at a point a given length along the step, and its slope at length 0.
  [[nodiscard]] double value(ConstVector point, double length) const;
  [[nodiscard]] double slope() const;

  /// Moves to a point that lies the primal length along the step.
  void advance(ConstVector point, const StepLimits& lengths, double mu);

 private:
  struct Bound {
    int index;
    bool is_alone;  ///< The entry has no bound on its other side.
    double sign;    ///< 1 for a lower bound.
    double value;
    double gap = 0.0;
    double z = 0.0;
    double target = 0.0;
    double gap_change = 0.0;
    double z_change = 0.0;
  };

  static double gap_at(const Bound& bound, double entry, double expected);

  std::vector<Bound> bounds_;
};

}  // namespace slcl
