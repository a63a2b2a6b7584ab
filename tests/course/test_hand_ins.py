"""What learning platforms give a lecturer. All students here are invented."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from classes import graded, notebook, zipped
from helpers import invoke

CASES = Path(__file__).parents[1] / "cases"
READS = notebook((1, "int(open('mine.csv').read())"))
FULL, HALF = notebook((1, 1), (2, 2)), notebook((1, 1), (2, 0))
# By student: their files, their marks, and how their status starts.
DOZEN = {
    "Ant": ({"lesson.ipynb": FULL, ".ipynb_checkpoints/old.ipynb": HALF}, "2", "ran"),
    "Bee": ({"work.zip": zipped({"work/a.ipynb": HALF, "__MACOSX/._a.ipynb": b"x"})}, "1", "ran"),
    "Cod": ({"lesson.ipynb.pdf": b"%PDF-1.4"}, "", "no notebook: lesson.ipynb.pdf"),
    "Doe": ({"lesson.ipynb.json": FULL}, "2", "ran"),
    "Eel": ({"a.ipynb": HALF, "b.ipynb": FULL}, "2", "ran; 2 versions: a.ipynb has 1, b.ipynb has"),
    "Fox": ({"lesson.ipynb": FULL[:50]}, "0", "not a readable notebook"),
    "Gnu": ({"work.zip": b"PK broken"}, "", "no notebook: work.zip cannot be read"),
    "Hen": ({"": b""}, "", "no notebook: Hen_107_assignsubmission_file_ is empty"),
    "İbis Öztürk": ({"LESSON.IPYNB": b"\xef\xbb\xbf" + FULL, "flats.csv": b"a,b"}, "2", "ran"),
    "Jay": ({"Untitled.ipynb": notebook(), "work.ipynb": HALF}, "1", "ran"),
    "Koi": ({"lesson.py": b"print(1)"}, "", "no notebook: lesson.py"),
    "Lark": ({"a.ipynb": notebook((1, "..."), lost=["submit('8.2', 2)"])}, "0", "ran"),
}


@pytest.fixture
def marks_of(tmp_path):
    (tmp_path / "key.toml").write_text('["8.1"]\nanswer = 1\n["8.2"]\nanswer = 2\n')

    def marks_of(files, unzip=False):
        path = tmp_path / "all_2026_1225_hand-ins.zip"
        path.write_bytes(zipped(files))
        if unzip:
            zipfile.ZipFile(path).extractall(path := path.with_suffix(""))
        return graded(path, "--answers", tmp_path / "key.toml")[0]

    return marks_of


@pytest.mark.parametrize(
    ("name", "platform", "expected"),
    [
        ("blackboard-underscore", "Blackboard", {"ann_lee": "1", "bob_lee": "0"}),
        ("blackboard-second-attempt", "Blackboard", {"alee": "1"}),
        ("blackboard-french", "Blackboard", {"alee": "1", "bkim": ""}),
        ("gradebook_*", "Blackboard", {"alee": "1", "bkim": "0", "cdoe": "0"}),
        ("canvas-attempt-in-name", "Canvas", {"leeann": "1", "kimbob": "0"}),
        ("canvas-anonymous", "Canvas", {"anon Xy3Zq": "1", "anon b7KkP": "0"}),
        ("canvas-ids", "Canvas", {"leeann": "1", "kimbob": "0", "müllerjo": "1", "doecy": ""}),
        ("canvas-resubmitted", "Canvas", {"leeann": "1"}),
        ("canvas-quiz", "Canvas", {"kim_bob": "0", "lee_ann": "1"}),
        ("brightspace-flat", "Brightspace", {"Mary-Ann Lee": "1"}),
        ("brightspace-one-student", "Brightspace", {"Ann Lee": "1"}),
        (
            "moodle",
            "Moodle",
            {"Ann Lee": "1", "Participant 102": "0", "Participant 103": "1", "Default group": "1"},
        ),
    ],
)
def test_the_cases(name, platform, expected):
    folder = CASES / "hand-ins"
    marks, said = graded(folder / f"{name}.zip", "--answers", folder / "key.toml")
    assert sorted(marks["marks"].items()) == sorted(expected.items())
    assert said.count(f"from {platform}") == len(list(folder.glob(f"{name}.zip")))


def test_each_zip_in_a_folder_has_its_own_platform():
    folder = CASES / "hand-ins"
    marks, _ = graded(folder, folder / "moodle.zip", "--answers", folder / "key.toml")
    assert len(marks) == 25 + 1  # the students of the cases above, and one in formula-name
    assert not marks["status"].str.contains("Error").any()


def test_a_folder_called_late_is_no_student():
    folder = CASES / "released" / "late-folder"
    marks, said = graded(folder / "handed-in", "--answers", folder / "answers.toml")
    assert marks["marks"].to_dict() == {"ann": "1", "bob": "2", "late/cy": "1", "late/dee": "2"}
    assert "No learning platform" in said


def test_a_name_is_never_a_formula(tmp_path):
    arguments = CASES / "hand-ins" / "formula-name", "--answers", CASES / "hand-ins" / "key.toml"
    assert list(graded(*arguments)[0].index) == ["'=1+1"]
    for name in ("marks.csv", "marks.xlsx"):
        assert invoke("grade", *arguments, "--out", tmp_path / name).exit_code == 0
    assert ",'=1+1," in (tmp_path / "marks.csv").read_text()
    row = openpyxl.load_workbook(tmp_path / "marks.xlsx").active[2]
    assert [cell.data_type for cell in row if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize("unzip", [False, True])
def test_a_dozen_hand_ins_give_a_dozen_rows(marks_of, unzip):
    files = {}
    for number, (name, (own, _, _)) in enumerate(DOZEN.items(), 100):
        files |= {f"{name}_{number}_assignsubmission_file_/{n}": data for n, data in own.items()}
    marks = marks_of(files, unzip)
    assert sorted(marks.index) == sorted(DOZEN)
    for name, (_, earned, status) in DOZEN.items():
        assert marks.loc[name, "marks"] == earned
        assert marks.loc[name, "status"].startswith(status)
    assert list(marks.loc["Lark", ["8.1", "8.2"]]) == ["0", "0"]
    assert marks.loc["Lark", "status"] == "ran; 8.1: not answered; 8.2: not handed in"
    assert marks.loc["Jay", "other files"] == "Untitled.ipynb"


@pytest.mark.parametrize(
    "place",
    [
        "{name}_{id}_assignsubmission_file_{file}",
        "{name}_LATE_{id}_99999_{file}",
        "Week 1_{name}_attempt_2026-10-01-09-00-00_{file}",
        "{id}-555 - {name} - Oct 1, 2026 900 AM/{file}",
        "class/week 1/{name}/{file}",
        "class\\{name}\\{file}",
        "{name}.{file}",
    ],
)
def test_the_names_in_each_layout(marks_of, place):
    files = {
        place.format(name="ant", id=1001, file="ipynb.json"): FULL,
        place.format(name="bee", id=1002, file="pdf"): b"%PDF",
        "index.html": b"<html>",
    }
    assert marks_of(files)["marks"].to_dict() == {"ant": "2", "bee": ""}


def test_two_students_of_one_name_and_a_class_of_one(marks_of):
    first = {"Ant_1_assignsubmission_file/a.ipynb": FULL}
    assert marks_of(first)["marks"].to_dict() == {"Ant": "2"}
    both = marks_of(first | {"Ant_2_assignsubmission_file/a.ipynb": HALF})
    assert both["marks"].to_dict() == {"Ant 1": "2", "Ant 2": "1"}


@pytest.mark.parametrize("unzip", [False, True])
def test_folders_of_groups_are_not_students(marks_of, unzip):
    files = {"A/ant.ipynb": FULL, "A/bee.ipynb": HALF, "A/cod.pdf": b"", "B/doe.pdf": b""}
    marks = marks_of(files, unzip)["marks"]
    assert marks.to_dict() == {"A/ant": "2", "A/bee": "1", "A/cod": "", "B/doe": ""}


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        ("ant/a ant/b bee/a cod/a", "ant/a ant/b bee cod"),
        ("ant late/bee", "ant late/bee"),
        ("early/ant early/bee late/cod", "early/ant early/bee late/cod"),
        ("ant/a bee/a late/cod/a", "ant bee late/cod"),
        (
            "ant/lesson_1_2026_a ant/lesson_2_2026_a bee/a",
            "ant/lesson_1_2026_a ant/lesson_2_2026_a bee",
        ),
        ("ant bee/a cod/a", "ant bee cod"),
        ("ant/hw_1_2026_final bee/hw_1_2026_final", "ant bee"),
    ],
)
def test_without_a_platform_each_notebook_has_a_row(marks_of, paths, names):
    marks = marks_of({f"{path}.ipynb": FULL for path in paths.split()})
    assert sorted(marks.index) == names.split()


def test_a_folder_with_two_lessons_is_one_students(marks_of):
    other = notebook((1, 1)).replace(b"8.1", b"1.1")
    files = {"ant/a.ipynb": FULL, "ant/b.ipynb": other, "bee/a.ipynb": HALF, "bee/b.ipynb": b"{"}
    assert list(marks_of(files).index) == ["ant", "ant", "bee", "bee"]


@pytest.mark.parametrize(
    "names",
    [
        "mcdm_2026_20231234_ant mcdm_2026_20239999_bee",
        "cs_101_20231234_ant cs_101_20239999_bee",
        "group_1_20231234_ant group_1_20239999_bee group_2_20235555_cod",
        "lesson_7_2026_ant lesson_7_2026_bee",
        "averages_1_20231234_ant averages_1_20235555_bee topsis_2_20231234_ant",
        "cs_4500_1001_a cs_4500_1002_b cs_4500_1003_c cs_4500_1004_d ie_5500_1005_e",
        "lession_2_20237777_cod lesson_1_20231234_ant lesson_1_20235555_bee",
        "hw1_attempt_2 hw1_attempt_3",
        "ant_101_5001_a ant_101_5002_b bee_102_5003_a solution",
    ],
)
def test_names_that_fit_no_platform_wholly_are_not_merged(marks_of, names):
    marks = marks_of({f"{name}.ipynb": FULL for name in names.split()})
    assert sorted(marks.index) == names.split()


@pytest.mark.parametrize("name", ["anon_marks_2026_all", "a_b_c_2026-10-03-10-00-00_copy"])
def test_the_name_of_the_whole_class_is_no_students(marks_of, name):
    marks = marks_of({f"{name}/ant.ipynb": FULL, f"{name}/bee.ipynb": HALF})
    assert marks["marks"].to_dict() == {"ant": "2", "bee": "1"}


@pytest.mark.parametrize(
    ("late", "name"), [("cod.ipynb", "cod"), ("cod_103_5005_a.ipynb", "cod_103_5005_a")]
)
def test_a_late_folder_leaves_the_download_whole(marks_of, late, name):
    files = {"ant_101_5001_a.ipynb": READS, "ant_101_5002_mine.csv": b"1", f"late/{late}": HALF}
    assert marks_of(files)["marks"].to_dict() == {"ant": "1", name: "1"}


def test_the_notebook_that_spoils_a_download_is_named(tmp_path):
    files = dict.fromkeys(["ant_101_5001_a.ipynb", "bee_102_5002_a.ipynb", "cod.ipynb"], FULL)
    (tmp_path / "all.zip").write_bytes(zipped(files))
    marks, said = graded(tmp_path / "all.zip")
    assert len(marks) == 3
    assert "Canvas, because of cod.ipynb" in said


def test_a_students_own_names_are_not_taken_for_canvas(marks_of):
    reads = READS.replace(b"mine.csv", b"hw_1_2026_data.csv")
    files = {"ant/hw_1_2026_a.ipynb": reads, "ant/hw_1_2026_data.csv": b"1", "bee/a.ipynb": FULL}
    assert marks_of(files)["marks"].to_dict() == {"ant": "1", "bee": "2"}


def test_two_versions_and_a_sheet_of_the_only_student_on_canvas(marks_of):
    files = {"ant_57_5001_a.ipynb": READS, "ant_57_5002_b.ipynb": notebook((1, 0))}
    assert marks_of(files | {"ant_57_5003_mine.csv": b"1"})["marks"].to_dict() == {"ant": "1"}


def test_an_attempt_gets_no_file_of_another(marks_of):
    first, second = (f"HW_ant_attempt_2026-10-0{day}-09-00-00_" for day in (1, 2))
    files = {f"{first}mine.csv": b"1", f"{second}a.ipynb": READS}
    assert marks_of(files).loc["ant", "status"].startswith("FileNotFoundError")


def test_a_number_that_the_student_put_in_a_name_stays(marks_of):
    reads = READS.replace(b"mine.csv", b"mine-1.csv")
    files = {"ant_101_5001_a.ipynb": reads, "ant_101_5002_mine-1.csv": b"1"}
    files |= {"bee_102_5003_a.ipynb": READS, "bee_102_9999_mine-1.csv": b"0"}
    files |= {"bee_102_10000_mine-2.csv": b"1"}
    assert marks_of(files)["marks"].to_dict() == {"ant": "1", "bee": "1"}


def test_the_lecturers_table_is_there_for_all_but_replaces_no_students(marks_of):
    files = {"ant_101_5001_a.ipynb": READS, "mine.csv": b"1"}
    files |= {"bee_102_5003_a.ipynb": READS, "bee_102_5004_mine.csv": b"0"}
    assert marks_of(files, unzip=True)["marks"].to_dict() == {"ant": "1", "bee": "0"}


def test_the_lecturers_folder_is_passed_on_but_not_the_answers(marks_of):
    looks = notebook((1, "open('data/a.json').read()"), (2, "open('key.toml').read()"))
    files = {"ant_101_5001_a.ipynb": looks, "data/a.json": b"1", "key.toml": b"2"}
    assert list(marks_of(files).loc["ant", ["8.1", "8.2"]]) == ["1", "0"]


def test_the_status_names_the_error_of_a_function(marks_of, tmp_path):
    (tmp_path / "key.toml").write_text('["8.1"]\ncalls = [[1], [0]]\nanswer = [1, 0]')
    (row,) = marks_of({"ant.ipynb": notebook((1, "lambda x: 1 // x"))}).to_dict("records")
    assert row["8.1"] == "0"
    assert row["status"].startswith("ran; 8.1: raises ZeroDivisionError")


def test_the_arguments_of_both_versions_are_shown(marks_of, tmp_path):
    (tmp_path / "key.toml").write_text('["8.1"]\nhint = "Argue."')
    folder = "Ant_101_assignsubmission_file"
    files = {f"{folder}/{n}.ipynb": notebook((1, f"'try {n}'")) for n in (1, 2)}
    assert list(marks_of(files)["8.1"]) == ["“try 1” “try 2”"]


def test_a_damaged_zip_is_an_error(write):
    done = invoke("grade", write("class.zip", "not a zip"))
    assert (done.exit_code, "class.zip cannot be read" in done.stderr) == (2, True)
