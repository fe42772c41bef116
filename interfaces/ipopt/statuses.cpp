#include "statuses.hpp"

#include <utility>

namespace slcl::ipopt {
namespace {

std::pair<Ipopt::ApplicationReturnStatus, Ipopt::SolverReturn> statuses(const Result& result,
                                                                        const Translation& translation) {
  using enum Ipopt::ApplicationReturnStatus;
  using enum Ipopt::SolverReturn;
  switch (result.status) {
    case Status::optimal: return {Solve_Succeeded, SUCCESS};
    case Status::nearly_optimal:
    case Status::no_multipliers: return {Solved_To_Acceptable_Level, STOP_AT_ACCEPTABLE_POINT};
    case Status::infeasible:
    case Status::locally_infeasible: return {Infeasible_Problem_Detected, LOCAL_INFEASIBILITY};
    case Status::unbounded: return {Diverging_Iterates, DIVERGING_ITERATES};
    case Status::iteration_limit: return {Maximum_Iterations_Exceeded, MAXITER_EXCEEDED};
    case Status::time_limit:
      if (translation.has_run_out_of_wall_time(result)) return {Maximum_WallTime_Exceeded, WALLTIME_EXCEEDED};
      return {Maximum_CpuTime_Exceeded, CPUTIME_EXCEEDED};
    case Status::interrupted: return {User_Requested_Stop, USER_REQUESTED_STOP};
    case Status::stalled: return {Search_Direction_Becomes_Too_Small, STOP_AT_TINY_STEP};
    case Status::evaluation_error: return {Invalid_Number_Detected, INVALID_NUMBER_DETECTED};
    case Status::invalid_problem: return {Invalid_Problem_Definition, INTERNAL_ERROR};
    case Status::out_of_memory: return {Insufficient_Memory, OUT_OF_MEMORY};
  }
  return {Internal_Error, INTERNAL_ERROR};
}

}  // namespace

Ipopt::ApplicationReturnStatus application_status(const Result& result, const Translation& translation) {
  return statuses(result, translation).first;
}

Ipopt::SolverReturn solver_return(const Result& result, const Translation& translation) {
  return statuses(result, translation).second;
}

}  // namespace slcl::ipopt
