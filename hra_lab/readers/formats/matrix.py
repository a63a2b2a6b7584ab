"""Files that hold nothing but a rectangle of numbers."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError
from hra_lab.readers.formats.grid import Grid
from hra_lab.readers.formats.numbers import is_number, parse_cells
from hra_lab.readers.formats.text import text_rows
from hra_lab.readers.vocabulary import is_summary


@dataclass(frozen=True)
class Matrix:
    name: str
    values: Array
    lines: list[int]
    unreadable: dict[tuple[int, int], str]
    sideways: bool = False

    def transposed(self) -> Self:
        return replace(self, values=self.values.T, sideways=not self.sideways)

    def locator(self, offset: int) -> Callable[[int], str]:
        """Words for the cell that lies `offset + i` cells into `values`."""

        def locate(i: int) -> str:
            at = divmod(offset + i, self.values.shape[1])
            row, column = at[::-1] if self.sideways else at
            cell = self.unreadable.get((row, column), f"{self.values[at]:g}")
            return f"{self.name}, line {self.lines[row]}, column {column + 1} is '{cell}'"

        return locate


def text_matrix(
    name: str, content: bytes, decimal: str | None, is_heading: Callable[[list[str]], bool]
) -> Matrix | None:
    """None if the file is something else. A fitting header, and row labels, are passed over."""
    split = {n: row for n, line in enumerate(content.splitlines(), 1) if (row := line.split())}
    if decimal != "," and len({len(row) for row in split.values()}) == 1:
        with suppress(ValueError):  # any whitespace will do, if it leaves a rectangle of numbers
            return Matrix(name, np.array(list(split.values()), dtype=float), list(split), {})
    return _matrix(name, *text_rows(name, content), decimal, is_heading)


def grid_matrix(
    grid: Grid, decimal: str | None, is_heading: Callable[[list[str]], bool]
) -> Matrix | None:
    body = grid.body(1, 0, range(grid.width), ())
    if all(map(body.is_numeric, body.frame)):
        frame = body.frame[~body.blank].dropna(axis=1, how="all")
        return Matrix(grid.source, frame.to_numpy(), list(frame.index), {}) if frame.size else None
    return _matrix(grid.source, body.rows(~body.blank), "", decimal, is_heading)


def _matrix(
    name: str,
    rows: dict[int, list[str]],
    delimiter: str,
    decimal: str | None,
    is_heading: Callable[[list[str]], bool],
) -> Matrix | None:
    rows = {line: row for line, row in rows.items() if not row[0].lstrip().startswith(("#", "%"))}
    for row in rows.values():
        while not row[-1].strip():
            row.pop()
    first = next(
        (
            line
            for line, row in rows.items()
            if is_number(row[-1]) and is_number(row[len(row) // 2])
        ),
        None,
    )
    if first is None:
        return None
    headings = [row for line, row in rows.items() if line < first and len(row) > 1]
    if headings and not is_heading(headings[-1]):
        return None
    rows = {line: row for line, row in rows.items() if line >= first}
    if not any(is_number(row[0]) for row in rows.values()):
        if not headings:
            return None
        rows = {line: row[1:] for line, row in rows.items() if not is_summary(row[0])}
    return _parse(name, rows, decimal, delimiter) if rows else None


def _parse(name: str, rows: dict[int, list[str]], decimal: str | None, delimiter: str) -> Matrix:
    lines, width = list(rows), max(map(len, rows.values()))
    for line, row in rows.items():
        if len(row) != width:
            raise InputError(
                f"{name}, line {line} has {len(row)} values, where other lines have {width}."
            )
    cells = [cell for row in rows.values() for cell in row]
    try:
        if decimal == "," or delimiter == ";":
            raise ValueError
        return Matrix(name, np.array(cells, dtype=float).reshape(-1, width), lines, {})
    except ValueError:
        texts = {divmod(i, width): cell.strip() for i, cell in enumerate(cells)}
        blank = Matrix(name, np.zeros((len(lines), width)), lines, texts)
        values, _ = parse_cells(cells, blank.locator(0), decimal, delimiter)
        return replace(blank, values=values.reshape(-1, width))
