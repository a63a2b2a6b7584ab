"""The students in a platform's download, each attempt with its own files."""

import os
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from hra_lab._base.messages import counted, listing, notify
from hra_lab.course.files import File, Student
from hra_lab.course.platforms import Matches, own_names, recognise
from hra_lab.readers.records import grouped

_NO_NAMES = ("", "Participant", "anon")  # under anonymous marking


def on_platforms(files: list[File], given: list[Path], scratch: Path) -> list[Student]:
    """The students of all downloads among the files. `given` are the paths that were named."""
    students = list(_search(files, given, scratch, depth=0))
    ids_per_name = Counter(name for name, _ in {(student.name, student.id) for student in students})
    for i, (name, own, id) in enumerate(students):
        if name in _NO_NAMES or ids_per_name[name] > 1:
            students[i] = Student(f"{name} {id}".strip(), own, id)
    return students


def _search(files: list[File], given: list[Path], scratch: Path, depth: int) -> Iterator[Student]:
    """Look for a download in one folder or zip, and then in the other folders inside it.

    The first `depth` parts of each file's path are that folder.
    """
    folder = Path(*files[0].parts[:depth])
    entries = grouped(files, lambda file: file.parts[depth])
    notebooks = [file for file in files if file.is_notebook]
    is_class = folder in map(Path.absolute, given) or any(f.name in given for f in notebooks)
    platform, matches = recognise(entries, [file.parts[depth] for file in notebooks], is_class)
    loose = [file.name.name for file in notebooks if len(file.parts) == depth + 1]
    if platform and (misfits := [name for name in loose if name not in matches]):
        notify(
            f"{folder.name} is not taken for a download from {platform}, because of "
            f"{listing(misfits)}. If it is one, move these into a folder of their own."
        )
        matches = {}
    elif platform:
        students = list(_students(platform, matches, entries, depth, scratch))
        notify(f"{folder.name} is a download from {platform}: {counted(len(students), 'student')}.")
        yield from students
    for name, inside in entries.items():
        if name not in matches and len(inside[0].parts) > depth + 1:
            yield from _search(inside, given, scratch, depth + 1)


def _students(
    platform: str, matches: Matches, entries: dict[str, list[File]], depth: int, scratch: Path
) -> Iterator[Student]:
    """Those of one download. `entries` has the files under each of the names in it."""
    # What the platform did not name is the lecturer's. A file of answers is not passed on.
    lecturers: dict[Path, Path] = {}
    for name, inside in entries.items():
        if name not in matches and not any(file.is_notebook for file in inside):
            for file in inside:
                if file.path.suffix != ".toml":
                    lecturers[Path(*file.parts[depth:])] = file.path

    by_id = grouped(matches.values(), lambda match: match["id"] or match["name"])
    for id, own in by_id.items():
        handed_in = []
        for attempt in grouped(own, lambda match: match.groupdict().get("attempt")).values():
            beside = lecturers | _top_files(attempt, entries, depth)
            for match in attempt:
                for file in entries[match.string]:
                    handed_in.append(_ready_to_run(file, beside, depth, scratch))
        if platform == "Blackboard":
            yield Student(_user_name(id, handed_in, list(by_id)), handed_in, id)
        else:
            yield Student(own[0]["name"], handed_in, id)


def _top_files(
    attempt: list[re.Match[str]], entries: dict[str, list[File]], depth: int
) -> dict[Path, Path]:
    """Where the files are that a student uploaded outside any zip, by the student's names."""
    found = {}
    for own_name, platform_name in own_names(attempt).items():
        for file in entries[platform_name]:
            if len(file.parts) == depth + 1:
                found[Path(own_name)] = file.path
            elif len(file.parts) == depth + 2 and not own_name:  # in a folder from the platform
                found[Path(file.name.name)] = file.path
    return found


def _ready_to_run(file: File, beside: dict[Path, Path], depth: int, scratch: Path) -> File:
    """Put beside a notebook the files that it lacks. Nothing is written outside `scratch`."""
    if not file.is_notebook:
        return file
    if len(file.parts) == depth + 1:  # it lies among the files of the whole class
        file = file._replace(path=Path(shutil.copy(file.path, tempfile.mkdtemp(dir=scratch))))
    for name, source in beside.items():
        copy = file.path.parent / name
        if scratch in copy.parents and source.is_file() and not copy.exists():
            with suppress(OSError):  # the student has a file with the name of its folder
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, copy)
    return file


def _user_name(id: str, files: list[File], all_ids: list[str]) -> str:
    """Blackboard's id is the assignment and the user name. Its receipt says where they meet."""
    for file in files:
        if file.path.suffix == ".txt" and not file.fault:
            first_line = file.path.read_text("utf-8", "replace").partition("\n")[0]
            for user in re.findall(r"\(([^()]+)\)", first_line):
                if id.endswith(f"_{user}"):
                    return user
    assignment, _, _ = os.path.commonprefix(all_ids).rpartition("_")
    return id.removeprefix(f"{assignment}_")
