"""How learning platforms name what they put in a download of the whole class."""

import re
from collections import Counter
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
_USUAL_NOTEBOOKS = 3  # So many of one student raise no doubt, however small the class.

Matches = dict[str, re.Match[str]]  # by the name of a file or folder


def recognise(names: Collection[str], notebooks: list[str], is_class: bool) -> tuple[str, Matches]:
    """The platform that fits most of one folder's `names`, and how it fits each of those.

    `notebooks` has for each notebook its name, or that of its folder or zip. `is_class` is false
    where the folder may be one student's own. If no platform fits, both results are empty.
    """
    # Blackboard's name for the whole zip looks like that of a student's file.
    names = [name for name in names if not name.startswith("gradebook_")]
    fits = {}
    for platform, pattern in PLATFORMS.items():
        fits[platform] = {name: found for name in names if (found := re.match(pattern, name))}
    platform = max(fits, key=lambda platform: len(fits[platform]))
    matches = fits[platform]
    named = [matches[name] for name in notebooks if name in matches]
    misfits = set(notebooks) - matches.keys()
    if len(misfits) > len(named) or not matches:
        return "", {}
    if len(matches) == 1 and len(named) > 1 and platform not in _WITH_FOLDERS:
        return "", {}  # that one name may be the whole class's
    if platform.startswith("Canvas") and not _is_canvas(matches, named, is_class and not misfits):
        return "", {}
    return platform, matches


def _is_canvas(matches: Matches, notebooks: list[re.Match[str]], is_class: bool) -> bool:
    """People name their own files much as Canvas does, as in mcdm_2026_20231234_ann.ipynb."""
    students = {match.group("name", "id") for match in matches.values()}
    names = {name for name, _ in students}
    ids = {id for _, id in students}
    if len(ids) < len(students):
        return False  # in Canvas, an id has one name
    uploads = [match["upload"] for match in matches.values() if match["upload"]]
    uploads_differ = len(set(uploads)) == len(uploads)
    most_notebooks = max(Counter(match["id"] for match in notebooks).values(), default=0)

    if most_notebooks < 2:  # nothing would be merged
        authors = {m["id"] if m["name"] == "anon" else m["name"] for m in notebooks}
        has_own_files = uploads_differ and len(students) == 1 and len(matches) > 1
        return is_class or len(authors) > 1 or has_own_files
    # The name and the id may be those of a course or a lesson, and the upload a student's number.
    if all(len(id) == 1 for id in ids) or most_notebooks > max(_USUAL_NOTEBOOKS, len(students)):
        return False
    has_a_sheet = any(name.endswith((".csv", ".xlsx")) for name in matches)
    return uploads_differ and (len(names) > 1 or names == {"anon"} or has_a_sheet)


def own_names(attempt: list[re.Match[str]]) -> dict[str, str]:
    """For each name by which a notebook may open one attempt's files, the platform's name."""
    found = {}
    uploads = [match for match in attempt if match.groupdict().get("upload")]
    # Canvas makes mine-1.csv of a mine.csv that it has seen before. Of those, the latest counts.
    for match in sorted(uploads, key=lambda match: int(match["upload"])):
        found[re.sub(r"-\d+(?=\.\w+$)", "", _rest(match))] = match.string
    for match in attempt:
        found[_rest(match)] = found[match.string] = match.string
    return found


def _rest(match: re.Match[str]) -> str:
    return match.string[match.end() :]
