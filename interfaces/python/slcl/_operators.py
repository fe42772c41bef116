"""Matrices that users give only as products."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array, real_array

MOST_PRODUCTS = 200  # For one Hessian of the objective. Beyond it, quasi-Newton steps cost less.


def matrix_from_products(product: Callable[[Array], Any], columns: int, name: str, rows: int | None = None) -> Array:
    """The matrix is square unless `rows` is given."""
    matrix = np.empty((columns if rows is None else rows, columns))
    for j in range(columns):
        unit = np.zeros(columns)
        unit[j] = 1.0
        column = real_array(product(unit), f"what {name} returns")
        if column.size != len(matrix):
            raise ValueError(f"{name} must return shape ({len(matrix)},), but returned shape {column.shape}")
        matrix[:, j] = column.ravel()
    return matrix


def to_matrix(operator: Any) -> Array:
    """The native code calls this for a LinearOperator."""
    return matrix_from_products(operator.matvec, operator.shape[1], "a LinearOperator", operator.shape[0])
