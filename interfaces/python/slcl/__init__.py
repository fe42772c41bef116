"""slcl finds a local solution of a smooth nonlinear program.

    minimize f(x)   subject to   g_lower <= g(x) <= g_upper,   x_lower <= x <= x_upper

Call `minimize` as you would SciPy's, or give an `Nlp` or a `Problem` to `solve`, a `Solver`, `multistart`,
`solve_batch` or `compare`. The modules `slcl.casadi` and `slcl.jax` need CasADi and JAX, and load on first use.
"""

import importlib as _importlib
import typing as _typing

from . import _core
from ._batch import solve_batch
from ._compare import Comparison, compare
from ._minimize import minimize
from ._multistart import Optima, multistart
from ._nlp import Nlp, NlpInfo
from ._options import Error, subsolvers
from ._problem import Problem
from ._result import Counts, Culprit, Iteration, KktError, Result, Status, Times
from ._solver import Solver, solve

__version__: str = _core.version

__all__ = [
    "Comparison",
    "Counts",
    "Culprit",
    "Error",
    "Iteration",
    "KktError",
    "Nlp",
    "NlpInfo",
    "Optima",
    "Problem",
    "Result",
    "Solver",
    "Status",
    "Times",
    "compare",
    "minimize",
    "multistart",
    "solve",
    "solve_batch",
    "subsolvers",
]

# Pickles and tracebacks then hold the public names, which never move.
for _name in __all__:
    globals()[_name].__module__ = __name__

if _typing.TYPE_CHECKING:
    from . import casadi as casadi
    from . import jax as jax
else:

    def __getattr__(name: str) -> object:
        if name in ("casadi", "jax"):
            return _importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
