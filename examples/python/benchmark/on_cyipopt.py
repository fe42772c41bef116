"""A problem on cyipopt, by its quickest route: its own class with declared sparsity, if there are derivatives."""

from pathlib import Path
from types import SimpleNamespace
from typing import Any

import cyipopt
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from slcl import Problem

if "libslcl-ipopt" in Path("/proc/self/maps").read_text():
    raise ImportError("this cyipopt is built on slcl's stand-in, not on Ipopt")


class Entries:
    """Picks the values of a fixed pattern from the matrices that a function returns."""

    def __init__(self, samples: list[Any], is_symmetric: bool = False) -> None:
        pattern = sum(
            abs(sparse.csr_array(sample if sparse.issparse(sample) else np.array(sample))) for sample in samples
        )
        entries = sparse.tril(pattern) if is_symmetric else sparse.coo_array(pattern)
        self.rows, self.columns = entries.row, entries.col

    def __call__(self, matrix: Any) -> Any:
        if not self.rows.size:
            return np.empty(0)
        return (matrix if sparse.issparse(matrix) else np.asarray(matrix))[self.rows, self.columns]


def callbacks(problem: Problem, x0: Any) -> tuple[SimpleNamespace, list[int]]:
    """Also returns the size of each constraint."""
    sample = x0 + np.random.default_rng(0).uniform(0.01, 0.02, x0.size)
    rows = problem.constraints
    is_linear = [isinstance(c, LinearConstraint) for c in rows]
    functions = [c.A.dot if linear else c.fun for c, linear in zip(rows, is_linear, strict=True)]
    sizes = [np.size(function(x0)) for function in functions]
    starts = np.cumsum([0, *sizes])
    picks = [Entries([c.A if linear else c.jac(sample)]) for c, linear in zip(rows, is_linear, strict=True)]
    constants = [pick(c.A) if linear else None for pick, c, linear in zip(picks, rows, is_linear, strict=True)]
    model = SimpleNamespace(objective=problem.fun, gradient=problem.jac)
    if rows:
        blocks = list(zip(picks, rows, constants, strict=True))
        model.constraints = lambda x: np.hstack([function(x) for function in functions])
        model.jacobian = lambda x: np.concatenate([pick(c.jac(x)) if k is None else k for pick, c, k in blocks])
        model.jacobianstructure = lambda: (
            np.concatenate([pick.rows + start for pick, start in zip(picks, starts, strict=False)]),
            np.concatenate([pick.columns for pick in picks]),
        )
    if problem.hess:
        curved = [(c.hess, slice(starts[k], starts[k + 1])) for k, c in enumerate(rows) if not is_linear[k]]
        terms = [problem.hess(sample)] + [hess(sample, np.ones(starts[-1])[own]) for hess, own in curved]
        lower = Entries(terms, is_symmetric=True)
        model.hessianstructure = lambda: (lower.rows, lower.columns)
        model.hessian = lambda x, lam, factor: sum(
            (lower(hess(x, lam[own])) for hess, own in curved), factor * lower(problem.hess(x))
        )
    return model, sizes


def solve(problem: Problem, tol: float, max_iter: int) -> Any:
    x0 = np.array(problem.x0, dtype=float)
    bounds = problem.bounds or Bounds()
    lower, upper = np.broadcast_to(bounds.lb, x0.shape), np.broadcast_to(bounds.ub, x0.shape)
    # By default Ipopt widens every bound by a relative 1e-8, which the check of the answers would count against it.
    options = {"tol": tol, "max_iter": max_iter, "print_level": 0, "sb": "yes", "bound_relax_factor": 0.0}
    if problem.jac is None:
        pairs = list(zip(lower, upper, strict=True))
        return cyipopt.minimize_ipopt(problem.fun, x0, bounds=pairs, constraints=problem.constraints, options=options).x
    model, sizes = callbacks(problem, x0)
    limits = [
        np.concatenate(
            [[], *(np.broadcast_to(getattr(c, side), k) for c, k in zip(problem.constraints, sizes, strict=True))]
        )
        for side in ("lb", "ub")
    ]
    nlp = cyipopt.Problem(x0.size, sum(sizes), model, lower, upper, *limits)
    for name, value in options.items():
        nlp.add_option(name, value)
    return nlp.solve(x0)[0]
