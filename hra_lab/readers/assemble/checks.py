"""What deserves a word about results that are otherwise in order."""

import numpy as np
from numpy.typing import NDArray

from hra_lab._base.arrays import Array
from hra_lab._base.labels import case_name
from hra_lab._base.messages import as_option, counted, listing
from hra_lab.results import Results, fewer_runs_note
from hra_lab.statistics.solved import lowest_values, solved_differently

PLACEHOLDER = 1e300


def observations(results: Results, floored: bool) -> list[str]:
    ordered = np.sort(results.runs, axis=-1)
    notes = fewer_runs_note(results) + _copies(results, ordered)
    lowest = lowest_values(results, ordered[..., 0])
    if not floored and (count := solved_differently(results, lowest)):
        notes.append(
            f"On {counted(count, 'problem')}, algorithms report errors of 1e-8 or less in "
            "different ways (0, 1e-8, or as found), and that decides ranks. "
            f"{as_option('floor', 1e-8, of='read_results')} counts them all as solved."
        )
    if (huge := np.abs(lowest) == PLACEHOLDER).any():
        notes.append(
            f"Every value is 1e+300 for {results.describe_cells(huge)}. That looks like a "
            "placeholder, but counts as a result."
        )
    return notes


def _fingerprints(values: Array, axis: int) -> NDArray[np.uint64]:
    """Equal for slices that are equal along `axis`, and almost surely not otherwise."""
    bits = np.moveaxis(values + 0.0, axis, -1).view(np.uint64)
    salt = np.random.default_rng(0).integers(
        2**63, size=bits.shape[-1], dtype=np.uint64
    ) | np.uint64(1)
    return (bits ^ (bits >> np.uint64(32))) @ salt


def _copies(results: Results, ordered: Array) -> list[str]:
    """Only varied runs are evidence: solved problems and local optima repeat values honestly."""
    counts = results.run_counts
    distinct = 1 + (ordered[..., 1:] > ordered[..., :-1]).sum(axis=-1)
    notes = []

    cells = np.argwhere((distinct > counts / 2) & (distinct >= 3))
    prints = _fingerprints(ordered, -1)[tuple(cells.T)] + cells[:, 0].astype(np.uint64)
    _, first, inverse = np.unique(prints, return_index=True, return_inverse=True)
    twins = [
        (cells[first[inverse[i]]], cells[i])
        for i in np.flatnonzero(first[inverse] != np.arange(len(cells)))
    ]
    if twins:
        pairs = dict.fromkeys(
            " = ".join(
                f"{results.algorithms[a]} on {case_name(results.cases[c])}" for _, c, a in pair
            )
            for pair in twins
        )
        notes.append(f"Identical runs, which look like copies: {listing(pairs, 4, '; ')}.")

    repeats = []
    for position, dimension in enumerate(results.dimensions if len(results.dimensions) else [None]):
        here = results.dimension_of_case == position
        runs = results.runs[:, here].reshape(-1, *results.runs.shape[2:])
        present = ~np.isnan(runs).all(axis=0)
        prints = np.sort(np.where(present, _fingerprints(runs, 0), np.uint64(0)), axis=1)
        copies = ((prints[:, 1:] == prints[:, :-1]) & (prints[:, 1:] > 0)).sum(axis=1)
        varied = (distinct[:, here] >= np.maximum(2, counts[:, here] / 3)).sum(axis=(0, 1))
        total = present.sum(axis=1)
        where = "" if dimension is None else f" at dimension {dimension}"
        for a in np.flatnonzero(
            (copies > 0) & ((varied >= 2) | (copies == total - 1) & (len(runs) > 1))
        ):
            repeats.append(
                f"{results.algorithms[a]} has {total[a] - copies[a]} distinct in {total[a]} "
                f"runs{where}"
            )
    if repeats:
        notes.append(
            "Repeated runs, equal on every problem, which look like copies: "
            f"{listing(repeats, 6, '; ')}."
        )
    return notes
