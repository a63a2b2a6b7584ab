"""Errors so small that the problem counts as solved, which entrants write in different ways."""

from dataclasses import replace

import numpy as np

from hra_lab._base.arrays import Array, Mask
from hra_lab._base.checks import is_number
from hra_lab._base.labels import count_cases
from hra_lab._base.messages import InputError, as_option
from hra_lab.ranking import SCORE_NOISE
from hra_lab.results import Results

SOLVED = 1e-8  # the CEC competitions' threshold
PLACEHOLDER = 1e300


def apply_floor(results: Results, floor: float) -> Results:
    """The results, with minimised values within `floor` of zero set to zero."""
    if not is_number(floor) or not 0 < floor < np.inf:
        raise InputError(f"The floor must be a positive number such as 1e-8; it is {floor!r}.")
    minimised = results.signs > 0
    if not minimised.any():
        raise InputError("A floor applies to minimised errors, and every metric here is maximised.")
    runs = np.where(minimised[..., None] & (np.abs(results.runs) <= floor), 0, results.runs)
    traces = {
        key: table if results.maximize[key[0]] else table.mask(table.abs() <= floor, 0)
        for key, table in results.traces.items()
    }
    floored = replace(results, runs=runs, traces=traces, floor=floor)
    if not results.summaries:
        return floored
    return replace(floored, summaries=_floored_summaries(results, floored, floor))


@np.errstate(invalid="ignore")  # failed runs are still infinite, and so are their statistics
def _floored_summaries(results: Results, floored: Results, floor: float) -> dict[str, Array]:
    """Floor the statistics, so that runs and the summaries of the same runs stay equal.

    Flooring lowers the mean of runs of which only some are solved, and cannot do that to a
    published mean. So on a problem that has summaries, runs are summarised before the floor.
    """
    beside_summaries = (results.run_counts == 0).any(axis=-1, keepdims=True)
    # A mean and a deviation vanish only where the worst run does, if all algorithms give theirs.
    worst = np.where(lacks_worst_run(results), 0, np.abs(results.known("worst")))
    mean = np.abs(results.known("mean")) if "mean" in results.summaries else np.nan
    # The mean of runs that all equal the floor can be rounded to just above it.
    mean = mean * (1 - SCORE_NOISE)

    summaries = {}
    for name, given in results.summaries.items():
        values = results.known(name)
        size = np.abs(values)
        if name in ("mean", "std"):
            size = np.fmax(worst, np.where(np.isnan(mean), size, mean))
        solved = (results.signs > 0) & (size <= floor) & ~np.isnan(values)
        values = np.where(solved, 0, values)
        unlike_the_runs = beside_summaries & np.isfinite(values) & (values != floored.known(name))
        summaries[name] = np.where(~np.isnan(given) | unlike_the_runs, values, np.nan)
    return summaries


def lacks_worst_run(results: Results) -> Mask:
    """For each metric and case, whether some mean or deviation comes without its worst run.

    A single value counts as such a mean, since a table of means alone is read as one run.
    """
    needs_worst = np.isfinite(results.measured("mean")) | np.isfinite(results.measured("std"))
    has_worst = np.isfinite(results.measured("worst")) & (results.run_counts != 1)
    return (needs_worst & ~has_worst).any(axis=-1, keepdims=True)


def lowest_values(results: Results, lowest_runs: Array) -> Array:
    """The lowest value that each cell reports, be it a run or a summary."""
    given = [values for name, values in results.summaries.items() if name != "std"]
    return np.fmin.reduce([lowest_runs, *given])


def solved_differently(results: Results, lowest: Array | None = None) -> int:
    """On how many problems "solved" is written in more than one way."""
    if lowest is None:
        lowest = lowest_values(results, np.fmin.reduce(results.runs, axis=-1))
    solved = (np.abs(lowest) <= SOLVED) & (results.signs > 0)
    rounded = solved & np.isin(lowest, [0, SOLVED])
    largest = lowest.max(axis=2, where=solved, initial=-1)
    smallest = lowest.min(axis=2, where=solved, initial=1)
    return int(((largest > smallest) & rounded.any(axis=2)).any(axis=0).sum())


def observations(results: Results, floored: bool) -> list[str]:
    """Notes on values that stand for "solved" or for "no result", but are ranked as written."""
    notes = []
    lowest = lowest_values(results, np.fmin.reduce(results.runs, axis=-1))
    if not floored and (count := solved_differently(results, lowest)):
        notes.append(
            f"On {count_cases(count, results.cases, results.problems)}, algorithms report errors "
            "of 1e-8 or less in different ways (0, 1e-8, or as found), and that decides "
            "ranks. "
            f"{as_option('floor', 1e-8, of='read_results')} counts them all as solved."
        )
    if (huge := np.abs(lowest) == PLACEHOLDER).any():
        notes.append(
            f"Every value is 1e+300 for {results.describe_cells(huge)}. That looks like a "
            "placeholder, but counts as a result."
        )
    return notes
