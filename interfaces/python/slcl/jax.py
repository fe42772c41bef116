"""Exact derivatives of functions that are written with JAX."""

import copy
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._constraints import listed
from ._problem import Problem

try:
    import jax
    import jax.numpy as jnp
except ImportError as error:
    raise ImportError("slcl.jax needs JAX: pip install jax") from error

__all__ = ["problem"]


def problem(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    *,
    bounds: Any = None,
    constraints: Any = (),
    hessian: bool = True,
) -> Problem:
    """Returns the `Problem` with its functions compiled, and with their derivatives from JAX.

    The arguments are those of `slcl.minimize`. A constraint keeps the derivatives that it already has. The functions
    run in double precision, whatever JAX's own setting. They must work under `jax.jit`, and `args` must be numbers,
    arrays or trees of them; new values of the same shapes cause no new compilation.

    JAX forms dense matrices. With many thousands of variables, `hessian=False` leaves out second derivatives.
    """
    if not callable(fun):
        raise TypeError(f"fun must be callable, not {type(fun).__name__}")
    return Problem(
        _Compiled(fun, "value and gradient"),
        x0,
        args,
        jac=True,
        hess=_Compiled(fun, "hessian") if hessian else None,
        bounds=bounds,
        constraints=[_differentiated(constraint, hessian) for constraint in listed(constraints)],
    )


def _differentiated(constraint: Any, wants_hessian: bool) -> Any:
    is_dict = isinstance(constraint, Mapping)
    if not callable(constraint.get("fun") if is_dict else getattr(constraint, "fun", None)):
        return constraint  # It is linear, or the solve will say what is wrong with it.
    constraint = dict(constraint) if is_dict else copy.copy(constraint)
    fields = constraint if is_dict else vars(constraint)
    function = fields["fun"]
    fields["fun"] = _Compiled(function, "rows")
    if not callable(fields.get("jac")):
        fields["jac"] = _Compiled(function, "jacobian")
    if wants_hessian and not callable(fields.get("hess")):
        fields["hess"] = _Compiled(function, "weighted hessian")
    return constraint


_Part = Literal["value and gradient", "hessian", "rows", "jacobian", "weighted hessian"]


class _Compiled:
    """One thing derived from a function. It compiles on first use, in whichever process it has been sent to."""

    def __init__(self, function: Callable[..., Any], part: _Part) -> None:
        self._function, self._part = function, part

    def __call__(self, *arguments: Any) -> Any:
        with jax.enable_x64(True):
            answer = self._jitted(*arguments)
        return tuple(map(np.asarray, answer)) if isinstance(answer, tuple) else np.asarray(answer)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Compiled, (self._function, self._part)

    @cached_property
    def _jitted(self) -> Callable[..., Any]:
        def rows(x: Any, *args: Any) -> Any:
            return jnp.ravel(jnp.asarray(self._function(x, *args), dtype=float))

        def value(x: Any, *args: Any) -> Any:
            values = rows(x, *args)
            if values.size != 1:
                raise ValueError(f"fun must return a real scalar, but returned {values.size} numbers")
            return values[0]

        def jacobian(x: Any, *args: Any) -> Any:
            mode = jax.jacrev if jax.eval_shape(rows, x, *args).size < x.size else jax.jacfwd
            return mode(rows)(x, *args)

        parts: dict[_Part, Callable[..., Any]] = {
            "value and gradient": jax.value_and_grad(value),
            "hessian": jax.hessian(value),
            "rows": rows,
            "jacobian": jacobian,
            "weighted hessian": jax.hessian(lambda x, weights, *args: weights @ rows(x, *args)),
        }
        return jax.jit(parts[self._part])
