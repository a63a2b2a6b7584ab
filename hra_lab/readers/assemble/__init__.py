"""Records to Results: one label for one thing, and every gap, repeat and copy named."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.readers.assemble.cells import fill_cells
from hra_lab.readers.assemble.faults import similar_names
from hra_lab.readers.assemble.merge import DEFAULT_LABELS, Merged
from hra_lab.readers.options import Options
from hra_lab.readers.records import Fragment
from hra_lab.results import Results, TraceKey, count_as_worst, notes_on_runs
from hra_lab.statistics.solved import apply_floor, observations


def assemble(
    fragments: list[Fragment],
    merged: Merged,
    maximize: dict[str, bool],
    options: Options,
    notes: list[str],
) -> Results:
    results = fill_cells(merged, maximize, options.missing or "error", notes)
    results = replace(results, traces=_traces(fragments, merged, results))
    if options.runs:
        sizes = results.sample_sizes
        results = replace(results, stated_runs=np.where(sizes > 0, sizes, options.runs))
    if options.floor is not None and not options.against:  # `join_field` floors both sides alike
        results = apply_floor(results, options.floor)
        notes.append(f"Errors of {options.floor:g} or less count as zero.")
    complete = count_as_worst(results)
    notes += similar_names(merged) + notes_on_runs(results)
    notes += observations(complete, floored=bool(options.floor or options.against))
    # A failure must also be worse than a competition's entrants, so `join_field` fills it in.
    return results if options.against else complete


def _traces(
    fragments: list[Fragment], merged: Merged, results: Results
) -> dict[TraceKey, pd.DataFrame]:
    parts: dict[Any, list[pd.DataFrame]] = defaultdict(list)
    cases = set(results.cases)
    one_metric = len(set(merged.spelled["metric"].values())) == 1
    for labels, table in (trace for fragment in fragments for trace in fragment.traces):
        algorithm, problem, dimension, metric = (
            merged.spelled[role].get((DEFAULT_LABELS | labels)[role])
            for role in ("algorithm", "problem", "dimension", "metric")
        )
        case = problem if dimension == "" else (problem, dimension)
        metric = results.metrics[0] if one_metric else metric
        if metric in results.maximize and case in cases and algorithm in results.algorithms:
            parts[metric, case, algorithm].append(table)
    return {key: _side_by_side(tables) for key, tables in parts.items()}


def _side_by_side(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """The runs of one file, or of a file each, numbered from 1."""
    table, *others = tables
    if others and not (table.shape[1] > 1 and table.equals(others[0])):  # which would be a copy
        table = pd.concat(tables, axis=1).sort_index().ffill()
    if table.columns.name == "run":  # the tool has named them
        return table
    return table.set_axis(pd.RangeIndex(1, table.shape[1] + 1, name="run"), axis=1)
