#include "slcl/result.hpp"

namespace slcl {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal: return "optimal";
    case Status::nearly_optimal: return "nearly_optimal";
    case Status::no_multipliers: return "no_multipliers";
    case Status::infeasible: return "infeasible";
    case Status::locally_infeasible: return "locally_infeasible";
    case Status::unbounded: return "unbounded";
    case Status::iteration_limit: return "iteration_limit";
    case Status::time_limit: return "time_limit";
    case Status::interrupted: return "interrupted";
    case Status::stalled: return "stalled";
    case Status::evaluation_error: return "evaluation_error";
    case Status::invalid_problem: return "invalid_problem";
    case Status::out_of_memory: return "out_of_memory";
  }
  return "unknown";
}

}  // namespace slcl
