"""Small problems with dense derivatives."""

from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from slcl import Problem


def ellipse() -> Problem:
    """The point of an ellipse that is nearest to another."""
    target, weights = np.array([3.0, 2.0]), np.array([0.25, 1.0])
    on_it = NonlinearConstraint(
        lambda x: weights @ x**2, 1, 1, jac=lambda x: [2 * weights * x], hess=lambda x, v: np.diag(2 * v[0] * weights)
    )
    return Problem(
        lambda x: (x - target) @ (x - target),
        [1.0, 1.0],
        jac=lambda x: 2 * (x - target),
        hess=lambda x: 2 * np.eye(2),
        constraints=[on_it],
    )


def utility() -> Problem:
    """A consumer's best choice of two goods within a budget."""
    shares = np.array([0.3, 0.7])
    return Problem(
        lambda x: -shares @ np.log(x),
        [1.0, 1.0],
        jac=lambda x: -shares / x,
        bounds=Bounds(0.01, np.inf),
        constraints=[LinearConstraint([[2.0, 5.0]], -np.inf, 40)],
    )


def crate() -> Problem:
    """The largest open crate from a given area of board."""
    board = NonlinearConstraint(
        lambda x: x[0] * x[1] + 2 * x[2] * (x[0] + x[1]),
        -np.inf,
        12,
        jac=lambda x: np.array([[x[1] + 2 * x[2], x[0] + 2 * x[2], 2 * (x[0] + x[1])]]),
    )
    return Problem(
        lambda x: -x.prod(), [1.0, 1.5, 0.5], jac=lambda x: -x.prod() / x, bounds=Bounds(0.1, 5), constraints=[board]
    )


def equilibrium() -> Problem:
    """The mixture of eight species, of three elements, with the least Gibbs energy."""
    rng = np.random.default_rng(2)
    atoms, energies = rng.integers(0, 3, (3, 8)) + np.tile(np.eye(3), 3)[:, :8], rng.uniform(-4, 0, 8)
    totals = atoms @ np.full(8, 0.3)
    return Problem(
        lambda x: x @ (energies + np.log(x / x.sum())),
        np.full(8, 0.1),
        jac=lambda x: energies + np.log(x / x.sum()),
        hess=lambda x: np.diag(1 / x) - 1 / x.sum(),
        bounds=Bounds(1e-8, np.inf),
        constraints=[LinearConstraint(atoms, totals, totals)],
    )


def dispatch() -> Problem:
    """The cheapest outputs of ten generators that meet a demand and the losses."""
    rng = np.random.default_rng(3)
    linear, quadratic, root = rng.uniform(8, 14, 10), rng.uniform(0.002, 0.01, 10), rng.uniform(0, 2e-3, (10, 10))
    losses = root @ root.T
    balance = NonlinearConstraint(
        lambda x: x.sum() - x @ losses @ x,
        1800,
        1800,
        jac=lambda x: [1 - 2 * losses @ x],
        hess=lambda x, v: -2 * v[0] * losses,
    )
    return Problem(
        lambda x: linear @ x + quadratic @ x**2,
        np.full(10, 150.0),
        jac=lambda x: linear + 2 * quadratic * x,
        hess=lambda x: np.diag(2 * quadratic),
        bounds=Bounds(40, 350),
        constraints=[balance],
    )


def enclosure() -> Problem:
    """The smallest ball around forty points, by its centre and its squared radius."""
    points = np.random.default_rng(4).normal(size=(40, 3))
    inside = NonlinearConstraint(
        lambda x: x[3] - ((points - x[:3]) ** 2).sum(axis=1),
        0,
        np.inf,
        jac=lambda x: np.column_stack([2 * (points - x[:3]), np.ones(40)]),
    )
    return Problem(lambda x: x[3], [1.0, 1.0, 1.0, 30.0], jac=lambda x: np.eye(4)[3], constraints=[inside])


def classifier() -> Problem:
    """Logistic regression on twenty features, with the weights in a ball."""
    rng = np.random.default_rng(5)
    features = rng.normal(size=(200, 20))
    signed = features * np.sign(features @ rng.normal(size=20) + rng.normal(size=200))[:, None]

    def gradient(x: Any) -> Any:
        return -signed.T @ (1 / (1 + np.exp(signed @ x)))

    ball = NonlinearConstraint(lambda x: x @ x, -np.inf, 4, jac=lambda x: [2 * x])
    return Problem(lambda x: np.logaddexp(0, -signed @ x).sum(), np.zeros(20), jac=gradient, constraints=[ball])


def antenna() -> Problem:
    """The shares of power for thirty channels that carry the most."""
    gains = np.random.default_rng(6).uniform(0.2, 5, 30)
    return Problem(
        lambda x: -np.log1p(gains * x).sum(),
        np.full(30, 0.1),
        jac=lambda x: -gains / (1 + gains * x),
        bounds=Bounds(0, np.inf),
        constraints=[LinearConstraint(np.ones((1, 30)), -np.inf, 6)],
    )


PROBLEMS = [ellipse, utility, crate, equilibrium, dispatch, enclosure, classifier, antenna]
