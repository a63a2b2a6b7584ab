"""LaTeX tables that fit a page, split by rows and by columns where they must be."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.export.cells import as_text, row_labels, row_levels
from hra_lab.export.latex import cell_text, latex_text, to_latex

# In points. What fits an article's page at 10 points also fits across a two-column one.
PAGE_WIDTH, COLUMN_WIDTH, PAGE_HEIGHT = 340, 245, 470
_LINE, _DIGIT, _GAP, _WIDEST = 7.2, 4.0, 6, 84  # in \scriptsize
RULES = "".join(rf"\providecommand{{\{name}rule}}{{\hline}}" for name in ("top", "mid", "bottom"))


def label_of(name: str) -> str:
    return "tab:" + re.sub(r"[^a-z0-9]+", "-", name.casefold()).strip("-")


def _width(text: str) -> float:
    """Roughly, in points. Capitals are wide, and Greek is set as a formula."""
    narrow = sum(character in " .,()il/" for character in text)
    wide = sum(
        character.isupper() or character in "+=_&%mw" or not character.isascii()
        for character in text
    )
    return _DIGIT * (len(text) - 0.3 * narrow + 0.55 * wide + 0.5 * sum(map(text.count, "MW")))


def _chunks(sizes: list[float], room: float) -> list[slice]:
    """As few stretches as fit, and about equally long."""

    def cut(limit: float) -> Iterator[slice]:
        start, total = 0, 0.0
        for i, size in enumerate(sizes):
            if total + size > limit and i > start:
                yield slice(start, i)
                start, total = i, 0.0
            total += size
        yield slice(start, len(sizes))

    fewest = len(list(cut(room)))
    even = sum(sizes) / fewest + max(sizes, default=0) / 2
    return list(cut(even if even < room and len(list(cut(even))) == fewest else room))


def _wrapped(text: str, align: str) -> str:
    """A long name, on several lines."""
    if _width(text) <= _WIDEST:
        return cell_text(text)
    lines = textwrap.wrap(text, int(len(text) * _WIDEST / _width(text) * 0.85))
    return (
        rf"\begin{{tabular}}[b]{{@{{}}{align}@{{}}}}"
        + r"\\".join(map(latex_text, lines))
        + r"\end{tabular}"
    )


def fitted_tables(
    table: pd.DataFrame,
    caption: str,
    label: str,
    bold: Any = None,
    footers: int = 0,
    digits: int = 4,
) -> str:
    """Floats in small type, as many as it takes to fit a page. They need no package.

    A cell such as '1.5 (0.2) +' takes two lines. The last `footers` rows stand below a rule.
    """
    text = as_text(table, digits).to_numpy()
    strong = np.zeros(text.shape, dtype=bool) if bold is None else np.asarray(bold)
    names = [" ".join(labels) for labels in row_labels(table)]
    heads = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in table.columns]
    corner = " ".join(str(name or "") for name in row_levels(table))
    lines = [[re.split(r" (?=\(\d)", cell, maxsplit=1) for cell in row] for row in text]
    first = min(max(map(_width, [corner, *names])), _WIDEST) + _GAP
    widths = [
        max(
            min(_width(head), _WIDEST),
            *(
                _width(max(cell, key=len)) * (1 + 0.15 * strong[i, j])
                for i, cell in enumerate(column)
            ),
        )
        + _GAP
        for j, (head, column) in enumerate(zip(heads, zip(*lines, strict=True), strict=False))
    ]
    heights = [
        _LINE * (max(map(len, row)) + _width(name) // (0.7 * _WIDEST) * (_width(name) > _WIDEST))
        for name, row in zip(names, lines, strict=True)
    ]
    pieces = [
        (rows, columns)
        for columns in _chunks(widths, PAGE_WIDTH - first)
        for rows in _chunks(heights, PAGE_HEIGHT - len(caption) / 12)
    ]
    floats = [RULES]
    for number, (rows, columns) in enumerate(pieces, 1):
        kind = "table" if first + sum(widths[columns]) <= COLUMN_WIDTH else "table*"
        body = []
        for i in range(len(names))[rows]:
            cells = list(zip(lines[i][columns], strong[i, columns], strict=True))
            body += [r"\midrule"] * (i == len(names) - footers and i > rows.start)
            for depth in range(max(len(cell) for cell, _ in cells)):
                said = [cell_text(cell[depth]) if depth < len(cell) else "" for cell, _ in cells]
                said = [
                    rf"\textbf{{{s}}}" if b and not depth else s
                    for s, (_, b) in zip(said, cells, strict=True)
                ]
                body.append(" & ".join(["" if depth else _wrapped(names[i], "l"), *said]) + r" \\")
        title = caption if number == 1 else re.split(r"[.;] ", caption)[0].rstrip(".") + "."
        part = f" (Part {number} of {len(pieces)}.)" * (len(pieces) > 1)
        own_label = label if number == 1 else f"{label}-part-{number}"
        floats += [
            rf"\begin{{{kind}}}[tp]",
            rf"\caption{{{cell_text(title + part)}}}\label{{{own_label}}}",
            r"\centering\scriptsize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{0.9}",
            rf"\begin{{tabular}}{{l{'r' * len(widths[columns])}}}",
            r"\toprule",
            " & ".join([_wrapped(corner, "l"), *(_wrapped(head, "r") for head in heads[columns])])
            + r" \\",
            r"\midrule",
            *body,
            r"\bottomrule",
            r"\end{tabular}",
            rf"\end{{{kind}}}",
        ]
    return "\n".join(floats) + "\n"


def on_a_page(table: pd.DataFrame, caption: str, label: str, digits: int = 4) -> str:
    """One ordinary table where that fits, or holds prose; otherwise `fitted_tables`."""
    text = as_text(table, digits)
    heads = [str(c[-1] if isinstance(c, tuple) else c) for c in table.columns]
    cells = [
        max([head, *column], key=len) for head, (_, column) in zip(heads, text.items(), strict=True)
    ]
    names = max((" ".join(labels) for labels in row_labels(table)), key=len, default="")
    width = sum(1.25 * _width(cell) + 12 for cell in [names, *cells])
    prose = any(len(cell) > 40 for cell in cells)
    if table.empty or prose or (width <= PAGE_WIDTH and len(table) <= 38):
        return to_latex(table, caption, digits, label)
    return fitted_tables(table, caption, label, digits=digits)
