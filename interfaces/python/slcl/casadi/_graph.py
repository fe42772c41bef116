"""What slcl takes from a CasADi problem: its functions, their derivatives and their sparsity."""

from collections.abc import Mapping
from typing import Any

import casadi
import numpy as np

from .._arrays import Structure
from .._options import Error


class Graph:
    """Every function takes x and p, then `hessian` the objective's factor, and it and `lam_p` the multipliers."""

    def __init__(self, nlp: Any, expands: bool, wants_hessian: bool, function_options: dict[str, Any]) -> None:
        whole = _as_function(nlp)
        if expands:
            whole = whole.expand()
        is_sx = whole.is_a("SXFunction")
        symbols = casadi.SX if is_sx else casadi.MX
        x, p = whole.sx_in() if is_sx else whole.mx_in()
        f, g = whole.call([x, p], is_sx or whole.is_a("MXFunction"))
        if not (x.is_dense() and x.is_vector()):
            raise Error(f"'x' must be a dense vector, but is {x.dim()}")
        if f.numel() > 1:
            raise Error(f"'f' must be a scalar, but is {f.dim()}")
        if g.numel() and not g.is_vector():
            raise Error(f"'g' must be a vector, but is {g.dim()}")
        self.x_sparsity, self.p_sparsity = x.sparsity(), p.sparsity()
        self.g_sparsity = casadi.Sparsity.dense(g.shape if g.numel() else (0, 1))
        f = casadi.densify(f) if f.numel() else symbols(0)
        g = casadi.densify(casadi.vec(g))

        def function(name: str, output: Any, *more_inputs: Any) -> Any:
            return casadi.Function(f"nlp_{name}", [x, p, *more_inputs], [output], function_options)

        factor, lam = symbols.sym("factor"), symbols.sym("lam", g.numel())
        jacobian = casadi.jacobian(g, x)
        self.f, self.g = function("f", f), function("g", g)
        self.gradient = function("grad_f", casadi.densify(casadi.gradient(f, x)))
        self.jacobian = function("jac_g", jacobian)
        self.jacobian_structure = _structure(jacobian)
        self.is_linear = ~np.array(casadi.which_depends(g, x, 2, True) if g.numel() else [], dtype=bool)
        self.hessian = self.hessian_structure = None
        if wants_hessian:
            hessian = casadi.tril(casadi.hessian(factor * f + casadi.dot(lam, g), x)[0])
            self.hessian, self.hessian_structure = function("hess_l", hessian, factor, lam), _structure(hessian)
        self.lam_p = None
        if p.nnz():
            slope = casadi.gradient(factor * f + casadi.dot(lam, g), p)
            self.lam_p = function("grad", casadi.project(-slope, p.sparsity()), factor, lam)


def _as_function(nlp: Any) -> Any:
    if isinstance(nlp, casadi.Function):
        if (nlp.n_in(), nlp.n_out()) != (2, 2):
            raise Error(f"a Function as the problem must map (x, p) to (f, g), but is {nlp}")
        return nlp
    if not isinstance(nlp, Mapping):
        raise TypeError(f"nlpsol(name, nlp, options) takes no plugin, and nlp is a dict or a Function, not {nlp!r}")
    if unknown := nlp.keys() - {"x", "p", "f", "g"}:
        raise Error(f"the problem's fields are x, p, f and g, not {', '.join(sorted(map(str, unknown)))}")
    symbols = type(nlp.get("x"))
    if symbols not in (casadi.SX, casadi.MX):
        raise TypeError(f"the problem's 'x' must be SX or MX, not {symbols.__name__}")

    def field(name: str) -> Any:
        given = nlp.get(name, [])
        try:
            return symbols(casadi.vertcat(*given) if isinstance(given, list | tuple) else given)
        except NotImplementedError:
            raise TypeError(f"'{name}' must be {symbols.__name__} like 'x', not {type(given).__name__}") from None

    return casadi.Function("nlp", [field("x"), field("p")], [field("f"), field("g")], ["x", "p"], ["f", "g"])


def _structure(matrix: Any) -> Structure:
    rows, columns = matrix.sparsity().get_triplet()
    return np.array(rows, dtype=np.intc), np.array(columns, dtype=np.intc)
