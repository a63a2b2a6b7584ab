"""Tables as a workbook."""

from __future__ import annotations

import io
import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.export.cells import header_rows, row_labels

_LONGEST_TITLE = 31  # Excel's limit for the title of a sheet
_NARROWEST = 13  # a column's width, in characters
_WIDEST = 60


def to_excel(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """Write tables as an Excel workbook, with one sheet for each table.

    Numbers stay numbers. Text stays text, even if it looks like a formula.

    Parameters
    ----------
    tables : mapping of str to pandas.DataFrame
        One or more tables, by the titles of their sheets. A title that Excel does not allow is
        changed.

    Returns
    -------
    bytes
        The content of an .xlsx file.

    Examples
    --------
    >>> import hra_lab as hl
    >>> import pandas as pd
    >>> table = pd.DataFrame({"error": [0.5, 0.25]}, index=["DE", "PSO"])
    >>> workbook = hl.export.to_excel({"errors": table})
    >>> from io import BytesIO
    >>> pd.read_excel(BytesIO(workbook), "errors", engine="openpyxl")["error"].tolist()
    [0.5, 0.25]
    """
    from openpyxl import Workbook  # slow to load, and needed for workbooks alone

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for name, table in tables.items():
        sheet = workbook.create_sheet(_sheet_title(name, workbook.sheetnames))
        _fill_sheet(sheet, _sheet_rows(table), header_height=table.columns.nlevels)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _sheet_rows(table: pd.DataFrame) -> list[list]:
    """The header and the body as rows of values, with a label above every column that it spans."""
    rows = []
    for header in header_rows(table):
        row = []
        for label, span in header:
            row += [label] * span
        rows.append(row)
    for labels, cells in zip(row_labels(table), table.to_numpy(object), strict=True):
        rows.append([*labels, *cells])
    return rows


def _fill_sheet(sheet: Any, rows: list[list], header_height: int) -> None:
    """Write the rows with a bold, frozen header, and widen the columns to fit their text."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    bold = Font(bold=True)
    widths: dict[int, int] = {}
    for i, row in enumerate(rows, 1):
        for j, value in enumerate(row, 1):
            if pd.isna(value) is True:  # for a list in a cell, isna gives an array
                continue
            if isinstance(value, Real | np.bool_) and value not in (np.inf, -np.inf):
                sheet.cell(i, j, value)
                continue
            cell = sheet.cell(i, j, ILLEGAL_CHARACTERS_RE.sub("", str(value)))
            cell.data_type = "s"  # or openpyxl would store '=1+1' as a formula
            if i <= header_height:
                cell.font = bold
            widths[j] = max(widths.get(j, _NARROWEST), len(str(value)) + 2)
    for j, width in widths.items():
        sheet.column_dimensions[get_column_letter(j)].width = min(_WIDEST, width)
    sheet.freeze_panes = f"A{header_height + 1}"


def _sheet_title(name: object, taken: list[str]) -> str:
    """A title that Excel allows, and that differs from those taken in more than its case."""
    allowed = re.sub(r"[\\/*?:\[\]\0-\x1f]", "-", str(name))
    stem = allowed[:_LONGEST_TITLE].strip("'") or "table"
    title = stem
    number = 1
    while title.casefold() in map(str.casefold, taken):
        number += 1
        ending = f" {number}"
        title = stem[: _LONGEST_TITLE - len(ending)] + ending
    return title
