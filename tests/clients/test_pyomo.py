"""Pyomo, through SolverFactory("slcl")."""

import re
import sys
from typing import Any

import pyomo.environ as pyo
import pytest
from programs import SOURCE, run
from pyomo.mpec import Complementarity, complements
from pytest import approx

Condition = pyo.TerminationCondition


def disc(sense: int = pyo.minimize) -> pyo.ConcreteModel:
    """With the sign of the sense: a + 2 b + c - d, subject to a^2 + b^2 <= 5, c >= 1 and d <= 3."""
    model = pyo.ConcreteModel()
    model.a, model.b = pyo.Var(initialize=1), pyo.Var(initialize=0.5)
    model.c, model.d = pyo.Var(bounds=(1, None)), pyo.Var(bounds=(None, 3))
    model.radius_squared = pyo.Expression(expr=model.a**2 + model.b**2)
    model.inside = pyo.Constraint(expr=model.radius_squared <= 5)
    model.cost = pyo.Objective(expr=int(sense) * (model.a + 2 * model.b + model.c - model.d), sense=sense)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for side in ("L", "U"):
        model.add_component(f"ipopt_z{side}_out", pyo.Suffix(direction=pyo.Suffix.IMPORT))
        model.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
    return model


def solve(model: pyo.ConcreteModel, **options: Any) -> Any:
    return pyo.SolverFactory("slcl").solve(model, options=options, symbolic_solver_labels=True).solver


def test_the_example_runs() -> None:
    assert "cost = 17.014017" in run(sys.executable, SOURCE / "examples/python/with_pyomo.py").stdout


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_values_duals_and_bound_multipliers(sense: int) -> None:
    model = disc(sense)
    assert solve(model).termination_condition == Condition.optimal
    assert [model.a(), model.b(), model.c(), model.d()] == approx([-1, -2, 1, 3], abs=1e-6)
    # Each is the slope of the optimum in its bound.
    assert model.dual[model.inside] == approx(-0.5 * int(sense), abs=1e-6)
    assert model.ipopt_zL_out[model.c] == approx(int(sense), abs=1e-6)
    assert model.ipopt_zU_out[model.d] == approx(-int(sense), abs=1e-6)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_a_warm_start_at_the_solution_takes_no_iteration(sense: int) -> None:
    model = disc(sense)
    solve(model)
    model.ipopt_zL_in.update(model.ipopt_zL_out)
    model.ipopt_zU_in.update(model.ipopt_zU_out)
    assert re.search(r"\bminor=0\b", solve(model, warm_start_init_point="yes").message)


def test_the_subsolver_can_be_named(capsys: pytest.CaptureFixture[str]) -> None:
    pyo.SolverFactory("slcl").solve(disc(), options={"subsolver": "sqp"}, tee=True)
    assert "with sqp" in capsys.readouterr().out


def test_scaling_factors_leave_the_results_in_the_models_units() -> None:
    model = disc()
    model.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    model.scaling_factor.update([(model.inside, 0.01), (model.cost, 10), (model.a, 5)])
    solve(model)
    assert [model.a(), model.dual[model.inside]] == approx([-1, -0.5], abs=1e-6)


def test_infeasible_unbounded_and_limit_statuses() -> None:
    model = disc()
    assert solve(model, max_iter=1).termination_condition == Condition.maxIterations
    model.d.setub(None)
    assert solve(model).termination_condition == Condition.unbounded
    model = disc()
    model.far_out = pyo.Constraint(expr=model.a >= 4)
    outcome = solve(model)
    assert outcome.termination_condition == Condition.infeasible
    assert "inside" in outcome.message


def test_declared_complementarity() -> None:
    """Bard's bilevel program, with the follower's optimality conditions."""
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
    model.price = pyo.Var(range(3))
    x, y, price = model.x, model.y, model.price
    model.cost = pyo.Objective(expr=(x - 5) ** 2 + (2 * y + 1) ** 2)
    model.follower = pyo.Constraint(expr=2 * (y - 1) - 1.5 * x + price[0] - 0.5 * price[1] + price[2] == 0)
    slacks = [3 * x - y - 3, -x + 0.5 * y + 4, -x - y + 7]
    model.pairs = Complementarity(range(3), rule=lambda _, i: complements(slacks[i] >= 0, price[i] >= 0))
    pyo.TransformationFactory("mpec.nl").apply_to(model)
    assert solve(model).termination_condition == Condition.optimal
    assert [x(), y(), model.cost()] == approx([1, 0, 17], abs=1e-6)


def test_a_piecewise_function_stays_on_its_curve() -> None:
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 4)), pyo.Var()
    model.curve = pyo.Piecewise(model.y, model.x, pw_pts=[0, 1, 2, 4], f_rule=[0, 3, 4, 5], pw_constr_type="EQ")
    model.enough = pyo.Constraint(expr=model.x >= 1.5)
    model.cost = pyo.Objective(expr=model.y + abs(model.x - 1))
    assert solve(model).termination_condition == Condition.optimal
    assert [model.x(), model.y()] == approx([1.5, 3.5], abs=1e-6)
