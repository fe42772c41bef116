"""Evaluating a graph through buffers, which skips CasADi's conversion of arguments."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Array
from .._description import Block, Callback, Description
from ._graph import Graph


class Evaluator:
    """Set `p` in place. Each function returns its own buffer, which the next call overwrites."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._x, self.p = np.zeros(graph.x_sparsity.nnz()), np.zeros(graph.p_sparsity.nnz())
        self._factor, self._lam = np.zeros(1), np.zeros(graph.g_sparsity.nnz())
        self._buffers: list[Any] = []  # CasADi's evaluators point into these without owning them.
        self.f, self.g, self.gradient, self.jacobian = map(self._bind, (graph.f, graph.g, graph.gradient, graph.jacobian))
        self.hessian, self.lam_p = (
            None if function is None else self._bind_weighted(function) for function in (graph.hessian, graph.lam_p)
        )

    def describe(self) -> Description:
        """The caller fills in the start and the bounds."""
        graph, x, g = self._graph, np.zeros(self._x.size), np.zeros(self._lam.size)
        rows = Block(g.size, Callback(self.g, "g"), Callback(self.jacobian, "jac_g"), structure=graph.jacobian_structure)
        return Description(
            x_start=x,
            x_lower=x,
            x_upper=x,
            g_lower=g,
            g_upper=g,
            blocks=[rows],
            objective=Callback(self.f, "f"),
            gradient=Callback(self.gradient, "grad_f"),
            lagrangian_hessian=Callback(self.hessian, "hess_l") if self.hessian else None,
            hessian_structure=graph.hessian_structure,
            is_linear=graph.is_linear.astype(float),
        )

    def _bind(self, function: Any) -> Callable[[Array], Array]:
        buffer, run = function.buffer()
        own_x, output = self._x, np.zeros(function.nnz_out(0))
        for k, argument in enumerate([own_x, self.p, self._factor, self._lam][: function.n_in()]):
            if argument.size:
                buffer.set_arg(k, memoryview(argument))
        if output.size:
            buffer.set_res(0, memoryview(output))
        self._buffers.append(buffer)
        may_fail = not function.is_a("SXFunction")

        def evaluate(x: Array) -> Array:
            own_x[:] = x
            run()
            if may_fail and buffer.ret():
                output[:] = np.nan
            return output

        return evaluate

    def _bind_weighted(self, function: Any) -> Callable[[Array, float, Array], Array]:
        evaluate, own_factor, own_lam = self._bind(function), self._factor, self._lam

        def evaluate_weighted(x: Array, factor: float, lam: Array) -> Array:
            own_factor[0] = factor
            own_lam[:] = lam
            return evaluate(x)

        return evaluate_weighted
