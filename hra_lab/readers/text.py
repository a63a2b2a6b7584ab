"""Delimited text as people save it: any common encoding, delimiter and line ending."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Collection, Iterator
from itertools import islice

import pandas as pd

from hra_lab.messages import InputError, counted
from hra_lab.readers.files import File, NotResults
from hra_lab.readers.fragment import Reading
from hra_lab.readers.numbers import is_number
from hra_lab.readers.sheet import HEAD_ROWS, Sheet, head_of

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Windows itself reads that code page's five unused bytes as in Latin-1.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def read_utf8(file: File, reading: Reading) -> bytes:
    """The file's text as UTF-8, with plain line feeds."""
    content = reading.load(file)
    start = content[:4000]
    encoding = next(
        (name for mark, name in _MARKS.items() if start.startswith(mark)), reading.options.encoding
    )
    if encoding is None and b"\0" in start:
        even, odd = start[::2].count(0), start[1::2].count(0)
        if min(even, odd) > max(even, odd) / 10 or max(even, odd) < len(start) / 4:
            raise NotResults(f"{file.name}: not text, or damaged: it has NUL bytes.")
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    if encoding or not content.isascii():
        content = _decode(file, content, encoding, reading).encode()
    if b"\0" in content:
        line = content.count(b"\n", 0, content.index(b"\0")) + 1
        raise InputError(f"{file.name}, line {line}: a NUL byte; the file seems damaged.")
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.removesuffix(b"\x1a")


def _decode(file: File, content: bytes, encoding: str | None, reading: Reading) -> str:
    try:
        return content.decode(encoding or "utf-8")
    except LookupError as error:
        raise InputError(f"Unknown encoding '{encoding}'.") from error
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{file.name} is not {encoding} text: see byte {error.start}."
            ) from error
    text = content.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    mostly_utf8 = len(re.findall("[^\0-\x7f]", text)) > 3 * strays
    what = f"{counted(strays, 'byte')} of {file.name}" if mostly_utf8 else file.name
    reading.doubts.append(
        f"Not UTF-8, so read as Windows-1252: {what}. If that is wrong, use --encoding."
    )
    if not mostly_utf8:
        text = content.decode("ascii", "surrogateescape")
    return text.translate(_WINDOWS_1252)


def _rows(name: str, content: bytes, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank, each with the number of its last line."""
    lines = (line.decode() for line in io.BytesIO(content))
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                yield reader.line_num, row
    except csv.Error as error:
        raise InputError(
            f"{name}, line {reader.line_num}: {error}; is a quote left open?"
        ) from error


def find_delimiter(name: str, content: bytes, sample_rows: int = 60) -> str:
    """The delimiter that uncovers most numbers. Spaces are a last resort, since names hold them."""
    if declared := re.match(rb'"?sep=([,;|\t])', content):
        return declared[1].decode()

    def merit(delimiter: str) -> tuple[int, int]:
        rows = [
            row for _, row in islice(_rows(name, content, delimiter), sample_rows) if len(row) > 1
        ]
        return len(rows), sum(is_number(cell) for row in rows for cell in row)

    start = content[:1_000_000]
    merits = {mark: merit(mark) for mark in "\t;|," if mark.encode() in start}
    spaced = merit(" ") if not merits or max(merits.values())[0] < sample_rows else (0, 0)
    most_rows = max([spaced[0], *(rows for rows, _ in merits.values())])
    usable = {
        mark: numbers
        for mark, (rows, numbers) in merits.items()
        if rows >= most_rows / 2 and numbers
    }
    # Beside any other delimiter, commas are decimal marks or part of a name.
    if len(usable) > 1:
        usable.pop(",", None)
    if usable:
        return max(usable, key=lambda mark: usable[mark])
    return " " if spaced[1] or not merits else max(merits, key=lambda mark: merits[mark])


def text_rows(name: str, content: bytes) -> tuple[dict[int, list[str]], str]:
    """All rows of a small file by line number, and its delimiter."""
    delimiter = find_delimiter(name, content, sample_rows=4)
    return dict(_rows(name, content, delimiter)), delimiter


def text_sheet(file: File, content: bytes, decimal: str | None) -> Sheet:
    delimiter = find_delimiter(file.name, content)
    head = head_of(dict(islice(_rows(file.name, content, delimiter), HEAD_ROWS)))

    def parse(line: int, types: dict[int, str]) -> pd.DataFrame:
        stream = io.BytesIO(content)
        for _ in range(line):
            stream.readline()
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                frame = pd.read_csv(
                    stream,
                    sep=r"\s+" if delimiter == " " else delimiter,
                    names=range(len(head[line])),
                    index_col=False,
                    dtype=types,
                    keep_default_na=False,
                    na_values=[""],
                    # It halves pandas's speed, and matters only before a quote.
                    skipinitialspace=b'"' in content,
                    skip_blank_lines=False,
                )
        except pd.errors.ParserError as error:
            cause = re.sub(
                r"(line|row) (\d+)",
                lambda m: f"line {int(m[2]) + line + (m[1] == 'row')}",
                str(error),
            )
            cause = (
                cause.split("error: ")[-1]
                .strip()
                .replace("EOF inside string", "A quote is left open,")
            )
            raise InputError(f"{file.name}: {cause}.") from error
        return frame.set_axis(frame.index + line + 1)

    def body(line: int, value_columns: Collection[int]) -> pd.DataFrame:
        types = {j: "category" for j in range(len(head[line])) if j not in value_columns}
        # pandas may take the numbers itself where a point can only be a decimal point.
        if decimal == "." or (decimal is None and delimiter != ";"):
            frame = parse(line, types)
            if all(frame[j].dtype.kind in "iuf" for j in value_columns):
                return frame
        return parse(line, types | dict.fromkeys(value_columns, "object"))

    return Sheet(file.name, file.path.stem, head, body, delimiter)
