"""Bytes to grids of cells. Only the encoding and the separator are ever guessed here."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeVar

import pandas as pd

from hra_lab.readers.files import File, NotResults
from hra_lab.readers.formats.arff import arff_grids
from hra_lab.readers.formats.arrays import matlab_grids, numpy_grids
from hra_lab.readers.formats.encoding import to_utf8
from hra_lab.readers.formats.grid import Grid, grid_of_table
from hra_lab.readers.formats.markup import latex_grids, markdown_grids
from hra_lab.readers.formats.records import json_grids, parquet_grids
from hra_lab.readers.formats.text import text_grid
from hra_lab.readers.formats.workbook import workbook_grids

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
BINARY = {
    **dict.fromkeys(WORKBOOK_SUFFIXES, workbook_grids),
    ".mat": matlab_grids,
    ".npy": numpy_grids,
    ".npz": numpy_grids,
}
_MARKUP = {
    ".md": markdown_grids,
    ".markdown": markdown_grids,
    ".tex": latex_grids,
    ".arff": arff_grids,
}
SUFFIXES = (*TEXT_SUFFIXES, *BINARY, *_MARKUP)
# Programs keep settings and logs in these too, so beside other tables they are by-products.
RECORD_SUFFIXES = (".json", ".jsonl", ".ndjson", ".parquet")
NEVER_READ = {
    ".pkl": "a pickle, which is never loaded",
    ".pickle": "a pickle, which is never loaded",
    ".numbers": "save it as .xlsx or CSV",
    **dict.fromkeys(".tar .tgz .bz2 .xz .7z .rar".split(), "unpack it, or make it a zip"),
}

T = TypeVar("T")


class ParsedFiles:
    """The input. Each file is loaded and parsed once, however many stages look at it."""

    def __init__(
        self,
        files: Iterable[File],
        frames: Sequence[pd.DataFrame] = (),
        decimal: str | None = None,
        encoding: str | None = None,
    ) -> None:
        self.files = {file.name: file for file in files}
        self.decimal, self.encoding = decimal, encoding
        self._remarks: dict[str, list[str]] = {}
        self._digests: dict[str, str] = {}
        self._kept: dict[tuple[object, File], Any] = {}
        for number, frame in enumerate(frames, 1):
            name = "the DataFrame" if len(frames) == 1 else f"DataFrame {number}"
            self.files[name] = File(name, bytes, named=True)
            self._kept[_parse, self.files[name]] = [grid_of_table(name, frame)]

    def cached(self, parse: Callable[[File, Self], T], file: File) -> T:
        """What `parse` makes of the file. It is called only the first time."""
        if (parse, file) not in self._kept:
            self._kept[parse, file] = parse(file, self)
        return self._kept[parse, file]

    def content(self, file: File) -> bytes:
        content = file.load()
        self._digests[file.name] = hashlib.sha256(content).hexdigest()
        return content

    def text(self, file: File) -> bytes:
        """As UTF-8."""
        remarks = self._remarks[file.name] = []
        return to_utf8(file.name, self.content(file), self.encoding, remarks)

    def grids(self, file: File) -> list[Grid]:
        return self.cached(_parse, file)

    def digests(self, names: Iterable[str]) -> dict[str, str]:
        return {name: self._digests[name] for name in names if name in self._digests}

    def remarks(self, names: Iterable[str]) -> list[str]:
        """On guessed encodings."""
        return [remark for name in names for remark in self._remarks.get(name, [])]


def _parse(file: File, parsed: ParsedFiles) -> list[Grid]:
    name, suffix = file.name, file.suffix
    if suffix in NEVER_READ:
        raise NotResults(f"{name}: {NEVER_READ[suffix]}.")
    if suffix in BINARY:
        return BINARY[suffix](name, parsed.content(file))
    if suffix == ".parquet":
        return parquet_grids(name, parsed.content(file))
    content = parsed.text(file)
    if suffix in RECORD_SUFFIXES:
        return json_grids(name, content.decode())
    if suffix in _MARKUP:
        grids = _MARKUP[suffix](name, content.decode())
        # A file that the user names may hold CSV, whatever its ending.
        if any(grid.head for grid in grids) or not file.named or b"&" in content:
            return grids
    return [text_grid(name, content, parsed.decimal)]
