"""Measures the package against SciPy, cyipopt and CasADi's Ipopt:  python examples/python/benchmark [PART ...]"""

import os
import subprocess
import sys
from pathlib import Path

PARTS = ("solvers", "control", "overhead")
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


def main() -> int:
    parts = sys.argv[1:] or PARTS
    if not set(parts) <= set(PARTS):
        sys.exit(f"the parts are {', '.join(PARTS)}")
    # Each has its own process, as CasADi and cyipopt bring different libraries of one name.
    scripts = [Path(__file__).with_name(f"{part}.py") for part in parts]
    runs = [subprocess.run([sys.executable, "-u", path], env=os.environ | ONE_THREAD, check=False) for path in scripts]
    return int(any(run.returncode for run in runs))


if __name__ == "__main__":
    sys.exit(main())
