"""SciPy's three kinds of constraint. They are told apart by their attributes, as scipy.optimize is slow to import."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, is_sparse, real_array, structure_of_matrix, vector
from ._description import Block, Callback

DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")
ROUNDING = 1e-13  # How far a kept row may be violated, relative to its bound: a point on it is seldom exactly so.


@dataclass(slots=True)
class Rows:
    """One constraint, as lower <= rows <= upper."""

    name: str
    block: Block
    lower: Array
    upper: Array
    matrix: Any = None
    is_kept: NDArray[np.bool_] | None = None  # By keep_feasible; None if no row is.

    def keeps(self, x: Array) -> bool:
        function = self.block.values
        values = self.matrix @ x if function is None else function.function(x.copy(), *function.args)
        values = vector(values, self.block.size, f"the value of {self.name}")
        slack = ROUNDING * np.maximum(1.0, np.abs(values))
        return bool(((values >= self.lower - slack) & (values <= self.upper + slack))[self.is_kept].all())


def listed(constraints: Any) -> list[Any]:
    if constraints is None:
        return []
    return (
        [constraints]
        if isinstance(constraints, Mapping | str) or not isinstance(constraints, Iterable)
        else [*constraints]
    )


def read_constraints(constraints: Any, x0: Array) -> list[Rows]:
    return [_read(constraint, f"constraints[{k}]", x0) for k, constraint in enumerate(listed(constraints))]


def derivative(given: Any, name: str, args: tuple[Any, ...] = ()) -> Callback | None:
    """None where SciPy's argument asks for an approximation, which is then the solver's own."""
    if callable(given):
        return Callback(given, name, args)
    is_scheme = isinstance(given, str) and given in DIFFERENCE_SCHEMES
    if given is None or given is False or is_scheme or hasattr(given, "get_matrix"):  # A HessianUpdateStrategy.
        return None
    raise ValueError(f"{name} must be callable, None or one of {DIFFERENCE_SCHEMES}, not {given!r}")


def _read(constraint: Any, name: str, x0: Array) -> Rows:
    if isinstance(constraint, dict | Mapping):
        return _read_dict(constraint, name, x0)
    matrix = None
    if hasattr(constraint, "A") and hasattr(constraint, "lb"):
        matrix = (
            constraint.A.tocoo() if is_sparse(constraint.A) else np.atleast_2d(real_array(constraint.A, f"{name}.A"))
        )
        block = _linear_block(matrix, name, x0.size)
    elif hasattr(constraint, "fun") and hasattr(constraint, "lb"):
        block = _function_block(constraint.fun, f"{name}.fun", (), x0)
        block.jacobian = derivative(constraint.jac, f"{name}.jac")
        block.hessian = derivative(constraint.hess, f"{name}.hess")
        if block.jacobian is None and (sparsity := constraint.finite_diff_jac_sparsity) is not None:
            block.structure = structure_of_matrix(sparsity, (block.size, x0.size), f"{name}.finite_diff_jac_sparsity")
    else:
        kinds = "a dict, a LinearConstraint or a NonlinearConstraint"
        raise TypeError(f"{name} must be {kinds}, not {type(constraint).__name__}")
    lower = vector(constraint.lb, block.size, f"{name}.lb", -math.inf)
    upper = vector(constraint.ub, block.size, f"{name}.ub", math.inf)
    rows = Rows(name, block, lower, upper, matrix)
    if constraint.keep_feasible is not False:
        is_kept = (vector(constraint.keep_feasible, block.size, f"{name}.keep_feasible") != 0) & (lower != upper)
        rows.is_kept = is_kept if is_kept.any() else None
    return rows


def _read_dict(constraint: Mapping[str, Any], name: str, x0: Array) -> Rows:
    kind = constraint.get("type")
    if not isinstance(kind, str) or kind.lower() not in ("eq", "ineq"):
        raise ValueError(f"{name}['type'] must be 'eq' or 'ineq', not {kind!r}")
    if "fun" not in constraint:
        raise ValueError(f"{name} has no 'fun'")
    args = dict_arguments(constraint)
    block = _function_block(constraint["fun"], f"{name}['fun']", args, x0)
    block.jacobian = derivative(constraint.get("jac"), f"{name}['jac']", args)
    block.hessian = derivative(constraint.get("hess"), f"{name}['hess']", args)
    return Rows(name, block, np.zeros(block.size), np.full(block.size, 0.0 if kind.lower() == "eq" else math.inf))


def dict_arguments(constraint: Mapping[str, Any]) -> tuple[Any, ...]:
    """SciPy unpacks any sequence here, unlike in the objective's `args`."""
    args = constraint.get("args", ())
    return tuple(args) if isinstance(args, Iterable) else (args,)


def _function_block(function: Any, name: str, args: tuple[Any, ...], x0: Array) -> Block:
    if not callable(function):
        raise TypeError(f"{name} must be callable, not {type(function).__name__}")
    first = real_array(function(x0.copy(), *args), f"what {name} returns")
    if first.size in first.shape or first.size <= 1:
        return Block(first.size, Callback(function, name, args))
    return Block(first.size, Callback(lambda x: np.ravel(function(x, *args)), name))  # As SLSQP does with a matrix.


def _linear_block(matrix: Any, name: str, variables: int) -> Block:
    if is_sparse(matrix) and len(matrix.shape) == 1:
        matrix = matrix.reshape(1, -1)
    if len(matrix.shape) != 2 or matrix.shape[1] != variables:
        raise ValueError(f"{name}.A must have {variables} columns, as x0 has entries, but has shape {matrix.shape}")
    if is_sparse(matrix):
        rows, columns, constants = matrix.row, matrix.col, real_array(matrix.data, f"{name}.A")
    else:
        rows, columns = np.nonzero(matrix)
        constants = matrix[rows, columns]
    return Block(matrix.shape[0], structure=(rows, columns), constants=constants)
