"""Write into a user's folder, and lose nothing that is there. Every command and notebook does so.

The folder keeps a list for each job, such as "report", with the SHA-256 of each file that the job
last wrote. Such a file is replaced if it is unchanged, or removed if the job no longer makes it.
Anything else that is in the way is moved aside.
"""

import json
import os
import re
from collections.abc import Iterable, Mapping
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hra_lab._base.messages import listing, notify
from hra_lab.export.writing import change_files

LISTS = ".hra-lab"
ASIDE = "hra-lab-set-aside"
SINGLE = "file-"  # starts the job of a command that writes one file
REPORT_RECORD = "hra-lab-record.json"  # marks the output of a report, which is never input
_PARTNERS = {".csv": ".tex", ".tex": ".csv", ".pdf": ".png", ".png": ".pdf"}
_MARK = rb"\A\\begin\{table\}\s+\\centering\s+\\caption|/Creator \(Matplotlib"  # of a .tex or .pdf


class Output(NamedTuple):
    """All that one job writes into a folder: the content of each file, by its relative path."""

    folder: Path
    job: str
    files: Mapping[str, bytes]


def publish(
    folder: Path, job: str, files: Mapping[str, bytes], inputs: Iterable[Path] = ()
) -> None:
    publish_together(folder, [Output(folder, job, files)], inputs)


def publish_file(path: Path, content: bytes, inputs: Iterable[Path] = ()) -> None:
    publish(path.parent, SINGLE + path.name, {path.name: content}, inputs)


def publish_together(
    root: Path,
    outputs: Iterable[Output],
    inputs: Iterable[Path] = (),
    in_place: Mapping[Path, bytes] | None = None,
) -> None:
    """Write all of these outputs or none. Their folders lie in `root`.

    Files `in_place` are simply replaced with them, such as a notebook by its own run.
    """
    inputs = list(inputs)
    changes: dict[Path, bytes | None] = dict(in_place or {})
    in_the_way = []
    edited = []
    for output in outputs:
        folder, job, files = output
        earlier = _last_written(output)
        digests = {name: sha256(content).hexdigest() for name, content in sorted(files.items())}
        for name in sorted({*files, *earlier}):
            path = folder / name
            is_ours = _digest(path) in {earlier.get(name), digests.get(name)} - {None}
            if name in files:
                changes[path] = files[name]
                if os.path.lexists(path) and not is_ours:
                    in_the_way.append(path)
            elif not path.is_file() or any(map(path.samefile, inputs)):
                continue
            elif is_ours:
                changes[path] = None
            elif earlier[name]:
                edited.append(path)
                digests[name] = str(earlier[name])  # so that each later run says so too
            else:  # we cannot tell whether it was edited
                changes[path] = None
                in_the_way.append(path)
        changes[list_path(folder, job)] = json.dumps(digests, indent=0).encode() + b"\n"

    aside = next(root / ASIDE / str(n) for n in count(1) if not (root / ASIDE / str(n)).exists())
    backups = {path: aside / path.relative_to(root) for path in in_the_way}
    change_files(root, changes, backups, inputs)
    if backups:
        names = listing(path.relative_to(root).as_posix() for path in backups)
        notify(f"Moved aside to {aside}, so that no work of yours is lost: {names}.")
    if edited:
        notify(f"Edited by you and so left in place, but with earlier results: {listing(edited)}.")


def list_path(folder: Path, job: str) -> Path:
    """Where a folder keeps the list of the files that this job last wrote."""
    return folder / LISTS / f"{job}.json"


def unchanged_outputs(folder: Path) -> dict[Path, str]:
    """The files in a folder that are as we last wrote them, each with the job that did."""
    return {
        folder / name: listed.stem
        for listed in (folder / LISTS).glob("*.json")
        for name, digest in _last_written(Output(folder, listed.stem, {})).items()
        if digest and _digest(folder / name) == digest
    }


def analyses_in(folder: Path) -> set[Path]:
    """What reports and notebooks wrote there. Indicators and the course's data may be input."""
    jobs = unchanged_outputs(folder)
    return {path for path, job in jobs.items() if job != "course" and not job.startswith(SINGLE)}


def _digest(path: Path) -> str | None:
    is_plain = path.is_file() and not path.is_symlink()
    return sha256(path.read_bytes()).hexdigest() if is_plain else None


def _last_written(output: Output) -> dict[str, str | None]:
    """The SHA-256 of each file that the job last wrote here, or None where that is not known."""
    try:
        written = json.loads(list_path(output.folder, output.job).read_bytes()).items()
    except (OSError, ValueError, AttributeError):
        written = _written_by_a_release(output).items()
    # A list may come from someone else, so it is believed only about its own folder.
    return {
        name: digest
        for name, digest in written
        if not (Path(name).anchor or ".." in Path(name).parts)
    }


def _written_by_a_release(output: Output) -> dict[str, str | None]:
    """Releases kept no lists, but a report's record has one, and a notebook's files are telling."""
    folder, job, files = output
    if job == "report":
        try:
            record = folder / REPORT_RECORD
            return json.loads(record.read_bytes())["outputs"] | {REPORT_RECORD: _digest(record)}
        except (OSError, ValueError, KeyError, TypeError):
            return {}
    # Without several of the names that the notebook writes, it has never run here.
    if sum((folder / name).exists() for name in files if name.startswith(f"{job}/")) < 2:
        return {}
    paths = [path for path in (folder / job).iterdir() if path.suffix in _PARTNERS]
    stems = {path.stem for path in paths if _is_exhibit(path)}
    return {f"{job}/{path.name}": None for path in paths if path.stem in stems}


def _is_exhibit(path: Path) -> bool:
    """Known by its partner, or by its own mark if the user has kept only what LaTeX needs."""
    has_mark = path.is_file() and re.search(_MARK, path.read_bytes())
    return bool(has_mark) or path.with_suffix(_PARTNERS[path.suffix]).exists()
