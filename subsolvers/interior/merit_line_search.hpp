#pragma once

#include <vector>

#include "interior/departure_filter.hpp"

namespace slcl::interior {

/// Backtracks along the stepper's direction to the first point that lowers the merit function: the barrier Lagrangian
/// at the new multipliers, plus a penalty on the residual of the rows.
class MeritLineSearch {
 public:
  /// Returns whether there is such a point; the stepper has then moved to it.
  bool search(const Subproblem& problem, Stepper& stepper, DepartureFilter& filter);

 private:
  /// The merit function's slope along the direction. The rows are linear, so their terms keep their slope all the way.
  struct MeritSlope {
    double objective = 0.0;  ///< With the barrier.
    double multipliers = 0.0;
    double penalty = 0.0;

    [[nodiscard]] double lagrangian() const { return objective + multipliers; }
    [[nodiscard]] double merit() const { return lagrangian() + penalty; }
    [[nodiscard]] double of_rows() const { return multipliers + penalty; }
  };

  void measure_slope(const Subproblem& problem, const Stepper& stepper);
  double barrier_change_at(const Subproblem& problem, Stepper& stepper, double length);
  bool correct(const Subproblem& problem, Stepper& stepper, double length, double change);
  void accept(const Subproblem& problem, Stepper& stepper, double length, double longest) const;

  MeritSlope slope_;
  int trials_ = 0;
  std::vector<double> departure_;
};

}  // namespace slcl::interior
