"""Starts the program, which the wheel keeps beside its libraries. It does so without loading pandas."""

import os
import signal
import subprocess
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "assortsim", "bin", "assortsim")
    if sys.platform == "win32":
        # Windows cannot put a program in this one's place. Both get a Ctrl-C, and this one has to wait on.
        for stop in (signal.SIGINT, signal.SIGBREAK):
            signal.signal(stop, lambda *_: None)
        sys.exit(subprocess.call([f"{program}.exe", *sys.argv[1:]]))
    else:
        # Python ignores it, and the program would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(program, ["assortsim", *sys.argv[1:]])
