// What a solve reports. Everything but the errors, rho and sigma is in the user's units.
#pragma once

#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "slcl/export.hpp"

namespace slcl {

enum class Status {
  optimal,             ///< The point and multipliers pass the test of `tol` and `constr_viol_tol`.
  nearly_optimal,      ///< Progress or time ran out where only `acceptable_tol` is met, or noise allows no more.
  no_multipliers,      ///< The iterates converged to a feasible point while the multipliers grew without limit.
  infeasible,          ///< The bounds and linear rows exclude each other: no feasible point exists.
  locally_infeasible,  ///< The violation has a positive local minimum here, and no run found a feasible point.
  unbounded,           ///< The objective improves without limit at feasible points.
  iteration_limit,
  time_limit,
  interrupted,       ///< By the callback or by Solver::interrupt().
  stalled,           ///< No further progress, short of a solution.
  evaluation_error,  ///< A function or derivative is undefined wherever the solver could go.
  invalid_problem,   ///< Sizes, bounds or structure are faulty, or a method is missing; the message says which.
  out_of_memory,
};

/// The enumerator's name.
SLCL_API std::string_view to_string(Status status);

/// The relative errors in the first-order conditions; docs/statuses.md defines them.
struct KktError {
  double infeasibility = std::numeric_limits<double>::infinity();
  double stationarity = std::numeric_limits<double>::infinity();
  double complementarity = std::numeric_limits<double>::infinity();
};

struct Counts {
  long majors = 0;
  long minors = 0;  ///< Points that a subsolver moved to; `max_iter` limits these.
  long f = 0;       ///< Calls of eval_f(), those for finite differences included; likewise the rest.
  long gradient = 0;
  long g = 0;
  long jacobian = 0;
  long hessian = 0;
};

/// Wall-clock seconds. The total leaves out the loading of subsolvers, and the compiling of formulas.
struct Times {
  double total = 0.0;
  double evaluation = 0.0;
  double factorization = 0.0;
};

/// A row or variable to blame for an infeasible or unbounded model.
struct Culprit {
  enum class Kind { violated_row, conflicting_row, lower_bound, upper_bound, runaway_variable };

  Kind kind = Kind::violated_row;
  int index = 0;  ///< Zero-based.
  std::string name;
  /// A violated row's violation, the rate at which a conflicting row or bound holds it up, or a runaway's value.
  double amount = 0.0;
};

/// With s = 1 to minimize and -1 to maximize: s grad f + J' lambda - z_lower + z_upper = 0, and z >= 0.
/// Short of a solution, x is as a rule the best point reached; docs/statuses.md gives it for each status. The other
/// fields belong to x. After invalid_problem and out_of_memory the vectors are empty.
struct Result {
  Status status = Status::invalid_problem;
  std::string message;
  std::string subsolver;  ///< The one that found x.
  double objective = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> x;
  std::vector<double> g;
  std::vector<double> lambda;
  std::vector<double> z_lower;
  std::vector<double> z_upper;
  KktError error;
  std::vector<Culprit> culprits;  ///< Violated rows first, and within a kind the worst first.
  Counts counts;
  Times times;
};

/// The state after an iteration. The spans are valid during the callback only.
struct Iteration {
  enum class Kind {
    start,
    early_exit,   ///< A major that ended on a step which the filter accepted.
    accepted,     ///< A major whose subproblem's solution was accepted.
    rejected,     ///< A major that kept its point and raised rho.
    restoration,  ///< A major that only reduced the violation.
    minor,        ///< A point on the way through a subproblem.
  };

  Kind kind = Kind::start;
  Counts counts{};
  double objective = 0.0;
  KktError error{};
  double step = 0.0;  ///< The largest change of a variable since the previous iteration.
  double rho = 0.0;
  double sigma = 0.0;
  std::span<const double> x{};
  std::span<const double> g{};
  std::span<const double> lambda{};
  std::span<const double> z_lower{};
  std::span<const double> z_upper{};
};

}  // namespace slcl
