#include "interior/interior.hpp"

#include <utility>

#include "interior/evaluation.hpp"
#include "interior/start.hpp"
#include "linalg/vectors.hpp"
#include "rules/runaway.hpp"
#include "rules/stall_counter.hpp"

namespace slcl::interior {
namespace {

constexpr int most_idle_steps = 4;         // In a row. By then every retreat to a plainer direction has been tried.
constexpr double far_row_rounding = 1e-9;  // Relative to x. So far out, rows that hold to it count as met.

Elastics elastics_for(const Subproblem& problem) {
  if (problem.elastic_rows == 0 || problem.sigma == infinity) return Elastics::absent;
  return problem.sigma == 0.0 ? Elastics::free : Elastics::bounded;
}

Outcome without_direction(const Subproblem& problem) {
  return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::undefined;
}

bool runs_away(const State& state, const Errors& errors) {
  return is_runaway(state.objective, state.x()) && errors.primal <= far_row_rounding * max_norm(state.x());
}

// A large rho magnifies the rounding of the rows. Newton's steps then stay about this short, and the error level.
bool is_penalty_noise(const Stepper& stepper, double last_error) {
  constexpr double noisy_step = 1e-9;
  const State& state = stepper.state();
  const double step = max_norm(ConstVector(stepper.direction().primal).first(state.n));
  return !state.dual_weights.empty() && step <= noisy_step * max_norm(state.x()) &&
         stepper.errors().dual > StallCounter::halving * last_error;
}

}  // namespace

Report Interior::place(const Subproblem& problem, Iterate& iterate) {
  for (int j = 0; j < problem.variables(); ++j) {
    iterate.x[j] = pushed_inside(iterate.x[j], problem.x_lower[j], problem.x_upper[j], push_for(problem.start));
  }
  is_placed_ = true;
  return {.outcome = Outcome::solved};
}

Report Interior::solve(const Subproblem& problem, Iterate& iterate) {
  const bool is_defined = stepper_.begin(problem, iterate, elastics_for(problem), std::exchange(is_placed_, false));
  return stepper_.report(is_defined ? iterate_until_solved(problem, iterate) : Outcome::undefined);
}

Report Interior::step(const Subproblem& problem, Iterate& iterate) {
  const bool is_defined = stepper_.begin(problem, iterate, Elastics::implicit, std::exchange(is_placed_, false));
  return stepper_.report(is_defined ? take_one_step(problem, iterate) : Outcome::undefined);
}

Outcome Interior::iterate_until_solved(const Subproblem& problem, Iterate& iterate) {
  const State& state = stepper_.state();
  write_iterate(state, iterate);
  departure_filter_.reset();
  double last_error = infinity;
  for (int idle = 0; !is_solved(problem, state, stepper_.errors(), work_);) {
    if (idle > most_idle_steps) return Outcome::stalled;
    if (problem.supervisor->must_yield() || !stepper_.find_direction(problem)) return without_direction(problem);
    if (stepper_.rows_are_infeasible(problem)) return Outcome::infeasible;
    const bool is_negligible =
        stepper_.is_negligible(1.0) || is_penalty_noise(stepper_, std::exchange(last_error, stepper_.errors().dual));
    if (!merit_line_search_.search(problem, stepper_, departure_filter_)) {
      stepper_.retreat();
      ++idle;
      continue;
    }
    idle = is_negligible && !stepper_.force_mu_down(problem) ? idle + 1 : 0;
    if (!stepper_.evaluate(problem)) return Outcome::undefined;
    write_iterate(state, iterate);
    if (problem.supervisor->should_stop(iterate)) return Outcome::stopped;
    if (runs_away(state, stepper_.errors())) return Outcome::unbounded;
  }
  return Outcome::solved;
}

Outcome Interior::take_one_step(const Subproblem& problem, Iterate& iterate) {
  if (!stepper_.find_direction(problem)) return without_direction(problem);
  if (stepper_.rows_are_infeasible(problem)) return Outcome::infeasible;
  if (!filter_line_search_.search(problem, stepper_)) return Outcome::stalled;
  if (stepper_.is_negligible(1.0)) stepper_.force_mu_down(problem);
  write_iterate(stepper_.state(), iterate);
  return Outcome::stopped;
}

}  // namespace slcl::interior
