"""A problem in SciPy's terms, and its reading into a Description."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, real_array, vector
from ._constraints import Rows, derivative, read_constraints
from ._description import Callback, Description
from ._differences import difference_missing_jacobians
from ._operators import MOST_PRODUCTS, matrix_from_products


@dataclass(eq=False)
class Problem:
    """A problem given by the arguments of `scipy.optimize.minimize`. It goes wherever an `Nlp` does.

    The fields are read at each solve, so change `args` or `bounds` between calls of `Solver.resolve`. The rows of a
    `Result` are those of the constraints in their order. `slcl.minimize(**vars(problem))` gives SciPy's result.
    """

    fun: Callable[..., Any]
    x0: ArrayLike
    args: Any = ()
    jac: Any = None
    hess: Any = None
    hessp: Callable[..., Any] | None = None
    bounds: Any = None
    constraints: Any = ()


def describe_problem(problem: Problem) -> tuple[Description, list[Rows]]:
    if not callable(problem.fun):
        raise TypeError(f"fun must be callable, not {type(problem.fun).__name__}")
    x0 = np.atleast_1d(real_array(problem.x0, "x0"))
    if x0.ndim != 1:
        raise ValueError(f"x0 must have one dimension, but has shape {x0.shape}")
    args = problem.args if isinstance(problem.args, tuple) else (problem.args,)
    lower, upper = read_bounds(problem.bounds, x0.size)
    x0 = np.minimum(np.maximum(x0, lower), upper)
    if not np.isfinite(x0).all():
        j = np.flatnonzero(~np.isfinite(x0))[0]
        raise ValueError(f"x0 must be finite within its bounds, but x0[{j}] is {x0[j]} there")

    constraints = read_constraints(problem.constraints, x0)
    returns_gradient = isinstance(problem.jac, bool | np.bool_) and bool(problem.jac)
    description = Description(
        x_start=x0,
        x_lower=lower,
        x_upper=upper,
        g_lower=np.concatenate([rows.lower for rows in constraints] or [np.empty(0)]),
        g_upper=np.concatenate([rows.upper for rows in constraints] or [np.empty(0)]),
        blocks=[rows.block for rows in constraints if rows.block.size],
        objective=Callback(problem.fun, "fun", args),
        gradient=None if returns_gradient else derivative(problem.jac, "jac", args),
        objective_returns_gradient=returns_gradient,
        constraint_name=Callback(_row_name, "the name of a row", (constraints,)),
    )
    blocks = description.blocks
    if any(block.values is None for block in blocks):
        description.is_linear = np.repeat([float(block.values is None) for block in blocks], [b.size for b in blocks])
    hessian = derivative(problem.hess, "hess", args)
    if all(block.hessian or block.values is None for block in blocks):
        description.objective_hessian = _affordable_hessian(hessian, problem.hessp, x0, args)
    difference_missing_jacobians(description)
    if kept := [rows for rows in constraints if rows.is_kept is not None]:
        _keep_feasible(description, problem.fun, args, kept)
    return description, constraints


def read_bounds(bounds: Any, size: int) -> tuple[Array, Array]:
    lows: Any = None
    highs: Any = None
    if hasattr(bounds, "lb"):
        lows, highs = bounds.lb, bounds.ub
    elif bounds is not None:
        try:
            pairs = [(_bare(low), _bare(high)) for low, high in bounds]
        except (TypeError, ValueError):
            raise ValueError("bounds must be a scipy.optimize.Bounds or a sequence of (min, max) pairs") from None
        if len(pairs) not in (0, 1, size):
            raise ValueError(f"bounds has {len(pairs)} pairs, but x0 has {size} entries")
        if pairs:
            lows = [-math.inf if low is None else low for low, _ in pairs]
            highs = [math.inf if high is None else high for _, high in pairs]
    lower = vector(lows, size, "the lower bounds", -math.inf)
    upper = vector(highs, size, "the upper bounds", math.inf)
    if not (lower <= upper).all():
        j = np.flatnonzero(~(lower <= upper))[0]
        raise ValueError(f"the bounds of x[{j}] admit no value: lower {lower[j]}, upper {upper[j]}")
    return lower, upper


def _bare(bound: Any) -> Any:
    return bound.item() if isinstance(bound, np.ndarray) else bound


def _affordable_hessian(hessian: Callback | None, hessp: Any, x0: Array, args: tuple[Any, ...]) -> Callback | None:
    """The solver factorizes the Hessian, so one that comes as products costs one a variable."""
    if hessp is not None and not callable(hessp):
        raise TypeError(f"hessp must be callable, not {type(hessp).__name__}")
    if x0.size > MOST_PRODUCTS:
        return None if hessian is None or hasattr(hessian.function(x0.copy(), *args), "matvec") else hessian
    if hessian or hessp is None:
        return hessian
    return Callback(lambda x: matrix_from_products(lambda p: hessp(x.copy(), p, *args), x.size, "hessp"), "hessp")


def _keep_feasible(description: Description, fun: Callable[..., Any], args: tuple[Any, ...], kept: list[Rows]) -> None:
    """Makes the objective undefined beyond the kept rows, so that neither a trial point nor an iterate lies there."""
    for rows in kept:
        if not rows.keeps(description.x_start):
            raise ValueError(f"x0 violates {rows.name}, which has keep_feasible set")
    size = description.x_start.size
    undefined = (math.nan, np.zeros(size)) if description.objective_returns_gradient else math.nan
    description.objective = Callback(lambda x: fun(x, *args) if all(r.keeps(x) for r in kept) else undefined, "fun")
    if given := description.gradient:
        description.gradient = Callback(
            lambda x: given.function(x, *args) if all(r.keeps(x) for r in kept) else np.full(size, math.nan), "jac"
        )


def _row_name(index: int, constraints: list[Rows]) -> str:
    for rows in constraints:
        if index < rows.block.size:
            break
        index -= rows.block.size
    return rows.name if rows.block.size == 1 else f"{rows.name}[{index}]"
