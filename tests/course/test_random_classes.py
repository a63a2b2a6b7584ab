"""Seeded classes in each layout: every student is found once, with their own mark."""

import random
import re
import zipfile
from itertools import count
from typing import NamedTuple

import pytest
from classes import graded, notebook, zipped

NAMES = [
    *("Ann Lee", "Ann Lee", "Bob Lee", "Ann Kim", "Mary-Ann O'Neil", "Jo Müller", "李 明"),
    *("Late Anon", "Attempt Two", "Group 7", "Cy de la Cruz Jr.", "Nan Null", "Text Link"),
]
USERS = ["ann_lee", "bob_lee", "ann_kim", "lee", "a.lee@uni.example", "j-m_2", "007", "attempt_1"]
STEMS = [
    *("a", "7-project (1)", "hw1_attempt_2", "hw_1_2026_final", "LATE_copy", "a - b - 2026"),
    *("x_question_1_2_y", "kim_12_34567_a", "anon_abcde_123_a", "text", "作业"),
]
SHEETS = ["mine.csv", "my_data-1.csv", "data_1_2026_b.csv", "a - b.csv"]


class Person(NamedTuple):
    name: str
    user: str
    id: int
    is_late: bool


def _canvas_name(person):
    return re.sub(r"\W", "", person.name.lower())


def _quiz_name(person):
    return re.sub(r"[^-a-z_]", "", person.name.lower().replace(" ", "_"))


def _moodle(name, person, separator):
    return f"{name}_{person.id}_assignsubmission_file{separator}"


def _brightspace(person, date, separator):
    return f"{person.id}-555 - {person.name} - {date}{separator}"


def _blackboard(person, word, day):
    return f"HW_1 (part_a)_{person.user}_{word}_2026-10-0{day}-09-00-00_"


# How each layout starts a file's name, given the person, the attempt's day and the upload's number.
# Then what the student's row is called, but for an id that may follow.
LAYOUTS = {
    "Moodle": (lambda p, day, n: _moodle(p.name, p, "/"), lambda p: p.name),
    "Moodle flat": (lambda p, day, n: _moodle(p.name, p, "_"), lambda p: p.name),
    "Moodle blind": (lambda p, day, n: _moodle("Participant", p, "_/"), lambda p: "Participant"),
    "Blackboard": (lambda p, day, n: _blackboard(p, "attempt", day), lambda p: p.user),
    "Blackboard German": (lambda p, day, n: _blackboard(p, "Versuch", day), lambda p: p.user),
    "Brightspace": (
        lambda p, day, n: _brightspace(p, f"Oct {day}, 2026 900 AM", "/"),
        lambda p: p.name,
    ),
    "Brightspace flat": (
        lambda p, day, n: _brightspace(p, f"2026-10-0{day} 0900", " - "),
        lambda p: p.name,
    ),
    "Canvas": (
        lambda p, day, n: f"{_canvas_name(p)}{'_LATE' if p.is_late else ''}_{p.id}_{n}_",
        _canvas_name,
    ),
    "Canvas anonymous": (
        lambda p, day, n: f"{'LATE_' if p.is_late else ''}anon_{p.id:X>5}_{n}_",
        lambda p: "anon",
    ),
    "Canvas quiz": (lambda p, day, n: f"{_quiz_name(p)}{p.id}_question_77_{n}_", _quiz_name),
    "folders": (lambda p, day, n: f"week 1/{p.user}/", lambda p: p.user),
}


def attempt(rng, person, is_right):
    """Its files. The argument says whose spreadsheet the notebook has read."""
    stem, sheet = rng.choice(STEMS), rng.choice(SHEETS)
    words = f"open({sheet!r}).read().split()"
    work = {f"{stem}.ipynb": notebook((1, f"{words}[0]"), (2, f"{words}[1]"))}
    return work, {sheet: f"{int(is_right)} {person.id}".encode()}


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_student_once_with_their_own_mark(layout, seed, tmp_path):
    rng, uploads = random.Random(f"{layout} {seed}"), count(9_995)
    start, name_of = LAYOUTS[layout]
    size = rng.randint(2, len(USERS))
    ids = rng.sample([1, 7, 57, 101, 1101, 2026, 2045, 11101, 99999], size)
    people = zip(rng.sample(NAMES, size), rng.sample(USERS, size), ids, strict=True)
    files, expected = {}, {}
    for person in (Person(*facts, rng.random() < 0.3) for facts in people):
        days = rng.randint(1, 4) if layout.startswith("B") else 1
        mark = rng.randint(0, 1)
        for day in range(1, days + 1):
            work, sheet = attempt(rng, person, is_right=mark and day == days)
            if rng.random() < 0.2:
                own = {"my work.zip": zipped(work | sheet)}
            elif rng.random() < 0.2 and layout != "folders":
                own = {"my work.zip": zipped(work)} | sheet
            else:
                own = work | sheet
            files |= {start(person, day, next(uploads)) + n: data for n, data in own.items()}
            if layout.startswith("Blackboard"):
                receipt = f"Name: {person.name} ({person.user})\nAssignment: HW_1 (part_a)"
                files[start(person, day, 0).removesuffix("_") + ".txt"] = receipt.encode()
        expected[f"“{person.id}”"] = name_of(person), str(mark)

    path = tmp_path / rng.choice(["submissions.zip", "mcdm_2026_1001_all.zip"])
    path.write_bytes(zipped(files))
    if rng.random() < 0.5:
        zipfile.ZipFile(path).extractall(path := path.with_suffix(""))
    (tmp_path / "key.toml").write_text('["8.1"]\nanswer = 1\n["8.2"]\nhint = "Whose?"')
    marks, said = graded(path, "--answers", tmp_path / "key.toml")

    assert marks.index.is_unique
    assert sorted(marks["8.2"]) == sorted(expected)
    for student, row in marks.iterrows():
        name, mark = expected[row["8.2"]]
        assert row["marks"] == mark
        assert re.fullmatch(rf"{re.escape(name)}( ?X*{row['8.2'][1:-1]}(-555)?)?", student)
    assert ("No learning platform" if layout == "folders" else layout.split()[0]) in said
