"""The subsolvers side by side on one problem."""

import html
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._arrays import Array
from ._batch import failure
from ._nlp import Nlp
from ._options import Error, checked, to_settings
from ._problem import Problem
from ._result import Result
from ._solver import Session, describe

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TIME_LIMIT = 10.0  # Seconds a subsolver, so that one which does not suit the problem does not hold up the table.
QUICK_SECONDS = 0.05  # Quicker solves are repeated, as the first pays for cold caches.
REPEATS = 3
LEAST_ERROR_DRAWN = 1e-16  # A logarithmic axis cannot show 0.
HEADINGS = ("subsolver", "status", "objective", "KKT error", "majors", "minors", "evaluations", "seconds")


class Comparison:
    """What `compare` returns. It prints as a table; `results` maps each subsolver's name to its `Result`."""

    def __init__(self, results: dict[str, Result], histories: dict[str, dict[str, Array]]) -> None:
        self.results = results
        self._histories = histories

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draws each subsolver's error against its evaluations, and its time. It needs Matplotlib.

        With a path the picture is saved there. Without one it is a pyplot figure, to be shown as usual.
        """
        try:
            from matplotlib.figure import Figure
        except ImportError as error:
            raise ImportError("Comparison.plot needs Matplotlib: pip install matplotlib") from error
        figure: Figure
        if path is None:
            from matplotlib import pyplot

            figure = pyplot.figure(figsize=(10, 4), layout="constrained")
        else:
            figure = Figure(figsize=(10, 4), layout="constrained")
        progress, times = figure.subplots(1, 2, width_ratios=(3, 2))
        for name, history in self._histories.items():
            result = self.results[name]
            errors = np.max([history[part] for part in vars(result.error)], axis=0)
            least = np.maximum(np.fmin.accumulate(errors), LEAST_ERROR_DRAWN)
            label = name if result.success else f"{name} ({result.status})"
            (line,) = progress.semilogy(history["evaluations"], least, drawstyle="steps-post", label=label)
            times.barh(label, result.times.total, color=line.get_color())
        progress.set(xlabel="evaluations", ylabel="least KKT error so far")
        times.set(xlabel="seconds")
        times.invert_yaxis()
        if self._histories:
            progress.legend()
        if path is not None:
            figure.savefig(path)
        return figure

    def __repr__(self) -> str:
        table = [HEADINGS, *self._rows()]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        aligns = "<<" + ">" * (len(HEADINGS) - 2)
        lines = ["  ".join(map("{:{}{}}".format, row, aligns, widths)).rstrip() for row in table]
        return "\n".join(lines + self._notes())

    def _repr_html_(self) -> str:
        def cells(tag: str, texts: Iterable[str]) -> str:
            return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

        rows = "".join(f"<tr>{cells('td', row)}</tr>" for row in self._rows())
        return f"<table><tr>{cells('th', HEADINGS)}</tr>{rows}</table>{cells('p', self._notes())}"

    def _rows(self) -> list[tuple[str, ...]]:
        return [(name, *_cells(result)) for name, result in self.results.items()]

    def _notes(self) -> list[str]:
        return [f"{name}: {r.exception or r.message}" for name, r in self.results.items() if not r.x.size]


def compare(problem: Nlp | Problem, subsolvers: Iterable[str] | None = None, **options: Any) -> Comparison:
    """Solves the problem with each of the subsolvers, by default all. Print the answer, or call its `plot`.

    The options apply to every run; `print_level` is 0 and `max_cpu_time` 10 unless given. A solve of under 50 ms is
    timed as the best of three. A subsolver that needs what the problem lacks is listed as refused.
    """
    settings = checked(options, print_level=0, max_cpu_time=TIME_LIMIT)
    if subsolvers is None:
        subsolvers = (
            [settings["subsolver"]] if "subsolver" in settings else _core.subsolver_names(to_settings(settings))
        )
    names = [subsolvers] if isinstance(subsolvers, str) else subsolvers
    results, histories = {}, {}
    for name, own in {name: checked(settings | {"subsolver": name}) for name in names}.items():
        session = Session()
        try:
            runs = [session.run(describe(problem, own), own)]
        except Error as refusal:
            results[name] = failure(refusal)
            continue
        while len(runs) < REPEATS and runs[-1].times.total < QUICK_SECONDS:
            runs.append(session.run(describe(problem, own), own))
        results[name] = min(runs, key=lambda run: run.times.total)
        histories[name] = session.history()
    return Comparison(results, histories)


def _cells(result: Result) -> tuple[str, ...]:
    if not result.x.size:
        return ("refused" if result.exception else result.status, *[""] * (len(HEADINGS) - 2))
    counts = result.counts
    return (
        result.status,
        f"{result.objective:.9g}",
        f"{max(vars(result.error).values()):.1e}",
        *map(str, (counts.majors, counts.minors, max(counts.f, counts.g))),
        f"{result.times.total:.5f}",
    )
