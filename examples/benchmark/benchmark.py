#!/usr/bin/env python3
"""Measures time, evaluations and peak memory against size, for slcl and, where it is installed, for Ipopt."""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path

SIZES = {
    "control": [3_000, 30_000, 100_000],
    "chain": [2_000, 20_000, 100_000],
    "plate": [2_000, 20_000, 80_000],
    "power": [1_000, 10_000, 30_000],
    "rosenbrock": [1_000, 10_000, 100_000],
    "cantilever": [1_000, 10_000],
    "mpc": [120, 240, 480],
}
DERIVATIVES = "derivatives"  # Not a problem for two solvers, but a table of its own.
LARGE = 10_000
MILLION = 1_000_000
HEADING = (
    f"{'problem':<11}{'variables':>10} {'solver':<6}{'objective':>17}{'iterations':>11}{'evaluations':>12}"
    f"{'seconds':>11}{'peak MB':>9}"
)


@dataclass
class Measurement:
    problem: str
    solver: str
    variables: int
    solved: bool = False
    objective: float = float("nan")
    iterations: int = 0
    evaluations: int = 0
    seconds: float = float("inf")
    megabytes: float = float("nan")
    controls: list[float] = field(default_factory=list)

    def __str__(self) -> str:
        objective = f"{self.objective:.9g}" if self.solved else "not solved"
        return (
            f"{self.problem:<11}{self.variables:>10} {self.solver:<6}{objective:>17}{self.iterations:>11}"
            f"{self.evaluations:>12}{self.seconds:>11.3g}{self.megabytes:>9.0f}"
        )


def measure(args: argparse.Namespace, solver: str, problem: str, size: int) -> Measurement:
    """The fastest of several runs, each in a process of its own so that the peak memory is its own."""
    options = [word for word in args.words if "=" in word]
    if solver == "ipopt":
        options = [word for word in options if word.startswith(("tol=", "hessian_approximation="))]
    command = [args.programs / f"measure_{solver}", problem, str(size), f"max_cpu_time={args.limit}", *options]
    one_thread = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    runs = []
    for _ in range(args.repeats):
        run = subprocess.run(command, env=one_thread, capture_output=True, text=True, check=False)
        if run.returncode == 2:
            sys.exit(run.stdout + run.stderr)
        figures = json.loads(run.stdout.splitlines()[-1]) if run.returncode == 0 else {"variables": size}
        runs.append(Measurement(problem, solver, **figures))
        if runs[-1].seconds > 5:
            break
    return min(runs, key=lambda run: run.seconds)


def comparison(ours: Measurement, theirs: Measurement) -> str:
    if not (ours.solved and theirs.solved):
        return ""
    text = f"  slcl is {theirs.seconds / ours.seconds:.1f}x as fast"
    if ours.controls:
        gap = max(abs(a - b) for a, b in zip(ours.controls, theirs.controls, strict=True))
        text += f"; the controls differ by at most {gap:.0e}"
    return text


def write_csv(path: Path, measurements: list[Measurement]) -> None:
    columns = [name for name in asdict(measurements[0]) if name != "controls"]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(asdict, measurements))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="examples/run benchmark", description=__doc__)
    names = ", ".join([*SIZES, DERIVATIVES])
    parser.add_argument("words", nargs="*", metavar="PROBLEM|name=value", help=f"{names}; options for slcl")
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--size", type=int, action="append", help="a number of variables, in place of the usual ones")
    parser.add_argument("--million", action="store_true", help="add a control problem of a million variables")
    parser.add_argument("--alone", action="store_true", help="leave Ipopt out")
    parser.add_argument("--repeats", type=int, default=3, help="runs a measurement (default 3)")
    parser.add_argument("--limit", type=float, default=300, help="seconds a run (default 300)")
    parser.add_argument("--csv", type=Path, help="also write the table here")
    args = parser.parse_intermixed_args()
    for word in args.words:
        if "=" not in word and word not in (*SIZES, DERIVATIVES):
            parser.error(f"there is no problem {word}; choose from {names}")
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    return args


def compare_derivatives(args: argparse.Namespace) -> bool:
    """Automatic against hand-written derivatives. The control problem has three variables a step."""
    steps = [str(max(1, args.size[0] // 3))] if args.size else []
    options = [word for word in args.words if "=" in word]
    return subprocess.run([args.programs / "measure_derivatives", *steps, *options], check=False).returncode == 0


def compare_solvers(args: argparse.Namespace, cases: list[tuple[str, int]]) -> bool:
    has_ipopt = not args.alone and (args.programs / "measure_ipopt").exists()

    print(HEADING)
    measurements, speedups = [], []
    for problem, size in cases:
        ours = measure(args, "slcl", problem, size)
        measurements.append(ours)
        print(ours, flush=True)
        if has_ipopt:
            theirs = measure(args, "ipopt", problem, size)
            measurements.append(theirs)
            print(f"{theirs}{comparison(ours, theirs)}", flush=True)
            if size >= LARGE and ours.solved and theirs.solved:
                speedups.append(theirs.seconds / ours.seconds)

    if any(problem == "mpc" for problem, _ in cases):
        print("\nThe figures for mpc are medians over 300 warm-started re-solves in closed loop.")
    if speedups:
        print(
            f"From {LARGE} variables on, slcl is {statistics.geometric_mean(speedups):.1f}x as fast (geometric mean)."
        )
    if not has_ipopt and not args.alone:
        print("To compare with Ipopt, install it (on Debian, coinor-libipopt-dev) and run this again.")
    if args.csv:
        write_csv(args.csv, measurements)
    return all(run.solved for run in measurements if run.solver == "slcl")


def main() -> int:
    args = parse_arguments()
    problems = [word for word in args.words if "=" not in word] or [*SIZES, DERIVATIVES]
    cases = [(problem, size) for problem in problems if problem in SIZES for size in args.size or SIZES[problem]]
    cases += [("control", MILLION)] if args.million else []
    all_solved = not cases or compare_solvers(args, cases)
    if DERIVATIVES in problems:
        print(end="\n" if cases else "", flush=True)
        all_solved &= compare_derivatives(args)
    return 0 if all_solved else 1


if __name__ == "__main__":
    sys.exit(main())
