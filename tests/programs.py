"""Running the built programs."""

import json
import os
import resource
import subprocess
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ["SLCL_BUILD_DIR"]).resolve()
SLCL = BUILD / "interfaces/ampl/slcl"
IPOPT = BUILD / "interfaces/ampl/stand_in/ipopt"
HS071_OPTIMUM = 17.0140172892
NOT_SOLVED, BAD_INPUT, WRITE_FAILED = 1, 2, 3


def run(
    *command: str | Path,
    status: int | None = 0,
    env: dict[str, str] | None = None,
    limits: dict[int, int] | None = None,
) -> subprocess.CompletedProcess[str]:
    """Fails unless the command exits with the status or, if that is None, unless it exits without a signal."""

    def apply_limits() -> None:
        for kind, value in (limits or {}).items():
            resource.setrlimit(kind, (value, value))

    done = subprocess.run(
        command,
        capture_output=True,
        errors="replace",
        env={**os.environ, **(env or {})},
        preexec_fn=apply_limits,
        timeout=900,
        check=False,
    )
    is_expected = done.returncode >= 0 if status is None else done.returncode == status
    assert is_expected, f"{command} gave {done.returncode}:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done


def solve(*arguments: str | Path, env: dict[str, str] | None = None) -> dict[str, Any]:
    done = run(SLCL, *arguments, "--json", "-", status=None, env=env)
    assert done.returncode in (0, NOT_SOLVED), done.stderr
    return json.loads(done.stdout)


def subsolvers() -> list[str]:
    return [line.split()[0] for line in run(SLCL, "--list-subsolvers").stdout.splitlines()]
