"""What deserves a word about results that are otherwise in order, and the floor for errors."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hra_lab._base.arrays import Array
from hra_lab._base.labels import case_name
from hra_lab._base.messages import InputError, counted, listing
from hra_lab.results import Results

SOLVED = 1e-8  # the CEC competitions' threshold
PLACEHOLDER = 1e300


def apply_floor(results: Results, floor: float) -> Results:
    """Minimised values within `floor` of zero become zero."""
    if not isinstance(floor, int | float) or not 0 < floor < np.inf:
        raise InputError(f"The floor must be a positive number such as 1e-8; it is {floor!r}.")
    minimised = results.signs > 0
    if not minimised.any():
        raise InputError("A floor applies to minimised errors, and every metric here is maximised.")
    runs = np.where(minimised[..., None] & (np.abs(results.runs) <= floor), 0, results.runs)
    summaries = {}
    for name, values in results.summaries.items():
        # A deviation vanishes only where all the runs behind it would have.
        judge = (
            results.summaries.get("worst", results.summaries.get("mean", values))
            if name == "std"
            else values
        )
        summaries[name] = np.where(
            minimised & (np.abs(judge) <= floor) & ~np.isnan(values), 0, values
        )
    traces = {
        key: table if results.maximize[key[0]] else table.mask(table.abs() <= floor, 0)
        for key, table in results.traces.items()
    }
    return replace(results, runs=runs, summaries=summaries, traces=traces)


def observations(results: Results, floored: bool) -> list[str]:
    ordered = np.sort(results.runs, axis=-1)
    notes = _unequal_runs(results) + _copies(results, ordered)
    lowest = _lowest(results, ordered[..., 0])
    if not floored and (count := solved_differently(results, lowest)):
        notes.append(
            f"On {counted(count, 'problem')}, algorithms report errors of 1e-8 or less in "
            "different "
            "ways (0, 1e-8, or as found), and that decides ranks. --floor 1e-8 counts them all as "
            "solved."
        )
    if (huge := np.abs(lowest) == PLACEHOLDER).any():
        notes.append(
            f"Every value is 1e+300 for {results.describe_cells(huge)}. That looks like a "
            "placeholder, but counts as a result."
        )
    return notes


def _unequal_runs(results: Results) -> list[str]:
    counts = results.run_counts
    short = (counts > 0) & (counts < counts.max(axis=2, keepdims=True))
    return (
        [f"Fewer runs than other algorithms have: {results.describe_cells(short)}."]
        if short.any()
        else []
    )


def _lowest(results: Results, of_runs: Array) -> Array:
    given = [values for name, values in results.summaries.items() if name != "std"]
    return np.fmin.reduce([of_runs, *given])


def solved_differently(results: Results, lowest: Array | None = None) -> int:
    """On how many problems "solved" is written in more than one way."""
    if lowest is None:
        lowest = _lowest(results, np.fmin.reduce(results.runs, axis=-1))
    solved = (np.abs(lowest) <= SOLVED) & (results.signs > 0)
    rounded = solved & np.isin(lowest, [0, SOLVED])
    differ = lowest.max(axis=2, where=solved, initial=-1) > lowest.min(
        axis=2, where=solved, initial=1
    )
    return int((differ & rounded.any(axis=2)).any(axis=0).sum())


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
