"""Prints what folders of .nl models lose without each remedy and heuristic of the solver.

    python3 examples/benchmark/ablate.py build/interfaces/ampl/slcl FOLDER... [name=value ...]

A first pass finds which models use which heuristic, and only those are solved again without it. A model is lost if
its status gets worse. It is higher if it stays solved, but at a clearly worse objective.
"""

import argparse
import json
import math
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

# Any other status ranks 0.
RANKS = {
    "optimal": 4,
    "unbounded": 4,
    "nearly_optimal": 3,
    "no_multipliers": 2,
    "infeasible": 1,
    "locally_infeasible": 1,
}
CLEARLY_HIGHER = 1e-4  # Relative.


@dataclass(frozen=True)
class Outcome:
    rank: int = 0
    objective: float = math.nan  # Of the minimization.
    evaluations: int = 1
    used: frozenset[str] = frozenset()


def solve(command: list[str], model: Path, without: str) -> Outcome:
    environment = {**os.environ, "SLCL_WITHOUT": without}
    run = subprocess.run(
        [command[0], model, *command[1:]], env=environment, capture_output=True, text=True, check=False
    )
    if not run.stdout:
        return Outcome()
    result = json.loads(run.stdout)
    sense = -1 if re.search(rb"^O0 1", model.read_bytes(), re.MULTILINE) else 1
    return Outcome(
        RANKS.get(result["status"], 0),
        sense * result["objective"] if result["objective"] is not None else math.nan,
        max(1, result["counts"]["f"], result["counts"]["g"]),
        frozenset(re.findall(r"^slcl: uses (\w+)", run.stderr, re.MULTILINE)),
    )


def is_higher(outcome: Outcome, other: Outcome) -> bool:
    margin = CLEARLY_HIGHER * max(1.0, abs(other.objective))
    return outcome.rank == other.rank > RANKS["infeasible"] and outcome.objective > other.objective + margin


def report(name: str, before: dict[Path, Outcome], after: dict[Path, Outcome], is_verbose: bool) -> None:
    kinds = {
        "lost": [model for model in after if after[model].rank < before[model].rank],
        "gained": [model for model in after if after[model].rank > before[model].rank],
        "higher": [model for model in after if is_higher(after[model], before[model])],
        "lower": [model for model in after if is_higher(before[model], after[model])],
    }
    cost = math.exp(sum(math.log(after[model].evaluations / before[model].evaluations) for model in after) / len(after))
    print(
        f"{name:<22}{len(after):>7}", *(f"{len(models):>7}" for models in kinds.values()), f"{cost:>12.2f}", flush=True
    )
    for kind, models in kinds.items():
        if is_verbose and models:
            print(f"    {kind}:", *(f"{model.parent.name}/{model.stem}" for model in models))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("solver", help="the slcl executable")
    parser.add_argument("words", nargs="+", metavar="FOLDER|name=value", help="models, and options for the solver")
    parser.add_argument("--only", default="", metavar="REGEX", help="only the heuristics whose name matches")
    parser.add_argument("--limit", type=float, default=10, help="seconds a model (default 10)")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--verbose", action="store_true", help="name the models")
    args = parser.parse_intermixed_args()
    options = [word for word in args.words if "=" in word]
    command = [args.solver, "--json", "-", "print_level=0", f"max_cpu_time={args.limit}", *options]
    models = [model for word in args.words if "=" not in word for model in sorted(Path(word).glob("*.nl"))]

    def solve_all(some: list[Path], without: str) -> dict[Path, Outcome]:
        with ThreadPoolExecutor(args.jobs) as pool:
            return dict(zip(some, pool.map(lambda model: solve(command, model, without), some), strict=True))

    before = solve_all(models, "")
    print(f"{'without':<22}{'models':>7}{'lost':>8}{'gained':>8}{'higher':>8}{'lower':>8}{'evaluations':>13}")
    for name in sorted({name for outcome in before.values() for name in outcome.used if re.search(args.only, name)}):
        report(name, before, solve_all([model for model in models if name in before[model].used], name), args.verbose)


if __name__ == "__main__":
    main()
