"""Checks of the arrays that users give. Each error begins with the name of the argument or the method at fault."""

import reprlib
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.integer[Any]]
Structure: TypeAlias = tuple[Indices, Indices]


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocoo")


def real_array(values: Any, name: str, absent: float | None = None) -> Array:
    """Returns a copy. `absent` stands in for None, which is otherwise an error."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O":
            entries: list[Any] = [absent if entry is None else entry for entry in array.flat]
            return np.array([float(np.asarray(entry).item()) for entry in entries]).reshape(array.shape)
        if array.dtype.kind in "biuf":
            return array.astype(float)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{name} must be real numbers, not {reprlib.repr(values)}")


def vector(values: Any, size: int, name: str, absent: float | None = None) -> Array:
    """Returns a copy of the given size; a single number is repeated."""
    if values is None and absent is not None:
        return np.full(size, absent)
    array = real_array(values, name, absent)
    if array.shape == (size,):
        return array
    if array.size == 1:
        return np.full(size, array.item())
    if array.size == size and (size == 0 or size in array.shape):
        return array.reshape(size)
    raise ValueError(f"{name} must be a number or have shape ({size},), but has shape {array.shape}")


def parts(values: Any, name: str, *fields: str) -> tuple[Any, ...]:
    """Checks that a method returned one thing for each field."""
    if not isinstance(values, tuple | list | np.ndarray) or len(values) != len(fields):
        raise TypeError(f"{name} must return ({', '.join(fields)}), but returned {reprlib.repr(values)}")
    return tuple(values)


def structure_of_matrix(matrix: Any, shape: tuple[int, int], name: str) -> Structure:
    """The stored entries of a sparse matrix or the nonzeros of a dense one, row by row."""
    if not is_sparse(matrix):
        matrix = np.atleast_2d(real_array(matrix, name))
    elif len(matrix.shape) == 1:
        matrix = matrix.reshape(1, -1)
    if matrix.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, but has shape {matrix.shape}")
    if not is_sparse(matrix):
        rows, columns = np.nonzero(matrix)
        return rows, columns
    canonical = matrix.tocsr(copy=True)
    canonical.sum_duplicates()
    entries = canonical.tocoo()
    return entries.row, entries.col


def structure_of_indices(pair: Any, shape: tuple[int, int], name: str) -> Structure:
    rows, columns = (np.asarray(indices) for indices in parts(pair, name, "rows", "columns"))
    if rows.ndim != 1 or rows.shape != columns.shape:
        raise ValueError(f"{name} must return two vectors of one length, not shapes {rows.shape} and {columns.shape}")
    for kind, indices, count in (("row", rows, shape[0]), ("column", columns, shape[1])):
        if indices.size == 0:
            continue
        if indices.dtype.kind not in "iu":
            raise TypeError(f"{name} must return integers, but its {kind}s are of type {indices.dtype}")
        if indices.min() < 0 or indices.max() >= count:
            k = np.flatnonzero((indices < 0) | (indices >= count))[0]
            raise ValueError(f"{name}: the {kind} of entry {k} is {indices[k]}, but {kind}s run from 0 to {count - 1}")
    return rows, columns
