"""A folder knows what we last wrote there, and nothing else in it is lost."""

import json
import os
import shutil
import stat
from hashlib import sha256
from pathlib import Path

import pytest
from helpers import invoke

import hra_lab as hl
from hra_lab.datasets import example
from hra_lab.datasets.locations import ROOT
from hra_lab.export.folders import ASIDE, LISTS, publish, publish_file
from hra_lab.export.writing import files_under
from hra_lab.notebooks.paper import Paper

FIRST = {"a.tex": b"1", "tables/b.tex": b"2", "tables/c.tex": b"3"}
SECOND = {"a.tex": b"4", "tables/b.tex": b"5", "figures/d.png": b"6"}


def visible(folder):
    return {name: text for name, text in files_under(folder).items() if LISTS not in name}


def test_our_own_files_are_replaced_or_removed_without_a_word(tmp_path, write, caplog):
    write("tables/mine.tex", "mine")
    publish(tmp_path, "job", FIRST)
    publish(tmp_path, "job", SECOND)
    assert (visible(tmp_path), caplog.text) == (SECOND | {"tables/mine.tex": b"mine"}, "")


def test_anything_else_in_the_way_is_moved_aside(tmp_path, write, caplog):
    write("a.tex", "my own")
    publish(tmp_path, "job", FIRST)
    write("tables/b.tex", "edited")
    write("a.tex", "my own again")
    publish(tmp_path, "job", SECOND)
    assert visible(tmp_path) == SECOND | {
        f"{ASIDE}/1/a.tex": b"my own",
        f"{ASIDE}/2/a.tex": b"my own again",
        f"{ASIDE}/2/tables/b.tex": b"edited",
    }
    assert str(tmp_path / ASIDE / "2") in caplog.messages[1]
    assert "tables/b.tex" in caplog.messages[1]


def test_an_edited_file_that_is_not_in_the_way_stays_with_a_notice(tmp_path, write, caplog):
    publish(tmp_path, "job", FIRST)
    write("tables/c.tex", "edited")
    publish(tmp_path, "job", SECOND)
    assert visible(tmp_path) == SECOND | {"tables/c.tex": b"edited"}
    assert "c.tex" in caplog.text


def test_an_edited_table_of_earlier_results_is_named_on_every_run(tmp_path, write, caplog):
    publish(tmp_path, "job", FIRST)
    write("tables/c.tex", "edited")
    publish(tmp_path, "job", SECOND)
    publish(tmp_path, "job", SECOND)
    assert ["c.tex" in message for message in caplog.messages] == [True, True]


def test_a_single_file_may_have_the_name_of_a_job(tmp_path):
    publish(tmp_path, "report", FIRST)
    assert invoke("inspect", example("wide.csv"), "--save", tmp_path / "report").exit_code == 0
    assert set(visible(tmp_path)) == {*FIRST, "report"}


def test_jobs_share_a_folder_that_may_be_moved(tmp_path):
    publish(tmp_path / "here", "one", FIRST)
    publish(tmp_path / "here", "two", {"e.csv": b"7"})
    moved = (tmp_path / "here").rename(tmp_path / "there")
    publish(moved, "one", SECOND)
    assert visible(moved) == SECOND | {"e.csv": b"7"}


def test_a_link_is_moved_and_its_file_is_untouched(tmp_path, write):
    library = write("library.bib", "mine")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "a.tex").symlink_to(library)
    publish(tmp_path / "out", "job", FIRST)
    assert library.read_text() == "mine"
    assert (tmp_path / "out" / ASIDE / "1" / "a.tex").readlink() == library


def test_an_earlier_output_that_is_now_an_input_stays(tmp_path):
    publish(tmp_path, "job", FIRST)
    publish(tmp_path, "job", SECOND, [tmp_path / "tables" / "c.tex"])
    assert "tables/c.tex" in visible(tmp_path)


