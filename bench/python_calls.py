"""What a call of assortsim.simulate costs beyond its realizations: python_calls.py BUILD_FOLDER"""

import statistics
import sys
import timeit

import pandas as pd
from measuring import show

sys.path.insert(0, "python")
import assortsim  # noqa: E402

assortsim.__path__.append(sys.argv[1])
POINT = pd.DataFrame({"beta": [1.0], "mean_degree": [1.0]})
seconds = timeit.repeat(lambda: assortsim.simulate(POINT, seed=1, nodes_per_side=2), number=1, repeat=2000)
show("a call of simulate for one tiny point, ms", 1000 * statistics.median(seconds), at_most=1)
