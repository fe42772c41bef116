"""Evaluating a graph: on the native tape if it has a program, and else by CasADi."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Array
from .._description import Block, Callback, Description
from ._graph import Graph


class Buffered:
    """Calls a Function through buffers, which skips CasADi's conversion of arguments. It takes x, p, factor, lam."""

    def __init__(self, function: Any) -> None:
        self._buffer, self._run = function.buffer()
        self._inputs = [np.zeros(function.nnz_in(k)) for k in range(function.n_in())]
        self._output = np.zeros(function.nnz_out(0))
        for k, argument in enumerate(self._inputs):
            if argument.size:
                self._buffer.set_arg(k, argument.data)
        if self._output.size:
            self._buffer.set_res(0, self._output.data)

    def __call__(self, *arguments: Any) -> Array:
        for own, given in zip(self._inputs, arguments, strict=True):
            own[:] = given
        self._run()
        return np.full(self._output.size, np.nan) if self._buffer.ret() else self._output.copy()


class ByCasadi:
    """It has the methods of a Tape."""

    def __init__(self, graph: Graph) -> None:
        self._functions = {name: Buffered(function) for name, function in graph.functions.items()}
        self._p: Array = np.zeros(graph.p_sparsity.nnz())

    def set_parameters(self, p: Array) -> None:
        self._p = p

    def f(self, x: Array) -> Array:
        return self._functions["f"](x, self._p)

    def g(self, x: Array) -> Array:
        return self._functions["g"](x, self._p)

    def gradient(self, x: Array) -> Array:
        return self._functions["grad_f"](x, self._p)

    def jacobian(self, x: Array) -> Array:
        return self._functions["jac_g"](x, self._p)

    def hessian(self, x: Array, factor: float, lam: Array) -> Array:
        return self._functions["hess_l"](x, self._p, factor, lam)


Evaluator = _core.Tape | ByCasadi


def evaluator_of(graph: Graph) -> Evaluator:
    """For one thread at a time."""
    return _core.Tape(*graph.program) if graph.program else ByCasadi(graph)


def lam_p_of(graph: Graph) -> Callable[[Array, Array, float, Array], Array]:
    """Returns a function of x, p, the objective's factor and lam."""
    if not graph.lam_p_program:
        return Buffered(graph.lam_p)
    tape = _core.Tape(*graph.lam_p_program)

    def lam_p(x: Array, p: Array, factor: float, lam: Array) -> Array:
        tape.set_parameters(p)
        return tape.hessian(x, factor, lam)

    return lam_p


def describe_graph(graph: Graph, evaluator: Evaluator) -> Description:
    """The caller fills in the start and the bounds."""
    x, g = np.zeros(graph.x_sparsity.nnz()), np.zeros(graph.g_sparsity.nnz())
    rows = Block(
        g.size, Callback(evaluator.g, "g"), Callback(evaluator.jacobian, "jac_g"), structure=graph.jacobian_structure
    )
    return Description(
        x_start=x,
        x_lower=x,
        x_upper=x,
        g_lower=g,
        g_upper=g,
        blocks=[rows],
        objective=Callback(evaluator.f, "f"),
        gradient=Callback(evaluator.gradient, "grad_f"),
        lagrangian_hessian=Callback(evaluator.hessian, "hess_l") if graph.hessian_structure else None,
        hessian_structure=graph.hessian_structure,
        is_linear=graph.is_linear.astype(float),
    )
