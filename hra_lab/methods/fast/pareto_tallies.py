"""The Pareto paper's four scores (Eqs. 16-21), from how many runs lie on each level."""

from typing import NamedTuple

import numpy as np

from hra_lab._base.arrays import Array, Indices, divide
from hra_lab.ranking import lexicographic_ranks, ranks, tie_bounds

TECHNIQUES = ("olympic", "linear", "exponential", "adaptive")


class Tally(NamedTuple):
    """Ascending levels and the runs on each; both are table x algorithm x entry.

    Empty levels need no entry, which matters where there are as many levels as runs.
    """

    levels: Indices
    counts: Array


def tally_of_counts(counts: Array) -> Tally:
    """One table, from algorithm x level counts."""
    return Tally(
        np.broadcast_to(np.arange(1, counts.shape[1] + 1), counts[None].shape), counts[None]
    )


def tally_of_runs(levels: Indices, worth: Array) -> Tally:
    """A table for each case, from case x algorithm x run levels in which 0 is padding."""
    ordered = np.sort(levels, axis=-1)
    first, after = tie_bounds(ordered[..., 1:] == ordered[..., :-1])
    entry = (first == np.arange(levels.shape[-1])) & (ordered > 0)
    counts = np.where(entry, (after - first) * worth[..., None], 0)
    packed = np.argsort(~entry, axis=-1, kind="stable")
    return Tally(
        np.take_along_axis(np.where(entry, ordered, levels.max() + 1), packed, axis=-1),
        np.take_along_axis(counts, packed, axis=-1),
    )


def scores(tally: Tally) -> dict[str, Array]:
    levels, counts = tally
    last = np.where(counts > 0, levels, 0).max(axis=(1, 2), keepdims=True)

    # Eqs. 19-21 by run: one on level l earns 1 / Total_CW on each level from l to the last.
    depth, table = levels.max() + 1, np.arange(len(levels))[:, None, None]
    totals = np.bincount((table * depth + levels).ravel(), counts.ravel(), len(levels) * depth)
    shares = divide(np.arange(depth) <= last[:, 0], totals.reshape(-1, depth).cumsum(axis=1))
    earnings = shares[:, ::-1].cumsum(axis=1)[:, ::-1]
    return {
        "olympic": (counts * (levels == 1)).sum(axis=-1),  # Eq. 16; later levels break ties
        "linear": (counts * (last + 1 - levels)).sum(axis=-1),  # Eq. 17
        "exponential": np.ldexp(counts, 1 - levels).sum(axis=-1),  # Eq. 18
        "adaptive": (counts * earnings[table, levels]).sum(axis=-1),
    }


def technique_ranks(tally: Tally) -> dict[str, Array]:
    """Competition ranks by each technique, and by the mean of those four ranks."""
    levels, counts = tally
    merit = scores(tally)
    # 2^-level underflows from level 1075 on, so compare logarithms.
    top = np.where(counts > 0, levels, levels.max() + 1).min(axis=-1, keepdims=True)
    from_top = np.ldexp(counts, np.minimum(top - levels, 0)).sum(axis=-1)
    merit["exponential"] = np.log2(np.maximum(from_top, 1e-300)) - top[..., 0]
    medals = np.stack([levels, -counts], axis=-1).reshape(*levels.shape[:2], -1)
    placed = {
        "olympic": lexicographic_ranks(np.moveaxis(medals, -1, 0), "competition"),
        **{
            name: ranks(-merit[name], "competition", floor=float(name == "exponential"))
            for name in TECHNIQUES[1:]
        },
    }
    return placed | {"average": ranks(np.mean(list(placed.values()), axis=0), "competition")}
