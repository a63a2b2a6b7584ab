"""Two-sample p-values by permutation, which hold with ties and with few runs.

All splits of the pooled runs are tried where they are few enough, and seeded ones otherwise.
"""

from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from hra_lab._base.arrays import Array, Indices, divide

SPLITS_IN_TAIL = 20  # how many of the splits should have a p-value below the threshold
FEWEST_SPLITS = 5000
MOST_SPLITS = 200_000
MOST_CACHED_VALUES = 20_000_000  # 160 MB
ROUNDING = 1e-9  # statistics that differ by a smaller share are equal


def permutation_p_values(samples: Array, test: str, threshold: float, seed: int) -> Array:
    """The p-values of all pairs of algorithms. The shapes are as in `methods.fast.all_pairs`."""
    splits = int(np.clip(SPLITS_IN_TAIL / threshold, FEWEST_SPLITS, MOST_SPLITS))
    # Pairs with the same sizes and ties have the same null distribution.
    null_distribution = lru_cache(MOST_CACHED_VALUES // splits)(_null_distribution)
    problems, m, _ = samples.shape
    p_values = np.ones((problems, m, m))
    for problem, padded in enumerate(samples):
        runs = [np.sort(values[~np.isnan(values)]) for values in padded]
        for a, b in combinations(range(m), 2):
            small, large = sorted((runs[a], runs[b]), key=len)
            values, ties = np.unique(np.concatenate([small, large]), return_counts=True)
            at_or_below = np.searchsorted(small, values, "right")
            (observed,) = _statistic(at_or_below[None], ties, len(small), test)
            null, exact = null_distribution(len(small), tuple(ties.tolist()), test, splits, seed)
            as_extreme = len(null) - np.searchsorted(null, observed * (1 - ROUNDING))
            # Among random splits, the observed one counts as one more.
            p = as_extreme / len(null) if exact else (as_extreme + 1) / (len(null) + 1)
            p_values[problem, a, b] = p_values[problem, b, a] = p
    return p_values


def _null_distribution(
    size: int, ties: tuple[int, ...], test: str, splits: int, seed: int
) -> tuple[Array, bool]:
    """The sorted statistics of the splits, and whether those are all possible splits."""
    at_or_below, exact = _splits(size, sum(ties), splits, seed)
    last_of_each_tie = np.cumsum(ties) - 1
    return np.sort(_statistic(at_or_below[:, last_of_each_tie], np.array(ties), size, test)), exact


@lru_cache(maxsize=4)
def _splits(size: int, total: int, most: int, seed: int) -> tuple[Indices, bool]:
    """For each split, how many of the first sample lie at or below each pooled position."""
    exact = comb(total, size) <= most
    if exact:
        positions = np.array(list(combinations(range(total), size)))
        in_first = np.zeros((len(positions), total), dtype=bool)
        np.put_along_axis(in_first, positions, True, axis=1)
    else:
        unshuffled = np.tile(np.arange(total) < size, (most, 1))
        in_first = np.random.default_rng(seed).permuted(unshuffled, axis=1)
    # Small integers, stored by column, save memory and make it quick to pick columns.
    counts = in_first.cumsum(axis=1, dtype=np.min_scalar_type(size))
    return np.asfortranarray(counts), exact


def _statistic(at_or_below: Indices, ties: Indices, size: int, test: str) -> Array:
    """The test's statistic for each split, without the factors that all splits share."""
    # For each distinct value, `ties` counts the pooled runs that have it, and `at_or_below` counts
    # those of the first sample's `size` runs that are no larger.
    pooled_at_or_below = ties.cumsum()
    total = ties.sum()
    if test == "kolmogorov-smirnov":
        return np.abs(at_or_below * float(total) - size * pooled_at_or_below).max(axis=1)

    # In the midrank version of Anderson-Darling, the runs at a value count as half below it.
    doubled_below = at_or_below.astype(float)
    doubled_below[:, 1:] += at_or_below[:, :-1]
    pooled_below = pooled_at_or_below - ties / 2
    weights = divide(ties, pooled_below * (total - pooled_below) - total * ties / 4)
    return (doubled_below * (total / 2) - size * pooled_below) ** 2 @ weights
