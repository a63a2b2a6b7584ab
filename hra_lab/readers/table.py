"""A sheet and its layout to labelled values."""

import numpy as np
import pandas as pd

from hra_lab.arrays import Array, Indices
from hra_lab.messages import InputError, listing
from hra_lab.ranking import value_ranks
from hra_lab.readers import vocabulary as words
from hra_lab.readers.columns import find_layout
from hra_lab.readers.fragment import Fragment, Labels, Reading, labels_of, one_label
from hra_lab.readers.layout import Layout
from hra_lab.readers.numbers import is_number, parse_cells
from hra_lab.readers.rows import column_labels, data_rows, where
from hra_lab.readers.sheet import Sheet, as_text


def read_table(sheet: Sheet, reading: Reading, alone: bool) -> Fragment:
    layout = find_layout(sheet, reading.options, alone)
    body = sheet.body(layout.line, list(layout.values))
    text = {j: column_labels(body[j]) for j in body if j not in layout.values}
    data = data_rows(sheet, layout, body, text)
    if not data.any():
        raise InputError(f"{sheet.source}: no rows of results below the header.")
    if not data.all():
        body, text = (
            body[data],
            {j: Labels(codes[data], names) for j, (codes, names) in text.items()},
        )
    _check_ignored(sheet, layout, body.index, text)

    columns, size = list(layout.values), len(body)
    cells = body[columns].to_numpy().ravel("F")

    def locate(i: int) -> str:
        column, row = divmod(i % len(cells), size)
        cell = words.tidy(as_text(cells[i % len(cells)]))[:40]
        place = (
            f"{sheet.source}, {sheet.unit} {body.index[row]}, column "
            f"'{layout.header[columns[column]]}'"
        )
        return f"{place} is '{cell}'" if cell else f"{place} is empty"

    labels = {role: one_label(name) for role, name in layout.shared.items()}
    for role, (codes, names) in _row_labels(sheet, layout, body.index, text).items():
        labels[role] = Labels(np.tile(codes, len(columns)), names)
    for role in {role for meaning in layout.values.values() for role in meaning}:
        absent = {"metric": "value", "statistic": "run"}.get(role)
        codes, names = labels_of(layout.values[j].get(role, absent) for j in columns)
        labels[role] = Labels(np.repeat(codes, size), names)

    if cells.dtype.kind in "iuf":
        fragment = Fragment(sheet.source, labels, cells.astype(float, copy=False), locate)
    else:
        values, deviations = parse_cells(
            list(cells), locate, reading.options.decimal, sheet.delimiter
        )
        if layout.wide and _are_ranks(values.reshape(-1, size), deviations.reshape(-1, size)):
            deviations[:] = np.nan
            layout.notes.append(f"{sheet.source}: the numbers in brackets are ranks, and not used.")
        fragment = _with_deviations(Fragment(sheet.source, labels, values, locate), deviations)
    _note_unmarked_footer(
        sheet, layout, fragment.values[: len(cells)].reshape(-1, size), body.index[-1]
    )
    for role, name in sheet.hints.items():
        fragment.labels.setdefault(role, one_label(name))
    _number_runs(fragment, sheet, layout, text, size)
    reading.notes += layout.notes
    return fragment


def _check_ignored(sheet: Sheet, layout: Layout, lines: pd.Index, text: dict[int, Labels]) -> None:
    used = [*layout.values, *(j for columns in layout.keys.values() for j in columns)]
    for j in text:
        if (
            not layout.header[j]
            and j > min(used)
            and j not in used
            and (rows := where(text[j], is_number)).any()
        ):
            raise InputError(
                f"{sheet.source}, {sheet.unit} {lines[rows][0]}: a number in column {j + 1}, which "
                "has no header. Name the column; or, if a decimal comma split a cell, quote it."
            )
    if named := [repr(layout.header[j]) for j in layout.ignored if layout.header[j]]:
        layout.notes.append(f"{sheet.source}: columns not used: {listing(named)}.")


def _row_labels(
    sheet: Sheet, layout: Layout, lines: pd.Index, text: dict[int, Labels]
) -> dict[str, Labels]:
    labels = {}
    innermost = max((j for columns in layout.keys.values() for j in columns), default=0)
    for role, columns in layout.keys.items():
        parts = []
        for j in columns:
            codes, names = text[j]
            if (blank := ~where(text[j], bool)).any():
                # Merged cells: a label stands once above its group, and never twice in a row.
                merged = j < innermost and not blank[0] and (blank[1:] | blank[:-1]).all()
                if not merged:
                    raise InputError(
                        f"{sheet.source}, {sheet.unit} {lines[blank][0]}: the {role} is missing."
                    )
                codes = codes[np.maximum.accumulate(np.where(blank, 0, np.arange(len(codes))))]
                layout.notes.append(
                    f"{sheet.source}: an empty {role} cell repeats the one above it."
                )
            parts.append(Labels(codes, names))
        rows = (
            zip(*(np.array(names)[codes] for codes, names in parts), strict=True)
            if len(parts) > 1
            else None
        )
        labels[role] = parts[0] if rows is None else labels_of(map("/".join, rows))
    if "statistic" in labels:
        codes, names = labels["statistic"]
        labels["statistic"] = Labels(codes, [words.statistic_named(name) or name for name in names])
    if layout.wide and not {"algorithm", "problem"} & set(labels):
        if "statistic" in labels or "run" in labels or "dimension" in labels or "metric" in labels:
            labels["problem"] = Labels(np.zeros(len(lines), dtype=np.intp), [sheet.title])
            layout.notes[-1:] = [
                f"{sheet.source} has no problem column, so its problem is '{sheet.title}'."
            ]
        else:
            labels["problem"] = labels_of(f"F{i + 1}" for i in range(len(lines)))
    return labels


