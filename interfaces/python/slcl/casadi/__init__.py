"""slcl in place of CasADi's own `nlpsol`."""

try:
    import casadi as _casadi  # noqa: F401
except ImportError as _error:
    raise ImportError("slcl.casadi needs CasADi: pip install casadi") from _error

from ._solver import NlpSolver, nlpsol

__all__ = ["NlpSolver", "nlpsol"]

NlpSolver.__module__ = nlpsol.__module__ = __name__
