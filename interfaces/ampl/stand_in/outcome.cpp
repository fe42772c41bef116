#include "outcome.hpp"

namespace slcl::ampl {

IpoptOutcome ipopt_outcome(const Result& result, const Declarations& declared, const ipopt::Translation& translation) {
  constexpr IpoptOutcome infeasible{200, "Converged to a locally infeasible point. Problem may be infeasible."};
  switch (result.status) {
    case Status::optimal: return {0, "Optimal Solution Found"};
    case Status::nearly_optimal:
    case Status::no_multipliers: return {1, "Solved To Acceptable Level."};
    case Status::infeasible:
    case Status::locally_infeasible: return infeasible;
    case Status::unbounded: return {300, "Iterates diverging; problem might be unbounded."};
    case Status::iteration_limit: return {400, "Maximum Number of Iterations Exceeded."};
    case Status::time_limit:
      if (translation.has_run_out_of_wall_time(result)) return {402, "Maximum Wallclock Time Exceeded."};
      return {401, "Maximum CPU Time Exceeded."};
    case Status::interrupted: return {403, "User requested stop."};
    case Status::stalled: return {500, "Search Direction becomes Too Small."};
    case Status::evaluation_error: return {550, "Invalid number in NLP function or derivative detected."};
    case Status::invalid_problem:
      return declared.has_crossed_bounds() ? infeasible : IpoptOutcome{552, "Invalid problem."};
    case Status::out_of_memory: return {553, "Not enough memory."};
  }
  return {599, "Unknown Error"};
}

}  // namespace slcl::ampl
