"""Starts the program, which the wheel keeps beside its libraries. It does so without loading pandas."""

import os
import signal
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "assortsim", "bin", "assortsim")
    # Python ignores it, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, ["assortsim", *sys.argv[1:]])
