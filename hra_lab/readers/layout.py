"""Decide what each column of a table means."""

from dataclasses import dataclass, field

from hra_lab.directions import usual_direction
from hra_lab.messages import InputError, listing, unknown
from hra_lab.readers import vocabulary as words
from hra_lab.readers.files import NotResults
from hra_lab.readers.fragment import Options
from hra_lab.readers.header import find_header
from hra_lab.readers.numbers import is_number
from hra_lab.readers.sheet import Sheet

Meaning = dict[str, str]  # role -> label


@dataclass
class Layout:
    """Columns are either keys, whose cells are labels, or values, whose header may be a label."""

    line: int
    header: list[str]
    keys: dict[str, list[int]] = field(default_factory=dict)  # only `run` can have several
    values: dict[int, Meaning] = field(default_factory=dict)
    shared: Meaning = field(default_factory=dict)  # labels of the whole table
    ignored: list[int] = field(default_factory=list)
    wide: bool = False
    notes: list[str] = field(default_factory=list)


def find_layout(sheet: Sheet, options: Options, alone: bool) -> Layout:
    """Where the table is not `alone`, its name can stand in for a missing algorithm or problem."""
    layout = Layout(*find_header(sheet, options))
    rows = [
        row
        for line, row in sheet.head.items()
        if line > layout.line and sum(map(bool, row)) > 1 and row != layout.header
    ]
    if not rows:
        raise NotResults(f"{sheet.source}: no rows below the header.")
    cells = {j: [row[j] for row in rows] for j in range(len(layout.header))}
    free = [j for j in cells if layout.header[j] or any(cells[j])]
    _assign_keys(sheet, layout, options, cells, free)

    named_value = layout.keys.pop("value", [])
    both = {"algorithm", "problem"} <= set(layout.keys)
    numeric = [
        j for j in free if layout.header[j] and _holds_values(cells[j], layout.header[j], both)
    ]
    if named_value or both or _are_measurements([layout.header[j] for j in numeric], layout):
        _read_as_long(sheet, layout, named_value or numeric, alone)
    else:
        _read_as_wide(sheet, layout, options, cells, free, numeric)
    layout.ignored += [j for j in free if j not in layout.values]
    return layout


def _assign_keys(
    sheet: Sheet, layout: Layout, options: Options, cells: dict[int, list[str]], free: list[int]
) -> None:
    header = layout.header

    def take(role: str, column: int) -> None:
        layout.keys.setdefault(role, []).append(column)
        free.remove(column)

    for role, name in options.columns.items():
        if found := [j for j in free if header[j].casefold() == words.tidy(name).casefold()]:
            take(role, found[0])
        elif not any(words.claim(cell, role) is not None for cell in header):
            raise unknown(f"column of {sheet.source}", name, filter(None, header))
    for j in list(free):
        kinds = {words.statistic_named(cell) for cell in cells[j] if cell}
        if "statistic" not in layout.keys and len(kinds) > 1 and None not in kinds and j > 0:
            take("statistic", j)
    for role in [role for role in words.ROLES if role not in layout.keys]:
        claims = sorted(
            (strength, j) for j in free if (strength := words.claim(header[j], role)) is not None
        )
        columns = [j for _, j in claims if _fits(role, j, layout, cells)]
        if (
            role != "run"
            and len(columns) > 1
            and claims[0][0] == claims[1][0]
            and header[columns[0]].casefold() == header[columns[1]].casefold()
        ):
            raise InputError(f"{sheet.source}: two columns are headed '{header[columns[0]]}'.")
        for j in columns if role == "run" else columns[:1]:
            take(role, j)
        if role == "dimension":
            for j in columns[1:]:
                free.remove(j)
                layout.ignored.append(j)


