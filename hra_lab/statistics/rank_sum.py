"""The two-sided rank-sum test of Wilcoxon, Mann and Whitney, for many pairs of samples at once."""

from functools import lru_cache
from math import comb

import numpy as np
from scipy.special import ndtr

from hra_lab._base.arrays import Array, divide
from hra_lab.ranking import tie_bounds

# The p-value is exact if one sample has at most FEW_RUNS, and both together at most MOST_POOLED.
FEW_RUNS = 8
MOST_POOLED = 200


def rank_sum(a: Array, b: Array) -> tuple[Array, Array]:
    """For samples in rows, padded with NaN: p, and the chance that a run of `a` is the lower.

    That chance, with ties counting half, is Vargha and Delaney's A12.
    """
    pooled = np.hstack([a, b])
    order = np.argsort(pooled)  # the padding comes last
    ordered = np.take_along_axis(pooled, order, axis=1)
    present = ~np.isnan(ordered)
    from_a = (order < a.shape[1]) & present
    n = present.sum(axis=1)
    n_a = from_a.sum(axis=1)
    n_b = n - n_a

    first, after = tie_bounds(ordered[:, 1:] == ordered[:, :-1])
    doubled_ranks = first + after + 1  # whole numbers, even where runs tie
    rank_sum_a = (doubled_ranks * from_a).sum(axis=1) / 2
    centred_u = rank_sum_a - n_a * (n + 1) / 2  # Mann and Whitney's U, minus its mean
    a12 = 0.5 - divide(centred_u, n_a * n_b, np.nan)

    # The normal approximation, with corrections for ties and for continuity.
    ties = ((after - first) ** 2 - 1).sum(axis=1)  # a tie of t runs adds t³ - t
    variance = n_a * n_b / 12 * np.maximum(n + 1 - divide(ties, n * (n - 1)), 0)
    z = divide(np.abs(centred_u) - 0.5, np.sqrt(variance))
    p = 2 * ndtr(-z)

    smaller_size = np.minimum(n_a, n_b)
    is_exact = (smaller_size > 0) & (smaller_size <= FEW_RUNS) & (n <= MOST_POOLED)
    for i in np.flatnonzero(is_exact):
        row = tuple(doubled_ranks[i, : n[i]].tolist())
        distances, chances = _exact_distribution(row, int(smaller_size[i]))
        p[i] = chances[distances >= 2 * abs(centred_u[i])].sum()
    return p.clip(max=1), a12


@lru_cache(maxsize=1024)
def _exact_distribution(doubled_ranks: tuple[int, ...], size: int) -> tuple[Array, Array]:
    """For each sum of `size` of these sorted ranks, its distance from the mean and its chance."""
    n = len(doubled_ranks)
    sums = np.arange(sum(doubled_ranks[-size:]) + 1, dtype=float)
    ways = np.zeros((size + 1, len(sums)))  # ways[j, s] counts the sets of j ranks with the sum s
    ways[0, 0] = 1
    for rank in doubled_ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    return np.abs(sums - size * (n + 1)), ways[size] / comb(n, size)
