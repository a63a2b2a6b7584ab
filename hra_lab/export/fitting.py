"""LaTeX tables that fit a page, split by rows and by columns where they must be."""

import re
import textwrap
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hra_lab.export.cells import as_text, label_parts, row_labels, row_levels
from hra_lab.export.latex import PROSE_LENGTH, cell_text, latex_row, latex_text, tabular, to_latex

# In points. What fits an article's page at 10 points also fits across a two-column one.
PAGE_WIDTH = 340
COLUMN_WIDTH = 245
PAGE_HEIGHT = 470
# In points, for text in \scriptsize.
_LINE_HEIGHT = 7.2
_DIGIT_WIDTH = 4.0
_COLUMN_GAP = 6
_WIDEST_NAME = 84  # a wider one is wrapped

_MOST_ORDINARY_ROWS = 38  # that fit a page in type of normal size
# For documents without the booktabs package.
RULES = (
    r"\providecommand{\toprule}{\hline}"
    r"\providecommand{\midrule}{\hline}"
    r"\providecommand{\bottomrule}{\hline}"
)


class _Cell(NamedTuple):
    """A cell's one or two lines, and whether the first is in bold."""

    lines: list[str]
    bold: bool


def label_of(name: str) -> str:
    """The LaTeX label of the table with this name."""
    return "tab:" + re.sub(r"[^a-z0-9]+", "-", name.casefold()).strip("-")


def fitted_tables(
    table: pd.DataFrame,
    caption: str,
    label: str,
    bold: ArrayLike | None = None,
    footers: int = 0,
    digits: int = 4,
) -> str:
    """LaTeX tables in small type, as many as are needed for each to fit a page.

    They need no package. A cell such as '1.5 (0.2) +' takes two lines. `bold` is a mask of cells,
    and the last `footers` rows stand below a rule.
    """
    cells = _cells(table, bold, digits)
    names = [" ".join(labels) for labels in row_labels(table)]
    heads = [" ".join(map(str, label_parts(column))) for column in table.columns]
    corner = " ".join(row_levels(table))

    names_width = min(max(map(_width, [corner, *names])), _WIDEST_NAME) + _COLUMN_GAP
    widths = list(map(_column_width, heads, zip(*cells, strict=True)))
    heights = list(map(_row_height, names, cells))
    caption_height = len(caption) / 12
    column_groups = _split_evenly(widths, PAGE_WIDTH - names_width)
    row_groups = _split_evenly(heights, PAGE_HEIGHT - caption_height)
    parts = list(product(column_groups, row_groups))

    lines = [RULES]
    for number, (columns, rows) in enumerate(parts, 1):
        head = [_wrapped(text, "r") for text in heads[columns]]
        body = []
        for i in range(rows.start, rows.stop):
            if i == len(table) - footers and i > rows.start:
                body.append(r"\midrule")
            body += _row_lines(names[i], cells[i][columns])
        kind = "table" if names_width + sum(widths[columns]) <= COLUMN_WIDTH else "table*"
        lines += [
            rf"\begin{{{kind}}}[tp]",
            _caption_line(caption, label, number, len(parts)),
            r"\centering\scriptsize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{0.9}",
            *tabular("l" + "r" * len(head), [latex_row([_wrapped(corner, "l"), *head])], body),
            rf"\end{{{kind}}}",
        ]
    return "\n".join(lines) + "\n"


def _cells(table: pd.DataFrame, bold: ArrayLike | None, digits: int) -> list[list[_Cell]]:
    """The rows of cells, in which a number in brackets starts a second line."""
    is_bold = np.zeros(table.shape, dtype=bool) if bold is None else np.asarray(bold)
    rows = []
    for i, texts in enumerate(as_text(table, digits).to_numpy()):
        lines = [re.split(r" (?=\(\d)", text, maxsplit=1) for text in texts]
        rows.append(list(map(_Cell, lines, is_bold[i])))
    return rows


