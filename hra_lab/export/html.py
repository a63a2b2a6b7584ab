"""Tables as HTML."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab.export.cells import as_text, header_rows, row_labels, row_levels
from hra_lab.messages import text_html

MOST_SHOWN_ROWS = 130


def to_html(table: pd.DataFrame, caption: str = "", digits: int = 4, marked: Any = None) -> str:
    """`marked` is a mask of cells to highlight."""
    shown = table.head(MOST_SHOWN_ROWS)
    marks = np.zeros(table.shape, dtype=bool) if marked is None else np.asarray(marked)
    text = as_text(shown, digits)
    left, levels = ' style="text-align:left"', len(row_levels(shown))
    styles = [left if max(map(len, column), default=0) > 24 else "" for _, column in text.items()]

    def header_cell(position: int, label: str, span: int) -> str:
        style = left if position < levels else styles[position - levels]
        if span > 1:
            style = f' colspan="{span}" style="text-align:center"'
        return f"<th{style}>{text_html(label)}</th>"

    def body_cell(cell: str, mark: bool, style: str) -> str:
        return f"<td{style}>{f'<mark>{text_html(cell)}</mark>' if mark else text_html(cell)}</td>"

    head = "".join(
        f"<tr>{''.join(header_cell(i, *cell) for i, cell in enumerate(row))}</tr>"
        for row in header_rows(shown)
    )
    body = ""
    for labels, cells, row_marks in zip(row_labels(shown), text.to_numpy(), marks, strict=False):
        names = "".join(f"<th{left}>{text_html(label)}</th>" for label in labels)
        body += f"<tr>{names}{''.join(map(body_cell, cells, row_marks, styles))}</tr>\n"
    title = f'<p class="caption">{text_html(caption)}</p>' if caption else ""
    rest = (
        f"<p>The first {len(shown)} of {len(table):,} rows.</p>" if len(shown) < len(table) else ""
    )
    grid = f"<table><thead>{head}</thead><tbody>\n{body}</tbody></table>"
    return f'{title}<div style="overflow-x:auto">{grid}</div>{rest}'
