"""The two-sided rank-sum test of Wilcoxon, Mann and Whitney, for many pairs of samples at once."""

from functools import lru_cache
from math import comb

import numpy as np
from scipy.special import ndtr

from hra_lab._base.arrays import Array, divide
from hra_lab.ranking import tie_bounds

FEW_RUNS = 8  # up to so many in either sample, the p-value is exact,
MOST_POOLED = 200  # unless the two have more than this together


def rank_sum(a: Array, b: Array) -> tuple[Array, Array]:
    """For samples in rows, padded with NaN: p, and the chance that a run of `a` is the lower.

    That chance, with ties counting half, is Vargha and Delaney's A12.
    """
    pooled = np.concatenate([a, b], axis=1)
    order = np.argsort(pooled, axis=1)
    ordered = np.take_along_axis(pooled, order, axis=1)
    first, after = tie_bounds(ordered[:, 1:] == ordered[:, :-1])
    present = ~np.isnan(ordered)
    doubled, from_a = (first + after + 1) * present, (order < a.shape[1]) & present
    n, n_a = present.sum(axis=1), from_a.sum(axis=1)
    pairs = n_a * (n - n_a)
    excess = ((doubled * from_a).sum(axis=1) - n_a * (n + 1)) / 2  # U, less its mean
    ties = ((after - first) ** 2 - 1).sum(axis=1)
    deviation = np.sqrt(pairs / 12 * np.maximum(n + 1 - divide(ties, n * (n - 1)), 0))
    p = 2 * ndtr(-divide(np.abs(excess) - 0.5, deviation))
    fewer = np.minimum(n_a, n - n_a)
    for i in np.flatnonzero((fewer <= FEW_RUNS) & (fewer > 0) & (n <= MOST_POOLED)):
        gaps, chances = _exact(tuple(doubled[i, : n[i]].tolist()), int(fewer[i]))
        p[i] = chances[gaps >= 2 * abs(excess[i])].sum()
    return p.clip(max=1), 0.5 - divide(excess, pairs, np.nan)


@lru_cache(maxsize=1024)
def _exact(doubled_ranks: tuple[int, ...], size: int) -> tuple[Array, Array]:
    """How far the sum of `size` of these lies from its mean, and how often."""
    ways = np.zeros((size + 1, sum(doubled_ranks[-size:]) + 1))
    ways[0, 0] = 1
    for rank in doubled_ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    gaps = np.abs(np.arange(ways.shape[1], dtype=float) - size * (len(doubled_ranks) + 1))
    return gaps, ways[size] / comb(len(doubled_ranks), size)
