"""Which parameters decide how alike couples are? A Sobol analysis: pip install SALib, then python sobol.py"""

import sys

import pandas as pd
from SALib.analyze import sobol as analyze
from SALib.sample import sobol as sample

import assortsim

RANGES = {
    "beta": [0, 4],
    "beta_b": [0, 4],
    "mean_degree": [1, 10],
    "sex_ratio": [0.3, 0.7],
    "founder_sd": [0.05, 0.5],
}


def main(base_samples: int = 4096) -> pd.DataFrame:
    problem = {"num_vars": len(RANGES), "names": list(RANGES), "bounds": list(RANGES.values())}
    points = pd.DataFrame(
        sample.sample(problem, base_samples, calc_second_order=False, seed=1), columns=list(RANGES)
    )
    # Each point is one realization, so chance adds to every total index, and less so in a large population.
    results = assortsim.simulate(points, seed=1, nodes_per_side=2000, measure="none")
    indices = analyze.analyze(problem, results["correlation"].to_numpy(), calc_second_order=False, seed=1)
    return pd.DataFrame({"alone": indices["S1"], "in all": indices["ST"]}, index=list(RANGES))


if __name__ == "__main__":
    print("Shares of the variance of the couple correlation")
    print(main(*map(int, sys.argv[1:])).round(2))
