"""Excel workbooks to sheets."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import pandas as pd

from hra_lab.messages import InputError, unknown
from hra_lab.readers.files import Budget, File, open_zip
from hra_lab.readers.fragment import Reading
from hra_lab.readers.sheet import Sheet, sheet_of_frame
from hra_lab.readers.vocabulary import hints_in

MOST_CELLS = 20_000_000  # in one sheet


def workbook_sheets(file: File, reading: Reading) -> Iterator[Sheet]:
    import openpyxl

    content = reading.load(file)
    open_zip(file.name, content, Budget())
    wanted = reading.options.sheets
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no results
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for name in wanted:
                if name not in workbook.sheetnames:
                    raise unknown(f"sheet of {file.name}", name, workbook.sheetnames)
            grids = {}
            for sheet in workbook.worksheets:
                source = f"{file.name} [{sheet.title}]"
                if sheet.title in wanted or (not wanted and sheet.sheet_state == "visible"):
                    grids[source, sheet.title] = _cells(source, sheet)
                else:
                    reading.leave_out(source, "not chosen" if wanted else "hidden")
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip layers raise
        raise InputError(f"{file.name} is not a readable workbook: {error}") from error
    for (source, title), grid in grids.items():
        sheet = sheet_of_frame(source, title, grid)
        sheet.hints = hints_in(file.path.stem) | hints_in(title)
        yield sheet


def _cells(source: str, sheet: Any) -> pd.DataFrame:
    sheet.reset_dimensions()  # the size that a workbook declares is often wrong
    rows, width = {}, 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if filled := [j for j, cell in enumerate(row) if cell is not None]:
            rows[number], width = row[: filled[-1] + 1], max(width, filled[-1] + 1)
        if len(rows) * width > MOST_CELLS:
            raise InputError(f"{source} is too large: the limit is {MOST_CELLS:,} cells a sheet.")
    return pd.DataFrame(list(rows.values()), list(rows), dtype=object)
