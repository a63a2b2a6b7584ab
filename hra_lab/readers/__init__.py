"""Files to Results. docs/input-formats.md describes what is read."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hra_lab.directions import as_names, match_names, settle_directions, usual_direction
from hra_lab.messages import InputError, check_choice, listing, notify
from hra_lab.readers.assemble import assemble
from hra_lab.readers.checks import apply_floor, observations
from hra_lab.readers.files import PathLike, gather
from hra_lab.readers.fragment import Options, Reading
from hra_lab.readers.merge import Merged, merge
from hra_lab.readers.sources import left_out_notes, read_sources
from hra_lab.readers.vocabulary import ROLES
from hra_lab.results import Results

Source: TypeAlias = PathLike | pd.DataFrame


def read_results(
    source: Source | Iterable[Source],
    maximize: Any = None,
    minimize: Any = None,
    *,
    metrics: Any = None,
    without: Any = None,
    missing: str = "error",
    floor: float | None = None,
    columns: Mapping[str, str] | None = None,
    algorithms_in: str | None = None,
    sheets: Any = None,
    rename: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Results:
    """Read and merge files, folders, zips and DataFrames.

    maximize, minimize: the metrics' directions, where their names do not settle them.
    metrics: read only these.
    without: leave these algorithms out.
    missing: for gaps and failures, "error", "drop" the problem, or count them as "worst".
    floor: errors up to this count as zero.
    columns: headers by role, such as {"algorithm": "solver", "value": "gap"}.
    algorithms_in: "rows" or "columns" of a wide table.
    sheets: read only these sheets of a workbook.
    rename: new names for algorithms.
    decimal, encoding: of text files, where they cannot be told.
    """
    check_choice("value of missing", missing, ["error", "drop", "worst"])
    check_choice("value of algorithms_in", algorithms_in, [None, "rows", "columns"])
    check_choice("decimal mark", decimal, [None, ".", ","])
    for role in columns or {}:
        check_choice("column role", role, ROLES)
    sources: list[Any] = [source]
    if isinstance(source, Iterable) and not isinstance(source, str | Mapping | pd.DataFrame):
        sources = list(source)

    reading = Reading(Options(columns or {}, algorithms_in, decimal, encoding, as_names(sheets)))
    frames = [item for item in sources if isinstance(item, pd.DataFrame)]
    files = gather(item for item in sources if not isinstance(item, pd.DataFrame))
    try:
        merged = merge(read_sources(files, frames, reading), rename or {}, reading)
        merged, directions = _choose_metrics(
            _leave_out(merged, without, reading.notes),
            as_names(metrics),
            as_names(maximize),
            as_names(minimize),
            reading.notes,
        )
        results = assemble(merged, directions, missing, reading.notes)
    except InputError as error:
        error.args = ("\n".join([str(error), *reading.doubts[:5]]),)
        raise
    if floor is not None:
        results = apply_floor(results, floor)
        reading.notes.append(f"Errors of {floor:g} or less count as zero.")
    remarks = observations(results, floored=floor is not None)
    notes = tuple(dict.fromkeys(reading.notes + reading.doubts + remarks + left_out_notes(reading)))
    notify(f"Read {results.describe()}.", f"Algorithms: {listing(results.algorithms, 15)}.", *notes)
    return replace(results, notes=notes, sources=reading.sources, left_out=reading.left_out)


def _leave_out(merged: Merged, algorithms: Any, notes: list[str]) -> Merged:
    names = merged.names["algorithm"]
    if not (unwanted := match_names("algorithm", algorithms, names)):
        return merged
    if set(unwanted) == set(names):
        raise InputError("Every algorithm is left out, so there is nothing to read.")
    notes.append(f"Left out as asked: {listing(unwanted)}.")
    return merged.only(~np.isin(names, unwanted)[merged.codes["algorithm"]])


def _choose_metrics(
    merged: Merged, wanted: list[str], maximize: list[str], minimize: list[str], notes: list[str]
) -> tuple[Merged, dict[str, bool]]:
    names = merged.names["metric"]
    mentioned = {*wanted, *maximize, *minimize}
    # For a table that does not name its metric, `--maximize accuracy` can mean only one thing.
    if names == ["value"] and len(mentioned) == 1 and usual_direction(min(mentioned)) is not None:
        names = [min(mentioned)]
        merged = replace(merged, names=merged.names | {"metric": names})
    if len(names) == 1:
        wanted, maximize, minimize = (
            [names[0] if n == "value" else n for n in group]
            for group in (wanted, maximize, minimize)
        )
    wanted, maximize, minimize = (
        match_names("metric", group, names) for group in (wanted, maximize, minimize)
    )
    if wanted and set(wanted) != set(names):
        merged = merged.only(np.isin(names, wanted)[merged.codes["metric"]])

    declared = {
        fragment.maximize: fragment.source
        for fragment in merged.fragments
        if fragment.maximize is not None
    }
    if len(declared) > 1:
        raise InputError(
            f"{declared[True]} is maximised and {declared[False]} minimised. Rank them separately."
        )
    if declared and len(names) == 1 and not maximize and not minimize:
        (larger,) = declared
        notes.append(f"'{names[0]}' is {'maximised' if larger else 'minimised'}, as the logs say.")
        return merged, {names[0]: larger}
    directions, assumed = settle_directions(merged.names["metric"], maximize, minimize)
    notes += assumed
    return merged, directions
