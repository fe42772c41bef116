"""Interrupts, failed writes and too little memory."""

import fcntl
import json
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from nl_text import model, read_sol, rosenbrock, total
from programs import NOT_SOLVED, SLCL, WRITE_FAILED, run, solve
from pytest import approx


def test_ctrl_c_writes_the_current_point() -> None:
    Path("long.nl").write_text(rosenbrock(1000))
    command = [str(SLCL), "long.nl", "--sol", "--json", "long.json", "print_level=6"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, bufsize=1) as solver:
        assert solver.stdout is not None
        fcntl.fcntl(solver.stdout, fcntl.F_SETPIPE_SZ, 1 << 16)  # The whole log does not fit, so it cannot finish.
        next(line for line in solver.stdout if line.endswith("minor\n"))
        solver.send_signal(signal.SIGINT)
        solver.communicate()
    assert solver.returncode == NOT_SOLVED

    sol, result = read_sol(Path("long.sol")), json.loads(Path("long.json").read_text())
    assert (sol.code, result["status"]) == (402, "interrupted")
    pairs = zip(sol.x, sol.x[1:], strict=False)
    assert result["objective"] == approx(sum(100 * (b - a * a) ** 2 + (a - 1) ** 2 for a, b in pairs))


@pytest.mark.parametrize(("flag", "name"), [("-AMPL", "hs071.sol"), ("--json=out.json", "out.json")])
def test_a_failed_write_is_an_error_and_leaves_the_folder_as_it_was(hs071: Path, flag: str, name: str) -> None:
    before = set(os.listdir())
    done = run(SLCL, hs071, flag, status=WRITE_FAILED, limits={resource.RLIMIT_FSIZE: 100})
    assert f"{name}: File too large" in done.stderr
    assert set(os.listdir()) == before

    Path(name).write_text("earlier")
    run(SLCL, hs071, flag, status=WRITE_FAILED, limits={resource.RLIMIT_FSIZE: 100})
    assert Path(name).read_text() == "earlier"


def test_a_full_standard_output_is_a_failed_write(hs071: Path) -> None:
    with open("/dev/full", "w") as full:
        assert subprocess.run([SLCL, hs071], stdout=full, stderr=subprocess.PIPE).returncode == WRITE_FAILED


def test_control_characters_in_names_do_not_reach_the_terminal(hs071: Path) -> None:
    hs071.with_suffix(".col").write_text("a\x1b[2Jb\nc\x07\nd\ne\n")
    printed = run(SLCL, hs071).stdout
    assert "[2Jb" in printed
    assert not {"\x1b", "\x07"} & set(printed)


def dense_hessian(n: int) -> str:
    """The square of a sum of all variables. A short file, whose derivatives take long to prepare."""
    return model("o5 " + total(f"o41 v{j}" for j in range(n)) + " n2", [1.0] * n)


def test_a_time_limit_holds_while_derivatives_are_prepared() -> None:
    Path("dense.nl").write_text(dense_hessian(15_000))
    result = solve("dense.nl", "max_wall_time=0.01")
    assert (result["status"], result["counts"]["f"]) == ("time_limit", 0)


def catches_ctrl_c(pid: int) -> bool:
    mask = Path(f"/proc/{pid}/status").read_text().partition("SigCgt:")[2].split()[0]
    return bool(int(mask, 16) >> (signal.SIGINT - 1) & 1)


def test_ctrl_c_holds_while_the_model_is_read_and_prepared() -> None:
    Path("dense.nl").write_text(dense_hessian(15_000))
    with subprocess.Popen([SLCL, "dense.nl", "--json", "-"], stdout=subprocess.PIPE) as solver:
        while solver.poll() is None and not catches_ctrl_c(solver.pid):
            pass
        solver.send_signal(signal.SIGINT)
        result = json.loads(solver.communicate()[0])
    assert (result["status"], result["counts"]["f"]) == ("interrupted", 0)


def test_a_missing_folder_is_a_failed_write(hs071: Path) -> None:
    assert "No such file" in run(SLCL, hs071, "--json", "none/out.json", status=WRITE_FAILED).stderr


def test_a_link_is_written_through(hs071: Path) -> None:
    Path("target.json").touch()
    Path("link.json").symlink_to("target.json")
    run(SLCL, hs071, "--json", "link.json")
    assert json.loads(Path("target.json").read_text())["status"] == "optimal"


def test_every_cap_on_memory_gives_a_message_and_no_signal() -> None:
    Path("wide.nl").write_text(rosenbrock(20_000))
    outputs = []
    for megabytes in range(16, 100, 4):
        done = run(SLCL, "wide.nl", "max_iter=1", status=NOT_SOLVED, limits={resource.RLIMIT_AS: megabytes << 20})
        outputs.append(done.stdout + done.stderr)
        assert "memory" in outputs[-1] or "iteration_limit" in outputs[-1]
    assert "memory" in outputs[0]
    assert "iteration_limit" in outputs[-1]
