"""A table's labels and cells as text."""

from itertools import groupby
from math import isnan
from typing import Any

import numpy as np
import pandas as pd


def as_text(table: pd.DataFrame, digits: int = 4) -> pd.DataFrame:
    """Each column with as few decimals as it needs, up to `digits`."""

    def column_text(column: pd.Series) -> list[str]:
        if column.dtype.kind == "b":
            return ["" if pd.isna(cell) else "yes" if cell else "no" for cell in column]
        if column.dtype.kind != "f":
            return [
                "" if absent else str(cell)
                for cell, absent in zip(column.tolist(), column.isna().tolist(), strict=True)
            ]
        column = pd.Series(column.to_numpy(float, na_value=np.nan))
        known = column[np.isfinite(column) & (column.abs() < 1e7)].to_numpy()
        places = next(
            (n for n in range(digits) if np.allclose(known, known.round(n), 1e-12, 0)), digits
        )

        def cell_text(cell: float) -> str:
            extreme = abs(cell) >= 1e7 or 0 < abs(cell) < 10.0**-digits
            return "" if isnan(cell) else f"{cell:.1e}" if extreme else f"{cell + 0.0:.{places}f}"

        return [cell_text(cell) for cell in column.tolist()]

    cells = np.array([column_text(column) for _, column in table.items()], dtype=object)
    return pd.DataFrame(cells.T.reshape(table.shape), table.index, table.columns)


def header_rows(table: pd.DataFrame) -> list[list[tuple[str, int]]]:
    """Each row's labels with the number of columns that they span."""
    columns = [label if isinstance(label, tuple) else (label,) for label in table.columns]
    rows = []
    for level in range(table.columns.nlevels):
        last = level == table.columns.nlevels - 1
        corner = [(str(name or "") if last else "", 1) for name in row_levels(table)]
        spans = groupby(label[: level + 1] for label in columns)
        rows.append(corner + [(str(key[-1]), len(list(group))) for key, group in spans])
    return rows


def row_levels(table: pd.DataFrame) -> list[Any]:
    """A plain row count is not shown."""
    counts_rows = isinstance(table.index, pd.RangeIndex) and table.index.name is None
    return [] if counts_rows else list(table.index.names)


def row_labels(table: pd.DataFrame) -> list[list[str]]:
    shown = len(row_levels(table))
    return [
        [str(part) for part in (label if isinstance(label, tuple) else (label,))][:shown]
        for label in table.index
    ]


def to_csv(table: pd.DataFrame, float_format: str | None = None) -> str:
    """With one header row; several levels of labels are joined by ' / '."""
    if table.columns.nlevels > 1:
        table = table.set_axis([" / ".join(map(str, label)) for label in table.columns], axis=1)
    return table.to_csv(
        index=bool(row_levels(table)), lineterminator="\n", float_format=float_format
    )
