"""Tables as HTML."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.display import text_html
from hra_lab.export.cells import as_text, header_rows, row_labels, row_levels

MOST_SHOWN_ROWS = 130


def to_html(
    table: pd.DataFrame,
    caption: str = "",
    digits: int = 4,
    marked: Any = None,
    *,
    bold: Any = None,
    footers: int = 0,
    most: int | None = MOST_SHOWN_ROWS,
) -> str:
    """`marked` and `bold` are masks of cells. The last `footers` rows stand below a rule."""
    shown = table.iloc[:most]
    marks = np.full(table.shape, "", dtype=object)
    for mask, tag in ((marked, "mark"), (bold, "strong")):
        if mask is not None:
            marks[np.asarray(mask, dtype=bool)] = tag
    text = as_text(shown, digits)
    left, levels = ' style="text-align:left"', len(row_levels(shown))
    prose = [not footers and max(map(len, column), default=0) > 24 for _, column in text.items()]
    styles = [' class="prose" style="text-align:left"' * long for long in prose]

    def header_cell(position: int, label: str, span: int) -> str:
        style = left if position < levels else styles[position - levels]
        if span > 1:
            style = f' colspan="{span}" style="text-align:center"'
        return f"<th{style}>{text_html(label)}</th>"

    def body_cell(cell: str, tag: str, style: str) -> str:
        content = text_html(cell).replace(" (", "<br>(") if footers else text_html(cell)
        return f"<td{style}>{f'<{tag}>{content}</{tag}>' if tag else content}</td>"

    head = "".join(
        f"<tr>{''.join(header_cell(i, *cell) for i, cell in enumerate(row))}</tr>"
        for row in header_rows(shown)
    )
    rows: list[str] = []
    for labels, cells, row_marks in zip(row_labels(shown), text.to_numpy(), marks, strict=False):
        names = "".join(f"<th{left}>{text_html(label)}</th>" for label in labels)
        rule = ' style="border-top:1px solid #444"' * (len(rows) == len(table) - footers)
        rows.append(f"<tr{rule}>{names}{''.join(map(body_cell, cells, row_marks, styles))}</tr>\n")
    body = "".join(rows)
    title = f'<p class="caption">{text_html(caption)}</p>' if caption else ""
    rest = (
        f"<p>The first {len(shown)} of {len(table):,} rows.</p>" if len(shown) < len(table) else ""
    )
    grid = f"<table><thead>{head}</thead><tbody>\n{body}</tbody></table>"
    return f'{title}<div style="overflow-x:auto">{grid}</div>{rest}'
