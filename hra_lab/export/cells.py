"""Tables as HTML, LaTeX and Excel. Whatever a name contains, it stays text."""

import io
import re
import unicodedata
from collections.abc import Mapping
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.messages import text_html

MOST_SHOWN_ROWS = 130

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break, [ and * would be read as its arguments
    "*": "{*}",
    "±": r"$\pm$",
    "−": "$-$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
}
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()


def as_text(table: pd.DataFrame, digits: int = 4) -> pd.DataFrame:
    """Each column with as few decimals as it needs, up to `digits`."""

    def column_text(column: pd.Series) -> list[str]:
        if column.dtype.kind != "f":
            return ["" if pd.isna(cell) else str(cell) for cell in column]
        known = column[np.isfinite(column) & (column.abs() < 1e7)].to_numpy()
        places = next(
            (n for n in range(digits) if np.allclose(known, known.round(n), 1e-12, 0)), digits
        )

        def cell_text(cell: float) -> str:
            extreme = abs(cell) >= 1e7 or 0 < abs(cell) < 10.0**-digits
            return (
                "" if np.isnan(cell) else f"{cell:.1e}" if extreme else f"{cell + 0.0:.{places}f}"
            )

        return [cell_text(cell) for cell in column]

    cells = np.array([column_text(column) for _, column in table.items()], dtype=object)
    return pd.DataFrame(cells.T.reshape(table.shape), table.index, table.columns)


def _header_rows(table: pd.DataFrame) -> list[list[tuple[str, int]]]:
    """Each row's labels with the number of columns that they span."""
    columns = [label if isinstance(label, tuple) else (label,) for label in table.columns]
    rows = []
    for level in range(table.columns.nlevels):
        last = level == table.columns.nlevels - 1
        corner = [(str(name or "") if last else "", 1) for name in _row_levels(table)]
        spans = groupby(label[: level + 1] for label in columns)
        rows.append(corner + [(str(key[-1]), len(list(group))) for key, group in spans])
    return rows


def _row_levels(table: pd.DataFrame) -> list[Any]:
    """A plain row count is not shown."""
    counts_rows = isinstance(table.index, pd.RangeIndex) and table.index.name is None
    return [] if counts_rows else list(table.index.names)


def _row_labels(table: pd.DataFrame) -> list[list[str]]:
    shown = len(_row_levels(table))
    return [
        [str(part) for part in (label if isinstance(label, tuple) else (label,))][:shown]
        for label in table.index
    ]


def to_html(table: pd.DataFrame, caption: str = "", digits: int = 4, marked: Any = None) -> str:
    """`marked` is a mask of cells to highlight."""
    shown = table.head(MOST_SHOWN_ROWS)
    marks = np.zeros(table.shape, dtype=bool) if marked is None else np.asarray(marked)
    text = as_text(shown, digits)
    left, levels = ' style="text-align:left"', len(_row_levels(shown))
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
        for row in _header_rows(shown)
    )
    body = ""
    for labels, cells, row_marks in zip(_row_labels(shown), text.to_numpy(), marks, strict=False):
        names = "".join(f"<th{left}>{text_html(label)}</th>" for label in labels)
        body += f"<tr>{names}{''.join(map(body_cell, cells, row_marks, styles))}</tr>\n"
    title = f'<p class="caption">{text_html(caption)}</p>' if caption else ""
    rest = (
        f"<p>The first {len(shown)} of {len(table):,} rows.</p>" if len(shown) < len(table) else ""
    )
    grid = f"<table><thead>{head}</thead><tbody>\n{body}</tbody></table>"
    return f'{title}<div style="overflow-x:auto">{grid}</div>{rest}'


def latex_text(text: str) -> str:
    """For pdfLaTeX. Letters other than Latin and Greek stay, and need XeLaTeX or LuaLaTeX."""

    def character_text(character: str) -> str:
        if greek := re.fullmatch(
            r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")
        ):
            name = greek[2].replace("LAMDA", "LAMBDA").lower()
            if greek[1] == "SMALL":
                return "o" if name == "omicron" else f"$\\{name}$"
            if name.title() in _GREEK_CAPITALS:
                return f"$\\{name.title()}$"
        return _LATEX.get(character, character)

    return re.sub("-(?=-)", "-{}", "".join(map(character_text, " ".join(text.split()))))


def to_latex(table: pd.DataFrame, caption: str = "", digits: int = 4) -> str:
    """A tabular that needs the booktabs package; with a caption, inside a table environment."""

    def header_cell(label: str, span: int) -> str:
        return (
            rf"\multicolumn{{{span}}}{{c}}{{{latex_text(label)}}}"
            if span > 1
            else latex_text(label)
        )

    def cell_text(cell: str) -> str:
        return re.sub(r"^-(?=\d)", "$-$", latex_text(cell))

    text = as_text(table, digits)
    alignment = "l" * len(_row_levels(table)) + "".join(
        "p{0.3\\linewidth}" if max(map(len, column), default=0) > 40 else "r"
        for _, column in text.items()
    )
    head = [" & ".join(header_cell(*cell) for cell in row) + r" \\" for row in _header_rows(table)]
    body = [
        " & ".join(map(cell_text, [*labels, *cells])) + r" \\"
        for labels, cells in zip(_row_labels(table), text.to_numpy(), strict=True)
    ]
    lines = [
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        *head,
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]
    if caption:
        lines = [
            r"\begin{table}",
            r"\centering",
            rf"\caption{{{latex_text(caption)}}}",
            *lines,
            r"\end{table}",
        ]
    return "\n".join(lines) + "\n"


def to_csv(table: pd.DataFrame, float_format: str | None = None) -> str:
    """With one header row; several levels of labels are joined by ' / '."""
    if table.columns.nlevels > 1:
        table = table.set_axis([" / ".join(map(str, label)) for label in table.columns], axis=1)
    return table.to_csv(
        index=bool(_row_levels(table)), lineterminator="\n", float_format=float_format
    )


def to_excel(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """One sheet a table."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for name, table in tables.items():
        sheet = workbook.create_sheet(name[:31])
        head = [
            [part for label, span in row for part in [label] * span] for row in _header_rows(table)
        ]
        body = [
            [*labels, *cells]
            for labels, cells in zip(_row_labels(table), table.to_numpy(object), strict=True)
        ]
        for i, row in enumerate([*head, *body], 1):
            for j, value in enumerate(row, 1):
                if isinstance(value, str) or value in (np.inf, -np.inf):
                    cell = sheet.cell(i, j, ILLEGAL_CHARACTERS_RE.sub("", str(value)))
                    cell.data_type = "s"  # or openpyxl would store '=1+1' as a formula
                    cell.font = Font(bold=i <= len(head))
                    width = sheet.column_dimensions[cell.column_letter]
                    width.width = min(60, max(width.width, len(str(value)) + 2))
                elif not pd.isna(value):
                    sheet.cell(i, j, value)
        sheet.freeze_panes = f"A{len(head) + 1}"
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()
