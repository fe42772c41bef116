"""The command `slcl`. It is outside the package, whose import would take longer than most solves."""

import os
import signal
import sys


def main() -> None:
    executable = os.path.join(os.path.dirname(__file__), "slcl", "_native", "slcl")
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(executable, ["slcl", *sys.argv[1:]])
