"""Files to Results, in stages: formats, tools, propose, apply, assemble.

Guessing and reading are apart, with a recipe between them. docs/input-formats.md describes both.
"""

from collections.abc import Mapping
from typing import Any

from hra_lab._base.messages import listing, notify
from hra_lab.readers.options import DoubtError, Options
from hra_lab.readers.reading import Reading, Sources, read_with_doubts
from hra_lab.results import Results


def read_results(
    source: Sources = (),
    maximize: Any = None,
    minimize: Any = None,
    *,
    metrics: Any = None,
    without: Any = None,
    missing: str = "error",
    floor: float | None = None,
    columns: Mapping[str, Any] | None = None,
    algorithms_in: str | None = None,
    sheets: Any = None,
    rename: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    recipe: Any = None,
    pattern: Any = None,
    rows_are: str | None = None,
    columns_are: str | None = None,
    tables_are: str | None = None,
    where: Mapping[str, Any] | None = None,
    ignore_columns: Any = None,
    ignore_rows: Any = None,
    ignore_files: Any = None,
    keep: Any = None,
    runs: int | None = None,
    dimension: int | str | None = None,
    against: str | None = None,
    numbering: str | None = None,
    offset: str | None = None,
) -> Results:
    """Read and merge files, folders, zips and DataFrames. A doubt raises `DoubtError`.

    maximize, minimize: the metrics' directions, where their names do not settle them.
    metrics: read only these.
    without: leave these algorithms out.
    missing: for gaps and failures, "error", "drop" the problem, or count them as "worst".
    floor: errors up to this count as zero.
    columns: headers by role, such as {"algorithm": "solver", "problem": ["size", "noise"]}.
    algorithms_in: "rows" or "columns" of a wide table.
    sheets: read only these sheets of a workbook.
    rename: new names for algorithms.
    decimal, encoding: of text files, where they cannot be told.
    recipe: a file that `hra-lab inspect --save` wrote; nothing is guessed then.
    pattern: labels from the end of each path, as in "{algorithm}/{problem}.csv".
    rows_are, columns_are: "algorithm", "problem", "run" or "checkpoint".
    tables_are: the role of the names of files, sheets or stacked tables.
    where: keep the rows with these values, as in {"noise": 0}.
    ignore_columns, ignore_rows, ignore_files: leave these out; a name may hold *.
    keep: columns, rows or files that hold results, although they look otherwise.
    runs, dimension: the number of runs behind summaries, and the dimension, where files lack them.
    against: add the entrants of "cec2017" or "cec2022"; with no source, read them alone.
    numbering: whether CEC 2017's functions are numbered as is "official", or "consecutive".
    offset: "subtract" each function's optimum from the values, or "keep" them.
    """
    given = {name: value for name, value in locals().items() if name not in ("source", "recipe")}
    reading = read_with_doubts(source, Options.of(given), recipe)
    if reading.doubts:
        raise DoubtError(reading.doubts)
    results = reading.outcome()
    notify(
        f"Read {results.describe()}.",
        f"Algorithms: {listing(results.algorithms, 15)}.",
        *results.notes,
    )
    return results


def inspect_results(source: Sources, recipe: Any = None, **options: Any) -> Reading:
    """How `read_results` would read this, with its doubts given their likely answers."""
    return read_with_doubts(source, Options.of(options), recipe)
