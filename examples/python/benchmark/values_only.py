"""Problems with no derivatives."""

from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from slcl import Problem


def can() -> Problem:
    """The can of 330 ml with the least metal."""
    volume = NonlinearConstraint(lambda x: np.pi * x[0] ** 2 * x[1], 330, 330)
    return Problem(lambda x: 2 * np.pi * x[0] * (x[0] + x[1]), [2.0, 5.0], bounds=Bounds(1, 20), constraints=[volume])


def valley() -> Problem:
    """A curved valley that leaves a disc."""
    disc = NonlinearConstraint(lambda x: x[0] ** 2 + x[1] ** 2, -np.inf, 1.5)
    return Problem(lambda x: 50 * (x[1] - x[0] ** 2) ** 2 + (1.3 - x[0]) ** 2, [-0.8, 0.4], constraints=[disc])


def truss() -> Problem:
    """The lightest two-bar truss that neither yields nor buckles, by its height and the bars' diameter."""

    def margins(x: Any) -> Any:
        length = np.hypot(0.75, x[0])
        stress = 0.15 * length / (np.pi * 0.25e-2 * x[1] * x[0])
        return np.array([stress / 420, stress / (np.pi**2 * 2.1e5 * (x[1] ** 2 + 0.25e-2**2) / (8 * length**2))])

    limits = NonlinearConstraint(margins, -np.inf, 1)
    bounds = Bounds([0.2, 0.02], [2.0, 0.2])
    return Problem(lambda x: 250 * x[1] * np.hypot(0.75, x[0]), [1.0, 0.1], bounds=bounds, constraints=[limits])


def decay() -> Problem:
    """A fit of two exponentials."""
    t = np.linspace(0, 6, 40)
    data = 3 * np.exp(-0.4 * t) + 2 * np.exp(-2.5 * t) + 0.02 * np.sin(17 * t)

    def misfit(x: Any) -> Any:
        return np.sum((x[0] * np.exp(-x[1] * t) + x[2] * np.exp(-x[3] * t) - data) ** 2)

    return Problem(misfit, [1.0, 0.2, 1.0, 1.5], bounds=Bounds(0, 10))


def arm() -> Problem:
    """The least bent pose in which a planar arm of five links reaches a point."""

    def hand(x: Any) -> Any:
        angles = np.cumsum(x)
        return np.array([np.cos(angles).sum(), np.sin(angles).sum()])

    reach = NonlinearConstraint(hand, [2.0, 3.0], [2.0, 3.0])
    return Problem(lambda x: x @ x, np.full(5, 0.2), bounds=Bounds(-0.6, 0.6), constraints=[reach])


def exchangers() -> Problem:
    """The least area of three heat exchangers in series, by the two temperatures between them."""

    def area(x: Any) -> Any:
        return 1e3 * ((x[0] - 90) / (1.3 * (310 - x[0])) + (x[1] - x[0]) / (0.9 * (420 - x[1])) + (510 - x[1]) / 45)

    order = LinearConstraint([[-1.0, 1.0]], 0, np.inf)
    return Problem(area, [150.0, 250.0], bounds=Bounds([90, 90], [300, 410]), constraints=[order])


def sharpe() -> Problem:
    """The portfolio of twelve assets with the best ratio of return to risk."""
    rng = np.random.default_rng(1)
    factors, gains = rng.normal(size=(12, 4)), rng.uniform(0.02, 0.12, 12)
    risk = 0.01 * factors @ factors.T + 0.02 * np.eye(12)
    budget = LinearConstraint(np.ones((1, 12)), 1, 1)
    start = np.full(12, 1 / 12)
    return Problem(lambda x: -(gains @ x) / np.sqrt(x @ risk @ x), start, bounds=Bounds(0, 0.3), constraints=[budget])


def detour() -> Problem:
    """A smooth path of fifteen points around a round obstacle."""

    def energy(x: Any) -> Any:
        return np.sum(np.diff(np.vstack([[0.0, 0.0], x.reshape(-1, 2), [4.0, 0.0]]), axis=0) ** 2)

    clear = NonlinearConstraint(lambda x: (x[::2] - 2) ** 2 + (x[1::2] + 0.3) ** 2, 1, np.inf)
    return Problem(energy, np.column_stack([np.linspace(0.25, 3.75, 15), np.ones(15)]).ravel(), constraints=[clear])


def slide() -> Problem:
    """The quickest descent along sixty straight pieces, by their depths."""

    def duration(x: Any) -> Any:
        depth = np.concatenate([[0.01], x, [1.0]])
        speed = np.sqrt(2 * 9.81 * depth)
        return np.sum(2 * np.hypot(2 / 60, np.diff(depth)) / (speed[:-1] + speed[1:]))

    return Problem(duration, np.linspace(0.01, 1, 61)[1:-1], bounds=Bounds(0.01, 3))


PROBLEMS = [can, valley, truss, decay, arm, exchangers, sharpe, detour, slide]
