"""`python -m assortsim.plots DIR` is assortsim-plot for a checkout that is not installed."""

import sys

from assortsim.plots.cli import main

sys.exit(main())
