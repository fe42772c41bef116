"""Model-predictive control through CasADi: slcl's re-solves against Ipopt's warm start."""

import copy
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import casadi as ca
import numpy as np

import slcl.casadi

STEPS = 150
ROUNDS = 4  # The solvers take turns, and the best median of each counts.
PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac", "mult_bound_push")
QUIET = {"print_time": False, "ipopt.print_level": 0, "ipopt.sb": "yes"}
WARM = {"ipopt.warm_start_init_point": "yes", "ipopt.mu_init": 1e-9} | {f"ipopt.warm_start_{p}": 1e-9 for p in PUSHES}


@dataclass
class Plant:
    name: str
    rates: Callable[[Any, Any], list[Any]]
    cost: Callable[[Any, Any], Any]
    start: list[float]
    state_limits: list[float]
    control_limits: list[float]
    interval: float
    horizon: int


def cart_rates(x: Any, u: Any) -> list[Any]:
    sine, cosine = ca.sin(x[1]), ca.cos(x[1])
    push = (u[0] + 0.2 * sine * (0.6 * x[3] ** 2 - 9.81 * cosine)) / (1 + 0.2 * sine**2)
    return [x[2], x[3], push, (9.81 * sine - push * cosine) / 0.6]


PLANTS = [
    Plant(
        "oscillator",
        lambda x, u: [x[1], (1 - x[0] ** 2) * x[1] - x[0] + u[0]],
        lambda x, u: (x[0] - 0.5) ** 2 + x[1] ** 2 + 0.1 * u[0] ** 2,
        *([2.0, 0.0], [np.inf, 0.8], [1.0], 0.05, 20),
    ),
    Plant(
        "cart and pole",
        cart_rates,
        lambda x, u: 2 * x[0] ** 2 + 10 * x[1] ** 2 + 0.1 * (x[2] ** 2 + x[3] ** 2) + 0.02 * u[0] ** 2,
        *([-1.0, 0.3, 0.0, 0.0], [2.0, np.inf, np.inf, np.inf], [8.0], 0.04, 30),
    ),
    Plant(
        "car",
        lambda x, u: [x[3] * ca.cos(x[2]), x[3] * ca.sin(x[2]), x[3] * ca.tan(u[1]) / 2.7, u[0]],
        lambda x, u: (x[1] - 3 * ca.sin(x[0] / 8)) ** 2 + 0.2 * (x[3] - 10) ** 2 + 0.1 * u[0] ** 2 + 5 * u[1] ** 2,
        *([0.0, 1.0, 0.0, 6.0], [np.inf, 2.8, np.inf, 12.0], [2.0, 0.3], 0.1, 40),
    ),
]


def runge_kutta(plant: Plant) -> Any:
    x, u, h = ca.SX.sym("x", len(plant.start)), ca.SX.sym("u", len(plant.control_limits)), plant.interval
    slopes = [ca.vertcat(*plant.rates(x, u))]
    for share in (0.5, 0.5, 1.0):
        slopes.append(ca.vertcat(*plant.rates(x + share * h * slopes[-1], u)))
    return ca.Function("step", [x, u], [x + h / 6 * (slopes[0] + 2 * slopes[1] + 2 * slopes[2] + slopes[3])])


def multiple_shooting(plant: Plant) -> dict[str, Any]:
    """Each stage holds a control and the state that follows. The parameter is the measured state."""
    step, controls = runge_kutta(plant), len(plant.control_limits)
    measured, stages = ca.SX.sym("p", len(plant.start)), ca.SX.sym("w", controls + len(plant.start), plant.horizon)
    state, cost, gaps = measured, 0, []
    for k in range(plant.horizon):
        control, following = stages[:controls, k], stages[controls:, k]
        gaps.append(following - step(state, control))
        cost += plant.cost(following, control)
        state = following
    return {"x": ca.vec(stages), "p": measured, "f": cost, "g": ca.vertcat(*gaps)}


def closed_loop(plant: Plant, first_solver: Any, solver: Any) -> tuple[float, Any]:
    """Returns the median time of the whole call after the first, and the controls applied."""

    def shifted(values: Any) -> Any:
        stages = values.full().reshape(plant.horizon, -1)
        return np.vstack([stages[1:], stages[-1:]]).ravel()

    step, rng, state = runge_kutta(plant), np.random.default_rng(0), np.array(plant.start)
    limits = np.tile(plant.control_limits + plant.state_limits, plant.horizon)
    bounds = {"lbx": ca.DM(-limits), "ubx": ca.DM(limits), "lbg": 0, "ubg": 0}
    start = {"x0": np.tile([0.0] * len(plant.control_limits) + plant.start, plant.horizon)}
    times, controls = [], []
    for current in [first_solver] + [solver] * STEPS:
        began = time.process_time()
        plan = current(p=state, **bounds, **start)
        times.append(time.process_time() - began)
        if not current.stats()["success"]:
            raise RuntimeError(f"{plant.name}: {current.stats()['return_status']} from {current}")
        controls.append(plan["x"].full().ravel()[: len(plant.control_limits)])
        state = step(state, controls[-1]).full().ravel() + rng.normal(0, 0.003, state.size)
        start = {"x0": shifted(plan["x"]), "lam_x0": shifted(plan["lam_x"]), "lam_g0": shifted(plan["lam_g"])}
    return statistics.median(times[1:]), np.array(controls)


def compare(plant: Plant) -> float:
    """Prints a line, and returns slcl's speed."""
    nlp = multiple_shooting(plant)
    cold, warm = ca.nlpsol("cold", "ipopt", nlp, QUIET), ca.nlpsol("warm", "ipopt", nlp, QUIET | WARM)
    solver = slcl.casadi.nlpsol("ours", nlp, {"print_level": 0})
    ours = theirs = np.inf
    for _ in range(ROUNDS):
        fresh = copy.copy(solver)
        seconds, controls = closed_loop(plant, fresh, fresh)
        rival_seconds, rival_controls = closed_loop(plant, cold, warm)
        ours, theirs = min(ours, seconds), min(theirs, rival_seconds)
    times = f"{1e3 * ours:10.3f}{1e3 * theirs:10.3f}{theirs / ours:9.1f}x"
    print(f"{plant.name:<16}{nlp['x'].numel():10}{times}  {np.abs(controls - rival_controls).max():.0e}")
    return theirs / ours


def main() -> None:
    print(f"\nThe median of {STEPS} re-solves, in milliseconds of processor time")
    print(f"{'plant':<16}{'variables':>10}{'slcl':>10}{'Ipopt':>10}{'speed':>10}  largest difference of the controls")
    print(f"{'geometric mean':<46}{statistics.geometric_mean([compare(plant) for plant in PLANTS]):9.1f}x")


if __name__ == "__main__":
    main()
