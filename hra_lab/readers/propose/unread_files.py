"""Cautions about files that are left out, but look like those that are read."""

import re
from pathlib import PurePosixPath
from typing import NamedTuple

from hra_lab._base.messages import listing
from hra_lab.readers.doubts import caution
from hra_lab.readers.files import File
from hra_lab.readers.formats import RECORD_SUFFIXES, SUFFIXES
from hra_lab.readers.propose.by_products import is_by_product
from hra_lab.readers.propose.heuristics import mask_numbers
from hra_lab.readers.records import grouped

_NEVER_RESULTS = re.compile(
    r"\.(png|jpe?g|gif|svg|eps|pdf|fig|docx?|html?|py|pyc|ipynb|m|r|sh|c|cpp|h|java|ya?ml|toml|md|tex|log|bak)"
)


class Unread(NamedTuple):
    file: File
    source: str  # the file, or its sheet
    has_numbers: bool
    is_damaged: bool = False


def suspect_unread_files(unread: list[Unread], read: list[str]) -> list[str]:
    """`read` are the files whose names are labels, so that a lost one is a lost label."""
    paths = list(map(PurePosixPath, read))
    folders = {path.parent for path in paths}
    shapes = {(len(path.parts), _shape(path)) for path in paths}
    names = {path.name for path in paths}
    kinds = grouped(paths, lambda path: (path.parent, path.suffix))
    alike = []
    for file, source, has_numbers, is_damaged in unread:
        path = file.path
        folder = path.parent.name if len(path.parts) > 2 else ""
        sheet = source.removeprefix(file.name)
        if is_by_product(path.stem, folder, sheet) or _NEVER_RESULTS.fullmatch(file.suffix):
            continue
        shape, beside = _shape(path), kinds[path.parent, path.suffix]
        named_alike = (len(path.parts), shape) in shapes and ("#" in shape or path.name in names)
        one_of_several = (
            len(beside) > 1
            and file.suffix in SUFFIXES + RECORD_SUFFIXES
            and "#" not in _shape(beside[0])
            and (has_numbers or file.suffix != ".txt")
        )
        in_own_folder = has_numbers and len(folders) > 1 and folders.isdisjoint(path.parents)
        if is_damaged or named_alike or one_of_several or in_own_folder:
            alike.append(source)
    if not alike:
        return []
    finding = f"results may be lost, since {listing(alike, 4)} could not be read like the others."
    return [caution(finding, "If there are none", ignore_files=alike[:4])]


def _shape(path: PurePosixPath) -> str:
    """'DE_F3_10' and 'L_SHADE_F12_30' have one shape."""
    return re.sub(r"^.*?(?=(_[A-Za-z]?#[A-Za-z]?)+$)", "", mask_numbers(path.stem))
