"""Checks of what single methods take: a paper's intermediate table, or runs with all metrics."""

from __future__ import annotations

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.checks import finite_values
from hra_lab._base.messages import InputError, UnsupportedError
from hra_lab.results import Results


def checked_ranks(table: pd.DataFrame, algorithms: int) -> Array:
    """The numbers of a table of ranks."""
    values = finite_values(table, "The table of ranks")
    if values.min() < 1 or values.max() > algorithms:
        raise InputError(f"Ranks of {algorithms} algorithms lie between 1 and {algorithms}.")
    return values


def ranks_as_results(table: pd.DataFrame) -> Results:
    """Ranks by metric and problem, as results that have one run: the rank."""
    levels = [name for name in ("problem", "dimension") if name in table.index.names]
    if "problem" not in levels or set(table.index.names) - {"metric", *levels}:
        raise InputError(
            "Ready-made ranks need the index levels 'metric' and 'problem', and algorithms in "
            "columns. Pass any other table through read_results first."
        )
    checked_ranks(table, len(table.columns))
    if "metric" not in table.index.names:
        table = pd.concat({"rank": table}, names=["metric"])
    metrics = table.index.unique("metric")
    by_case = table.reset_index().set_index(levels)
    cases = by_case.index.unique()
    parts = {
        metric: by_case[by_case["metric"] == metric].reindex(cases)[table.columns]
        for metric in metrics
    }
    values = finite_values(pd.concat(parts), "The table of ranks")  # this names any gap
    runs = values.reshape(len(metrics), len(cases), -1, 1)
    return Results(table.columns.rename("algorithm"), cases, dict.fromkeys(metrics, False), runs)


def checked_counts(table: pd.DataFrame) -> Array:
    """The numbers of a table of algorithms by Pareto levels."""
    counts = finite_values(table, "The table of level counts")
    if counts.min() < 0 or not counts.any():
        raise InputError("Level counts cannot be negative, or all zero.")
    return counts


def whole_runs(results: Results) -> Array:
    """The runs as costs, for a method that takes a run with all its metrics as one point."""
    costs = results.run_costs("Pareto ranking", least=1)
    if len(costs) > 1 and not results.paired:
        raise UnsupportedError(
            "Pareto ranking needs a run column, to tell which values belong together."
        )
    absent = np.isnan(costs)
    incomplete = (absent != absent[0]).any(axis=-1)
    if incomplete.any():
        raise UnsupportedError(
            "Pareto ranking needs every metric for every run. Some are absent for "
            f"{results.describe_cells(incomplete)}."
        )
    return costs
