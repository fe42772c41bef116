"""Large problems, most with sparse derivatives."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from slcl import Problem


def diagonal(values: Any) -> Any:
    return sparse.csr_array((values, np.arange(values.size), np.arange(values.size + 1)))


def differences(size: int) -> Any:
    return sparse.csr_array(sparse.eye(size - 1, size, k=1) - sparse.eye(size - 1, size))


def laplacian(side: int) -> Any:
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    return sparse.csr_array(sparse.kronsum(line, line))


def membrane() -> Problem:
    """A stiffening membrane of 30 by 30 nodes, pressed onto an obstacle."""
    stiffness, grid = laplacian(30), np.linspace(-1, 1, 30)
    floor = (-0.1 - 0.5 * np.add.outer(grid**2, grid**2)).ravel()
    return Problem(
        lambda x: x @ (stiffness @ x) / 2 + 0.01 * x.sum() + 0.01 * (x**4).sum(),
        np.zeros(900),
        jac=lambda x: stiffness @ x + 0.01 + 0.04 * x**3,
        hess=lambda x: stiffness + diagonal(0.12 * x**2),
        bounds=Bounds(floor, np.inf),
    )


def oven() -> Problem:
    """The bounded heating that brings a radiating plate of 20 by 20 nodes near a temperature."""
    n, h2 = 400, 1 / 21**2
    linear = sparse.csr_array(sparse.hstack([laplacian(20), -h2 * sparse.eye(n)]))
    weights, target = np.repeat([1.0, 1e-3], n), np.repeat([1.0, 0.0], n)
    states = sparse.csr_array(sparse.eye(n, 2 * n))
    heat = NonlinearConstraint(
        lambda x: linear @ x + h2 * x[:n] ** 4,
        0,
        0,
        jac=lambda x: linear + diagonal(4 * h2 * x[:n] ** 3) @ states,
        hess=lambda x, v: diagonal(np.concatenate([12 * h2 * v * x[:n] ** 2, np.zeros(n)])),
    )
    return Problem(
        lambda x: weights @ (x - target) ** 2 / 2,
        np.full(2 * n, 0.5),
        jac=lambda x: weights * (x - target),
        hess=lambda x: diagonal(weights),
        bounds=Bounds(0, np.repeat([np.inf, 18.0], n)),
        constraints=[heat],
    )


def necklace() -> Problem:
    """A string of 200 beads that hangs between two hooks; all x, then all y."""
    links, n = differences(200), 200
    lower, upper = np.full(2 * n, -np.inf), np.full(2 * n, np.inf)
    lower[[0, n - 1, n, -1]] = upper[[0, n - 1, n, -1]] = [0, 120, 0, 20]
    both = sparse.csr_array(sparse.block_diag([links, links]))
    pairs = sparse.csr_array(sparse.hstack([sparse.eye(n - 1)] * 2))
    lengths = NonlinearConstraint(
        lambda x: pairs @ (both @ x) ** 2,
        -np.inf,
        1,
        jac=lambda x: pairs @ diagonal(2 * (both @ x)) @ both,
        hess=lambda x, v: both.T @ diagonal(2 * np.tile(v, 2)) @ both,
    )
    weight, flat = np.repeat([0.0, 1 / n], n), sparse.csr_array((2 * n, 2 * n))
    start = np.concatenate([np.linspace(0, 120, n), np.linspace(0, 20, n)])
    return Problem(
        lambda x: weight @ x, start, (), lambda x: weight, lambda x: flat, None, Bounds(lower, upper), [lengths]
    )


def ferry() -> Problem:
    """The thrusts that carry a boat a given way in 300 steps, against drag; all speeds, then all thrusts."""
    n, h = 300, 0.05
    linear = sparse.csr_array(sparse.hstack([sparse.eye(n) - sparse.eye(n, k=-1), -h * sparse.eye(n)]))
    speeds, weights = sparse.csr_array(sparse.eye(n, 2 * n)), np.repeat([0.0, h], n)
    motion = NonlinearConstraint(
        lambda x: linear @ x + 0.3 * h * x[:n] ** 2,
        0,
        0,
        jac=lambda x: linear + diagonal(0.6 * h * x[:n]) @ speeds,
        hess=lambda x, v: diagonal(np.concatenate([0.6 * h * v, np.zeros(n)])),
    )
    return Problem(
        lambda x: weights @ x**2,
        np.full(2 * n, 0.5),
        jac=lambda x: 2 * weights * x,
        hess=lambda x: diagonal(2 * weights),
        bounds=Bounds(0, np.repeat([1.5, 0.9], n)),
        constraints=[motion, LinearConstraint(sparse.csr_array(np.repeat([[h, 0.0]], n, axis=1)), 19, 19)],
    )


def trend() -> Problem:
    """A robust, rising fit to 1,000 noisy samples."""
    data = np.linspace(0, 3, 1000) ** 2 + np.random.default_rng(7).standard_t(3, 1000)
    return Problem(
        lambda x: np.hypot(1, x - data).sum(),
        np.linspace(0, 9, 1000),
        jac=lambda x: (x - data) / np.hypot(1, x - data),
        hess=lambda x: diagonal(np.hypot(1, x - data) ** -3),
        constraints=[LinearConstraint(differences(1000), 0, np.inf)],
    )


def shipping() -> Problem:
    """Congested transport from 20 depots to 30 shops, with first derivatives only."""
    rng = np.random.default_rng(8)
    cost, demand = rng.uniform(1, 5, 600), rng.uniform(5, 15, 30)
    sent = sparse.csr_array(sparse.kron(sparse.eye(20), np.ones((1, 30))))
    received = sparse.csr_array(sparse.kron(np.ones((1, 20)), sparse.eye(30)))
    return Problem(
        lambda x: cost @ x + 0.2 * (x**2).sum() + 0.01 * (x**4).sum(),
        np.full(600, 0.5),
        jac=lambda x: cost + 0.4 * x + 0.04 * x**3,
        bounds=Bounds(0, np.inf),
        constraints=[LinearConstraint(sent, -np.inf, 17), LinearConstraint(received, demand, demand)],
    )


def mast() -> Problem:
    """The lightest mast of 300 sections within a deflection, with first derivatives only."""
    load = np.linspace(1, 0.01, 300) ** 2 / 300
    deflection = NonlinearConstraint(lambda x: load @ x**-4.0, -np.inf, 1, jac=lambda x: [-4 * load * x**-5.0])
    return Problem(
        lambda x: x @ x / 300, np.ones(300), jac=lambda x: x / 150, bounds=Bounds(0.3, 3), constraints=[deflection]
    )


def fund() -> Problem:
    """The best return of 150 assets within a risk, with dense matrices."""
    rng = np.random.default_rng(9)
    factors, gains = rng.normal(size=(150, 10)), rng.uniform(1, 10, 150)
    risk, flat = factors @ factors.T + np.diag(rng.uniform(5, 20, 150)), np.zeros((150, 150))
    limit = NonlinearConstraint(
        lambda x: x @ risk @ x, -np.inf, 0.4, jac=lambda x: [2 * risk @ x], hess=lambda x, v: 2 * v[0] * risk
    )
    rows = [limit, LinearConstraint(np.ones((1, 150)), 1, 1)]
    return Problem(
        lambda x: -gains @ x, np.full(150, 1 / 150), (), lambda x: -gains, lambda x: flat, None, Bounds(0, 1), rows
    )


PROBLEMS = [membrane, oven, necklace, ferry, trend, shipping, mast, fund]