def _are_ranks(values: Array, bracketed: Array) -> bool:
    """Whether cells such as '0.76 (3)' give each value's place in its row, or in its column."""
    if np.isnan(bracketed).any() or (bracketed % 0.5).any() or min(values.shape) < 2:
        return False
    # Rounded values may tie where their ranks do not, so a rank need only lie within its tie.
    for lines, places in ((values, bracketed), (values.T, bracketed.T)):
        ahead, behind = (value_ranks(sign * lines, "competition") for sign in (1, -1))
        for low, high in ((ahead, behind), (behind, ahead)):
            within = (low <= places) & (places <= lines.shape[1] + 1 - high)
            if within.all() and np.ptp(places) > 0:
                return True
    return False


def _with_deviations(fragment: Fragment, deviations: Array) -> Fragment:
    """Where cells carry deviations, all values are means. A column may be without deviations."""
    if np.isnan(deviations).all():
        return fragment
    size, has = len(deviations), ~np.isnan(deviations)
    if {"statistic", "run"} & set(fragment.labels):
        raise InputError(
            "A single run or statistic cannot have a deviation, but "
            f"{fragment.locate(int(has.argmax()))}."
        )
    chosen = np.concatenate([np.arange(size), np.flatnonzero(has)])
    labels = {
        role: Labels(np.broadcast_to(codes, size)[chosen], names)
        for role, (codes, names) in fragment.labels.items()
    }
    labels["statistic"] = Labels((np.arange(len(chosen)) >= size).astype(np.intp), ["mean", "std"])
    values = np.concatenate([fragment.values, deviations[has]])
    return Fragment(fragment.source, labels, values, lambda i: fragment.locate(int(chosen[i])))


def _note_unmarked_footer(sheet: Sheet, layout: Layout, columns: Array, line: int) -> None:
    """A footer in another language, or without a label, still equals the mean of its column."""
    if layout.wide and columns.shape[1] > 3 and np.isfinite(columns).all():
        above, last = columns[:, :-1], columns[:, -1]
        mean = (above / above.shape[1]).sum(axis=1)
        if (
            np.ptp(above / 2, axis=1).all()
            and (np.abs(last - mean) <= 0.004 * np.ptp(above / 2, axis=1)).all()
        ):
            layout.notes.append(
                f"{sheet.source}: {sheet.unit} {line} equals the mean of the rows above it, and "
                "was kept. If it is a footer, remove it or label it 'Average'."
            )


def _number_runs(
    fragment: Fragment, sheet: Sheet, layout: Layout, text: dict[int, Labels], size: int
) -> None:
    """Without a run column, rows with equal labels are runs, if all rows come in such groups."""
    if "run" in fragment.labels or "statistic" in fragment.labels:
        return
    keys = {
        role: np.broadcast_to(codes, len(fragment.values))[:size]
        for role, (codes, _) in fragment.labels.items()
    }
    groups = pd.DataFrame(keys).groupby(list(keys))
    sizes = groups.size()
    # A few repeats among single rows are a slip, which is reported with the other faults.
    if (sizes > 1).mean() <= 0.5:
        return
    if layout.break_line is not None:
        raise InputError(
            f"{sheet.source}: labels repeat, and {sheet.unit} {layout.break_line} seems to start "
            "another table. Tell the rows apart with a run, dimension or metric column."
        )
    for j in layout.ignored:
        if layout.header[j] and not words.is_descriptor(layout.header[j]):
            varies = pd.Series(text[j].codes).groupby(groups.ngroup()).nunique() > 1
            if varies.any():
                raise InputError(
                    f"{sheet.source}: rows with equal labels differ in the column "
                    f"'{layout.header[j]}'. Say what it is, with --run-column, --dimension-column "
                    "or --problem-column, or remove it."
                )
    numbers: Indices = groups.cumcount().to_numpy()
    fragment.labels["run"] = Labels(
        np.tile(numbers, len(layout.values)), [str(i + 1) for i in range(sizes.max())]
    )
    fragment.paired = "metric" not in layout.keys
    layout.notes.append(
        f"{sheet.source} has no run column; rows with equal labels are taken as runs."
    )
