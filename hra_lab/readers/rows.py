"""Tell a table's rows of results from its footers, remarks and blank rows."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from hra_lab.arrays import Mask
from hra_lab.messages import InputError
from hra_lab.readers import vocabulary as words
from hra_lab.readers.fragment import Labels, labels_of, narrow
from hra_lab.readers.layout import Layout
from hra_lab.readers.numbers import is_number
from hra_lab.readers.sheet import Sheet, as_text


def column_labels(column: pd.Series) -> Labels:
    """Tidied, with '' for a blank cell."""
    codes, names = labels_of([*map(words.tidy, column.cat.categories), ""])
    return Labels(narrow(codes)[column.cat.codes.to_numpy()], names)


def where(labels: Labels, test: Callable[[str], object]) -> Mask:
    passing = [code for code, name in enumerate(labels.names) if test(name)]
    failing = set(range(len(labels.names))) - set(passing)
    # Nearly always one of the two is tiny, and comparing is much quicker than looking up.
    if len(failing) < len(passing):
        return ~np.isin(labels.codes, narrow(list(failing)), kind="sort")
    return np.isin(labels.codes, narrow(passing), kind="sort")


def _trailing(mask: Mask) -> Mask:
    return np.logical_and.accumulate(mask[::-1])[::-1]


def data_rows(sheet: Sheet, layout: Layout, body: pd.DataFrame, text: dict[int, Labels]) -> Mask:
    """False for blank rows, repeats of the header, remarks and footers."""
    values = body[list(layout.values)]
    if worded := any(dtype.kind not in "iuf" for dtype in values.dtypes):
        values = values.map(
            lambda cell: (words.tidy(cell) or None) if isinstance(cell, str) else cell
        )
    filled = values.notna().to_numpy()
    written = {j: where(labels, bool) for j, labels in text.items()}
    count = np.vstack([filled.T, *written.values()]).sum(axis=0, dtype=np.int32)
    blank = count == 0

    repeated = np.logical_and.reduce([values[j] == layout.header[j] for j in values])
    lone = np.flatnonzero((count > 0) & ~repeated & (~filled.any(axis=1) | (count == 1)))
    remark = np.zeros(len(body), dtype=bool)
    for row, cells in zip(lone, body.iloc[lone].to_numpy(object), strict=True):
        said = [tidied for cell in cells if (tidied := words.tidy(as_text(cell)))]
        prose = len(said) == 1 and words.is_remark(said[0]) and not is_number(said[0])
        remark[row] = (
            prose or said[0].startswith("#") or (len(said) == 1 and words.is_summary(said[0]))
        )

    main = _main_columns(layout)
    # Units under the header: the first row, with neither a name nor a number.
    if main and len(body) and not any(written[j][0] for j in main):
        cells = [as_text(cell) for cell in values.iloc[0]]
        remark[0] |= any(cells) and not any(map(is_number, cells))
    footer = _footers(layout, values, text, written, blank | remark)

    for rows, what in (
        (footer, "summary rows"),
        (remark, "remarks"),
        (repeated, "repeats of the header"),
    ):
        if rows.any():
            shown = [
                f"{line} ('{words.tidy(as_text(row.dropna().iloc[0]))[:30]}')"
                for line, row in body[rows].head(5).iterrows()
            ]
            more = f", and {rows.sum() - 5} more" if rows.sum() > 5 else ""
            layout.notes.append(
                f"{sheet.source}: left out as {what}: {sheet.unit} {', '.join(shown)}{more}."
            )
    data = ~(blank | footer | remark | repeated)
    for j in main if worded else []:
        if (again := data & where(text[j], layout.header[j].__eq__) & written[j]).any():
            raise InputError(
                f"{sheet.source}, {sheet.unit} {body.index[again][0]}: a second header with other "
                "columns. Give each table a file or a sheet of its own."
            )
    if remark.any() and (between := remark & ~_trailing(~data) & data.cumsum().astype(bool)).any():
        layout.break_line = body.index[between][0]
    return data


def _main_columns(layout: Layout) -> list[int]:
    return [layout.keys[role][0] for role in ("problem", "algorithm") if role in layout.keys]


def _footers(
    layout: Layout,
    values: pd.DataFrame,
    text: dict[int, Labels],
    written: dict[int, Mask],
    filler: Mask,
) -> Mask:
    """Rows that sum up others. `filler` marks blank rows and remarks, which may follow them."""
    keys = {role: columns[0] for role, columns in layout.keys.items()}
    main = _main_columns(layout)
    footer = np.zeros(len(values), dtype=bool)
    if layout.wide and main:
        named = where(
            text[main[0]], words.sounds_like_footer if "problem" in keys else words.is_summary
        )
        # 'Mean' or 'Best' can be a baseline's name, but not below every other row.
        footer = where(text[main[0]], words.is_aggregate) & ("problem" in keys)
        footer |= named & _trailing(named | filler)
    elif layout.wide:
        first = values.iloc[:, 0].map(lambda cell: isinstance(cell, str) and words.is_summary(cell))
        footer = first.to_numpy(bool, copy=True)
    else:
        for role in {"problem", "run", "dimension"} & set(keys):
            footer |= where(
                text[keys[role]], words.is_summary if role == "run" else words.is_aggregate
            )
        if len(main) == 2:
            footer |= where(text[main[1]], words.is_summary) & ~written[main[0]]
    for j in text.keys() - set(main) - {keys.get("statistic")}:
        footer |= where(text[j], words.is_summary) & ~np.logical_or.reduce(
            [written[k] for k in main or [j]]
        )
    return footer