def _width(text: str) -> float:
    """The approximate width of a text, in points."""
    narrow = sum(char in " .,()il/" for char in text)
    # Greek letters are wide too, because they are set as formulas.
    wide = sum(char.isupper() or char in "+=_&%mw" or not char.isascii() for char in text)
    widest = text.count("M") + text.count("W")
    return _DIGIT_WIDTH * (len(text) - 0.3 * narrow + 0.55 * wide + 0.5 * widest)


def _column_width(head: str, cells: Iterable[_Cell]) -> float:
    """The width of a column and its gap, in points."""
    widest = min(_width(head), _WIDEST_NAME)
    for cell in cells:
        width = _width(max(cell.lines, key=len))
        if cell.bold:
            width *= 1.15
        widest = max(widest, width)
    return widest + _COLUMN_GAP


def _row_height(name: str, cells: list[_Cell]) -> float:
    """The height of a row, in points."""
    lines: float = max(len(cell.lines) for cell in cells)
    if _width(name) > _WIDEST_NAME:
        lines += _width(name) // (0.7 * _WIDEST_NAME)  # wrapped lines are not full
    return _LINE_HEIGHT * lines


def _split(sizes: list[float], room: float) -> list[slice]:
    """Split the sizes into consecutive groups, and fill each as far as the room allows."""
    groups = []
    start = 0
    total = 0.0
    for i, size in enumerate(sizes):
        if total + size > room and i > start:
            groups.append(slice(start, i))
            start = i
            total = 0.0
        total += size
    return [*groups, slice(start, len(sizes))]


def _split_evenly(sizes: list[float], room: float) -> list[slice]:
    """Like `_split`, with groups of about equal size if that needs no more of them."""
    full = _split(sizes, room)
    even_room = sum(sizes) / len(full) + max(sizes, default=0) / 2
    even = _split(sizes, min(even_room, room))
    return even if len(even) == len(full) else full


def _wrapped(text: str, align: str) -> str:
    """A name as LaTeX, on several lines if it is long."""
    if _width(text) <= _WIDEST_NAME:
        return cell_text(text)
    line_length = int(len(text) * _WIDEST_NAME / _width(text) * 0.85)
    lines = r"\\".join(map(latex_text, textwrap.wrap(text, line_length)))
    return rf"\begin{{tabular}}[b]{{@{{}}{align}@{{}}}}{lines}\end{{tabular}}"


def _row_lines(name: str, cells: list[_Cell]) -> list[str]:
    """A row as LaTeX, with a second line if any of its cells has one."""
    upper = [_wrapped(name, "l")]
    lower = [""]
    for cell in cells:
        text = cell_text(cell.lines[0])
        upper.append(rf"\textbf{{{text}}}" if cell.bold else text)
        lower.append(cell_text(cell.lines[1]) if len(cell.lines) > 1 else "")
    if any(lower):
        return [latex_row(upper), latex_row(lower)]
    return [latex_row(upper)]


def _caption_line(caption: str, label: str, number: int, parts: int) -> str:
    """The caption and label of one part, where later parts repeat only the caption's start."""
    if number > 1:
        caption = re.split(r"[.;] ", caption)[0].rstrip(".") + "."
        label += f"-part-{number}"
    if parts > 1:
        caption += f" (Part {number} of {parts}.)"
    return rf"\caption{{{cell_text(caption)}}}\label{{{label}}}"


def on_a_page(table: pd.DataFrame, caption: str, label: str, digits: int = 4) -> str:
    """One ordinary table if it fits a page or holds prose, and otherwise `fitted_tables`."""
    longest_cells = []
    for head, column in as_text(table, digits).items():
        longest_cells.append(max([str(label_parts(head)[-1]), *column], key=len))
    longest_name = max(map(" ".join, row_labels(table)), key=len, default="")
    # Type of normal size is a quarter wider than \scriptsize, and its gaps are 12 points.
    width = sum(1.25 * _width(cell) + 12 for cell in [longest_name, *longest_cells])
    fits = width <= PAGE_WIDTH and len(table) <= _MOST_ORDINARY_ROWS
    has_prose = any(len(cell) > PROSE_LENGTH for cell in longest_cells)
    if table.empty or has_prose or fits:
        return to_latex(table, caption, digits, label)
    return fitted_tables(table, caption, label, digits=digits)
