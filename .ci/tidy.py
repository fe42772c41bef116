"""Runs clang-tidy on all cores:  tidy.py BUILD [FOLDER]

It checks every source in the build's compilation database, or only those in the folder.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def main() -> int:
    build = Path(sys.argv[1])
    # A source that is compiled twice is checked once.
    commands = {entry["file"]: entry for entry in reversed(json.loads((build / "compile_commands.json").read_text()))}
    folder = sys.argv[2] if sys.argv[2:] else ""
    commands = {file: entry for file, entry in commands.items() if file.removeprefix("../").startswith(folder)}
    database = build / "tidy"
    database.mkdir(exist_ok=True)
    (database / "compile_commands.json").write_text(json.dumps(list(commands.values())))

    def is_clean(source: str) -> bool:
        command = ["clang-tidy", "--quiet", "-p", str(database), str((build / source).resolve())]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stdout + done.stderr, flush=True)
        return done.returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(is_clean, commands))
    print(f"clang-tidy: {results.count(False)} of {len(results)} sources have findings")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
