"""A grid of cells, wherever it came from."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from hra_lab.readers.vocabulary import tidy

HEAD_ROWS = 300  # what the layout is decided from


@dataclass
class Sheet:
    """`head` has the first rows that are not blank, as text of equal width, by line number.

    `body(line, value_columns)` gives all rows after that line, indexed by line number. The value
    columns hold floats or raw cells, the others categorical text, and blanks are NaN.
    """

    source: str
    title: str
    head: dict[int, list[str]]
    body: Callable[[int, Collection[int]], pd.DataFrame]
    delimiter: str = ""
    unit: str = "line"
    hints: dict[str, str] = field(default_factory=dict)


def as_text(cell: Any) -> str:
    """Spreadsheets store the label 10 as 10.0."""
    if pd.isna(cell):
        return ""
    return (
        str(int(cell))
        if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15
        else str(cell)
    )


def head_of(rows: dict[int, Sequence[Any]]) -> dict[int, list[str]]:
    width = max(map(len, rows.values()), default=0)
    cells = {line: [tidy(as_text(cell)) for cell in row] for line, row in rows.items()}
    return {line: row + [""] * (width - len(row)) for line, row in cells.items() if any(row)}


def sheet_of_frame(
    source: str, title: str, frame: pd.DataFrame, header: Sequence[Any] | None = None
) -> Sheet:
    """From cells in memory, indexed by row number; `header` is one more row above them."""
    frame = frame.set_axis(range(frame.shape[1]), axis=1)

    def body(line: int, value_columns: Collection[int]) -> pd.DataFrame:
        rows = frame[frame.index > line]
        return pd.DataFrame(
            {j: _values(rows[j]) if j in value_columns else _labels(rows[j]) for j in rows}
        )

    first = frame.head(10 * HEAD_ROWS).dropna(how="all").head(HEAD_ROWS)
    rows: dict[int, Sequence[Any]] = {} if header is None else {0: header}
    rows |= zip(first.index, first.to_numpy(object), strict=True)
    return Sheet(source, title, head_of(rows), body, unit="row")


def _values(column: pd.Series) -> pd.Series:
    if column.dtype.kind in "iuf":
        return column.astype(float)
    return column.astype(object).map(
        lambda cell: (
            float(cell)
            if pd.api.types.is_number(cell) and not isinstance(cell, bool | complex)
            else as_text(cell) or None
        )
    )


def _labels(column: pd.Series) -> pd.Series:
    codes, distinct = pd.factorize(column)
    merged, names = pd.factorize(pd.Index([*map(as_text, distinct), ""], dtype=object))
    return pd.Series(pd.Categorical.from_codes(merged[codes], names), column.index)
