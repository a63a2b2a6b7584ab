"""Find a table's header below any titles."""

from collections import Counter

from hra_lab.readers.files import NotResults
from hra_lab.readers.fragment import Options
from hra_lab.readers.numbers import is_number
from hra_lab.readers.sheet import Sheet
from hra_lab.readers.vocabulary import claim, is_placeholder, statistic_named


def find_header(sheet: Sheet, options: Options) -> tuple[int, list[str]]:
    """The header's last line and its cells. Two rows, such as names over 'mean' and 'std', join."""
    rows = {line: row for line, row in sheet.head.items() if sum(map(bool, row)) > 1}
    data = {line: row for line, row in rows.items() if any(map(is_number, row))}
    if len(rows) < 2 or not data:
        raise NotResults(f"{sheet.source}: no table with a header and numbers below it.")
    width = Counter(map(_reach, reversed(data.values()))).most_common(1)[0][0]
    margin = min(next(j for j, cell in enumerate(row) if cell) for row in data.values())
    first_data = next(
        line
        for line, row in data.items()
        if _reach(row) == width and sum(map(bool, row)) > (width - margin) / 2
    )
    told = {name.casefold() for name in options.columns.values()}

    def names_a_key(row: list[str]) -> int:
        return sum(
            cell.casefold() in told
            or any(claim(cell, role) is not None for role in ("algorithm", "problem", "value"))
            for cell in row
            if not cell.endswith(":")
        )

    above = [line for line in rows if line <= first_data and _reach(rows[line]) >= width - 1]
    worded = [
        line
        for line in above
        if not all(is_placeholder(c) or is_number(c) for c in rows[line][margin + 1 :])
    ]
    # Numbers can head columns too, but only beside a blank or named corner.
    numbered = [line for line in above if not rows[line][margin] or names_a_key(rows[line])]
    full = [
        line
        for line in {*worded, *numbered}
        if line not in data or line in numbered or _mostly_words(rows[line], data)
    ]
    if not full:
        raise NotResults(f"{sheet.source}: no header row above {sheet.unit} {first_data}.")
    line = max(
        full,
        key=lambda n: (_reach(rows[n]) >= width, names_a_key(rows[n]), sum(map(bool, rows[n])), n),
    )
    return _with_second_row(sheet, line, width)


def _reach(row: list[str]) -> int:
    return max(j for j, cell in enumerate(row, 1) if cell)


def _mostly_words(row: list[str], data: dict[int, list[str]]) -> bool:
    """Whether a row with some numbers has clearly fewer than the rows of data."""
    usual = Counter(sum(map(is_number, other)) for other in data.values()).most_common(1)[0][0]
    return sum(not is_number(c) and not is_placeholder(c) for c in row) > max(
        1, sum(map(bool, row)) - usual
    )


def _is_statistics_row(row: list[str]) -> bool:
    names = [name for cell in row if (name := statistic_named(cell))]
    return len(names) > len(set(names)) > 1 and not any(map(is_number, row))


def _with_second_row(sheet: Sheet, line: int, width: int) -> tuple[int, list[str]]:
    lines = list(sheet.head)
    at = lines.index(line)
    for upper, lower in zip(
        lines[max(at - 1, 0) : at + 1], lines[max(at, 1) : at + 2], strict=False
    ):
        if _is_statistics_row(sheet.head[lower]):
            header, spanning = [], ""
            for name, below in zip(sheet.head[upper], sheet.head[lower], strict=True):
                spanning = name or spanning  # a merged cell has its text only at the left
                header.append(f"{spanning} {below}" if statistic_named(below) else below or name)
            return lower, header
    header = sheet.head[line]
    rows = [sheet.head[n] for n in lines[at + 1 :]]
    # R writes no header cell above its row names.
    unnamed_rows = (
        header[0]
        and _reach(header) == width - 1
        and claim(header[0], "problem") is None
        and claim(header[0], "algorithm") is None
    )
    if unnamed_rows and all(_reach(row) == width and not is_number(row[0]) for row in rows):
        return line, ["", *header[:-1]]
    return line, header
