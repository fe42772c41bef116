"""Kinks, complementarity and ordered sets. The models in field/ give their right answers in their AMPL text."""

import itertools
import math
import random
import statistics
from pathlib import Path
from typing import Any

import pytest
from nl_text import FREE, model, read_sol, total
from programs import BAD_INPUT, SLCL, run, solve, subsolvers
from pytest import approx

FIELD = Path(__file__).with_name("field")
NONSMOOTH = {
    "abs-one-variable": 0.0,
    "cone-apex": 0.0,
    "distance-to-a-point": 0.0,
    "gross-exposure-abs": 0.06578406025,
    "hinge-constant-first": -0.5006888693249271,
    "least-absolute-deviations": 11.69081262,
    "minimax-fit-with-max": 5.431743512e-4,
    "mpec-declared": 2.0,
    "piecewise-linear-term": -0.99,
    "tiered-price-if": 201.0,
}


def solve_text(text: str, *options: str) -> dict[str, Any]:
    Path("model.nl").write_text(text)
    return solve("model.nl", *options)


def point(result: dict[str, Any]) -> list[float]:
    assert result["status"] == "optimal", result["message"]
    return [variable["value"] for variable in result["variables"]]


def square(j: int, centre: float) -> str:
    return f"o5 o1 v{j} n{centre} n2"


@pytest.mark.parametrize("subsolver", ["auto", *subsolvers()])
@pytest.mark.parametrize("name", NONSMOOTH)
def test_the_nonsmooth_cases_from_the_field(name: str, subsolver: str) -> None:
    result = solve(FIELD / f"{name}.nl", f"subsolver={subsolver}")
    assert result["status"] == "optimal"
    assert result["objective"] == approx(NONSMOOTH[name], rel=1e-6, abs=1e-7)
    assert result["counts"]["f"] <= (100 if subsolver == "auto" else 2000)


def test_a_narrow_box_ends_on_its_upper_bound() -> None:
    assert point(solve(FIELD / "narrow-box.nl", "subsolver=interior")) == approx([1.00000001], abs=1e-10)


def test_an_undefined_objective_is_named() -> None:
    result = solve(FIELD / "undefined-objective.nl")
    assert result["status"] == "evaluation_error"
    assert "objective" in result["message"]


def test_a_runaway_is_not_taken_for_feasible() -> None:
    assert solve(FIELD / "runaway-looks-feasible.nl")["status"] == "locally_infeasible"


def test_a_power_has_its_second_derivative_at_zero() -> None:
    x = point(solve(FIELD / "power-2.5-at-zero.nl", "subsolver=active-set"))
    assert x[0::2] == [0.0] * 10
    assert [2.5 * value**1.5 + 2 * value for value in x[1::2]] == approx([2.0] * 10)


def test_a_condition_hides_no_curvature() -> None:
    path = FIELD / "if-hides-curvature.nl"
    assert "no faults found" in run(SLCL, path, "derivative_test=second-order").stdout
    assert point(solve(path)) == approx([1, math.asinh(-1)])


def test_a_condition_may_be_a_forall() -> None:
    a, b = point(solve(FIELD / "forall-condition.nl"))
    assert [2 * a * b * b + 2 * (a - 0.5), 2 * a * a * b + 2 * (b - 0.4)] == approx([0, 0], abs=1e-7)


def test_the_user_sees_only_their_own_model() -> None:
    # |x - 3| + 2 |y| with x + y <= 1 is least at (1, 0), and falls by 1 as the bound rises.
    text = model("o0 o15 o1 v0 n3 o2 n2 o15 v1", [-2.0, 1.0], [("o0 v0 v1", (None, 1))])
    result = solve_text(text)
    assert point(result) == approx([1, 0], abs=1e-8)
    assert [(row["value"], row["lambda"]) for row in result["constraints"]] == [approx((1, 1))]
    log = run(SLCL, "model.nl", "--sol", "output_file=log.txt").stdout
    assert read_sol(Path("model.sol")).duals == approx([-1])
    for lines in (log.splitlines(), Path("log.txt").read_text().splitlines()):
        told = [line for line in lines if line.startswith(("Variables", "Lifted", "Status"))]
        assert told == [
            "Variables    2 (0 fixed)",
            "Lifted       2 abs, into smooth rows",
            "Status       optimal: Optimal solution found.",
        ]


