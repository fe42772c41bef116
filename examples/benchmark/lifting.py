"""Times least-absolute-deviations fits of two sizes, whose kinks the executable lifts:  lifting.py PATH/TO/slcl"""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = (10_000, 100_000)
REPEATS = 5


def write_fit(path: Path, points: int) -> None:
    """A parabola through scattered points."""
    header = "g3 1 1 0,3 0 1 0 0,0 1,0 0,0 3 0,0 0 0 1,0 0 0 0 0,0 3,0 0,0 0 0 0 0"
    with path.open("w") as file:
        file.write(f"{header},O0 0,o54,{points},".replace(",", "\n"))
        for i in range(1, points + 1):
            t = 6 * i / points
            y = 2 + 0.5 * t - 0.1 * t * t + 0.3 * math.sin(17 * i * i)
            file.write(f"o15 o54 4 v0 o2 n{t} v1 o2 n{t * t} v2 n{-y} ".replace(" ", "\n"))
        file.write("b,3,3,3,k2,0,0,G0 3,0 0,1 0,2 0,".replace(",", "\n"))


def measure(slcl: str, path: Path) -> tuple[float, float]:
    """The seconds and megabytes of the whole process."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen([slcl, path, "print_level=0"]).pid, 0)
    if status != 0:
        sys.exit(f"{path.name} was not solved")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    medians = []
    with tempfile.TemporaryDirectory() as folder:
        for points in SIZES:
            path = Path(folder) / f"fit-{points}.nl"
            write_fit(path, points)
            runs = [measure(sys.argv[1], path) for _ in range(REPEATS)]
            seconds, megabytes = (statistics.median(column) for column in zip(*runs, strict=True))
            medians.append((seconds, megabytes))
            print(f"{points:>7} points: {seconds:.2f} s, {megabytes:.0f} MB")
    small, large = medians
    print(f"ratios: time {large[0] / small[0]:.1f}, memory {large[1] / small[1]:.1f}")


if __name__ == "__main__":
    main()
