"""slcl.minimize against SLSQP, trust-constr and cyipopt, all on the same Python functions."""

import math
import signal
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import large
import numpy as np
import on_cyipopt
import scipy.optimize
import small
import values_only

import slcl

TOLERANCE = 1e-8
TOLERANCE_WITHOUT_DERIVATIVES = 1e-6  # The rivals' forward differences cannot meet a tighter one.
MAX_ITER = 3000
TIME_LIMIT = 6.0  # Seconds a solve, to keep the whole run to a few minutes.
REPEAT_SECONDS = 0.3  # A solve is repeated for this long, and its best time counts.
MOST_VIOLATION = 1e-6  # An answer counts by these two alone, whatever the solver claims.
MOST_EXCESS = 1e-4  # Over the least objective of any feasible answer, relative to that or to 1.

Method = Callable[[slcl.Problem, float], Any]


def by_minimize(minimize: Callable[..., Any], method: str | None, problem: slcl.Problem, tol: float) -> Any:
    return minimize(**vars(problem), method=method, tol=tol, options={"maxiter": MAX_ITER}).x


METHODS: dict[str, Method] = {
    "slcl": partial(by_minimize, slcl.minimize, None),
    "SLSQP": partial(by_minimize, scipy.optimize.minimize, "SLSQP"),
    "trust-constr": partial(by_minimize, scipy.optimize.minimize, "trust-constr"),
    "cyipopt": partial(on_cyipopt.solve, max_iter=MAX_ITER),
}


@dataclass
class Run:
    seconds: float = math.inf
    objective: float = math.inf  # Also if the answer is infeasible.
    is_solved: bool = False


def violation(problem: slcl.Problem, x: Any) -> float:
    """Relative to the value, or to 1."""
    checks = [(problem.bounds, x)] if problem.bounds else []
    checks += [(c, c.A @ x if hasattr(c, "A") else c.fun(x)) for c in problem.constraints]
    return max((np.max(np.maximum(c.lb - g, g - c.ub) / np.maximum(1, abs(g))) for c, g in checks), default=0.0)


def run(method: Method, problem: slcl.Problem) -> Run:
    times: list[float] = []
    while sum(times) < REPEAT_SECONDS:
        signal.setitimer(signal.ITIMER_REAL, TIME_LIMIT)
        began = time.process_time()
        try:
            x = method(problem, TOLERANCE if problem.jac else TOLERANCE_WITHOUT_DERIVATIVES)
            times.append(time.process_time() - began)
        except TimeoutError:
            return Run()
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    return Run(min(times), problem.fun(x) if violation(problem, x) <= MOST_VIOLATION else math.inf)


def time_out(*_: object) -> None:
    raise TimeoutError


def trial(build: Callable[[], slcl.Problem]) -> dict[str, Run]:
    problem = build()
    runs = {name: run(method, build()) for name, method in METHODS.items()}
    best = min(one.objective for one in runs.values())
    line = f"{build.__name__:<12}{np.size(problem.x0):>10}{bool(problem.jac) + bool(problem.hess):>12}"
    for one in runs.values():
        one.is_solved = one.objective - best <= MOST_EXCESS * max(1.0, abs(best))
        line += (
            f"{1e3 * one.seconds:14.2f}"
            if one.is_solved
            else f"{'wrong' if one.seconds < math.inf else 'timed out':>14}"
        )
    print(line)
    return runs


def speed(trials: list[dict[str, Run]], rival: str) -> str:
    ratios = [t[rival].seconds / t["slcl"].seconds for t in trials if t[rival].is_solved and t["slcl"].is_solved]
    return f"{statistics.geometric_mean(ratios):.1f}x" if ratios else "-"


def main() -> None:
    warnings.simplefilter("ignore")  # SciPy's methods warn of the arguments that they do not use.
    signal.signal(signal.SIGALRM, time_out)
    builds = values_only.PROBLEMS + small.PROBLEMS + large.PROBLEMS
    builds = [build for build in builds if build.__name__ in sys.argv[1:]] or builds
    print(f"Milliseconds of processor time\n{'problem':<12}{'variables':>10}{'derivatives':>12}", end="")
    print("".join(f"{name:>14}" for name in METHODS))
    trials = {build: trial(build) for build in builds}
    solved = "".join(f"{sum(t[name].is_solved for t in trials.values()):14}" for name in METHODS)
    print(f"{f'solved of {len(trials)}':<34}{solved}\nThe speed of slcl, as a geometric mean where both solve")
    groups = {
        "all": builds,
        "without derivatives": values_only.PROBLEMS,
        "small, with derivatives": small.PROBLEMS,
        "large": large.PROBLEMS,
        "two variables": [build for build in builds if np.size(build().x0) == 2],
    }
    for label, group in groups.items():
        chosen = [trials[build] for build in group if build in trials]
        print(f"{label:<48}" + "".join(f"{speed(chosen, rival):>14}" for rival in list(METHODS)[1:]))


if __name__ == "__main__":
    main()