def test_lifting_can_be_turned_off() -> None:
    done = run(SLCL, FIELD / "least-absolute-deviations.nl", "lift_kinks=no", status=1)
    assert "Lifted" not in done.stdout


@pytest.mark.parametrize(
    "extra",
    [
        "o15 o0 v0 n100",
        "o12 2 n-50 v1",
        "o39 o0 o5 o0 v0 n9 n2 o5 v1 n2",
        "o2 v0 o15 v0",
        "o2 v0 o5 o15 v0 n0.85",
        "o5 o12 2 n0 o1 v1 n0.3 n2",
    ],
)
def test_a_kink_that_is_far_off_or_rounded_costs_nothing(extra: str) -> None:
    text = model(f"o54 3 o2 n100 o5 o1 v1 o5 v0 n2 n2 {square(0, 1)} o2 n0.01 {extra}", [-1.2, 1.0])
    watched, plain = solve_text(text), solve_text(text, "lift_kinks=no")
    assert (point(watched), watched["counts"]) == (point(plain), plain["counts"])


def test_the_limits_hold_for_all_the_stages_together() -> None:
    path = FIELD / "least-absolute-deviations.nl"
    needed = solve(path)["counts"]["minors"]
    objectives = []
    for limit in range(needed):
        result = solve(path, f"max_iter={limit}")
        assert (result["status"], len(result["variables"])) == ("iteration_limit", 3)
        assert result["counts"]["minors"] <= limit
        objectives.append(result["objective"])
    assert objectives == sorted(objectives, reverse=True)


def test_no_mutation_of_a_model_with_kinks_ends_in_a_signal() -> None:
    dice = random.Random(7)
    names = ["mpec-declared", "piecewise-linear-term", "piecewise-sos2", "tiered-price-if", "cone-apex"]
    statuses = set()
    for name in names * 40:
        content = bytearray((FIELD / f"{name}.nl").read_bytes())
        content[dice.choice([k for k, byte in enumerate(content) if chr(byte).isdigit()])] = dice.choice(b"0123456789")
        Path("a.nl").write_bytes(content)
        statuses.add(run(SLCL, "a.nl", "max_iter=300", status=None).returncode)
    assert {0, BAD_INPUT} <= statuses <= {0, 1, BAD_INPUT}


TIERS = "o35 o23 v0 n1 o2 n-3 v0 o35 o23 v0 n2 o1 n-2 v0 o0 n-4 o2 n2 o1 v0 n2"
NORM = "o39 o0 o5 v0 n2 o5 v1 n2"
DIAMOND = "o0 o15 v0 o15 v1"


@pytest.mark.parametrize(
    ("text", "solution"),
    [
        pytest.param(model("o16 o15 v0", [0.0], bounds=[(-2, 0)]), [-2], id="start on a concave kink"),
        pytest.param(model("o11 2 n0 v0", [0.0], bounds=[(-2, 3)]), [-2], id="start on a flat side"),
        pytest.param(model("o35 o28 v0 n0 o5 v0 n2 o0 v0 o5 v0 n3", [0.0], bounds=[(-2, 3)]), [-2], id="if descends"),
        pytest.param(model(f"o35 o23 v0 n1 {square(0, 2)} o44 o1 v0 n1", [3.0]), [1], id="if of curves"),
        pytest.param(model(f"o35 o23 v0 n1 {square(0, 2)} o0 n1 o43 v0", [-3.0]), [1], id="undefined branch"),
        pytest.param(model(TIERS, [-4.0]), [2], id="nested tiers"),
        pytest.param(model("o11 3 v0 o1 n4 v0 n7", [0.0], maximize=True), [2], id="maximin"),
        pytest.param(model("o44 o6 v0 n1", [3.0], [("o15 o1 v0 n4", (None, 2))]), [2], id="monotone function"),
        pytest.param(
            model(f"o0 {square(0, 3)} {square(1, 0.5)}", [3, 0.2], [(DIAMOND, (1, 1))]), [1, 0], id="equality"
        ),
        pytest.param(model("o0 o2 n8 o15 o1 o5 v0 n2 v1 " + square(0, 1), [-1.2, 1]), [1, 1], id="curved valley"),
        pytest.param(model(f"o54 3 {NORM} o2 n0.3 v0 o2 n0.5 v1", [1, 2]), [0, 0], id="apex"),
        pytest.param(model(f"o54 3 {NORM} {square(0, 3)} {square(1, 4)}", [0, 0]), [2.7, 3.6], id="off the apex"),
        pytest.param(
            model("o0 v2 o2 n0.3 v0", [1, 2, 1], [(f"o1 v2 {NORM}", (0, 0))]), [0, 0, 0], id="apex in an equality"
        ),
        pytest.param(
            model("o0 o2 n0.25 o15 o1 v0 n1 o15 o0 n1 o1 v1 o2 n2 o15 v0", [-1, 1]), [1, 1], id="Clarke stationary trap"
        ),
    ],
)
def test_kinks_of_every_kind(text: str, solution: list[float]) -> None:
    result = solve_text(text)
    assert point(result) == approx(solution, abs=1e-5)
    assert result["counts"]["f"] < 300


