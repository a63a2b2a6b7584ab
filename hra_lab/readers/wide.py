"""Wide tables: which column holds the labels, and which way round the table is."""

from hra_lab.messages import InputError, listing
from hra_lab.readers import vocabulary as words
from hra_lab.readers.files import NotResults
from hra_lab.readers.fragment import Options
from hra_lab.readers.layout import Layout, with_statistics
from hra_lab.readers.numbers import is_number
from hra_lab.readers.sheet import Sheet


def read_as_wide(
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
    columns = [j for j in columns if not words.is_verdict(layout.header[j])]
    while len(columns) > 2 and words.is_summary(layout.header[columns[-1]]):
        columns.pop()
    if len(columns) < 2 and declared is None:
        raise NotResults(
            f"{sheet.source}: the columns {listing(filter(None, layout.header), 12)} are not "
            "known. Name them with --algorithm-column, --problem-column and --value-column."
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
    layout.values = dict(zip(columns, with_statistics(headers, across), strict=True))


def _label_column(
    sheet: Sheet, layout: Layout, cells: dict[int, list[str]], free: list[int], numeric: list[int]
) -> int | None:
    leading = [j for j in free if j not in numeric and j < min(numeric, default=0)]
    worded = [j for j in leading if not all(cell.isdigit() for cell in cells[j] if cell)]
    if len(worded) > 1:
        raise InputError(
            f"{sheet.source}: the columns {listing(repr(layout.header[j]) for j in worded)} all "
            "hold names. Say which is which, with --algorithm-column and --problem-column."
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
            "If so, name it with --problem-column; if it holds results, add a problem column."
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
