#include "search/restart_plan.hpp"

#include <algorithm>
#include <cmath>

namespace slcl {
namespace {

constexpr int largest_small_model = 500;  // In variables and rows. A run on it takes well under a second.

// Relative to the variables. The least radius gets off a saddle of the violation or an undefined spot, and the growth
// reaches the variables' own sizes by the fifth restart.
constexpr double least_radius = 1e-2;
constexpr double radius_growth = 3.0;

constexpr int subsolvers_in_turn = 2;

int halved_if(bool condition, int count) { return condition && count > 1 ? count / 2 : count; }

}  // namespace

RestartPlan::RestartPlan(int model_size, int max_restarts)
    : is_small_(model_size <= largest_small_model), max_restarts_(halved_if(!is_small_, max_restarts)) {}

std::optional<Restart> RestartPlan::next(Ending ending, const Judge& judge, ConstVector user_start) {
  has_conflict_ |= is_infeasible(ending);
  const Archive& archive = judge.archive();
  const bool has_converged =
      archive.fritz_john().has_value();  // Another run can only confirm that, or find multipliers.
  if (restarts_ >= halved_if(has_converged, max_restarts_)) return std::nullopt;
  ++restarts_;

  // On a large model the second best subsolver can be far slower, which a mere confirmation does not justify.
  const bool only_confirms = !is_small_ && (has_converged || is_infeasible(ending));
  Restart restart{only_confirms ? 0 : restarts_ % subsolvers_in_turn, user_start};
  if (restarts_ == 1) {
    const bool is_nearly_feasible = judge.latest().point.error.infeasibility < near_solution;
    restart.centre = (is_nearly_feasible || !archive.best() ? judge.latest() : *archive.best()).point.x;
    restart.radius = ending == Ending::no_progress ? 0.0 : least_radius;
  } else if (restarts_ > subsolvers_in_turn || has_conflict_) {
    restart.radius = least_radius * std::pow(radius_growth, restarts_);
  }
  return restart;
}

}  // namespace slcl