def _fits(role: str, column: int, layout: Layout, cells: dict[int, list[str]]) -> bool:
    """Headers such as 'D', 'Model' or 'Runs' can also name an algorithm or a count."""
    header, filled = layout.header[column], [cell for cell in cells[column] if cell]
    whole = all(cell.removesuffix(".0").isdigit() for cell in filled)
    if words.plain(header) in words.DESCRIPTORS:
        return False
    if role == "dimension" and len(header) == 1:
        letters = {cell.casefold() for cell in layout.header if len(cell) == 1} - set("mdnf")
        return whole and (not letters or {"algorithm", "problem"} <= set(layout.keys))
    measured = bool(filled) and not whole and all(map(is_number, filled))
    return role == "value" or not measured or (role in ("algorithm", "problem") and column <= 1)


def _holds_values(cells: list[str], header: str, long: bool) -> bool:
    """An algorithm's column counts even if it is empty or half text, so that its gaps get named."""
    written = [cell for cell in cells if is_number(cell) or not words.is_placeholder(cell)]
    if words.plain(header) in words.DESCRIPTORS or header.startswith("Unnamed: "):
        return False
    if long and usual_direction(header) is None:
        return any(map(is_number, written))
    return long or not written or any(map(is_number, written))


def _are_measurements(headers: list[str], layout: Layout) -> bool:
    """Whether the headers name metrics, statistics or runs, and so not algorithms or problems."""

    def measured(header: str) -> bool:
        name = (words.split_statistic(header) or [header])[0]
        metric = len(name) > 2 or name.casefold() in ("hv", "gd")  # 'EP' or 'C' may be algorithms
        return (
            bool(words.statistic_named(name))
            or words.is_run_name(name)
            or (metric and usual_direction(name) is not None)
        )

    return bool(headers) and (
        all(map(measured, headers)) or (len(headers) == 1 and bool(layout.keys))
    )


def _read_as_long(sheet: Sheet, layout: Layout, columns: list[int], alone: bool) -> None:
    absent = [role for role in ("algorithm", "problem") if role not in layout.keys]
    if len(absent) == 1 and not alone:
        layout.shared[absent[0]] = sheet.title
        layout.notes.append(
            f"{sheet.source} has no {absent[0]} column, so its {absent[0]} is '{sheet.title}'."
        )
    elif absent or not columns:
        role = absent[0] if absent else "value"
        raise (NotResults if len(absent) == 2 else InputError)(
            f"{sheet.source}: no {role} column among {listing(filter(None, layout.header), 12)}. "
            f"Add one, or name it with --{role}-column."
        )
    headers = [layout.header[j] for j in columns]
    if len(headers) == 1:
        unnamed = words.claim(headers[0], "value") is not None or words.statistic_named(
            headers[0]
        ) not in (None, "std")
        meanings = [{} if unnamed or "metric" in layout.keys else {"metric": headers[0]}]
    elif all(
        words.is_run_name(h) or h.isdigit() or words.is_summary(h) for h in headers
    ) and not all(map(words.is_summary, headers)):
        columns = [j for j in columns if not words.is_summary(layout.header[j])]
        meanings = [{"run": layout.header[j]} for j in columns]
    else:
        meanings = _with_statistics(headers, "metric")
    if clash := {role for meaning in meanings for role in meaning} & set(layout.keys):
        raise InputError(
            f"{sheet.source} has a {clash.pop()} column, and several columns of values "
            f"({listing(headers)}). Choose one with --value-column."
        )
    layout.values = dict(zip(columns, meanings, strict=True))


def _with_statistics(headers: list[str], role: str) -> list[Meaning]:
    """Headers as labels of `role`. 'X mean' splits in two only beside another statistic of X."""
    if role == "metric" and sum(bool(words.statistic_named(h)) for h in headers) > 1:
        return [{"statistic": s} if (s := words.statistic_named(h)) else {role: h} for h in headers]
    splits = [words.split_statistic(header) for header in headers]
    with_std = {split[0] for split in splits if split and split[1] == "std"}
    return [
        {role: split[0], "statistic": split[1]} if split and with_std else {role: header}
        for header, split in zip(headers, splits, strict=True)
    ]


