"""Two-sample tests for all pairs of algorithms at once.

Samples are problem x algorithm x run, padded with NaN. Results are problem x algorithm x algorithm.
"""

import warnings
from collections.abc import Callable
from functools import cache

import numpy as np

from hra_lab._base.arrays import Array, Indices, divide
from hra_lab.ranking import tie_bounds

BLOCK_CELLS = 60_000  # problems are taken in blocks whose arrays stay in the processor's cache


def anderson_darling_statistic(samples: Array) -> Array:
    """Scholz and Stephens' (1987) standardised T, in the midrank version (their Eq. 7)."""
    sizes = _sizes(samples)
    n_a, n_b = sizes[:, :, None], sizes[:, None, :]
    total = n_a + n_b
    own_runs = _in_blocks(_anderson_darling_sums, samples)
    a2 = (total - 1) / (total * n_a * n_b) * (own_runs + own_runs.swapaxes(1, 2))
    return (a2 - 1) / np.sqrt(_variance(n_a, n_b))


def anderson_darling(samples: Array) -> Array:
    """p-values from the limiting distribution. SciPy's own stop at 0.001, too early for DSC."""
    return limiting_p_value(anderson_darling_statistic(samples))


def limiting_p_value(t: Array) -> Array:
    grid, log_tail = _limiting_tail()
    a2 = 1 + t * np.sqrt(2 * (np.pi**2 - 9) / 3)
    return np.exp(np.interp(a2, grid, log_tail, left=0) - np.where(a2 < grid[0], 0, a2)).clip(max=1)


def kolmogorov_smirnov(samples: Array) -> Array:
    """p-values as in `scipy.stats.ks_2samp`, which is asked once for each distinct outcome."""
    from scipy.stats import ks_2samp

    sizes = _sizes(samples)
    gaps = _in_blocks(_largest_gaps, samples)
    outcomes = np.stack(
        np.broadcast_arrays(
            np.maximum(gaps, gaps.swapaxes(1, 2)), sizes[:, :, None], sizes[:, None, :]
        )
    ).reshape(3, -1)
    keys = np.ravel_multi_index(tuple(outcomes.astype(int)), outcomes.max(axis=1).astype(int) + 1)
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "ks_2samp: Exact")  # where p rounds to just above 1
        p_values = [
            ks_2samp(samples[problem, a], samples[problem, b], nan_policy="omit").pvalue
            for problem, a, b in zip(*np.unravel_index(first, gaps.shape), strict=True)
        ]
    return np.array(p_values)[inverse].reshape(gaps.shape)


TESTS = {"anderson-darling": anderson_darling, "kolmogorov-smirnov": kolmogorov_smirnov}


def _sizes(samples: Array) -> Indices:
    return (~np.isnan(samples)).sum(axis=-1)


def _in_blocks(function: Callable[[Array], Array], samples: Array) -> Array:
    step = max(1, BLOCK_CELLS // (samples[0].size * samples.shape[1]))
    return np.concatenate([function(samples[i : i + step]) for i in range(0, len(samples), step)])


def _counts(samples: Array) -> tuple[Array, Array]:
    """For every run, how many of each algorithm's runs lie below it, and how many not above it.

    Both are problem x algorithm x run x other algorithm, from one sort of each problem's runs.
    """
    problems, m, runs = samples.shape
    pooled = samples.reshape(problems, -1)
    order = np.argsort(pooled, axis=1)
    row = np.arange(problems)[:, None]
    ordered = pooled[row, order]
    seen = np.zeros((problems, m * runs + 1, m))
    seen[row, np.arange(1, m * runs + 1), order // runs] = ~np.isnan(ordered)
    np.cumsum(seen, axis=1, out=seen)
    position = np.empty_like(order)
    position[row, order] = np.arange(m * runs)
    first, after = tie_bounds(ordered[:, 1:] == ordered[:, :-1])
    shape = (problems, m, runs, m)
    return seen[row, first[row, position]].reshape(shape), seen[row, after[row, position]].reshape(
        shape
    )


def _own(counts: Array) -> Array:
    """The counts of each run's own algorithm, shaped to broadcast over the others."""
    return np.einsum("para->par", counts)[..., None]


def _anderson_darling_sums(samples: Array) -> Array:
    """Eq. 7's sum for each pair, over the first algorithm's runs only. Padding adds 0 / 0 = 0."""
    below, not_above = _counts(samples)
    middle, equal = (below + not_above) / 2, not_above - below
    sizes = _sizes(samples).astype(float)
    n_a, n_b = sizes[:, :, None, None], sizes[:, None, None, :]
    pooled_middle, total = _own(middle) + middle, n_a + n_b
    spread = pooled_middle * (total - pooled_middle) - total / 4 * (_own(equal) + equal)
    return divide((n_b * _own(middle) - n_a * middle) ** 2, spread).sum(axis=2)


def _largest_gaps(samples: Array) -> Array:
    """The largest gap between two empirical distributions at the first's runs, times n_a n_b."""
    _, not_above = _counts(samples)
    sizes = _sizes(samples)
    return np.abs(
        sizes[:, None, None, :] * _own(not_above) - sizes[:, :, None, None] * not_above
    ).max(axis=2)


def _variance(n_a: Indices, n_b: Indices) -> Array:
    """Scholz and Stephens' Eq. 4 for two samples."""
    totals, inverse = np.unique(n_a + n_b, return_inverse=True)
    harmonic = np.cumsum(1 / np.arange(1, totals.max()))
    double_sums = [
        ((harmonic[n - 2] - harmonic[: n - 2]) / np.arange(n - 1, 1, -1)).sum() for n in totals
    ]
    h, g = harmonic[n_a + n_b - 2], np.array(double_sums)[inverse]
    n, big_h = (n_a + n_b).astype(float), 1 / n_a + 1 / n_b
    a = 4 * g - 6 + (10 - 6 * g) * big_h
    b = 12 * g + 8 * h - 22 + (2 * g - 14 * h - 4) * big_h
    c = 36 * h + 4 + (2 * h - 6) * big_h
    return (a * n**3 + b * n**2 + c * n + 24) / ((n - 1) * (n - 2) * (n - 3))


@cache
def _limiting_tail() -> tuple[Array, Array]:
    """log P(A² > x) + x on a grid; it varies slowly, so interpolation stays accurate far out.

    A² is a sum of chi-squares with weights 1 / (j (j + 1)). Smirnov's formula gives its tail as
    an alternating sum of integrals between those points, which Gauss-Chebyshev nodes suit.
    """
    grid = np.geomspace(0.04, 700, 2000)
    j = np.arange(1, 40, 2)[:, None]
    nodes = np.cos((np.arange(64) + 0.5) * np.pi / 64)
    half_width = j + 1
    y = (j + 1) ** 2 + half_width * nodes
    determinant = np.cos(np.pi / 2 * np.sqrt(1 + 4 * y)) / (np.pi * y)
    weights = (
        (-1) ** (j // 2) * half_width * np.sqrt((1 - nodes**2) / determinant) / (y * len(nodes))
    )
    decay = np.exp(np.maximum(np.outer(grid, 1 - y.ravel() / 2), -100))
    return grid, np.log(decay @ weights.ravel())
