"""Reads an Nlp into a Description."""

import math
from typing import Any

import numpy as np

from ._arrays import Structure, is_sparse, parts, structure_of_indices, structure_of_matrix, vector
from ._description import Block, Callback, Description
from ._nlp import Nlp, NlpInfo
from ._result import iteration_from


def describe_nlp(nlp: Nlp, wants_multipliers: bool) -> Description:
    info = nlp.get_nlp_info()
    if not isinstance(info, NlpInfo):
        raise TypeError(f"get_nlp_info must return an slcl.NlpInfo, but returned {info!r}")
    n, m = int(info.variables), int(info.constraints)
    bounds = parts(nlp.get_bounds_info(), "get_bounds_info", "x_lower", "x_upper", "g_lower", "g_upper")
    description = Description(
        x_start=vector(nlp.get_starting_point(), n, "get_starting_point: x"),
        x_lower=vector(bounds[0], n, "get_bounds_info: x_lower", -math.inf),
        x_upper=vector(bounds[1], n, "get_bounds_info: x_upper", math.inf),
        g_lower=vector(bounds[2], m, "get_bounds_info: g_lower", -math.inf),
        g_upper=vector(bounds[3], m, "get_bounds_info: g_upper", math.inf),
        blocks=[_rows(nlp, m, n)] if m else [],
        objective=_override(nlp, "eval_f"),
        gradient=_override(nlp, "eval_grad_f"),
        lagrangian_hessian=_override(nlp, "eval_h"),
        maximizes=info.sense == "maximize",
        variable_name=_override(nlp, "get_variable_name"),
        constraint_name=_override(nlp, "get_constraint_name"),
        finalize=nlp.finalize_solution,
    )
    if description.lagrangian_hessian:
        description.hessian_structure = _hessian_structure(nlp.get_hessian_structure(), n)
    if (linearity := nlp.get_constraints_linearity()) is not None:
        description.is_linear = vector(linearity, m, "get_constraints_linearity: the flags")
        if ((description.is_linear != 0) & (description.is_linear != 1)).any():
            raise ValueError("get_constraints_linearity must return True or False for each row")
    if (factors := nlp.get_scaling_parameters()) is not None:
        description.scaling = np.concatenate(_vectors(factors, "get_scaling_parameters", objective=1, x=n, g=m))
    if wants_multipliers and (multipliers := nlp.get_starting_multipliers()) is not None:
        description.lam_start = _vectors(multipliers, "get_starting_multipliers", z_lower=n, z_upper=n, lam=m)[2]
    if watcher := _override(nlp, "intermediate_callback"):
        description.watcher = Callback(_goes_on, watcher.name, (nlp,))
    return description


def _override(nlp: Nlp, name: str) -> Callback | None:
    method = getattr(nlp, name)
    if method is None or getattr(method, "__func__", None) is getattr(Nlp, name):
        return None
    if not callable(method):
        raise TypeError(f"{name} must be a method, not {type(method).__name__}")
    return Callback(method, name)


def _rows(nlp: Nlp, m: int, n: int) -> Block:
    values = _override(nlp, "eval_g")
    if values is None:
        raise TypeError(f"get_nlp_info declares {m} constraints, but {type(nlp).__name__} has no eval_g")
    structure = _structure(nlp.get_jacobian_structure(), (m, n), "get_jacobian_structure")
    return Block(m, values, _override(nlp, "eval_jac_g"), structure=structure)


def _is_matrix(structure: Any) -> bool:
    return is_sparse(structure) or isinstance(structure, np.ndarray)


def _structure(given: Any, shape: tuple[int, int], name: str) -> Structure | None:
    if given is None:
        return None
    if _is_matrix(given):
        return structure_of_matrix(given, shape, f"{name}: the matrix")
    return structure_of_indices(given, shape, name)


def _hessian_structure(given: Any, n: int) -> Structure | None:
    structure = _structure(given, (n, n), "get_hessian_structure")
    if structure is None or not _is_matrix(given):
        return structure
    rows, columns = structure
    is_kept = rows >= columns
    return (rows[is_kept], columns[is_kept]) if (rows > columns).any() else structure


def _vectors(returned: Any, name: str, **sizes: int) -> list[Any]:
    named = zip(parts(returned, name, *sizes), sizes.items(), strict=True)
    return [vector(values, size, f"{name}: {field}") for values, (field, size) in named]


def _goes_on(iteration: tuple[Any, ...], nlp: Nlp) -> bool:
    answer = nlp.intermediate_callback(iteration_from(iteration))
    return answer is None or bool(answer)
