"""The program under ptxrun."""

import os
import shlex

import pytest

PTXRUN = os.environ.get("ASSORTSIM_PTXRUN")
needs_emulator = pytest.mark.skipif(not PTXRUN, reason="needs the ptxrun emulator")


def under(options="", head_start="inf"):
    """By default `auto` waits for its devices, so that no test races the driver."""
    return ["env", f"ASSORTSIM_DRIVER_SECONDS={head_start}", PTXRUN, *shlex.split(options), "--"]
