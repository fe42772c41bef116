"""The search for several local optima."""

import math
import numbers
import warnings
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, real_array
from ._batch import Task, run_all
from ._description import Description
from ._nlp import Nlp
from ._options import checked
from ._problem import Problem, read_bounds
from ._result import Result, brief
from ._solver import describe

ABSENT_BOUND = 1e19  # As in the library.
REACH = 5.0  # On a side with no bound, starts lie within so many times the size of x0: far enough for other basins.
FLAT_REACH = 30.0  # In units of min_distance: how far apart solves end around a minimum of up to the fourth order.
FLAT_SHARE = 1e-8  # How closely their objectives then agree; the default tolerance.
ROUNDING = 1e-14
OPTIMA_SHOWN = 20


class Optima(list[Result]):
    """The distinct local optima of a multistart, best first.

    `hits[k]` is how many starts led to optimum k. `starts` has a row for each start, and `runs` the result of each,
    whether or not it succeeded.
    """

    def __init__(self, optima: Iterable[Result], hits: list[int], starts: Array, runs: list[Result]) -> None:
        super().__init__(optima)
        self.hits, self.starts, self.runs = hits, starts, runs

    def __repr__(self) -> str:
        outcomes = ", ".join(f"{count} {status}" for status, count in Counter(run.status for run in self.runs).items())
        lines = [
            f"{len(self)} local {'optimum' if len(self) == 1 else 'optima'} from {len(self.runs)} starts ({outcomes})"
        ]
        lines += [f"{'objective':>16} {'hits':>5}  x"] * bool(self)
        shown = zip(self[:OPTIMA_SHOWN], self.hits, strict=False)
        lines += [f"{optimum.objective:16.9g} {hits:5}  {brief(optimum.x)}" for optimum, hits in shown]
        return "\n".join(lines + [f"and {len(self) - OPTIMA_SHOWN} more"] * (len(self) > OPTIMA_SHOWN))


def multistart(
    problem: Nlp | Problem,
    starts: int | ArrayLike = 32,
    *,
    seed: int | np.random.Generator | None = 0,
    box: Any = None,
    min_distance: float = 1e-3,
    executor: Any = None,
    progress: bool = True,
    **options: Any,
) -> Optima:
    """Solves from many starts, and returns the distinct local optima, best first.

    A start that fails does not end the others. If some raise an exception there is a warning; if all do, the first
    is raised. With a thread pool, the problem's functions run in several threads at once.

    Parameters
    ----------
    starts
        How many: the problem's own start, and a Latin hypercube in the box. Or the points themselves, as rows.
    seed
        The same seed gives the same optima, on any executor.
    box
        Where to start, in any form of SciPy's `bounds`, within the problem's bounds. A side with no bound is put
        5 max(1, |x0|) from the problem's start.
    min_distance
        Two solutions are one if no variable differs by more than this share of its size. That is its value or, if
        larger, the lesser of 1 and the width of its bounds. Where the objective is flat between them, they may be
        somewhat further apart.
    executor, progress, **options
        As for `solve_batch`.
    """
    if not min_distance >= 0:
        raise ValueError(f"min_distance must not be negative, but is {min_distance}")
    settings = checked(options, print_level=0)
    description = describe(problem, settings)
    if isinstance(starts, numbers.Integral):
        points = _sample(description, int(starts), seed, box)
    else:
        points = _given(starts, description.x_start.size)
    runs = run_all([Task(problem, settings, point) for point in points], executor, progress, "starts")

    raised = [run for run in runs if run.exception]
    if len(raised) == len(runs) and raised[0].exception:
        raise raised[0].exception
    if raised:
        warning = f"{len(raised)} of {len(runs)} starts raised an exception, the first {raised[0].message}"
        warnings.warn(warning, RuntimeWarning, stacklevel=2)
    return Optima(*_distinct(runs, description, min_distance), points, runs)


def _given(starts: Any, variables: int) -> Array:
    points = real_array(starts, "starts")
    if points.ndim == 1 and variables == 1:
        points = points[:, np.newaxis]
    if points.ndim != 2 or points.shape[1] != variables or not len(points):
        raise ValueError(f"starts must be a count or have shape (count, {variables}), but has shape {points.shape}")
    return points


def _sample(description: Description, count: int, seed: Any, box: Any) -> Array:
    if count < 1:
        raise ValueError(f"starts must be at least 1, but is {count}")
    lower, upper = read_bounds(box, description.x_start.size)
    lower, upper = np.maximum(lower, description.x_lower), np.minimum(upper, description.x_upper)
    if not (lower <= upper).all():
        raise ValueError(f"the bounds and the box leave no room for x[{np.flatnonzero(~(lower <= upper))[0]}]")
    own = np.clip(description.x_start, lower, upper)
    reach = REACH * np.maximum(1.0, np.abs(own))
    lower = np.where(lower > -ABSENT_BOUND, lower, own - reach)
    upper = np.where(upper < ABSENT_BOUND, upper, own + reach)

    from scipy.stats import qmc

    shares = qmc.LatinHypercube(own.size, seed=np.random.default_rng(seed)).random(count - 1)
    return np.vstack([own, lower + shares * (upper - lower)])


def _distinct(runs: list[Result], description: Description, min_distance: float) -> tuple[list[Result], list[int]]:
    sense = -1.0 if description.maximizes else 1.0
    least_size = np.minimum(1.0, description.x_upper - description.x_lower)
    optima: list[Result] = []
    hits: list[int] = []
    points = np.full((len(runs), least_size.size), math.nan)
    for run in sorted((run for run in runs if run.success), key=lambda run: sense * run.objective):
        distances = np.abs(points[: len(optima)] - run.x)
        is_same = (distances <= min_distance * np.maximum(least_size, np.abs(run.x))).all(axis=1)
        is_near = (distances <= FLAT_REACH * min_distance * least_size).all(axis=1)
        same = next(iter(np.flatnonzero(is_same)), None)
        if same is None:
            same = next((k for k in np.flatnonzero(is_near) if _is_flat_between(optima[k], run, description)), None)
        if same is not None:
            hits[same] += 1
        else:
            points[len(optima)] = run.x
            optima.append(run)
            hits.append(1)
    return optima, hits


def _is_flat_between(better: Result, worse: Result, description: Description) -> bool:
    """Solves end all around a minimum such as that of x^4, with no ridge between them."""
    objective, margin = description.objective, FLAT_SHARE * max(1.0, abs(better.objective))
    if objective is None or abs(better.objective - worse.objective) > margin:
        return False
    try:
        midway = objective.function((better.x + worse.x) / 2, *objective.args)
    except Exception:  # The function is undefined between them.
        return False
    rise = np.asarray(midway[0] if description.objective_returns_gradient else midway).item() - worse.objective
    return bool((-rise if description.maximizes else rise) <= ROUNDING * abs(worse.objective))