@pytest.mark.parametrize("listed", ["{", "[]", json.dumps({"../x": sha256(b"x").hexdigest()})])
def test_a_damaged_list_loses_nothing(tmp_path, write, listed):
    outside = write("x", "x")
    write("out/a.tex", "mine")
    write(f"out/{LISTS}/job.json", listed)
    publish(tmp_path / "out", "job", FIRST)
    assert visible(tmp_path / "out") == FIRST | {f"{ASIDE}/1/a.tex": b"mine"}
    assert outside.exists()


@pytest.mark.parametrize("moment", ["before", "after"])
@pytest.mark.parametrize("step", range(5))
def test_ctrl_c_at_any_step_leaves_all_as_it_was(tmp_path, write, monkeypatch, step, moment):
    publish(tmp_path, "job", FIRST)
    write("a.tex", "edited")
    before = files_under(tmp_path), sorted(tmp_path.rglob("*"))
    steps = iter(range(100))

    def interrupted(change):
        def wrapper(*arguments, **options):
            is_now = next(steps) == step
            if not (is_now and moment == "before"):
                change(*arguments, **options)
            if is_now:
                raise KeyboardInterrupt

        return wrapper

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", interrupted(Path.replace))
        patch.setattr(Path, "unlink", interrupted(Path.unlink))
        with pytest.raises(KeyboardInterrupt):
            publish(tmp_path, "job", SECOND)
    assert (files_under(tmp_path), sorted(tmp_path.rglob("*"))) == before


def test_files_are_staged_in_a_folder_with_the_usual_permissions(tmp_path, monkeypatch):
    modes = set()

    def replace(source, target):
        modes.add(stat.S_IMODE(source.parent.stat().st_mode))
        os.replace(source, target)  # noqa: PTH105

    monkeypatch.setattr(Path, "replace", replace)
    publish(tmp_path, "job", FIRST)
    assert modes == {stat.S_IMODE((tmp_path / "tables").stat().st_mode)}


def test_a_releases_report_is_known_by_its_record(tmp_path, write):
    for name, content in FIRST.items():
        write(name, content)
    outputs = {name: sha256(content).hexdigest() for name, content in FIRST.items()}
    write("hra-lab-record.json", json.dumps({"outputs": outputs}))
    write("a.tex", "edited")
    publish(tmp_path, "report", SECOND | {"hra-lab-record.json": b"{}"})
    assert visible(tmp_path) == SECOND | {
        "hra-lab-record.json": b"{}",
        f"{ASIDE}/1/a.tex": b"edited",
    }


def finish_with(out, *names):
    paper = Paper("study", str(out))
    for name in names:
        paper.extra(name, hl.read_results(example("wide.csv")).summary(), "A caption.")
    paper.finish()


def test_a_notebook_leaves_no_table_of_its_last_run(tmp_path):
    finish_with(tmp_path, "ranking", "reversals")
    finish_with(tmp_path, "ranking")
    assert set(visible(tmp_path)) == {"study/ranking.csv", "study/ranking.tex"}


def test_a_releases_tables_are_moved_aside_since_they_may_be_edited(tmp_path, write):
    finish_with(tmp_path, "ranking", "reversals")
    shutil.rmtree(tmp_path / LISTS)
    write("study/notes.tex", "mine")
    finish_with(tmp_path, "ranking")
    assert {Path(name).stem for name in visible(tmp_path / "study")} == {"ranking", "notes"}
    assert set(visible(tmp_path / ASIDE)) == {"1/study/reversals.csv", "1/study/reversals.tex"}


def test_a_releases_table_is_known_without_its_csv(tmp_path):
    finish_with(tmp_path, "ranking", "reversals")
    shutil.rmtree(tmp_path / LISTS)
    (tmp_path / "study" / "reversals.csv").unlink()
    finish_with(tmp_path, "ranking")
    assert set(visible(tmp_path / ASIDE)) == {"1/study/reversals.tex"}