def test_a_jump_is_no_optimum_unless_it_is_attained() -> None:
    result = solve_text(model(f"o35 o22 v0 n1 {square(0, 2)} o0 n3 v0", [-3.0]))
    assert result["objective"] == approx(1, abs=1e-3)
    assert result["variables"][0]["value"] < 1


@pytest.mark.parametrize("hessian", ["exact", "limited-memory"])
@pytest.mark.parametrize("maximize", [False, True])
def test_lifting_does_not_give_up_a_lower_branch_that_was_reached(maximize: bool, hessian: str) -> None:
    cost = f"o0 o2 n5 o15 o1 v1 n1 o35 o23 v0 n0 o0 n50 o15 o0 v0 n1 {square(0, 2)}"  # It is 50 at best for x <= 0.
    text = model(f"o16 {cost}" if maximize else cost, [-9, 4], maximize=maximize)
    assert point(solve_text(text, f"hessian_approximation={hessian}")) == approx([2, 1], abs=1e-5)


@pytest.mark.parametrize("unit", [1e-6, 1.0, 1e6])
@pytest.mark.parametrize("factors", [False, True])
def test_the_least_absolute_deviation_is_at_the_median_in_any_unit(unit: float, factors: bool) -> None:
    dice = random.Random(3)
    data = [unit * dice.gauss(5, 2) for _ in range(301)]
    suffixes = ["S4 1 scaling_factor", f"0 {1 / unit}", "S6 1 scaling_factor", f"0 {1 / unit}"] if factors else []
    result = solve_text(model(total(f"o15 o1 v0 n{y}" for y in data), [0.0], segments=suffixes))
    assert point(result) == approx([statistics.median(data)], rel=1e-6)


def test_infeasible_and_unbounded_models_name_the_users_rows_and_variables() -> None:
    result = solve_text(model("n0", [0.1, 0.2], [(DIAMOND, (None, 1)), ("o0 v0 o2 n2 v1", (3, None))]))
    assert result["status"] in ("infeasible", "locally_infeasible")
    assert sorted(culprit["name"] for culprit in result["culprits"]) == ["g[0]", "g[1]"]
    result = solve_text(model("o1 o2 n2 o15 o1 v0 v1 v1", [0.1, 0.2]))
    assert result["status"] == "unbounded"
    assert {culprit["name"] for culprit in result["culprits"]} == {"x[0]", "x[1]"}


def complements(variable: int, finite_bounds: int = 1) -> str:
    return f"5 {finite_bounds} {variable + 1}"


