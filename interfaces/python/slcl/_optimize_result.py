"""Results in SciPy's terms."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array, is_sparse, vector
from ._constraints import Rows
from ._description import Description
from ._differences import forward_gradient
from ._result import Iteration, Result, Status, culprit_lines

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# The codes of scipy.optimize.linprog, and the one that minimize has for StopIteration.
SUCCESS_CODE, DIFFICULTY_CODE = 0, 4
OTHER_CODES = {
    Status.iteration_limit: 1,
    Status.time_limit: 1,
    Status.infeasible: 2,
    Status.locally_infeasible: 2,
    Status.unbounded: 3,
    Status.interrupted: 99,
}


def intermediate_result(state: Iteration | Result) -> "OptimizeResult":
    from scipy.optimize import OptimizeResult

    return OptimizeResult(
        x=state.x,
        fun=state.objective,
        nit=state.counts.minors,
        nfev=state.counts.f,
        njev=state.counts.gradient,
        nhev=state.counts.hessian,
        optimality=state.error.stationarity,
        constr_violation=state.error.infeasibility,
    )


def final_result(
    result: Result, description: Description, constraints: list[Rows], has_bounds: bool
) -> "OptimizeResult":
    report = intermediate_result(result)
    violation = 0.0
    if result.g.size:
        violation = float(np.maximum(description.g_lower - result.g, result.g - description.g_upper).max(initial=0.0))
    lam = _split(result.lam, constraints)
    report.update(
        x=result.x.copy(),
        success=result.success,
        status=SUCCESS_CODE if result.success else OTHER_CODES.get(result.status, DIFFICULTY_CODE),
        message="\n".join([result.message, *culprit_lines(result)]),
        maxcv=violation,
        constr_violation=violation,
        constr=_split(result.g, constraints) + [result.x.copy()] * has_bounds,
        v=lam + [result.z_upper - result.z_lower] * has_bounds,
        multipliers=_as_slsqp_multipliers(lam, constraints),
        slcl_result=result,
    )
    report["jac"] = (
        _gradient(report, description) if math.isfinite(result.objective) else np.full(result.x.size, np.nan)
    )
    return report


def _split(values: Array, constraints: list[Rows]) -> list[Array]:
    pieces, first = [], 0
    for rows in constraints:
        pieces.append(values[first : first + rows.block.size].copy())
        first += rows.block.size
    return pieces


def _as_slsqp_multipliers(lam: list[Array], constraints: list[Rows]) -> Array:
    """SLSQP's are those of c(x) = 0 and then of c(x) >= 0, in f - m'c.

    Each constraint's lower bounds precede its upper ones, and the inequalities of one that also has equalities go last.
    """
    equalities: list[float] = []
    inequalities: list[float] = []
    last: list[float] = []
    for values, rows in zip(lam, constraints, strict=True):
        entries = list(zip(values.tolist(), rows.lower.tolist(), rows.upper.tolist(), strict=True))
        equal = [-value for value, lower, upper in entries if lower == upper]
        equalities += equal
        sides = last if equal else inequalities
        sides += [max(0.0, -value) for value, lower, upper in entries if -math.inf < lower < upper]
        sides += [max(0.0, value) for value, lower, upper in entries if lower < upper < math.inf]
    return np.array(equalities + inequalities + last)


def _gradient(report: "OptimizeResult", description: Description) -> Array:
    """Adds its evaluations to the report's counts."""
    objective, gradient, x = description.objective, description.gradient, report.x
    assert objective is not None

    def evaluate(point: Array) -> Any:
        report["nfev"] += 1
        return objective.function(point, *objective.args)

    if not gradient and not description.objective_returns_gradient:
        lower, upper = description.x_lower, description.x_upper
        return forward_gradient(lambda point: np.asarray(evaluate(point)).item(), x, report.fun, lower, upper)
    report["njev"] += 1
    values = gradient.function(x.copy(), *gradient.args) if gradient else evaluate(x.copy())[1]
    return vector(values.toarray() if is_sparse(values) else values, x.size, "what jac returns")
