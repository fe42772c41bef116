"""Prints how many test cases passed and how many failed, from the logs that `meson test` left in a folder."""

import json
import re
import sys
from pathlib import Path


def count(word: str, output: str) -> int:
    """Reads the closing lines of GoogleTest and of pytest."""
    matches = re.findall(rf"^\[  {word.upper()}  \] (\d+) test|(\d+) {word}\b.* in [\d.]+s", output, re.M)
    return int("".join(matches[-1])) if matches else 0


def main() -> None:
    passed = failed = 0
    for log in Path(sys.argv[1]).glob("testlog*.json"):
        for program in map(json.loads, log.read_text().splitlines()):
            passed += count("passed", program["stdout"])
            failed += max(count("failed", program["stdout"]), program["result"] != "OK")
    print(passed, failed)


if __name__ == "__main__":
    main()
