"""Grids and a recipe to records. Nothing is guessed here."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Mask
from hra_lab._base.messages import InputError, as_option, listing, unknown
from hra_lab.readers.checkpoints import final_values
from hra_lab.readers.constraints import violations_in
from hra_lab.readers.formats import ParsedFiles
from hra_lab.readers.formats.cells import cells_of
from hra_lab.readers.formats.grid import Body, Grid, row_text, rows_where
from hra_lab.readers.formats.numbers import is_number, read_counts
from hra_lab.readers.options import CONSTRAINT_ROLES, KEY_ROLES, Options, matches_any
from hra_lab.readers.recipe import Column, Recipe, Table
from hra_lab.readers.records import Fragment, Labels, combined, group_codes, labels_of, one_label
from hra_lab.readers.selection import rows_labelled, select_rows
from hra_lab.readers.tools import read_logs
from hra_lab.readers.vocabulary import statistic_named

_PREFIXES = {"problem": "F", "algorithm": "A"}  # of labels that are positions
_AGAIN = "Make the recipe again with hra-lab inspect --save."


def apply(recipe: Recipe, parsed: ParsedFiles, notes: list[str]) -> list[Fragment]:
    options = recipe.options
    fragments = read_logs(recipe.logs, parsed, options, notes)
    for table in recipe.tables:
        grids = {grid.sheet: grid for grid in parsed.grids(parsed.files[table.file])}
        if table.sheet not in grids:
            raise InputError(f"The recipe reads {table.source}, which is not there. {_AGAIN}")
        fragments.append(_read_table(table, grids[table.sheet], options))
        notes += _notes(table)

    headers = [column.header for column in recipe.columns]
    for name in [*options.where, *options.failed]:
        if any(matches_any(header, [name]) for header in headers):
            continue
        if name in options.failed or not any(name in fragment.labels for fragment in fragments):
            raise unknown("column", name, dict.fromkeys(filter(None, headers)))
        fragments = [_with_label(fragment, name, options.where[name]) for fragment in fragments]
    fragments = [fragment for fragment in fragments if len(fragment.values) or fragment.traces]
    if options.where and not fragments:
        asked = [f"{name}={' or '.join(wanted)}" for name, wanted in options.where.items()]
        raise InputError(f"No row has {' and '.join(asked)}.")
    return fragments


def _with_label(fragment: Fragment, role: str, wanted: Sequence[str]) -> Fragment:
    """`where` may name a role that no column has, such as the dimension in a file's name."""
    if role not in fragment.labels:
        return fragment
    kept = rows_labelled(fragment.labels[role], role, wanted)
    return fragment.take(np.flatnonzero(np.broadcast_to(kept, len(fragment.values))))


def _check_quoted_lines(table: Table, grid: Grid, body: Body) -> None:
    """The header and the skipped rows must still be what the recipe saw."""
    skipped = body.rows(body.lines.isin(list(table.skip)))
    for line, expected in {**table.header, **table.skip}.items():
        found = row_text(skipped.get(line) or grid.head.get(line, []))
        # A footer's numbers change with the results, so only its label has to stay.
        part = slice(None if line in table.header else 1)
        if found.strip(" |").split(" | ")[part] != expected.strip(" |").split(" | ")[part]:
            raise InputError(
                f"{grid.place(line)} is '{found[:60]}', where the recipe expects "
                f"'{expected[:60]}'. {_AGAIN}"
            )


def _read_table(table: Table, grid: Grid, options: Options) -> Fragment:
    """The values run down the first column of values, then down the second, and so on."""
    if beyond := [column for column in table.columns if column.number > grid.width]:
        raise InputError(f"{table.source} has no column {beyond[0].number}. {_AGAIN}")
    valued = _value_columns(table, grid)
    headers = {column.position: column.header for column in valued}
    keys = [column for column in table.columns if column.role in KEY_ROLES]
    body = grid.body(table.first, table.last, headers, [column.position for column in keys])
    _check_quoted_lines(table, grid, body)
    body = select_rows(table, body, options.where)
    _check_stray_numbers(table, grid, body, headers)

    labels = _labels(table, _row_labels(table, grid, body, keys), valued, len(body))
    cells = cells_of(grid, body, headers, options.decimal).transposed()
    values, deviations = cells.numbers(labels.get("metric", one_label("")).codes)
    fragment = Fragment(table.source, labels, values.ravel(), cells.locate)
    fragment.paired = table.rows_are != "run" or all(key.role != "metric" for key in keys)
    for column in table.columns:
        if column.role in ("evaluations", "count"):
            codes, names = body.labels(column.position)
            counts = read_counts(names, options.decimal)[codes]
            fragment.extras[column.role] = np.tile(counts, len(valued))
        for name, marks in options.failed.items():
            if matches_any(column.header, [name]):
                failed = rows_labelled(body.labels(column.position), name, marks)
                fragment = _with_failures(fragment, np.tile(failed, len(valued)))
    if roles := {
        c.position: (c.header, c.role) for c in table.columns if c.role in CONSTRAINT_ROLES
    }:
        fragment.extras["violation"] = np.tile(violations_in(grid, body, roles), len(valued))
    if deviations is not None and table.brackets == "std":
        fragment = _with_deviations(fragment, deviations.ravel())
    return final_values(_without_variances(fragment), options.decimal) if len(body) else fragment