def test_ones_own_pairs_of_files_stay_where_no_notebook_has_run(tmp_path, write):
    own = {f"study/diagram.{suffix}" for suffix in ("pdf", "png", "csv", "tex")}
    for name in own:
        write(name, "mine")
    finish_with(tmp_path, "ranking")
    assert set(visible(tmp_path)) == own | {"study/ranking.csv", "study/ranking.tex"}


def test_a_notebook_does_not_replace_its_input(tmp_path, write):
    path = write("study/ranking.csv", "problem,A,B\nF1,1,2")
    results = hl.read_results(path)
    paper = Paper("study", str(tmp_path), results=lambda: results)
    paper.extra("ranking", results.summary(), "A caption.")
    with pytest.raises(hl.InputError, match="is an input"):
        paper.finish()
    assert path.read_text() == "problem,A,B\nF1,1,2"


def test_our_outputs_inside_an_input_folder_are_not_read(tmp_path, write):
    write("t.csv", "problem,A,B\nF1,1,2")
    publish(tmp_path / "rerun", "hra", {"hra/table.csv": b"problem,C,D\nF1,3,4"})
    assert list(hl.read_results(tmp_path).algorithms) == ["A", "B"]


def test_indicators_may_be_written_again_beside_their_fronts(tmp_path):
    shutil.copy(example("fronts.csv"), tmp_path)
    for _ in range(2):
        done = invoke("indicators", tmp_path, "--indicator", "GD", "--out", tmp_path / "gd.csv")
        assert done.exit_code == 0


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (["inspect", example("wide.csv"), "--save"], "pyproject.toml"),
        (["decide", ROOT / "data" / "course" / "flats.csv", "--out"], "budget.xlsx"),
        (["indicators", example("fronts.csv"), "--indicator", "GD", "--jobs", 1, "--out"], "a.csv"),
    ],
)
def test_commands_that_write_one_file(command, name, write, tmp_path):
    path = write(name, "mine")
    assert ASIDE in invoke(*command, path).stderr
    again = invoke(*command, path)
    assert (again.exit_code, ASIDE in again.stderr) == (0, False)
    assert visible(tmp_path / ASIDE) == {f"1/{name}": b"mine"}


def test_what_was_moved_aside_is_not_read_as_results(tmp_path, write):
    write("t.csv", "problem,A,B\nF1,9,9")
    publish_file(tmp_path / "t.csv", b"problem,A,B\nF1,1,2")
    assert hl.read_results(tmp_path).summary().iloc[0].tolist() == [1, 2]


def test_a_report_in_the_folder_of_a_manuscript(tmp_path, write):
    own = {"references.bib": b"@misc{mine}", "manuscript.tex": b"My paper", "methods.tex": b"Mine"}
    for name, content in own.items():
        write(name, content)
    done = invoke("report", example("wide.csv"), "--samples", 8, "--out", tmp_path)
    assert (done.exit_code, ASIDE in done.stderr) == (0, True)
    assert visible(tmp_path / ASIDE / "1") == own


def test_reproduce_in_the_folder_of_ones_own_notebooks(tmp_path, write):
    write("notebooks/papers/hra.ipynb", "mine")
    for data in ("long.csv", "wide.csv"):
        done = invoke("reproduce", "hra", "--data", example(data), "--out", tmp_path)
    assert "Nothing was compared with the print" in done.stdout
    assert "mismatch" not in done.stdout
    assert visible(tmp_path / ASIDE) == {"1/notebooks/papers/hra.ipynb": b"mine"}
    listed = json.loads((tmp_path / "figures" / LISTS / "hra.json").read_bytes())
    assert {f"hra/{name}" for name in visible(tmp_path / "figures" / "hra")} == set(listed)


def test_the_projects_figures_are_as_their_lists_say():
    listed = {}
    for path in (ROOT / "figures" / LISTS).iterdir():
        listed |= json.loads(path.read_bytes())
    present = visible(ROOT / "figures")
    assert {name: sha256(content).hexdigest() for name, content in present.items()} == listed
