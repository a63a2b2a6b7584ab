"""Performance profiles (Dolan and Moré 2002)."""

import numpy as np
import pandas as pd

from hra_lab.results import Results, check_one_metric

SMALLEST_ERROR = 1e-8  # in a profile's ratios, so that a solved problem divides by no zero


def performance_ratios(results: Results, statistic: str = "mean") -> pd.DataFrame:
    """How many times worse than the best each algorithm is on each problem (Dolan and Moré 2002).

    That is 1 + the gap to the best, over the size of the smaller of the two.
    """
    check_one_metric(results, "A performance profile")
    costs = results.costs(statistic)[0]
    best = costs.min(axis=1, keepdims=True)
    size = np.maximum(np.minimum(np.abs(costs), np.abs(best)), SMALLEST_ERROR)
    with np.errstate(over="ignore"):
        return results.frame(np.minimum(1 + (costs - best) / size, np.finfo(float).max))