def _labels(
    table: Table, of_rows: dict[str, Labels], valued: list[Column], rows: int
) -> dict[str, Labels]:
    """Each value's labels: those of its row, of its column, and of the whole table."""
    labels = {
        role: Labels(np.tile(codes, len(valued)), names) for role, (codes, names) in of_rows.items()
    }
    defaults = {"metric": table.labels.get("metric", "value"), "statistic": "run"}
    for role in {role for column in valued for role in column.labels}:
        codes, names = labels_of(
            column.labels.get(role, defaults.get(role, "")) for column in valued
        )
        _add_labels(labels, role, Labels(np.repeat(codes, rows), names))
    for role, label in table.labels.items():
        if role not in labels:
            labels[role] = one_label(label)
        elif role in ("algorithm", "problem", "run"):
            codes, names = labels[role]
            labels[role] = Labels(codes, [n if n == label else f"{n} {label}" for n in names])
    for role in ("algorithm", "problem"):
        if role not in labels:
            raise InputError(f"The recipe gives {table.source} no {role}.")
    return labels


def _with_failures(fragment: Fragment, failed: Mask) -> Fragment:
    def locate(i: int) -> str:
        return f"{fragment.locate(i)}, but marked as failed" if failed[i] else fragment.locate(i)

    return replace(fragment, values=np.where(failed, np.nan, fragment.values), locate=locate)


def _value_columns(table: Table, grid: Grid) -> list[Column]:
    valued = [column for column in table.columns if column.role == "value"]
    if table.columns_are:
        listed = {column.position for column in table.columns}
        rows = [
            row for line, row in grid.head.items() if table.first <= line <= (table.last or line)
        ]
        rest = [j for j in range(grid.width) if j not in listed and any(row[j] for row in rows)]
        prefix = _PREFIXES.get(table.columns_are, "")
        valued += [
            Column(j + 1, "value", labels={table.columns_are: f"{prefix}{n}"})
            for n, j in enumerate(rest, 1)
        ]
    if not valued:
        raise InputError(f"The recipe gives {table.source} no column of values.")
    return valued


def _add_labels(labels: dict[str, Labels], role: str, more: Labels) -> None:
    """Where the role has labels already, each is joined with its new one."""
    labels[role] = combined(labels[role], more) if role in labels else more


def _check_stray_numbers(table: Table, grid: Grid, body: Body, valued: Collection[int]) -> None:
    stray = set(range(min(valued), grid.width)).difference(valued)
    for column in table.columns:
        if column.role != "none" or column.header or not table.header or "asked" in column.reason:
            stray.discard(column.position)
    for j in sorted(stray):
        for line in body.lines[rows_where(body.labels(j), is_number)]:
            raise InputError(
                f"{grid.place(line)}: a number in column {j + 1}, which has no header. Name the "
                "column; or, if a decimal comma split a cell, quote it; or say "
                f"{as_option('ignore_columns', f'#{j + 1}')}."
            )


def _row_labels(table: Table, grid: Grid, body: Body, keys: list[Column]) -> dict[str, Labels]:
    labels: dict[str, Labels] = {}
    for key in keys:
        codes, names = body.labels(key.position)
        if key.role == "statistic":
            names = [statistic_named(name) or name for name in names]
        elif key.role != "run" and sum(other.role == key.role for other in keys) > 1:
            # A bare number says little beside another label.
            names = [f"{key.header}={n}" if key.header and is_number(n) else n for n in names]
        _add_labels(labels, key.role, Labels(codes, names))
    for role, found in labels.items():
        blank = body.lines[~rows_where(found, bool)]
        if len(blank):
            raise InputError(
                f"{grid.place(blank[0])}: the {role} is missing. If the row holds "
                f"no results, say {as_option('ignore_rows', f'#{blank[0]}')}."
            )
    if table.rows_are:
        groups = pd.Series(group_codes(labels.values(), len(body)))
        position = groups.groupby(groups).cumcount().to_numpy()
        prefix = _PREFIXES.get(table.rows_are, "")
        names = [f"{prefix}{i + 1}" for i in range(position.max(initial=0) + 1)]
        _add_labels(labels, table.rows_are, Labels(position, names))
    return labels


def _with_deviations(fragment: Fragment, deviations: Array) -> Fragment:
    """Where cells carry deviations, all values are means. A column may be without deviations."""
    size, has = len(deviations), ~np.isnan(deviations)
    stated = fragment.labels.get("statistic")
    if "run" in fragment.labels or (stated and set(stated.names) != {"mean"}):
        raise InputError(
            "A single run or statistic cannot have a deviation, but "
            f"{fragment.locate(int(has.argmax()))}."
        )
    doubled = fragment.take(np.concatenate([np.arange(size), np.flatnonzero(has)]))
    doubled.values[size:] = deviations[has]
    doubled.labels["statistic"] = Labels(np.repeat([0, 1], [size, has.sum()]), ["mean", "std"])
    return doubled


def _without_variances(fragment: Fragment) -> Fragment:
    labels = fragment.labels.get("statistic")
    if labels and "variance" in labels.names:
        roots = np.sign(fragment.values) * np.sqrt(np.abs(fragment.values))
        fragment.values = np.where(labels.map(str) == "variance", roots, fragment.values)
        names = [name.replace("variance", "std") for name in labels.names]
        fragment.labels["statistic"] = Labels(labels.codes, names)
    return fragment


def _notes(table: Table) -> list[str]:
    notes = []
    if unused := [
        f"'{c.header}' ({c.reason})" for c in table.columns if c.role == "none" and c.header
    ]:
        notes.append(f"columns not used: {listing(unused)}")
    notes += [f"an empty {c.role} cell repeats the one above it" for c in table.columns if c.fill]
    roles = {table.rows_are, table.columns_are}.union(*([c.role, *c.labels] for c in table.columns))
    if "checkpoint" in roles:
        notes.append("the result of each run is its value at the last checkpoint")
    if any(column.labels.get("statistic") == "variance" for column in table.columns):
        notes.append("the deviations are the square roots of the variances")
    return [f"{table.source}: {note}." for note in notes]
