#include "solve/restart_plan.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {

std::optional<Restart> RestartPlan::next(Status status, const Progress& progress, ConstVector user_start) {
  if (status == Status::locally_infeasible) ++infeasible_runs_;
  const bool has_converged = progress.doubtful().exists();  // Another run can only confirm that, or find multipliers.
  const int most_restarts = has_converged ? (is_small_ ? 3 : 1) : (is_small_ ? 7 : 3);
  if (++restarts_ > most_restarts || infeasible_runs_ >= (is_small_ ? 6 : 2)) return std::nullopt;

  // On a large model the second best subsolver can be far slower, which a mere confirmation does not justify.
  const bool only_confirms = !is_small_ && (has_converged || status == Status::locally_infeasible);
  Restart restart{only_confirms ? 0 : restarts_ % std::min(2, candidates_), user_start};
  if (restarts_ == 1) {
    const bool is_nearly_feasible = progress.latest().point.error.infeasibility < 1e-3;
    restart.centre = (is_nearly_feasible || !progress.best().exists() ? progress.latest() : progress.best()).point.x;
    restart.radius = status == Status::stalled ? 0.0 : 1e-2;  // Off a saddle of the violation, or an undefined spot.
  } else if (restarts_ > 2 || infeasible_runs_ > 0) {
    restart.radius = 0.01 * std::pow(3.0, restarts_);
  }
  restart.early_exits = restarts_ % 3 != 2;
  return restart;
}

// Budgets double, so that a slow but steady solve ends in the end; but not in runs that only test an infeasibility.
long RestartPlan::budget(int model_size, bool has_hessian) const {
  return (has_hessian ? 500L + model_size : 2000L + 20L * model_size) << (infeasible_runs_ > 0 ? 0 : restarts_);
}

}  // namespace slcl