def _read_as_wide(
    sheet: Sheet,
    layout: Layout,
    options: Options,
    cells: dict[int, list[str]],
    free: list[int],
    numeric: list[int],
) -> None:
    layout.wide = True
    declared = next((role for role in ("algorithm", "problem") if role in layout.keys), None)
    label = (
        layout.keys.pop(declared)[0]
        if declared
        else _label_column(sheet, layout, cells, free, numeric)
    )
    columns = [j for j in numeric if j != label]
    if {words.plain(layout.header[j]) for j in columns} == {"score", "rank"}:
        raise NotResults(f"{sheet.source}: a finished ranking, not results.")
    while len(columns) > 2 and words.is_summary(layout.header[columns[-1]]):
        columns.pop()
    if len(columns) < 2 and declared is None:
        raise NotResults(
            f"{sheet.source}: the columns {listing(filter(None, layout.header), 12)} are not "
            "known. "
            "Name them with --algorithm-column, --problem-column and --value-column."
        )
    headers = [layout.header[j] for j in columns]
    if label is None:
        if options.algorithms_in == "rows":
            raise InputError(f"{sheet.source} has no column of names for algorithms in rows.")
        across = "algorithm"
        layout.notes.append("Rows without labels are taken as the problems F1, F2, ... in order.")
    else:
        names = [
            cell for cell in dict.fromkeys(cells[label]) if cell and not words.is_summary(cell)
        ]
        across = _role_of_columns(sheet, layout, options, declared, names, headers)
        layout.keys["problem" if across == "algorithm" else "algorithm"] = [label]
        free[:] = [j for j in free if j != label]
    layout.values = dict(zip(columns, _with_statistics(headers, across), strict=True))


def _label_column(
    sheet: Sheet, layout: Layout, cells: dict[int, list[str]], free: list[int], numeric: list[int]
) -> int | None:
    leading = [j for j in free if j not in numeric and j < min(numeric, default=0)]
    worded = [j for j in leading if not all(cell.isdigit() for cell in cells[j] if cell)]
    if len(worded) > 1:
        raise InputError(
            f"{sheet.source}: the columns {listing(repr(layout.header[j]) for j in worded)} all "
            "hold "
            "names. Say which is which, with --algorithm-column and --problem-column."
        )
    if leading or not numeric:
        return next(iter(worded or leading), None)
    first = cells[numeric[0]]
    if sum(map(is_number, first)) < sum(not words.is_placeholder(cell) for cell in first) / 2:
        return numeric[0]
    counting = [int(cell) for cell in first if not words.is_summary(cell) and cell.isdigit()]
    if (
        len(counting) > 2
        and len(counting) >= len(first) - 2
        and counting == sorted(set(counting))
        and counting[0] <= 1
    ):
        raise InputError(
            f"{sheet.source}: does the column '{layout.header[numeric[0]]}' number the problems? "
            "If "
            "so, name it with --problem-column; if it holds results, add a problem column."
        )
    return None


def _role_of_columns(
    sheet: Sheet,
    layout: Layout,
    options: Options,
    declared: str | None,
    rows: list[str],
    columns: list[str],
) -> str:
    if options.algorithms_in:
        return "algorithm" if options.algorithms_in == "columns" else "problem"
    lean = words.leaning(columns) - words.leaning(rows)
    looks = "algorithm" if lean > 0 else "problem"
    if declared and (declared in options.columns or looks != declared or abs(lean) <= 1):
        return "algorithm" if declared == "problem" else "problem"
    if not declared and (abs(lean) >= 0.3 or (lean >= 0 and len(rows) > len(columns))):
        across = looks if lean else "algorithm"
        here, other = ("columns", "rows") if across == "algorithm" else ("rows", "columns")
        layout.notes.append(
            f"{sheet.source}: the algorithms are taken to be in the {here} "
            f"({listing(columns if across == 'algorithm' else rows, 3)}); if not, use "
            f"--algorithms-in {other}."
        )
        return across
    raise InputError(
        f"{sheet.source}: are the algorithms in the columns ({listing(columns, 3)}) or in the rows "
        f"({listing(rows, 3)})? Say so with --algorithms-in columns or --algorithms-in rows."
    )
