"""A result as CasADi's Ipopt interface would report it."""

from typing import Any

from .._arrays import Array
from .._result import Result, Status

RETURN_STATUSES = {
    Status.optimal: ("Solve_Succeeded", "SUCCESS"),
    Status.nearly_optimal: ("Solved_To_Acceptable_Level", "SUCCESS"),
    Status.no_multipliers: ("Solved_To_Acceptable_Level", "SUCCESS"),
    Status.infeasible: ("Infeasible_Problem_Detected", "INFEASIBLE"),
    Status.locally_infeasible: ("Infeasible_Problem_Detected", "INFEASIBLE"),
    Status.unbounded: ("Diverging_Iterates", "UNKNOWN"),
    Status.iteration_limit: ("Maximum_Iterations_Exceeded", "LIMITED"),
    Status.time_limit: ("Maximum_CpuTime_Exceeded", "LIMITED"),
    Status.interrupted: ("User_Requested_Stop", "UNKNOWN"),
    Status.stalled: ("Search_Direction_Becomes_Too_Small", "UNKNOWN"),
    Status.evaluation_error: ("Invalid_Number_Detected", "NAN"),
}
HISTORY_NAMES = {"obj": "objective", "inf_pr": "infeasibility", "inf_du": "stationarity", "d_norm": "step"}


def stats_of(result: Result, history: dict[str, Array], cpu_seconds: float, max_wall_time: float) -> dict[str, Any]:
    return_status, unified = RETURN_STATUSES[result.status]
    if result.status == Status.time_limit and result.times.total >= max_wall_time:
        return_status = "Maximum_WallTime_Exceeded"
    return {
        "success": result.success,
        "return_status": return_status,
        "unified_return_status": f"SOLVER_RET_{unified}",
        "iter_count": result.counts.minors,
        "iterations": {name: history[column].tolist() for name, column in HISTORY_NAMES.items()},
        "n_call_nlp_f": result.counts.f,
        "n_call_nlp_g": result.counts.g,
        "n_call_nlp_grad_f": result.counts.gradient,
        "n_call_nlp_jac_g": result.counts.jacobian,
        "n_call_nlp_hess_l": result.counts.hessian,
        "t_proc_total": cpu_seconds,
        "t_wall_total": result.times.total,
        "slcl_result": result,
    }
