"""How learning platforms name what they put in a download of the whole class."""

import re
from collections.abc import Collection

# How the name of a student's file or folder starts. The rest is the name that the student gave.
# `id` is the platform's own, `attempt` tells a student's attempts apart, and `upload` is the
# number that Canvas gives to each file.
PLATFORMS = {
    # The default group has no id.
    "Moodle": r"(?P<name>.+?)(_(?P<id>\d+))?_assignsubmission_[a-z]+_?",
    # The date is written in the lecturer's own way, so we know it by its year.
    "Brightspace": (
        r"(?P<id>\d+-\d+) - (?P<name>.+?) ?- (?P<attempt>((?! - ).)*?20\d\d.*?)( - |$)"
    ),
    # The id is the assignment and the user name, and both may hold "_". The word after it is
    # "attempt" in the lecturer's language.
    "Blackboard": r"(?P<id>.+?_.+?)_[^_]+_(?P<attempt>\d{4}(-\d\d){5})(_|(?=\.txt$))",
    "Canvas (quiz)": r"(?P<name>[^A-Z]*?)(?P<id>\d+)_question_\d+_(?P<upload>\d+)_",
    "Canvas (anonymous)": (
        r"(LATE_)?(?P<name>anon)_(?P<id>[^_]+)_((?P<upload>\d+)_|(?=(text|link)\.html$))"
    ),
    "Canvas": (
        r"(?P<name>[^A-Z]*?)(_LATE|_late)?_(?P<id>\d+)_"
        r"((?P<upload>\d{3,})_|(?=(text|link)\.html$))"
    ),
}
_WITH_FOLDERS = ("Moodle", "Brightspace")  # The others give no student a folder.

Matches = dict[str, re.Match[str]]  # by the name of a file or folder


def recognise(names: Collection[str], notebooks: list[str], is_class: bool) -> tuple[str, Matches]:
    """The platform that named all the `notebooks` of one folder, and the `names` that it gave.

    `notebooks` has for each notebook its name, or that of its folder or zip. `is_class` is false
    where the folder may be one student's own. If no platform fits, both results are empty.
    """
    # Blackboard's name for the whole zip looks like that of a student's file.
    names = [name for name in names if not name.startswith("gradebook_")]
    for platform, pattern in PLATFORMS.items():
        matches = {name: found for name in names if (found := re.match(pattern, name))}
        if not matches or not matches.keys() >= set(notebooks):
            continue
        if len(matches) == 1 and len(notebooks) > 1 and platform not in _WITH_FOLDERS:
            continue  # that one name may be the whole class's
        if not platform.startswith("Canvas") or _is_canvas(matches, notebooks, is_class):
            return platform, matches
    return "", {}


def _is_canvas(matches: Matches, notebooks: list[str], is_class: bool) -> bool:
    """People name their own files much as Canvas does, as in mcdm_2026_20231234_ann.ipynb."""
    uploads = [matches[name].group("id", "upload") for name in set(notebooks)]
    students = {found.group("name", "id") for found in matches.values()}
    names, ids = map(set, zip(*students, strict=True))
    if len(set(uploads)) < len(uploads) or len(ids) < len(students):
        return False  # in Canvas, a file has a number of its own, and an id has one name
    if len(notebooks) < 2:
        return is_class or (len(students) == 1 and len(matches) > 1)
    # One name in front of all files may be that of the course, so it must merge no notebooks.
    owners = {owner for owner, _ in uploads}
    return len(names) > 1 or names == {"anon"} or len(owners) == len(notebooks)


def own_names(attempt: list[re.Match[str]]) -> dict[str, str]:
    """For each name that one attempt's files may have had, the platform's name for that file."""
    found = {}
    uploads = [match for match in attempt if match.groupdict().get("upload")]
    # Canvas makes mine-1.csv of a mine.csv that it has seen before. The latest upload counts.
    for match in sorted(uploads, key=lambda match: int(match["upload"])):
        found[re.sub(r"-\d+(?=\.\w+$)", "", _rest(match))] = match.string
    return found | {_rest(match): match.string for match in attempt}


def _rest(match: re.Match[str]) -> str:
    return match.string[match.end() :]
