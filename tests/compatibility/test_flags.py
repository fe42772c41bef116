"""The command lines that the executables `slcl` and `ipopt` took in the second release still do the same."""

import json
import re
from pathlib import Path

import pytest
from programs import BAD_INPUT, HS071_OPTIMUM, IPOPT, NOT_SOLVED, SLCL, WRITE_FAILED, run

pytestmark = pytest.mark.usefixtures("hs071")
both_programs = pytest.mark.parametrize("program", [SLCL, IPOPT], ids=["slcl", "ipopt"])


def result_code(sol_file: str = "hs071.sol") -> int:
    return int(re.findall(r"^objno 0 (\d+)", Path(sol_file).read_text(), re.M)[0])


@pytest.mark.parametrize(
    ("program", "flags", "pattern"),
    [
        (SLCL, "--help -h -?", r"^Usage: slcl"),
        (SLCL, "--version -v", r"^slcl \d+\.\d+\.\d+$"),
        (SLCL, "--help-options -=", r"\bmax_restarts\b"),
        (SLCL, "--help-options=markdown", r"^\| `max_restarts` \|"),
        (SLCL, "--list-subsolvers", r"^active-set\b(?s:.*)^interior\b(?s:.*)^reduced-gradient\b(?s:.*)^sqp\b"),
        (IPOPT, "--help -h -?", r"^Usage: ipopt"),
        (IPOPT, "--version -v", r"^Ipopt 3\.14\.\d+ "),
        (IPOPT, "--help-options -=", r"\bmu_strategy\b"),
    ],
)
def test_flags_that_only_print(program: Path, flags: str, pattern: str) -> None:
    for flag in flags.split():
        assert re.search(pattern, run(program, flag).stdout, re.M), flag


@both_programs
@pytest.mark.parametrize(
    ("arguments", "sol_file"),
    [
        ("hs071 -AMPL", "hs071.sol"),
        ("-s hs071.nl", "hs071.sol"),
        ("hs071.nl --sol -e --no-compile", "hs071.sol"),
        ("hs071.nl wantsol=1 halt_on_ampl_error=yes", "hs071.sol"),
        ("-o other.sol -- hs071.nl", "other.sol"),
        ("-oother.sol hs071.nl", "other.sol"),
    ],
)
def test_flags_that_write_the_solution(program: Path, arguments: str, sol_file: str) -> None:
    run(program, *arguments.split())
    assert result_code(sol_file) == 0
    x = Path(sol_file).read_text().partition("objno")[0].split()[-4:]
    assert list(map(float, x)) == pytest.approx([1, 4.7429996, 3.8211500, 1.3794083], abs=1e-6)


@both_programs
@pytest.mark.parametrize("wish", ["--solution", "wantsol=2"])
def test_the_solution_is_printed_on_request(program: Path, wish: str) -> None:
    assert "4.74" not in run(program, "hs071.nl", "outlev=0").stdout
    assert re.search(r"4\.74(3|299)", run(program, "hs071.nl", "outlev=0", wish).stdout)


@pytest.mark.parametrize("flag", ["--json out.json", "--json=out.json", "--json -"])
def test_the_result_is_written_as_json(flag: str) -> None:
    output = run(SLCL, "hs071.nl", "solver=sqp", *flag.split()).stdout
    result = json.loads(output if flag.endswith("-") else Path("out.json").read_text())
    assert (result["subsolver"], result["objective"]) == ("sqp", pytest.approx(HS071_OPTIMUM))


@both_programs
def test_options_come_from_the_same_places_and_the_same_one_wins(program: Path) -> None:
    def code(*settings: str, variable: str = "") -> int:
        run(program, "hs071", "-AMPL", *settings, env={f"{program.name}_options": variable})
        return result_code()

    assert code("maxit=1") == code(variable="max_iter 1") == 400
    assert code("max_iter=99", variable="max_iter=1") == 0
    Path(f"{program.name}.opt").write_text("max_iter 1\n")
    Path("named.opt").write_text("max_iter 99\n")
    assert code() == 400
    assert code("option_file_name=named.opt") == 0
    assert code("max_iter=99") == (0 if program == SLCL else 400)


def test_exit_statuses() -> None:
    assert (NOT_SOLVED, BAD_INPUT, WRITE_FAILED) == (1, 2, 3)
    run(SLCL, "hs071.nl", "max_iter=1", status=NOT_SOLVED)
    run(IPOPT, "hs071.nl", "max_iter=1", status=0)
    for program in (SLCL, IPOPT):
        run(program, "absent.nl", status=BAD_INPUT)
        run(program, "hs071.nl", "-o", "absent/hs071.sol", status=WRITE_FAILED)


@pytest.mark.parametrize("release", [2])
def test_every_option_of_ipopt_is_still_taken_and_the_honoured_still_honoured(released: Path) -> None:
    table = (released / "interfaces/ipopt_options/option_names.cpp").read_text()
    groups = re.findall(r'\{Role::(\w+), Type::\w+, R"\((.*?)\)"', table, re.S)
    roles = {name: role for role, names in groups for name in names.split()}
    assert (roles["tol"], roles["mu_init"]) == ("honoured", "unused")
    lines = run(IPOPT, "-=").stdout.splitlines()
    for name, role in roles.items():
        assert name in lines or (role != "honoured" and f"{name} (no effect)" in lines), name
