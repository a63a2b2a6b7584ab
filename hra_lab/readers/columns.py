"""Find a table's label columns, and tell whether it is long or wide."""

from hra_lab.directions import usual_direction
from hra_lab.messages import InputError, listing, unknown
from hra_lab.readers import vocabulary as words
from hra_lab.readers.files import NotResults
from hra_lab.readers.fragment import Options
from hra_lab.readers.header import find_header
from hra_lab.readers.layout import Layout, with_statistics
from hra_lab.readers.numbers import is_number
from hra_lab.readers.sheet import Sheet
from hra_lab.readers.wide import read_as_wide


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
        deviations = [j for j in numeric if words.statistic_named(layout.header[j]) == "std"]
        beside = [] if "run" in layout.keys else deviations[:1]
        _read_as_long(sheet, layout, named_value + beside if named_value else numeric, alone)
    else:
        read_as_wide(sheet, layout, options, cells, free, numeric)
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
    if words.is_descriptor(header):
        return False
    if role == "dimension" and len(header) == 1:
        letters = {cell.casefold() for cell in layout.header if len(cell) == 1} - set("mdnf")
        return whole and (not letters or {"algorithm", "problem"} <= set(layout.keys))
    measured = bool(filled) and not whole and all(map(is_number, filled))
    return role == "value" or not measured or (role in ("algorithm", "problem") and column <= 1)


def _holds_values(cells: list[str], header: str, long: bool) -> bool:
    """An algorithm's column counts even if it is empty or half text, so that its gaps get named."""
    written = [cell for cell in cells if is_number(cell) or not words.is_placeholder(cell)]
    if words.is_descriptor(header) or header.startswith("Unnamed: "):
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
    statistics = [words.statistic_named(header) for header in headers]
    if len(headers) == 1 or statistics == [None, "std"]:
        unnamed = words.claim(headers[0], "value") is not None or statistics[0] not in (None, "std")
        meanings = [{} if unnamed or "metric" in layout.keys else {"metric": headers[0]}]
        if len(headers) == 2:
            meanings = [meanings[0] | {"statistic": name} for name in ("mean", "std")]
    elif all(
        words.is_run_name(h) or h.isdigit() or words.is_summary(h) for h in headers
    ) and not all(map(words.is_summary, headers)):
        columns = [j for j in columns if not words.is_summary(layout.header[j])]
        meanings = [{"run": layout.header[j]} for j in columns]
    else:
        meanings = with_statistics(headers, "metric")
    if clash := {role for meaning in meanings for role in meaning} & set(layout.keys):
        raise InputError(
            f"{sheet.source} has a {clash.pop()} column, and several columns of values "
            f"({listing(headers)}). Choose one with --value-column."
        )
    layout.values = dict(zip(columns, meanings, strict=True))
