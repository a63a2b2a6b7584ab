import re

import nbformat
import pytest
from click.testing import CliRunner

import hra_lab as hl
from hra_lab.cli import main
from hra_lab.course import check, sliders
from hra_lab.course.checks import exercises
from hra_lab.course.copies import write_course
from hra_lab.locations import NOTEBOOKS
from hra_lab.notebooks.runner import execute, read_notebook, tagged

LESSONS = sorted(path.name for path in (NOTEBOOKS / "course").glob("*.ipynb"))


def verdicts(notebook):
    return {
        found[1]: cell.outputs[0].data["text/plain"]
        for cell in notebook.cells
        if (found := re.match(r'check\("(.+?)"', cell.source))
    }


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_check_accepts_its_solution(lesson):
    """nbval holds these committed outputs to what the cells really give."""
    found = verdicts(read_notebook(NOTEBOOKS / "course" / lesson))
    assert list(found) == [name for name in exercises() if name[0] == lesson[0]]
    assert 3 <= len(found) <= 5
    assert all(text.startswith("Correct.") for text in found.values())


@pytest.mark.parametrize("name", exercises())
def test_every_check_refuses_wrong_answers_with_a_hint(name):
    entry = exercises()[name]
    right = entry["answer"]
    near = right + 0.02 if isinstance(right, int | float) else right[:-1]
    assert check(name, right).correct
    for wrong in (near, "no idea", [], {}, float("nan"), False):
        assert check(name, wrong) == (False, f"Not yet. {entry['hint']}")
    for slip in entry.get("slips", []):
        assert check(name, slip["answer"]) == (False, f"Not yet. {slip['hint']}")


@pytest.mark.parametrize("lesson", LESSONS)
def test_the_students_copy_has_no_solutions_and_runs_to_its_end(lesson, tmp_path):
    write_course(tmp_path)
    source = read_notebook(NOTEBOOKS / "course" / lesson)
    text = nbformat.writes(read_notebook(tmp_path / lesson))
    assert "Correct." not in text
    copied = {cell.source for cell in read_notebook(tmp_path / lesson).cells}
    assert not copied & {cell.source for cell in source.cells if tagged(cell, "solution")}
    found = verdicts(execute(tmp_path / lesson))
    assert list(found.values()) == [f"Exercise {n} is not answered yet." for n in verdicts(source)]


def test_the_lecturers_copy_does_not_replace_answers(tmp_path):
    write_course(tmp_path)
    with pytest.raises(hl.InputError, match="--overwrite"):
        write_course(tmp_path, solutions=True)
    CliRunner().invoke(main, ["course", "--out", str(tmp_path), "--solutions", "--overwrite"])
    assert read_notebook(tmp_path / LESSONS[0]) == read_notebook(NOTEBOOKS / "course" / LESSONS[0])


def test_a_slider_redraws(monkeypatch):
    import matplotlib.pyplot as plt

    drawn, shown, made = [], [], []
    slider = sliders.widgets.SelectionSlider
    monkeypatch.setattr(sliders, "display", lambda bundle, **_: shown.append(bundle))
    monkeypatch.setattr(
        sliders.widgets, "SelectionSlider", lambda **k: made.append(slider(**k)) or made[-1]
    )
    sliders.explore(lambda x: drawn.append(x) or plt.figure(figsize=(1, 1)).gca(), x=([1, 2], 1))
    made[0].value = 2
    assert drawn == [1, 2]
    assert "image/png" in shown[0]


def test_the_site_links_all_its_pages(tmp_path):
    assert CliRunner().invoke(main, ["site", "--out", str(tmp_path)]).exit_code == 0
    pages = set(tmp_path.rglob("*.html"))
    assert len(pages) == 2 + 5 + 6
    for page in pages:
        links = re.findall(r'href="(?!http|#)([^"#]+)', page.read_text("utf-8"))
        assert {(page.parent / link).resolve() for link in links} == pages
