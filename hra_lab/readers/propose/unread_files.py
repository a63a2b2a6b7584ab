"""A caution about files that are left out, but look like those that are read."""

from pathlib import PurePosixPath
from typing import NamedTuple

from hra_lab._base.messages import CAUTION, listing
from hra_lab.readers.files import File
from hra_lab.readers.propose.by_products import is_by_product


class Unread(NamedTuple):
    file: File
    source: str  # the file, or its sheet
    may_hold_results: bool  # it has numbers, or is damaged


def suspect_unread_files(unread: list[Unread], read: list[str]) -> list[str]:
    """A file of the same kind as those that are `read` may be a lost algorithm or problem."""
    suffixes = {PurePosixPath(name).suffix for name in read}
    lost = [
        source
        for file, source, may_hold_results in unread
        if (may_hold_results or file.suffix in suffixes)
        and not is_by_product(*file.path.parts[1:], source.removeprefix(file.name))
    ]
    if not lost:
        return []
    return [f"{CAUTION}{listing(lost, 4)} could not be read, so any results there are not ranked."]
