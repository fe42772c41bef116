#pragma once

#include <vector>

#include "interior/stepper.hpp"
#include "rules/filter_entry.hpp"

namespace slcl::interior {

/// With a large rho, the rows' curvature makes the penalty refuse good Newton steps. Seen as in Algorithm NCL (Ma,
/// Judd, Orban and Saunders, 2018), the penalty is on a variable r = (y - u) / rho, for the dual weights u, and r = d
/// is a constraint. This is a filter (Fletcher and Leyffer, 2002) for that form of one subproblem.
class DepartureFilter {
 public:
  /// Starts on a subproblem.
  void reset();

  /// Starts a search from the stepper's iterate.
  void begin(const Subproblem& problem, const Stepper& stepper);

  /// Whether the stepper's trial, so far along its direction, is acceptable. `change` is that of the barrier function.
  /// If so, the iterate joins the filter. Never, for a state without dual weights.
  bool accepts(const Subproblem& problem, const Stepper& stepper, double length, double change);

 private:
  double mu_ = 0.0;
  double largest_violation_ = 0.0;
  double barrier_function_ = 0.0;  ///< At the iterate.
  FilterEntry iterate_;
  std::vector<FilterEntry> entries_;
};

}  // namespace slcl::interior
