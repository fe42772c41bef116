"""What a solve reports. Everything is in the user's units."""

import math
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array

CULPRITS_SHOWN = 12  # As in the log.
ENTRIES_SHOWN = 8  # Of a vector; about one line.

# The kinds are in the order of their C++ enums.
CULPRIT_PHRASES = {
    "violated_row": "row {} is violated by {:.6g}",
    "conflicting_row": "row {} conflicts, at the rate {:.6g}",
    "lower_bound": "the lower bound of {} conflicts, at the rate {:.6g}",
    "upper_bound": "the upper bound of {} conflicts, at the rate {:.6g}",
    "runaway_variable": "{} runs away, to {:.6g}",
}
CULPRIT_KINDS = tuple(CULPRIT_PHRASES)
ITERATION_KINDS = ("start", "early_exit", "accepted", "rejected", "restoration", "minor")


class Status(StrEnum):
    """How a solve ended. Each member equals its name as a string."""

    optimal = auto()
    nearly_optimal = auto()
    no_multipliers = auto()
    infeasible = auto()
    locally_infeasible = auto()
    unbounded = auto()
    iteration_limit = auto()
    time_limit = auto()
    interrupted = auto()
    stalled = auto()
    evaluation_error = auto()
    invalid_problem = auto()
    out_of_memory = auto()
    exception = auto()  # Only where many solves are run, and one must not end the others.


SUCCESSES = frozenset({Status.optimal, Status.nearly_optimal, Status.no_multipliers})


@dataclass(frozen=True)
class KktError:
    """The errors in the first-order conditions."""

    infeasibility: float = math.inf
    stationarity: float = math.inf
    complementarity: float = math.inf


@dataclass(frozen=True)
class Counts:
    """Iterations, of which `max_iter` limits the minors, and evaluations, those for finite differences included."""

    majors: int = 0
    minors: int = 0
    f: int = 0
    gradient: int = 0
    g: int = 0
    jacobian: int = 0
    hessian: int = 0


@dataclass(frozen=True)
class Times:
    """Wall-clock seconds."""

    total: float = 0.0
    evaluation: float = 0.0
    factorization: float = 0.0


@dataclass(frozen=True)
class Culprit:
    """A row or a variable to blame for an infeasible or unbounded model.

    `kind` is "violated_row", "conflicting_row", "lower_bound", "upper_bound" or "runaway_variable". `amount` is a
    violated row's violation, the rate at which a conflicting row or bound holds it up, or a runaway's value.
    """

    kind: str
    index: int
    name: str
    amount: float

    def __str__(self) -> str:
        return CULPRIT_PHRASES[self.kind].format(self.name, self.amount)


@dataclass(frozen=True, eq=False)
class Iteration:
    """The state after an iteration. Its arrays are yours to keep.

    `kind` is "start", "early_exit", "accepted", "rejected", "restoration" or "minor". `step` is the largest change
    of a variable, and `rho` and `sigma` are the weights of the penalty and of the elastic variables.
    """

    kind: str
    counts: Counts
    error: KktError
    objective: float
    step: float
    rho: float
    sigma: float
    x: Array
    g: Array
    lam: Array
    z_lower: Array
    z_upper: Array


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best point that a solve reached, and what belongs to it.

    With s = 1 to minimize and -1 to maximize, `s grad f + J' lam - z_lower + z_upper = 0`, and z >= 0. The arrays are
    empty after `invalid_problem`, `out_of_memory` and `exception`. For the last, `exception` holds what was raised.
    """

    status: Status
    message: str
    subsolver: str = ""
    objective: float = math.nan
    x: Array = field(default_factory=lambda: np.empty(0))
    g: Array = field(default_factory=lambda: np.empty(0))
    lam: Array = field(default_factory=lambda: np.empty(0))
    z_lower: Array = field(default_factory=lambda: np.empty(0))
    z_upper: Array = field(default_factory=lambda: np.empty(0))
    error: KktError = KktError()
    culprits: tuple[Culprit, ...] = ()
    counts: Counts = Counts()
    times: Times = Times()
    exception: BaseException | None = None

    @property
    def success(self) -> bool:
        """Whether the status is `optimal`, `nearly_optimal` or `no_multipliers`."""
        return self.status in SUCCESSES

    def __repr__(self) -> str:
        lines = [("status", f"{self.status}: {self.message}")]
        lines += [("" if k else "culprits", text) for k, text in enumerate(culprit_lines(self))]
        if self.x.size:
            counts = self.counts
            lines.append(("objective", f"{self.objective:.12g}"))
            lines += [(name, brief(getattr(self, name))) for name in ("x", "g", "lam") if getattr(self, name).size]
            lines += [
                ("errors", ", ".join(f"{name} {value:.1e}" for name, value in vars(self.error).items())),
                ("iterations", f"{counts.majors} major, {counts.minors} minor, with {self.subsolver or 'none'}"),
                ("evaluations", ", ".join(f"{name} {count}" for name, count in list(vars(counts).items())[2:])),
                ("seconds", f"{self.times.total:.3g}, of which {self.times.evaluation:.3g} in evaluations"),
            ]
        return "\n".join(f"{label:<13}{text}" for label, text in lines)


def brief(values: Array) -> str:
    entries = [f"{value:.7g}" for value in values[:ENTRIES_SHOWN]]
    return f"[{', '.join(entries)}{f', ... {values.size} in all' if values.size > ENTRIES_SHOWN else ''}]"


def culprit_lines(result: Result) -> list[str]:
    hidden = len(result.culprits) - CULPRITS_SHOWN
    return [str(culprit) for culprit in result.culprits[:CULPRITS_SHOWN]] + [f"and {hidden} more"] * (hidden > 0)


class RawResult(NamedTuple):
    """A Result as the native code gives it."""

    status: str
    message: str
    subsolver: str
    objective: float
    x: Array
    g: Array
    lam: Array
    z_lower: Array
    z_upper: Array
    error: tuple[float, ...]
    culprits: list[tuple[int, int, str, float]]
    counts: tuple[int, ...]
    times: tuple[float, ...]


def result_from(raw: RawResult) -> Result:
    culprits = tuple(Culprit(CULPRIT_KINDS[kind], index, name, amount) for kind, index, name, amount in raw.culprits)
    fields: tuple[Any, ...] = (*raw[1:-4], KktError(*raw.error), culprits, Counts(*raw.counts), Times(*raw.times))
    return Result(Status[raw.status], *fields)


def iteration_from(native: tuple[Any, ...]) -> Iteration:
    kind, counts, error, *rest = native
    return Iteration(ITERATION_KINDS[kind], Counts(*counts), KktError(*error), *rest)
