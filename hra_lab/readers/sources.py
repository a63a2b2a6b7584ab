"""Send each file to the reader for its family of formats."""

from collections import defaultdict

import pandas as pd

from hra_lab.directions import usual_direction
from hra_lab.messages import InputError, counted, listing
from hra_lab.readers import cec, ioh
from hra_lab.readers.excel import workbook_sheets
from hra_lab.readers.files import REPORT_RECORD, File, NotResults
from hra_lab.readers.fragment import Fragment, Reading
from hra_lab.readers.matrix import read_matrix
from hra_lab.readers.sheet import Sheet, sheet_of_frame
from hra_lab.readers.table import read_table
from hra_lab.readers.text import read_utf8, text_sheet
from hra_lab.readers.vocabulary import hints_in

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat")
MOST_COMPETITION_BYTES = 2_000_000  # a larger file is a table, whatever its name


def read_sources(files: list[File], frames: list[pd.DataFrame], reading: Reading) -> list[Fragment]:
    fragments: list[Fragment] = []
    entries: list[cec.Entry] = []
    tables: list[tuple[Sheet, File | None]] = [
        (_frame_sheet(frame, i if len(frames) > 1 else None), None)
        for i, frame in enumerate(frames, 1)
    ]
    for file in files:
        try:
            if file.is_litter:
                reading.leave_out(file.name, "a system file")
            elif file.path.name == REPORT_RECORD:
                reading.leave_out(str(file.path.parent), "an earlier report")
            elif ioh.is_trace(file):
                reading.leave_out(
                    file.name, "a trace; its .json or .info file has the final values"
                )
            elif file.suffix in (".xlsx", ".xlsm"):
                tables += [(sheet, file) for sheet in workbook_sheets(file, reading)]
            elif file.suffix in (".xls", ".ods", ".xlsb", ".numbers"):
                raise NotResults(f"{file.name}: this format is not read; save it as .xlsx or CSV.")
            elif file.suffix in (".json", ".info"):
                fragments += ioh.read_index(file, read_utf8(file, reading).decode())
            elif file.suffix not in TEXT_SUFFIXES and not file.named:
                raise NotResults(f"{file.name}: not a results format.")
            elif isinstance(found := _read_text(file, reading), Sheet):
                tables.append((found, file))
            else:
                entries.append(found)
        except NotResults as error:
            if file.named:
                raise
            _leave_out(reading, file.name, error)
    fragments += cec.read_competition(entries, reading)

    _title_namesakes(tables)
    _weigh_hints([sheet for sheet, _ in tables], bool(fragments))
    failures: dict[str, NotResults] = {}
    used = set()
    for sheet, origin in tables:
        try:
            fragments.append(read_table(sheet, reading, alone=len(tables) == 1 and not fragments))
            used.add(origin.name if origin else sheet.source)
        except NotResults as error:
            _leave_out(reading, sheet.source, error)
            if origin is None or origin.named:
                failures.setdefault(origin.name if origin else sheet.source, error)
    if len(used) > 1:
        reading.notes.append(f"Tables merged from {listing(sorted(used))}.")
    for name in failures.keys() - used:
        raise failures[name]
    if not fragments:
        raise InputError(" ".join(["No results were found.", *left_out_notes(reading)]))
    return fragments


def left_out_notes(reading: Reading) -> list[str]:
    by_reason = defaultdict(list)
    for name, reason in reading.left_out.items():
        by_reason[reason].append(name)
    return [
        f"Left out {counted(len(names), 'item')} ({reason}): {listing(names, 4)}."
        for reason, names in by_reason.items()
    ]


def _leave_out(reading: Reading, name: str, error: NotResults) -> None:
    reading.leave_out(name, str(error).removeprefix(f"{name}: ").rstrip("."))


def _read_text(file: File, reading: Reading) -> Sheet | cec.Entry:
    content = read_utf8(file, reading)
    if (fits := cec.could_belong(file)) and len(content) <= MOST_COMPETITION_BYTES:
        matrix = read_matrix(file.name, content, reading.options.decimal)
        if matrix is not None and fits(matrix.values):
            return cec.Entry(file, matrix)
    sheet = text_sheet(file, content, reading.options.decimal)
    sheet.hints = hints_in(file.path.parent.name) | hints_in(file.path.stem)
    return sheet


def _frame_sheet(frame: pd.DataFrame, number: int | None) -> Sheet:
    name = "the DataFrame" if number is None else f"DataFrame {number}"
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis(
            [" ".join(map(str, column)).strip() for column in frame.columns], axis=1
        )
    counts_rows = frame.index.names == [None] and frame.index.dtype.kind in "iu"
    if not counts_rows:
        frame = frame.reset_index(
            names=[level or "" for level in frame.index.names], allow_duplicates=True
        )
    return sheet_of_frame(name, name, frame.set_axis(range(1, len(frame) + 1)), list(frame.columns))


def _title_namesakes(tables: list[tuple[Sheet, File | None]]) -> None:
    """In 'A/results.csv' and 'B/results.csv' the folder is the name; for 'Sheet1', the file."""
    if len(tables) < 2 or len({sheet.title for sheet, _ in tables}) > 1:
        return
    paths = [file.path for _, file in tables if file]
    for names in ([path.stem for path in paths], [path.parent.name for path in paths]):
        if len(set(names)) == len(tables):
            for (sheet, _), name in zip(tables, names, strict=True):
                sheet.title = name
            return


def _weigh_hints(sheets: list[Sheet], other_sources: bool) -> None:
    """A word in a name is a label only where it tells one table from another.

    So 'best_results.csv' alone holds plain values, while 'avg.csv' beside 'std.csv' holds means.
    """
    for role in ("statistic", "metric", "run", "dimension"):
        names = {sheet.hints.get(role) for sheet in sheets}
        telling = len(names - {None}) > 1 or (role == "statistic" and "std" in names)
        if role == "dimension":
            telling = len(sheets) > 1 or other_sources
        for sheet in sheets:
            titled = (
                role == "metric"
                and sheet.unit == "row"
                and usual_direction(sheet.title) is not None
            )
            if not telling and not titled:
                sheet.hints.pop(role, None)
