"""The evaluator's values are those of the file, and its derivatives agree with differences."""

import math
from pathlib import Path

import pytest
from nl_text import FREE, model, total
from programs import SLCL, run, solve
from pytest import approx
from random_expressions import CONDITIONS, VALUES, Generator

POINT = [0.37, -0.82, 1.43, 0.61]
EXPONENTS = [-2, -1, 2, 3, 0.5, -1.5, 1.5, 2.5]


def check_derivatives(path: Path, env: dict[str, str] | None = None) -> None:
    done = run(SLCL, path, "derivative_test=second-order", "max_iter=0", "print_level=3", status=None, env=env)
    assert "no faults found" in done.stdout, done.stderr + done.stdout[:1000] + " ".join(path.read_text().split()[:999])


@pytest.mark.parametrize("copies", [1, 19])  # Repeated rows run in vector lanes.
@pytest.mark.parametrize("seed", range(1, 7))
def test_random_expressions_of_every_operator(copies: int, seed: int) -> None:
    operators = [*VALUES, *CONDITIONS]
    for code in operators:
        generator = Generator(1000 * seed + code, POINT, operators, EXPONENTS)
        shared = generator.expression(2, code)
        generator.point = [*POINT, shared.value]
        objective, *rows = (generator.expression(3, code) for _ in range(3))
        path = Path("random.nl")
        bodies = [(f"o2 v4 {row.text}", FREE) for row in rows] * copies
        path.write_text(model(f"o0 {objective.text} o2 n0.123 v0", POINT, bodies, definitions=[shared.text]))
        result = solve(path, "max_iter=0")
        assert result["objective"] == approx(objective.value + 0.123 * POINT[0], abs=1e-10), objective.text
        values = [row["value"] for row in result["constraints"][:2]]
        assert values == approx([shared.value * row.value for row in rows], abs=1e-10), rows
        check_derivatives(path)


@pytest.mark.parametrize("size", [2, 60])
@pytest.mark.parametrize("exponent", [1.5, 2.5])
def test_a_power_above_one_has_a_slope_at_zero(size: int, exponent: float) -> None:
    terms = (f"o0 o5 v{j} n{exponent} o5 o0 v{j} n1 n2" for j in range(size))
    Path("a.nl").write_text(model(total(terms), [0.0] * size, bounds=[(0, None)] * size))
    result = solve("a.nl")
    assert (result["status"], result["objective"], result["counts"]["minors"]) == ("optimal", size, 0)


IMPORTED = r"""
#include <string.h>
#include "funcadd.h"

/* length(text) * a^2 * b, which is undefined for a negative b. */
static real weighted(arglist* call) {
  const real scale = (real)strlen(call->sa[0]), a = call->ra[0], b = call->ra[1];
  AmplExports* ae = call->AE;
  if (b < 0) call->Errmsg = strcpy((char*)ae->Tempmem(call->TMI, 9), "negative");
  if (call->derivs) call->derivs[0] = 2 * scale * a * b, call->derivs[1] = scale * a * a;
  if (call->hes) call->hes[0] = 2 * scale * b, call->hes[1] = 2 * scale * a, call->hes[2] = 0;
  return scale * a * a * b;
}

/* a, plus 10 if the solver says that it needs no slope by b. */
static real marked(arglist* call) {
  if (call->derivs) call->derivs[0] = 1, call->derivs[1] = 0;
  if (call->hes) call->hes[0] = call->hes[1] = call->hes[2] = 0;
  return call->ra[0] + (!call->dig[0] && call->dig[1] ? 10 : 0);
}

void funcadd(AmplExports* ae) {
  addfunc("weighted", (rfunc)weighted, FUNCADD_STRING_ARGS, 3, 0);
  addfunc("marked", (rfunc)marked, FUNCADD_REAL_VALUED, 2, 0);
}
"""


def test_imported_functions_are_called_beside_kinks() -> None:
    Path("f.c").write_text(IMPORTED)
    run("cc", "-shared", "-fPIC", "-I/usr/include/ampl-netlib-solvers", "f.c", "-o", "f.so")
    env = {"AMPLFUNC": str(Path("f.so").absolute())}
    path = Path("a.nl")

    def write(objective: str, start: list[float]) -> None:
        path.write_text(model(objective, start, segments=["F0 1 3 weighted", "F1 0 2 marked"]))

    # 3 (x - 2)^2 exp(y) + 10 |x| + 9 |y| is least at y = 0, with 6 (2 - x) = 10.
    write("o54 3 f0~3 o1 v0 n2 h3:abc o44 v1 o2 n10 o15 v0 o2 n9 o15 v1", [1.0, 0.5])
    check_derivatives(path, env)
    result = solve(path, env=env)
    assert result["status"] == "optimal"
    assert [x["value"] for x in result["variables"]] == approx([1 / 3, 0], abs=1e-7)

    write("o5 f1~2 v0 n3 n2", [1.0])
    assert solve(path, env=env)["variables"][0]["value"] == approx(-10)

    write("o15 f0~3 v0 h1:a o16 o44 v1", [1.0, math.pi])
    assert solve(path, env=env)["status"] == "evaluation_error"
    write("o15 f0~1 v0", [1.0])
    assert "does not take 1 arguments" in run(SLCL, path, status=2, env=env).stderr
