"""What the binding adds to a call of a small problem's function.

The library's own clock runs around each evaluation, so it takes in the lock, the new array and the copy of the answer.
"""

import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import slcl

SOLVES = 300
CALLS = 2000


class Values(slcl.Nlp):
    """The point of a circle that is nearest to (2, 1)."""

    def get_nlp_info(self) -> slcl.NlpInfo:
        return slcl.NlpInfo(variables=2, constraints=1)

    def get_starting_point(self) -> list[float]:
        return [-0.5, 2.0]

    def eval_f(self, x: Any) -> Any:
        return (x[0] - 2) ** 2 + (x[1] - 1) ** 2

    def eval_g(self, x: Any) -> Any:
        return np.array([x[0] ** 2 + x[1] ** 2 - 1])


class Derivatives(Values):
    def eval_grad_f(self, x: Any) -> Any:
        return np.array([2 * x[0] - 4, 2 * x[1] - 2])

    def eval_jac_g(self, x: Any) -> Any:
        return np.array([[2 * x[0], 2 * x[1]]])

    def eval_h(self, x: Any, obj_factor: float, lam: Any) -> Any:
        bend = 2 * (obj_factor + lam[0])
        return np.array([[bend, 0.0], [0.0, bend]])


def direct_seconds(nlp: Values, result: slcl.Result) -> float:
    """Of the solve's evaluations, called from Python."""
    x, counts = result.x, result.counts
    calls: list[tuple[int, Callable[[], Any]]] = [
        (counts.f, partial(nlp.eval_f, x)),
        (counts.g, partial(nlp.eval_g, x)),
        (counts.gradient, partial(nlp.eval_grad_f, x)),
        (counts.jacobian, partial(nlp.eval_jac_g, x)),
        (counts.hessian, partial(nlp.eval_h, x, 1.0, result.lam)),
    ]
    return sum(count * min(timeit.repeat(call, number=CALLS)) / CALLS for count, call in calls if count)


def main() -> None:
    print(f"\nMicroseconds a call\n{'problem':<36}{'in a solve':>12}{'from Python':>13}{'added':>8}")
    values, derivatives = Values(), Derivatives()
    row = {"type": "eq", "fun": derivatives.eval_g, "jac": derivatives.eval_jac_g}
    in_scipy_terms = slcl.Problem(
        values.eval_f, values.get_starting_point(), jac=derivatives.eval_grad_f, constraints=row
    )
    cases: list[tuple[str, slcl.Nlp | slcl.Problem, Values]] = [
        ("an Nlp without derivatives", values, values),
        ("an Nlp with second derivatives", derivatives, derivatives),
        ("SciPy's form with first derivatives", in_scipy_terms, derivatives),
    ]
    for label, problem, functions in cases:
        result = min((slcl.solve(problem, print_level=0) for _ in range(SOLVES)), key=lambda one: one.times.evaluation)
        counts = result.counts
        scale = 1e6 / (counts.f + counts.g + counts.gradient + counts.jacobian + counts.hessian)
        inside, direct = scale * result.times.evaluation, scale * direct_seconds(functions, result)
        print(f"{label:<36}{inside:12.2f}{direct:13.2f}{inside - direct:8.2f}")


if __name__ == "__main__":
    main()
