"""Running a script in a new interpreter."""

import subprocess
import sys


def run_script(code):
    """Unlike programs.run it runs no Python after the fork, which JAX's threads could deadlock."""
    with open("script.py", "w") as script:
        script.write(code)
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=900, check=False)
    assert done.returncode == 0, done.stderr
    return done
