"""Small models of what goes wrong for users. models/answers.tsv has the model-labelled answers and their reasons."""

import csv
from pathlib import Path

import pytest
from programs import solve, subsolvers
from pytest import approx

MODELS = Path(__file__).parent / "models"
with (MODELS / "answers.tsv").open(encoding="utf-8") as table:
    ANSWERS = {row["model"]: row for row in csv.DictReader(table, delimiter="\t")}
NAMES = [name for name in ANSWERS if (MODELS / f"{name}.nl").exists()]  # The other three are in library/input_test.cpp.

STATUSES = {"optimal": {"optimal"}, "infeasible": {"infeasible", "locally_infeasible"}, "unbounded": {"unbounded"}}
WITHOUT_MULTIPLIERS = {"cusp-far-start", "cusp-no-multipliers", "single-point-row-scaled-1e10"}

# Where answers.tsv sets the absolute tolerance on the objective. Elsewhere it is 1e-6, relative above 1.
TOLERANCES = {
    "tiny-objective-bell-fit": 1e-20,
    "quartic-huge-initial-gradient": 1e-4,
    "cusp-far-start": 0.0044,
    "cusp-no-multipliers": 0.0044,
    "large-objective-offset": 1e-3,
}


@pytest.mark.parametrize("name", NAMES)
def test_the_default_options_give_the_right_answer(name: str) -> None:
    result, answer = solve(MODELS / f"{name}.nl"), ANSWERS[name]
    assert result["status"] in STATUSES[answer["outcome"]] | (
        {"no_multipliers"} if name in WITHOUT_MULTIPLIERS else set()
    )
    if answer["outcome"] != "optimal":
        assert result["culprits"]
        return
    optima = [float(word) for word in answer["objectives of the local optima"].split(";")]
    nearest = min(optima, key=lambda optimum: abs(optimum - result["objective"]))
    assert result["objective"] == approx(nearest, rel=0, abs=TOLERANCES.get(name, 1e-6 * max(1, abs(nearest))))
    assert result["error"]["infeasibility"] <= 1e-6


@pytest.mark.parametrize("subsolver", subsolvers())
def test_no_subsolver_makes_a_false_claim(subsolver: str) -> None:
    false_claims = {}
    for name in NAMES:
        status = solve(MODELS / f"{name}.nl", f"subsolver={subsolver}")["status"]
        if any(status in claims for outcome, claims in STATUSES.items() if outcome != ANSWERS[name]["outcome"]):
            false_claims[name] = status
    assert not false_claims


def test_fixed_variables_come_back_at_their_bounds() -> None:
    assert [variable["value"] for variable in solve(MODELS / "all-fixed-feasible.nl")["variables"]] == [2, 3]


def test_the_multipliers_of_a_maximization_have_the_right_signs() -> None:
    result = solve(MODELS / "maximize-dual-signs.nl")
    assert [row["lambda"] for row in result["constraints"]] == approx([0.5, -2, 0.25], abs=1e-6)
    assert result["variables"][5]["z_lower"] == approx(1.75, abs=1e-6)


def test_contradictory_linear_rows_are_proved_infeasible_and_named() -> None:
    result = solve(MODELS / "parallel-rows-contradict.nl")
    assert result["status"] == "infeasible"
    assert {"g[0]", "g[1]"} <= {culprit["name"] for culprit in result["culprits"]}


def test_a_full_step_near_the_solution_is_not_refused() -> None:
    assert solve(MODELS / "full-step-rejected-near-solution.nl")["counts"]["minors"] <= 10
