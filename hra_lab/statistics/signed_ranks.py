"""Wilcoxon's signed-rank test. Ties between the two are dropped before anything else."""

from functools import lru_cache
from math import erfc, sqrt

import numpy as np

from hra_lab._base.arrays import Array, Indices
from hra_lab.ranking import ranks, same
from hra_lab.statistics.omnibus import SMALLEST_P


def signed_rank(a: Array, b: Array, block: Indices | None = None) -> tuple[float, float]:
    """The two-sided p-value, and a sum of signed ranks that is positive where `a` is lower."""
    signed = signed_ranks(a, b, block)
    signed = signed[signed != 0]
    n, total = len(signed), float(signed.sum())
    sizes = np.sort(np.abs(signed))
    distinct = len(np.unique(sizes))
    # The normal curve is a poor guide for few problems, or for few different gaps.
    if n <= 25 or (n <= 50 and distinct == n) or (n <= 300 and distinct <= 3):
        doubled = tuple((2 * sizes).round().astype(int).tolist())
        p = 2 * _lower_tail(doubled)[round(sizes.sum() - abs(total))]
    else:
        p = erfc(abs(total) / sqrt(2 * (sizes**2).sum()))
    return float(np.clip(p, SMALLEST_P, 1)), total


def signed_ranks(a: Array, b: Array, block: Indices | None = None) -> Array:
    """One for each block, and 0 for a tie. A block's cases count by their own signed ranks."""
    signed = _ranked(np.where(same(a, b), 0, b / 2 - a / 2))
    if block is None or block.max() + 1 == len(block):
        return signed
    return _ranked(np.bincount(block, signed) / np.bincount(block))


def _ranked(gaps: Array) -> Array:
    signed = np.zeros(len(gaps))
    if (apart := gaps != 0).any():
        signed[apart] = np.sign(gaps[apart]) * ranks(np.abs(gaps[apart]))
    return signed


@lru_cache(maxsize=128)
def _lower_tail(sizes: tuple[int, ...]) -> Array:
    """For each total, the chance that a random subset of `sizes` adds up to no more."""
    chances = np.zeros(sum(sizes) + 1)
    chances[0] = 1
    for size in sizes:
        chances[size:] += chances[:-size].copy()
        chances /= 2
    return chances.cumsum()
