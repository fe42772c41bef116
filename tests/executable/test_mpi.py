"""MUMPS over two ranks of this machine."""

import json
import shutil
from pathlib import Path

import pytest
from nl_text import read_sol
from programs import BAD_INPUT, BUILD, HS071_OPTIMUM, SLCL, run
from pytest import approx

pytestmark = pytest.mark.skipif(
    not (shutil.which("mpirun") and (BUILD / "subsolvers/backend-mumps-mpi.so").exists()), reason="no MUMPS on MPI"
)

# Containers run as root, and may have one core. The ranks talk through shared memory alone.
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
}


def on_two_ranks(*command: str | Path, status: int = 0) -> tuple[str, str]:
    done = run("mpirun", "-n", "2", *command, "factorization=mumps", status=status, env=OPEN_MPI)
    return done.stdout, done.stderr


def test_rank_0_alone_evaluates_and_writes(hs071: Path) -> None:
    log, _ = on_two_ranks(SLCL, hs071, "--sol", "--json", "out.json")
    assert log.count("MUMPS on 2 ranks") == log.count("Optimal solution found") == 1
    assert json.loads(Path("out.json").read_text())["objective"] == approx(HS071_OPTIMUM)
    assert read_sol(Path("hs071.sol")).code == 0


def test_a_library_user_gets_the_answer_of_one_rank() -> None:
    def objectives(log: str) -> list[float]:
        return [float(line.split()[1]) for line in log.splitlines() if line.startswith("Objective")]

    program = BUILD / "examples/control_example"
    log, _ = on_two_ranks(program, "500")
    assert "MUMPS on 2 ranks" in log
    assert objectives(log) == approx(objectives(run(program, "500").stdout), rel=1e-8)


def test_an_error_on_rank_0_releases_the_other() -> None:
    _, errors = on_two_ranks(SLCL, "missing.nl", status=BAD_INPUT)
    assert errors.count("missing.nl") == 1
