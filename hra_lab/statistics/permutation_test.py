"""Two-sample p-values by permutation, which hold with ties and with few runs.

All splits of the pooled runs are tried where they are few enough, and seeded ones otherwise.
"""

from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from hra_lab._base.arrays import Array, Indices, divide

MOST_SPLITS = 200_000


def permutation_p_values(samples: Array, test: str, threshold: float, seed: int) -> Array:
    """As in `two_sample`. There are enough splits for twenty to fall beyond `threshold`."""
    splits = int(np.clip(20 / threshold, 5000, MOST_SPLITS))
    problems, m, _ = samples.shape
    p_values = np.ones((problems, m, m))
    nulls: dict[tuple[int, bytes], Array] = {}
    for problem, runs in enumerate(samples):
        own = [np.sort(values[~np.isnan(values)]) for values in runs]
        for a, b in combinations(range(m), 2):
            small, large = sorted((own[a], own[b]), key=len)
            values, counts = np.unique(np.concatenate([small, large]), return_counts=True)
            ends = counts.cumsum()
            drawn, exact = _splits(len(small), int(ends[-1]), splits, seed)
            if (key := (len(small), ends.tobytes())) not in nulls:
                if len(nulls) * splits > 2e7:
                    nulls.clear()
                nulls[key] = np.sort(_statistic(drawn[:, ends - 1], ends, len(small), test))
            seen = _statistic(
                np.searchsorted(small, values, "right")[None], ends, len(small), test
            )[0]
            beyond = len(drawn) - np.searchsorted(nulls[key], seen * (1 - 1e-9))
            p_values[problem, a, b] = p_values[problem, b, a] = (beyond + (not exact)) / (
                len(drawn) + (not exact)
            )
    return p_values


@lru_cache(maxsize=4)
def _splits(size: int, total: int, most: int, seed: int) -> tuple[Indices, bool]:
    """For each split, how many of the first sample lie at or below each pooled position."""
    if exact := comb(total, size) <= most:
        chosen = np.zeros((comb(total, size), total), dtype=bool)
        np.put_along_axis(chosen, np.array(list(combinations(range(total), size))), True, 1)
    else:
        chosen = np.random.default_rng(seed).permuted(
            np.tile(np.arange(total) < size, (most, 1)), axis=1
        )
    return np.asfortranarray(chosen.cumsum(axis=1, dtype=np.min_scalar_type(size))), exact


def _statistic(at_or_below: Indices, ends: Indices, size: int, test: str) -> Array:
    """Up to a factor, from the first sample's counts at the end of each run of ties."""
    total, ties = ends[-1], np.diff(ends, prepend=0)
    if test == "kolmogorov-smirnov":
        return np.abs(at_or_below * float(total) - size * ends).max(axis=1)
    middle = at_or_below.astype(float)
    middle[:, 1:] += at_or_below[:, :-1]
    pooled = ends - ties / 2
    weights = divide(ties, pooled * (total - pooled) - total * ties / 4)
    return (middle * (total / 2) - size * pooled) ** 2 @ weights
