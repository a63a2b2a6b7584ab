"""Do two samples come from the same distribution? The two tests that DSC can use.

These are the definitions, for one pair of samples. `methods.fast.all_pairs` gives the same for all
pairs of algorithms at once.
"""

import warnings
from functools import cache

import numpy as np

from hra_lab._base.arrays import Array, Indices, divide


def anderson_darling(a: Array, b: Array) -> float:
    """The p-value of the two-sample Anderson-Darling test, in the version that allows for ties.

    Symbols and equation numbers are those of Scholz and Stephens, "K-sample Anderson-Darling
    tests" (1987).
    """
    values, ties = np.unique(np.concatenate([a, b]), return_counts=True)  # Z*_j and l_j
    total = ties.sum()  # N
    pooled_below = ties.cumsum() - ties / 2  # B_aj: a tie counts half
    spread = pooled_below * (total - pooled_below) - total * ties / 4

    a2 = 0.0  # A²_akN, Eq. 7
    for sample in (a, b):
        below = (sample < values[:, None]).sum(axis=1) + (sample == values[:, None]).sum(axis=1) / 2
        gap = total * below - len(sample) * pooled_below
        a2 += (total - 1) / total**2 * (ties * divide(gap**2, spread)).sum() / len(sample)
    return limiting_p_value(
        standardised(np.array([a2]), np.array([len(a)]), np.array([len(b)]))
    ).item()


def standardised(a2: Array, n_a: Indices, n_b: Indices) -> Array:
    """T: the statistic less its mean of 1, over its standard deviation (Eq. 4, with k = 2)."""
    totals, which = np.unique(n_a + n_b, return_inverse=True)
    harmonic = np.cumsum(1 / np.arange(1, totals.max()))  # 1, 1 + 1/2, 1 + 1/2 + 1/3, ...
    double_sums = [
        ((harmonic[n - 2] - harmonic[: n - 2]) / np.arange(n - 1, 1, -1)).sum() for n in totals
    ]
    g = np.array(double_sums)[which]
    h = harmonic[n_a + n_b - 2]
    big_h = 1 / n_a + 1 / n_b
    n = (n_a + n_b).astype(float)
    a = 4 * g - 6 + (10 - 6 * g) * big_h
    b = 12 * g + 8 * h - 22 + (2 * g - 14 * h - 4) * big_h
    c = 36 * h + 4 + (2 * h - 6) * big_h
    variance = (a * n**3 + b * n**2 + c * n + 24) / ((n - 1) * (n - 2) * (n - 3))
    return (a2 - 1) / np.sqrt(variance)


def limiting_p_value(t: Array) -> Array:
    """The p-value of T, from the distribution that the statistic has for large samples.

    SciPy's own p-values stop at 0.001, which is too early for DSC's corrected threshold.
    """
    a2 = 1 + t * np.sqrt(2 * (np.pi**2 - 9) / 3)  # that distribution's mean and deviation
    grid, log_tail = _limiting_tail()
    p = np.exp(np.interp(a2, grid, log_tail) - a2)
    return np.where(a2 < grid[0], 1, p.clip(max=1))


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


def kolmogorov_smirnov(a: Array, b: Array) -> float:
    """The p-value of the two-sample Kolmogorov-Smirnov test."""
    from scipy.stats import ks_2samp  # slow to load

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "ks_2samp: Exact")  # where p rounds to just above 1
        return ks_2samp(a, b).pvalue
