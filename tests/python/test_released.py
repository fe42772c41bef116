"""Programs and pickles of the second release, the first with a Python package, still work.

released.py made the records, with that release installed.
"""

import json
import pickle

import pytest
from models import HS071_OPTIMUM, HS071_X, Hessians
from pytest import approx
from released import RECORDS, contents, public_api

import slcl

API = json.loads((RECORDS / "python_api_2.json").read_text())
STORED = pickle.loads((RECORDS / "python_objects_2.pickle").read_bytes())


def load(name):
    return pickle.loads(STORED[name][0])


def positional(parameters):
    return [one for one in parameters if one.split()[1].startswith("positional")]


def test_every_name_remains_and_takes_the_same_calls():
    assert API["slcl.solve"] == ["problem positional_or_keyword", "options var_keyword"]
    api = public_api()
    for path, before in API.items():
        now = api[path]
        assert set(before) <= set(now), path
        if " " not in path:
            assert positional(now)[: len(positional(before))] == positional(before), path
            assert all(" = " in one or " var_" in one for one in set(now) - set(before)), path


def assert_holds(now, before, path):
    if isinstance(before, dict):
        for key, value in before.items():
            assert_holds(now[key], value, f"{path}.{key}")
    else:
        assert repr(now) == repr(before), path  # NaN equals nothing.


@pytest.mark.parametrize("name", STORED)
def test_a_pickle_opens_with_all_that_it_held_and_every_present_field(name):
    item = load(name)
    assert_holds(contents(item), STORED[name][1], name)
    assert repr(item)


def test_stored_results_read_as_before():
    result = load("result")
    assert result.success and result.status is slcl.Status.optimal
    assert (result.objective, result.x) == (approx(HS071_OPTIMUM), approx(HS071_X, abs=1e-5))
    assert load("iteration").objective == approx(HS071_OPTIMUM)
    assert "row g[0] is violated by" in str(load("infeasible"))
    assert type(load("raised").exception) is slcl.Error
    assert load("optima").hits in ([2, 1], [1, 2]) and "2 local optima from 3 starts" in repr(load("optima"))
    assert load("scipy result").slcl_result.x == approx([3, 2], abs=1e-5)


def test_a_stored_comparison_draws_its_histories():
    lines = load("comparison").plot("comparison.png").axes[0].get_lines()
    assert [line.get_label() for line in lines] == ["active-set", "interior", "reduced-gradient", "sqp"]
    assert all(line.get_ydata()[0] > 0.1 and line.get_ydata()[-1] < 1e-8 for line in lines)


def test_stored_solvers_and_problems_still_solve():
    solver = load("solver")
    result = solver.solve(Hessians())
    assert (result.subsolver, result.objective) == ("sqp", approx(HS071_OPTIMUM))
    assert solver.solve(load("nlp")).status == "locally_infeasible"
    for name in ("problem", "jax problem"):
        assert solver.solve(load(name)).x == approx([3, 2], abs=1e-5)
    assert solver.solve(load("casadi nlp")).x == approx([3])
    assert float(load("casadi solver")(x0=1, p=4, lbg=0, ubg=0, lbx=0)["x"]) == approx(2)
