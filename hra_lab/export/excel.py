"""Tables as a workbook."""

import io
import re
from collections.abc import Mapping
from itertools import count
from numbers import Real

import numpy as np
import pandas as pd

from hra_lab.export.cells import header_rows, row_labels


def to_excel(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """One sheet a table."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook, bold = Workbook(), Font(bold=True)
    workbook.remove(workbook.worksheets[0])
    for name, table in tables.items():
        sheet = workbook.create_sheet(_sheet_title(name, workbook.sheetnames))
        head = [
            [part for label, span in row for part in [label] * span] for row in header_rows(table)
        ]
        body = [
            [*labels, *cells]
            for labels, cells in zip(row_labels(table), table.to_numpy(object), strict=True)
        ]
        widths: dict[int, int] = {}
        for i, row in enumerate([*head, *body], 1):
            for j, value in enumerate(row, 1):
                if pd.isna(value) is True:
                    continue
                if not isinstance(value, Real | np.bool_) or value in (np.inf, -np.inf):
                    cell = sheet.cell(i, j, ILLEGAL_CHARACTERS_RE.sub("", str(value)))
                    cell.data_type = "s"  # or openpyxl would store '=1+1' as a formula
                    if i <= len(head):
                        cell.font = bold
                    widths[j] = max(widths.get(j, 13), len(str(value)) + 2)
                else:
                    sheet.cell(i, j, value)
        for j, width in widths.items():
            sheet.column_dimensions[get_column_letter(j)].width = min(60, width)
        sheet.freeze_panes = f"A{len(head) + 1}"
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _sheet_title(name: object, taken: list[str]) -> str:
    """Excel allows 31 characters, not all of them, and no two titles that differ only in case."""
    title = re.sub(r"[\\/*?:\[\]\0-\x1f]", "-", str(name))[:31].strip("'") or "table"
    tries = (title if n == 1 else f"{title[: 30 - len(str(n))]} {n}" for n in count(1))
    return next(t for t in tries if t.casefold() not in map(str.casefold, taken))
