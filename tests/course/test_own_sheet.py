"""Lesson 7 on a student's own spreadsheet."""

import warnings
from itertools import pairwise
from pathlib import Path
from unittest import mock

import matplotlib.pyplot as plt
import nbformat
import pandas as pd
import pytest
from lesson_runs import Lesson
from nbclient import NotebookClient

import hra_lab as hl
from hra_lab.course.copies import lessons
from hra_lab.notebooks.kernel import running_kernel

CASES = Path(__file__).parents[1] / "cases" / "decisions"
TABLE = "bike,price,range\nCity,900,60\nTrek,1400,90\nFold,1100,40\n"
WEIGHT, DIRECTION = "weight,2,1\n", "direction,min,max\n"
WHOLE = TABLE + WEIGHT + DIRECTION


def lesson_on(path):
    lesson = Lesson("7-project")
    for cell in lesson.cells:
        cell.source = cell.source.replace("my_file = None", f"my_file = {str(path)!r}")
    return lesson


def test_the_project_runs_on_a_students_own_file(tmp_path, monkeypatch):
    """Only the required rows, and a criterion on which all alternatives are equal."""
    rows = [
        ["bicycle", "price", "mass", "gears"],
        ["City", 400, 16, 7],
        ["Racer", 900, 9, 7],
        ["Folding", 700, 12, 7],
        ["weight", 60, 30, 10],
        ["direction", "min", "min", "max"],
    ]
    pd.DataFrame(rows).to_excel(tmp_path / "mine.xlsx", header=False, index=False)
    monkeypatch.chdir(tmp_path)
    variables = lesson_on("mine.xlsx").run()
    assert variables.ranking.winners == ["City"]
    assert variables.dominated == "Agency"  # the exercises still use the example


def test_the_swing_weights_and_the_slider():
    variables = lesson_on(CASES / "swing-weights.csv").run()
    assert variables.ranking.winners == ["NLP"]
    positions, start = variables.explore.call_args.kwargs["weight_of_first_criterion"]
    assert start == pytest.approx(100 / 250)
    assert 0.4 in positions


def test_the_slider_has_a_position_for_any_weight(write):
    assert 0.667 in lesson_on(write("mine.csv", WHOLE)).run().positions


def test_equal_weights_are_named(write, capsys):
    lesson_on(write("mine.csv", TABLE + DIRECTION)).run()
    assert "equal weights" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("sheet", "advice"),
    [
        ("bike,price\nCity,900\nTrek,1400\ndirection,min", "at least two criteria"),
        (TABLE + "Points,100,60\n" + DIRECTION, "'Points'.*call it weight"),
        (TABLE + WEIGHT, "Add a row called direction"),
        (WHOLE + "q,100,1\np,50,2", "'price'.*Raise p"),
        (WHOLE + "lower bound,1000,0\nupper bound,2000,100", "'price' of City.*Widen"),
        (TABLE + "weight,2,-1\n" + DIRECTION, "weight of criterion 'range'"),
        (WHOLE.replace("90\n", "\n"), "line 3, column 3 is empty. Change the sheet"),
    ],
)
def test_a_fault_shows_in_the_cell_that_loads_the_sheet(write, sheet, advice):
    lesson = lesson_on(write("mine.csv", sheet))
    (load,) = [i for i, cell in enumerate(lesson.cells) if "my_file = " in cell.source]
    lesson.cells = lesson.cells[: load + 1]
    with pytest.raises(hl.InputError, match=advice):
        lesson.run()


def test_a_fault_is_one_line_and_no_step_goes_on_with_the_earlier_table():
    notebook = lessons(solutions=True)["7-project.ipynb"]
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    (load,) = [i for i, cell in enumerate(cells) if "my_file = " in cell.source]
    (exercises,) = [i for i, cell in enumerate(cells) if cell.source.startswith("costs = ")]
    again = [nbformat.v4.new_code_cell(cell.source) for cell in cells[load:]]
    again[0].source = again[0].source.replace("= None  # such", "= 'no-direction.csv'  # such")
    notebook.cells = cells[:exercises] + again
    with running_kernel(folder=CASES) as kernel:
        NotebookClient(notebook, km=kernel, allow_errors=True).execute()

    (line,) = again[0].outputs[-1].traceback
    assert "Add a row called direction" in line
    assert again[1].outputs == []  # the table
    for cell in again[2 : exercises - load]:
        assert [out.traceback for out in cell.outputs] == [
            ["InputError: No decision matrix has been loaded."]
        ]
    checks = [cell for cell in again if cell.source.startswith("check(")]
    assert all(cell.outputs[0].data["text/plain"].startswith("Correct") for cell in checks[:4])


def test_long_and_foreign_names_are_drawn_apart_and_without_warnings(write):
    names = [f"Quality of the keyboard and the trackpad, test {n} ($ per $)" for n in "ABCDEF"]
    rows = [["laptop", *names], ["联想", *[1] * 6], ["_กข $5^$", *[2] * 6]]
    rows += [["Fold", *range(3, 9)], ["direction", *["max"] * 6]]
    lesson = lesson_on(write("mine.csv", pd.DataFrame(rows).to_csv(header=False, index=False)))
    plt.close("all")
    with (
        mock.patch.object(plt, "close"),
        plt.rc_context(),
        warnings.catch_warnings(record=True) as caught,
    ):
        hl.plots.use_style()
        lesson.run()
        profile, bars = map(plt.figure, plt.get_fignums())
        profile.draw_without_rendering()
        bars.draw_without_rendering()
        (ax,) = profile.axes
        boxes = [text.get_window_extent() for text in ax.get_xticklabels()]
    plt.close("all")
    assert [str(warning.message) for warning in caught] == []
    assert len(boxes) == 6
    assert all(left.x1 < right.x0 for left, right in pairwise(boxes))
    assert len(ax.get_legend().get_texts()) == 3