@pytest.mark.parametrize(("offset", "solution"), [(5, -1), (-0.5, 0.5), (-5, 2)])
def test_complementarity_with_two_bounds(offset: float, solution: float) -> None:
    text = model("n0", [0.0], [(f"o0 v0 n{offset}", complements(0, 3))], [(-1, 2)])
    assert point(solve_text(text)) == approx([solution], abs=1e-8)
    text = model("n0", [0.0], [(f"o0 v0 n{offset}", complements(0, 2))], [(None, 2)])
    assert point(solve_text(text, "lift_kinks=no")) == approx([min(2, -offset)], abs=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_no_adjacent_branch_descends_from_an_optimal_point(seed: int) -> None:
    """Each pair is on its own, so a local solution is known: a member that is pulled up is off 0, if there is one."""
    dice = random.Random(seed)
    centres = [dice.choice([-1, 0, 0, 1, 2]) for _ in range(8)]
    start = [dice.choice([0, 1]) for _ in centres]
    rows = [(f"v{j + 1}", complements(j)) for j in range(0, 8, 2)]
    objective = total(itertools.starmap(square, enumerate(centres)))
    x = point(solve_text(model(objective, start, rows, [(0, None), FREE] * 4)))
    for j in range(0, 8, 2):
        a, b = centres[j : j + 2]
        solutions = [[a, 0]] * (a > 0) + [[0, b]] * (b > 0) or [[0, 0]]
        assert any(x[j : j + 2] == approx(solution, abs=1e-5) for solution in solutions)


@pytest.mark.parametrize(("copies", "status"), [(1, "optimal"), (5, "optimal"), (40, "nearly_optimal")])
def test_branches_are_tried_where_no_multipliers_vouch_for_them(copies: int, status: str) -> None:
    """Copies of Scholtes's example: x + y - z with z <= 4 x, z <= 4 y and x complementary to y."""
    rows = []
    for x, y, z in zip(*(range(k, 3 * copies, 3) for k in range(3)), strict=True):
        rows += [(f"o1 v{z} o2 n4 v{j}", (None, 0)) for j in (x, y)] + [(f"v{y}", complements(x))]
    objective = total(f"o1 o0 v{j} v{j + 1} v{j + 2}" for j in range(0, 3 * copies, 3))
    result = solve_text(model(objective, [0.0] * 3 * copies, rows, [(0, None), FREE, FREE] * copies))
    assert (result["status"], result["objective"]) == (status, approx(0, abs=1e-8))


def test_complementarity_that_cannot_hold_is_infeasible() -> None:
    result = solve_text(model("v0", [1, 1], [("v1", complements(0)), ("o2 v0 v1", (1, None))], [(0, None), FREE]))
    assert result["status"] == "locally_infeasible"


def test_a_set_of_type_2_keeps_the_point_on_its_curve() -> None:
    assert point(solve(FIELD / "piecewise-sos2.nl")) == approx([1.1, 5, 0, 0, 0, 1], abs=1e-8)


def test_a_curve_that_cannot_meet_the_rows_is_infeasible() -> None:
    text = (FIELD / "piecewise-sos2.nl").read_text()
    assert solve_text(text.replace("2 3\t#at_least", "2 6"))["status"] == "infeasible"


@pytest.mark.parametrize("subsolver", ["auto", *subsolvers()])
def test_a_set_of_type_1_keeps_its_best_member(subsolver: str) -> None:
    cost = total([square(0, 1), square(1, 3), square(2, 2)])
    segments = ["S0 3 sosno", "0 1", "1 1", "2 1"]
    text = model(cost, [1, 1, 1], bounds=[(0, 5)] * 3, segments=segments)
    assert point(solve_text(text, f"subsolver={subsolver}")) == approx([0, 3, 0], abs=1e-6)
    needs_an_end = model(cost, [1, 1, 1], [("o44 v2", (2, None))], bounds=[(0, 5)] * 3, segments=segments)
    assert point(solve_text(needs_an_end, f"subsolver={subsolver}")) == approx([0, 0, 2], abs=1e-6)


def test_on_its_threshold_an_if_has_the_slope_of_the_branch_that_it_takes() -> None:
    text = model("o35 o22 v0 n0 n0 o2 n3 v0", [0], bounds=[(0, 0)])  # if x < 0 then 0 else 3 x
    assert solve_text(text)["variables"][0]["z_lower"] == 3


def test_the_sets_that_ampl_makes_are_refused_with_the_cure() -> None:
    Path("a.nl").write_text(model("v0", [0, 0], segments=["S0 2 sos", "0 16", "1 16"]))
    assert "pl_linearize 0" in run(SLCL, "a.nl", status=BAD_INPUT).stderr
