#pragma once

#include "slcl/result.hpp"

namespace slcl {

/// How one run of the outer loop ended. The user's Status is decided only once the last run has.
enum class Ending {
  solved,                ///< The latest point meets the first-order conditions.
  unbounded,             ///< The objective ran away at feasible points.
  outgrown,              ///< The objective or a variable has left the range that its size allows.
  linear_conflict,       ///< The subsolver could not meet the linear rows, which remains to be confirmed.
  least_violation,       ///< The latest point is infeasible, and stationary for the violation.
  violation_stalls,      ///< It is infeasible and about stationary, and the violation no longer falls.
  undefined_hessian,     ///< At one iterate after another.
  slow_without_hessian,  ///< Quasi-Newton steps are slow, and a Hessian can be had from differences.
  undefined,             ///< The model could not be evaluated wherever the run could go.
  factorization_failed,  ///< In a library, which another run would call again.
  zigzag,                ///< The iterates are caught on a kink.
  no_progress,           ///< The run gave up, or has had its share of minors, with no finding about the model.
  iteration_limit,
  time_limit,
  interrupted,
};

/// Whether it ends the whole solve, by the user's wish.
constexpr bool is_limit(Ending ending) {
  return ending == Ending::iteration_limit || ending == Ending::time_limit || ending == Ending::interrupted;
}

constexpr bool is_infeasible(Ending ending) {
  return ending == Ending::least_violation || ending == Ending::violation_stalls;
}

}  // namespace slcl
