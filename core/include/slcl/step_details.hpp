// What a subsolver may tell the log about its steps. It is optional, and has no effect on the solve.
#pragma once

#include "slcl/export.hpp"
#include "slcl/subproblem.hpp"

namespace slcl {

/// A field that is left at 0 does not apply, and the log shows a dash.
struct StepDetails {
  double length = 0.0;          ///< As a share of the step that the method's model proposed.
  int trials = 0;               ///< The points tried, the accepted one included.
  double regularization = 0.0;  ///< What was added to the Hessian's diagonal.
  double barrier_parameter = 0.0;
};

/// Describes the step to the point that Supervisor::should_stop() sees next, or that Subsolver::step() returns.
SLCL_API void report_step(const Subproblem& problem, const StepDetails& details);

}  // namespace slcl
