"""What slcl takes from a CasADi problem: its functions, their derivatives and their sparsity."""

from collections.abc import Mapping
from typing import Any

import casadi
import numpy as np

from .._arrays import Structure
from .._options import Error
from ._linearity import linear_rows
from ._program import MOST_EXPANDED_OPERATIONS, expanded_size, program_of
from ._settings import Settings


class Graph:
    """It has either a `program` or `functions`. These take x and p; "hess_l" and `lam_p` also a factor and lam."""

    def __init__(self, nlp: Any, settings: Settings) -> None:
        whole = _as_function(nlp)
        if settings.expands or (settings.expands is None and _is_worth_expanding(whole)):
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

        factor, lam = symbols.sym("factor"), symbols.sym("lam", g.numel())
        lagrangian, inputs = factor * f + casadi.dot(lam, g), [x, p, factor, lam]
        outputs = {"f": f, "g": g, "grad_f": casadi.densify(casadi.gradient(f, x)), "jac_g": casadi.jacobian(g, x)}
        if settings.wants_hessian:
            outputs["hess_l"] = casadi.tril(casadi.hessian(lagrangian, x)[0])
        self.jacobian_structure = _structure(outputs["jac_g"])
        self.hessian_structure = _structure(outputs["hess_l"]) if settings.wants_hessian else None
        self.is_linear = linear_rows(g, x, p)

        options = settings.function_options
        self.program = program_of(inputs, list(outputs.values())) if is_sx and not options.get("jit") else None
        self.functions = {
            name: casadi.Function(f"nlp_{name}", inputs if name == "hess_l" else [x, p], [output], options)
            for name, output in ({} if self.program else outputs).items()
        }
        slope = casadi.project(-casadi.gradient(lagrangian, p), p.sparsity()) if p.nnz() else p
        self.lam_p = casadi.Function("nlp_grad", inputs, [slope], options)
        # A tape of its own, on which it has the Hessian's place: no other output may depend on the multipliers.
        self.lam_p_program = program_of(inputs, [symbols(0, 1)] * 4 + [slope]) if self.program else None


def _as_function(nlp: Any) -> Any:
    if isinstance(nlp, casadi.Function):
        if (nlp.n_in(), nlp.n_out()) != (2, 2):
            raise Error(f"a Function as the problem must map (x, p) to (f, g), but is {nlp}")
        return nlp
    if not isinstance(nlp, Mapping):
        raise TypeError(f"nlpsol(name, nlp, options) takes no plugin, and nlp is a dict or a Function, not {nlp!r}")
    if unknown := nlp.keys() - {"x", "p", "f", "g"}:
        raise Error(f"the problem's fields are x, p, f and g, not {', '.join(sorted(map(str, unknown)))}")
    nlp = {name: getattr(given, "cat", given) for name, given in nlp.items()}  # The structures of casadi.tools.
    symbols: Any = type(nlp.get("x"))
    if symbols not in (casadi.SX, casadi.MX):
        raise TypeError(f"the problem's 'x' must be SX or MX, not {symbols.__name__}")

    def field(name: str) -> Any:
        given = nlp.get(name, symbols())
        try:
            return symbols(casadi.vertcat(*given) if isinstance(given, list | tuple) else given)
        except NotImplementedError:
            raise TypeError(f"'{name}' must be {symbols.__name__} like 'x', not {type(given).__name__}") from None

    return casadi.Function("nlp", [field("x"), field("p")], [field("f"), field("g")], ["x", "p"], ["f", "g"])


def _is_worth_expanding(function: Any) -> bool:
    return bool(function.is_a("MXFunction")) and expanded_size(function) <= MOST_EXPANDED_OPERATIONS


def _structure(matrix: Any) -> Structure:
    rows, columns = matrix.sparsity().get_triplet()
    return np.array(rows, dtype=np.intc), np.array(columns, dtype=np.intc)
