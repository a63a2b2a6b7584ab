"""Do the algorithms differ at all? Small samples get exact p-values."""

from math import erfc, exp, inf, lgamma, log, sqrt
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.messages import UnsupportedError
from hra_lab._base.weights import Weights
from hra_lab.statistics.blocks import Blocks, cost_table, sample_of
from hra_lab.statistics.friedman_distribution import rank_sum_distribution

SMALLEST_P = float(np.finfo(float).tiny)  # a p-value is never zero


class Omnibus(NamedTuple):
    statistic: float
    p_value: float


def friedman(
    data: Blocks,
    tie_correction: bool = True,
    *,
    blocks: str = "problem",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Omnibus:
    """Could the mean ranks differ this much by chance? Fully tied data gives 0 and p = 1."""
    sample = sample_of(data, False, blocks, problem_weights, dimension_weights)
    return friedman_of_ranks(sample.ranks, tie_correction)


def friedman_of_ranks(placed: Array, tie_correction: bool = True) -> Omnibus:
    n, k = placed.shape
    centred = placed - (k + 1) / 2
    variance = (centred**2).sum() / (k - 1) if tie_correction else n * k * (k + 1) / 12
    statistic = float((centred.sum(axis=0) ** 2).sum() / variance) if variance else 0.0
    return Omnibus(statistic, max(_exact_p(placed) or _chi2_tail(statistic, k - 1), SMALLEST_P))


def _exact_p(placed: Array) -> float | None:
    if (outcomes := rank_sum_distribution(placed)) is None:
        return None
    sums, chances = outcomes
    seen = ((placed - (placed.shape[1] + 1) / 2).sum(axis=0) ** 2).sum()
    return min(float(chances[(sums**2).sum(axis=1) >= seen].sum()), 1.0)


def _chi2_tail(x: float, freedom: int) -> float:
    """The finite series for whole degrees of freedom, so that a verdict need not load SciPy."""
    if x <= 0:
        return 1.0
    powers = np.arange(freedom % 2 / 2, freedom / 2 - 0.5)
    terms = sum(exp(power * log(x / 2) - x / 2 - lgamma(power + 1)) for power in powers)
    return min(terms + (erfc(sqrt(x / 2)) if freedom % 2 else 0), 1.0)


def iman_davenport(
    data: Blocks,
    tie_correction: bool = False,
    *,
    blocks: str = "problem",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Omnibus:
    """Friedman's statistic as an F ratio; by default without the tie correction, as is usual."""
    from scipy.special import fdtrc

    placed = sample_of(data, False, blocks, problem_weights, dimension_weights).ranks
    n, k = placed.shape
    if n < 2:
        raise UnsupportedError("The Iman-Davenport test needs two or more problems.")
    chi2 = friedman_of_ranks(placed, tie_correction).statistic
    if np.isclose(chi2, n * (k - 1), rtol=1e-12):
        # All problems agree and F is infinite. The chance of that is known exactly.
        _, tied = np.unique(placed[0], return_counts=True)
        chance = exp((1 - n) * (lgamma(k + 1) - sum(lgamma(t + 1) for t in tied)))
        return Omnibus(inf, max(chance, SMALLEST_P))
    statistic = (n - 1) * chi2 / (n * (k - 1) - chi2)
    p = _exact_p(placed) or float(fdtrc(k - 1, (k - 1) * (n - 1), statistic))
    return Omnibus(statistic, max(p, SMALLEST_P))


def tests_by_dimension(data: Blocks, **weights: Any) -> pd.DataFrame:
    """Friedman's test at each dimension alone. `weights` are as for `friedman`."""
    costs = sample_of(cost_table(data), **weights).costs
    if "dimension" not in costs.index.names:
        raise UnsupportedError("These results have no dimensions.")
    rows = {label: (len(part), *friedman(part)) for label, part in costs.groupby("dimension")}
    table = pd.DataFrame.from_dict(rows, "index", columns=["problems", "statistic", "p"])
    return table.rename_axis("dimension")
