#include "solve/restart_plan.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {

std::optional<Restart> RestartPlan::next(Ending ending, const Progress& progress, ConstVector user_start) {
  if (ending == Ending::least_violation) ++infeasible_runs_;
  const bool has_converged =
      progress.archive().doubtful().has_value();  // Another run can only confirm that, or find multipliers.
  const int most_restarts = has_converged ? (is_small_ ? 3 : 1) : (is_small_ ? 7 : 3);
  if (++restarts_ > most_restarts || infeasible_runs_ >= (is_small_ ? 6 : 2)) return std::nullopt;

  // On a large model the second best subsolver can be far slower, which a mere confirmation does not justify.
  const bool only_confirms = !is_small_ && (has_converged || ending == Ending::least_violation);
  Restart restart{only_confirms ? 0 : restarts_ % std::min(2, candidates_), user_start};
  if (restarts_ == 1) {
    const bool is_nearly_feasible = progress.latest().point.error.infeasibility < 1e-3;
    restart.centre =
        (is_nearly_feasible || !progress.archive().best() ? progress.latest() : *progress.archive().best()).point.x;
    restart.radius = is_inconclusive(ending) ? 0.0 : 1e-2;  // Off a saddle of the violation, or an undefined spot.
  } else if (restarts_ > 2 || infeasible_runs_ > 0) {
    restart.radius = 0.01 * std::pow(3.0, restarts_);
  }
  restart.pace = restarts_ % 3 == 2 ? Pace::textbook : Pace::early_exits;
  return restart;
}

// Budgets double, so that a slow but steady solve ends in the end; but not in runs that only test an infeasibility.
long RestartPlan::budget(int model_size, bool has_hessian) const {
  return (has_hessian ? 500L + model_size : 2000L + 20L * model_size) << (infeasible_runs_ > 0 ? 0 : restarts_);
}

}  // namespace slcl
