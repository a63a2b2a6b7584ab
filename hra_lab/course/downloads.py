"""The students in a platform's download, each attempt with its own files."""

import os
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from hra_lab._base.messages import counted, notify
from hra_lab.course.files import File, Student
from hra_lab.course.platforms import own_names, recognise
from hra_lab.readers.records import grouped

_NO_NAMES = ("", "Participant", "anon")  # under anonymous marking
_TABLES = (".csv", ".tsv", ".xlsx")


def on_platforms(files: list[File], given: list[Path], scratch: Path) -> list[Student]:
    """The students of all downloads among the files. `given` are the paths that were named."""
    students = list(_search(files, given, scratch, depth=0))
    bearers = Counter(name for name, _ in {(student.name, student.id) for student in students})
    for i, (name, own, id) in enumerate(students):
        if name in _NO_NAMES or bearers[name] > 1:
            students[i] = Student(f"{name} {id}".strip(), own, id)
    return students


def _search(files: list[File], given: list[Path], scratch: Path, depth: int) -> Iterator[Student]:
    """In one folder or zip, which is the first `depth` parts of these files' paths, and below."""
    folder = Path(*files[0].parts[:depth])
    entries = grouped(files, lambda file: file.parts[depth])
    notebooks = [file for file in files if file.is_notebook]
    is_class = folder in map(Path.absolute, given) or any(f.name in given for f in notebooks)
    platform, matches = recognise(entries, [file.parts[depth] for file in notebooks], is_class)
    if not platform:
        for inside in entries.values():
            if len(inside[0].parts) > depth + 1:
                yield from _search(inside, given, scratch, depth + 1)
        return

    students = grouped(matches.values(), lambda match: match["id"] or match["name"])
    notify(f"{folder.name} is a download from {platform}: {counted(len(students), 'student')}.")
    # A table that the platform did not name is the lecturer's, and any notebook may open it.
    common = {name: name for name in entries.keys() - matches.keys() if name.endswith(_TABLES)}
    for id, own in students.items():
        handed_in = []
        for attempt in grouped(own, lambda match: match.groupdict().get("attempt")).values():
            its_files = [file for match in attempt for file in entries[match.string]]
            handed_in += _set_out(its_files, common | own_names(attempt), depth, scratch)
        if platform == "Blackboard":
            yield Student(_user_name(id, handed_in, list(students)), handed_in, id)
        else:
            yield Student(own[0]["name"], handed_in, id)


def _set_out(files: list[File], names: dict[str, str], depth: int, scratch: Path) -> list[File]:
    """One attempt's files, each notebook beside those that it may open, under their old `names`."""
    renamed = [file for file in files if len(file.parts) == depth + 1]
    if not renamed:  # in a folder or a zip, they have kept their names
        return files
    download = renamed[0].path.parent
    result = []
    for file in files:
        if file.is_notebook:
            if file in renamed:  # it lies among the files of the whole class
                copy = shutil.copy(file.path, tempfile.mkdtemp(dir=scratch))
                file = file._replace(path=Path(copy))
            for old, new in names.items():
                if (download / new).is_file() and not (file.path.parent / old).exists():
                    shutil.copyfile(download / new, file.path.parent / old)
        result.append(file)
    return result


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
