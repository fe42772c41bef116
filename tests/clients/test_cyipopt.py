"""cyipopt, built on slcl's C interface."""

import sys
from pathlib import Path

import cyipopt
import numpy as np
import pytest
from programs import SOURCE, run
from pytest import approx
from scipy.optimize import rosen, rosen_der, rosen_hess


class Disc(cyipopt.Problem):
    """Minimize a + 2 b + c subject to a^2 + b^2 <= 5 and c >= 1."""

    def __init__(self) -> None:
        super().__init__(n=3, m=1, lb=[-np.inf, -np.inf, 1], cu=[5])
        self.add_option("print_level", 0)
        self.iterates: list[np.ndarray] = []

    def objective(self, x: np.ndarray) -> float:
        return float(x @ [1, 2, 1])

    def gradient(self, x: np.ndarray) -> list[float]:
        return [1, 2, 1]

    def constraints(self, x: np.ndarray) -> list[float]:
        return [x[0] ** 2 + x[1] ** 2]

    def jacobian(self, x: np.ndarray) -> np.ndarray:
        return x * [2, 2, 0]

    def hessianstructure(self) -> tuple[list[int], list[int]]:
        return [0, 1], [0, 1]

    def hessian(self, x: np.ndarray, multipliers: np.ndarray, factor: float) -> list[float]:
        return [2 * multipliers[0]] * 2

    def intermediate(self, *figures: float) -> None:
        self.iterates.append(self.get_current_iterate()["x"])


def test_it_runs_on_slcl_and_not_on_ipopt() -> None:
    libraries = Path("/proc/self/maps").read_text()
    assert "libslcl-ipopt.so" in libraries
    assert "libipopt.so" not in libraries


def test_the_example_runs() -> None:
    output = run(sys.executable, SOURCE / "examples/python/with_cyipopt.py").stdout
    assert "success = True" in output
    assert "cost = 17.014017" in output


def test_a_problem_is_solved_and_then_warm_started() -> None:
    problem = Disc()
    x, info = problem.solve([1, 0.5, 3])
    assert info["status"] == 0
    assert x == approx([-1, -2, 1], abs=1e-6)
    assert [*info["mult_g"], *info["mult_x_L"]] == approx([0.5, 0, 0, 1], abs=1e-6)
    assert problem.iterates[-1] == approx(x)

    problem.iterates.clear()
    problem.add_option("warm_start_init_point", "yes")
    assert problem.solve(x, lagrange=info["mult_g"], zl=info["mult_x_L"], zu=info["mult_x_U"])[1]["status"] == 0
    assert len(problem.iterates) == 1


@pytest.mark.parametrize("derivatives", [{"jac": rosen_der}, {"jac": rosen_der, "hess": rosen_hess}])
def test_minimize_ipopt(derivatives: dict[str, object]) -> None:
    result = cyipopt.minimize_ipopt(rosen, [1.3, 0.7, 0.8, 1.9, 1.2], **derivatives)
    assert result.success
    assert result.x == approx(np.ones(5), abs=1e-6)


def test_a_bad_option_and_an_exception_reach_python() -> None:
    with pytest.raises(TypeError):
        Disc().add_option("max_itr", 3)
    with pytest.raises(ZeroDivisionError):
        cyipopt.minimize_ipopt(lambda x: 1 // 0, [1.0], jac=lambda x: x)
