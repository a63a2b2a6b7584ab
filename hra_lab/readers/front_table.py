"""Approximation sets in one long table: algorithm, problem, run, f1, f2, ..."""

import re

import numpy as np
import pandas as pd

from hra_lab.arrays import Array
from hra_lab.indicators.table import FrontKey
from hra_lab.messages import InputError
from hra_lab.readers.files import NotResults
from hra_lab.readers.fragment import Reading
from hra_lab.readers.header import find_header
from hra_lab.readers.layout import Layout
from hra_lab.readers.numbers import parse_cells
from hra_lab.readers.rows import column_labels, data_rows
from hra_lab.readers.sheet import Sheet
from hra_lab.readers.vocabulary import claim

OBJECTIVE = re.compile(r"(?:f|y|obj|objective)[ _]?(\d+)", re.IGNORECASE)


def read_front_table(sheet: Sheet, reading: Reading) -> dict[FrontKey, Array]:
    layout = _find_columns(sheet, reading)
    columns = list(layout.values)
    body = sheet.body(layout.line, columns)
    text = {j: column_labels(body[j]) for j in body if j not in columns}
    data = data_rows(sheet, layout, body, text)
    reading.notes += layout.notes
    labels = pd.DataFrame(
        {role: np.array(text[j].names)[text[j].codes] for role, (j,) in layout.keys.items()},
        body.index,
    )[data]
    if (blank := (labels == "").any(axis=1)).any():
        raise InputError(
            f"{sheet.source}, line {blank.idxmax()}: the algorithm, problem or run is missing."
        )
    labels["run"] = labels["run"].str.removesuffix(".0")
    cells = body.loc[data, columns].to_numpy(object).ravel()

    def locate(i: int) -> str:
        row, column = divmod(i, len(columns))
        name = layout.header[columns[column]]
        return f"{sheet.source}, line {labels.index[row]}, column '{name}' is '{cells[i]}'"

    numbers = [cell if isinstance(cell, str) else float(cell) for cell in cells]
    values, _ = parse_cells(numbers, locate, reading.options.decimal, sheet.delimiter)
    values = values.reshape(-1, len(columns))
    # Problems with fewer objectives leave the last columns empty.
    widths = (pd.notna(cells).reshape(values.shape) * np.arange(1, len(columns) + 1)).max(axis=1)
    sets = {}
    for (algorithm, problem, run, *_), rows in labels.groupby(list(labels)).indices.items():
        width = max(2, int(widths[rows].max()))
        points, key = values[rows, :width], FrontKey(algorithm, problem, width, run)
        if not np.isfinite(points).all():
            row, column = np.argwhere(~np.isfinite(points))[0]
            raise InputError(f"{locate(rows[row] * len(columns) + column)}, not a finite number.")
        if key in sets:
            raise InputError(
                f"{sheet.source}: {algorithm} on {problem}, run {run}, is there twice with "
                f"{width} objectives."
            )
        sets[key] = points
    return sets


def _find_columns(sheet: Sheet, reading: Reading) -> Layout:
    layout = Layout(*find_header(sheet, reading.options))
    header = list(enumerate(layout.header))
    numbered = [(int(match[1]), j) for j, cell in header if (match := OBJECTIVE.fullmatch(cell))]
    layout.values = {j: {} for _, j in sorted(numbered)}
    for role in ("algorithm", "problem", "run", "dimension"):
        claims = [(rank, j) for j, cell in header if (rank := claim(cell, role)) is not None]
        if claims:
            layout.keys[role] = [min(claims)[1]]
    distinct = {j for role, (j,) in layout.keys.items() if role != "dimension"}
    if len(distinct) < 3 or len(numbered) < 2:
        raise NotResults(
            f"{sheet.source}: expected the columns algorithm, problem, run, f1, f2, ..."
        )
    return layout
