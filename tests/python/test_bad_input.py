"""Each mistake gets a message that names its place and what was expected."""

import re

import numpy as np
import pytest
from models import Hessians, Values, with_methods
from scipy import sparse
from scipy.optimize import LinearConstraint, NonlinearConstraint, rosen

import slcl

BAD_RETURNS = [
    ("eval_f", None, TypeError, "eval_f must return a real scalar, but returned None"),
    ("eval_f", "1.5", TypeError, "eval_f must return a real scalar"),
    ("eval_f", 1j, TypeError, "complex"),
    ("eval_f", [1, 2], ValueError, "eval_f must return a real scalar, but returned shape (2,)"),
    ("eval_g", [1, None], TypeError, "eval_g must return real numbers of shape (2,)"),
    ("eval_g", [1, [2, 3]], TypeError, "eval_g must return real numbers of shape (2,)"),
    ("eval_g", 1.0, ValueError, "shape (2,), but returned a number"),
    ("eval_grad_f", np.ones((2, 2)), ValueError, "eval_grad_f must return real numbers of shape (4,)"),
    ("eval_jac_g", np.ones((4, 2)), ValueError, "eval_jac_g must return a real matrix of shape (2, 4), but"),
    ("eval_jac_g", sparse.eye(4), ValueError, "shape (2, 4), but returned shape (4, 4)"),
    ("eval_jac_g", 1j * sparse.eye(2, 4), TypeError, "eval_jac_g must return a real matrix"),
    ("eval_h", np.ones(4), ValueError, "eval_h must return a real matrix of shape (4, 4)"),
    ("get_nlp_info", (4, 2), TypeError, "get_nlp_info must return an slcl.NlpInfo"),
    ("get_bounds_info", (1, 5), TypeError, "get_bounds_info must return (x_lower, x_upper, g_lower, g_upper)"),
    ("get_bounds_info", (1, [5, 5], 0, 0), ValueError, "get_bounds_info: x_upper must be a number or have shape (4,)"),
    ("get_starting_point", None, TypeError, "get_starting_point: x must be real numbers"),
    ("get_jacobian_structure", ([0, 2], [0, 0]), ValueError, "the row of entry 1 is 2, but rows run from 0 to 1"),
    ("get_jacobian_structure", ([0.5], [0]), TypeError, "get_jacobian_structure must return integers"),
    ("get_jacobian_structure", ([0], [0]), ValueError, "eval_jac_g returned a nonzero at (0, 1), outside the declared"),
    ("get_hessian_structure", sparse.eye(3), ValueError, "get_hessian_structure: the matrix must have shape (4, 4)"),
    ("get_constraints_linearity", [0, 2], ValueError, "True or False for each row"),
    ("get_scaling_parameters", (1, [1, 1], 1), ValueError, "get_scaling_parameters: x must"),
]


@pytest.mark.parametrize(("method", "value", "kind", "message"), BAD_RETURNS)
def test_what_a_method_returns(method, value, kind, message):
    with pytest.raises(kind, match=re.escape(message)):
        slcl.solve(with_methods(Hessians, **{method: lambda *_: value}))


BAD_ARGUMENTS = [
    ({"fun": 3}, TypeError, "fun must be callable"),
    ({"x0": [[1, 2]]}, ValueError, "x0 must have one dimension"),
    ({"x0": [1, np.nan]}, ValueError, "x0[1] is nan"),
    ({"x0": "ab"}, TypeError, "x0 must be real numbers"),
    ({"jac": "5-point"}, ValueError, "jac must be callable"),
    ({"jac": True}, ValueError, "fun must return a pair"),
    (
        {"fun": lambda x: (1, [1]), "jac": True},
        ValueError,
        "fun, as its gradient, must return real numbers of shape (2,)",
    ),
    ({"jac": lambda x: [1, 2, 3]}, ValueError, "jac must return real numbers of shape (2,)"),
    ({"hess": lambda x: np.eye(3)}, ValueError, "hess must return a real matrix of shape (2, 2)"),
    ({"hessp": lambda x, p: [1]}, ValueError, "hessp must return shape (2,)"),
    ({"bounds": (0, 1)}, ValueError, "sequence of (min, max) pairs"),
    ({"bounds": [(0, 1)] * 3}, ValueError, "bounds has 3 pairs"),
    ({"bounds": [(0, 1), (2, 1)]}, ValueError, "the bounds of x[1]"),
    ({"constraints": [rosen]}, TypeError, "constraints[0] must be a dict"),
    ({"constraints": {"type": "<", "fun": rosen}}, ValueError, "constraints[0]['type']"),
    ({"constraints": {"type": "eq"}}, ValueError, "has no 'fun'"),
    ({"constraints": {"type": "eq", "fun": lambda x: None}}, TypeError, "constraints[0]['fun']"),
    ({"constraints": {"type": "eq", "fun": rosen, "jac": rosen}}, ValueError, "constraints[0]['jac'] must return"),
    ({"constraints": LinearConstraint(np.eye(3), 0, 1)}, ValueError, "constraints[0].A must have 2 columns"),
    ({"constraints": NonlinearConstraint(np.sin, [0, 0, 0], 1)}, ValueError, "constraints[0].lb"),
    ({"constraints": NonlinearConstraint(np.sin, [0, 2], 1)}, ValueError, "the bounds of constraints[0][1] cross"),
    ({"constraints": LinearConstraint([1, 1], 9, keep_feasible=True)}, ValueError, "x0 violates constraints[0]"),
    ({"method": "newton"}, ValueError, "method must be"),
    ({"callback": 1}, TypeError, "callback must be callable"),
    ({"tol": -1}, slcl.Error, "tol"),
]


@pytest.mark.parametrize(("arguments", "kind", "message"), BAD_ARGUMENTS)
def test_the_arguments_of_minimize(arguments, kind, message):
    with pytest.raises(kind, match=re.escape(message)):
        slcl.minimize(**({"fun": rosen, "x0": [0.5, 2]} | arguments))


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"max_itr": 3}, slcl.Error, "did you mean max_iter"),
        ({"max_iter": 1.5}, slcl.Error, "max_iter"),
        ({"tol": [1]}, TypeError, "option tol must be a number"),
        ({"subsolver": "sqq"}, slcl.Error, "did you mean sqp"),
        ({"option_file_name": "absent.opt"}, slcl.Error, "absent.opt"),
    ],
)
def test_options(options, kind, message):
    for use in (slcl.Solver, lambda **o: slcl.solve(Values(), **o), lambda **o: slcl.solve_batch([Values()], **o)):
        with pytest.raises(kind, match=message):
            use(**options)


def test_what_is_no_problem():
    with pytest.raises(TypeError, match="not the class Values"):
        slcl.solve(Values)
    with pytest.raises(TypeError, match="has no eval_g"):
        slcl.solve(with_methods(Values, eval_g=None))
    with pytest.raises(ValueError, match="variables must not be negative"):
        slcl.NlpInfo(-1)


def test_crossed_bounds_are_a_status_as_in_the_library():
    result = slcl.solve(with_methods(Values, get_bounds_info=lambda self: (2, 1, 0, 0)))
    assert result.status == "invalid_problem" and "x[0] cross" in str(result) and result.x.size == 0
