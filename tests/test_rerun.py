"""A colleague can repeat a report, from its record or from its notebook."""

import json
import re
import shutil
from hashlib import sha256
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import long_table, run_command

from hra_lab.datasets import example
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.notebooks.parameters import READING_OPTIONS, declared_types
from hra_lab.notebooks.runner import declared_in, execute, read_notebook
from hra_lab.report.paths import found_in, located
from hra_lab.report.rerun import differences, parameters_in, read_record

RECORD = "hra-lab-record.json"
RELEASED = Path(__file__).parent / "released"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A report and its input, moved together after it was written. Larger is better."""
    first = tmp_path_factory.mktemp("first")
    (first / "my data").mkdir()
    runs = np.random.default_rng(0).random((3, 4, 5)) + np.arange(3)[:, None, None]
    long_table(runs).to_csv(first / "my data" / "runs.csv", index=False)
    run_command("inspect", "my data", "--maximize", "value", "--save", "recipe.toml", cwd=first)
    options = ["--recipe", "recipe.toml", "--without-problem", "F2", "--control", "A2"]
    options += ["--samples", 8, "--weight", "measure:mean=3", "--weight", "measure:*=1"]
    done = run_command("report", "my data", "--out", "paper/report", *options, cwd=first)
    assert done.returncode == 0, done.stderr
    return first.rename(tmp_path_factory.mktemp("second") / "project")


def test_the_record_gives_the_same_report_from_anywhere(project, tmp_path):
    done = run_command("rerun", project / "paper/report" / RECORD, "--out", "again", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("as recorded") == 3
    for name in ("tables/results.tex", "methods.tex"):
        earlier = project / "paper/report" / name
        assert (tmp_path / "again" / name).read_bytes() == earlier.read_bytes()


def test_a_changed_input_and_another_version_are_named(project, tmp_path):
    record = read_record(project / "paper/report" / RECORD)
    record["versions"]["scipy"] = "0.9"
    (tmp_path / RECORD).write_text(json.dumps(record))
    lost = run_command("rerun", RECORD, "--out", "again", cwd=tmp_path)
    assert (lost.returncode, (tmp_path / "again").exists()) == (2, False)
    assert re.search("my data.*rerun RECORD PATH", lost.stderr)

    table = pd.read_csv(project / "my data" / "runs.csv")
    table.loc[0, "value"] += 1
    (tmp_path / "my data").mkdir()
    table.to_csv(tmp_path / "my data" / "runs.csv", index=False)
    done = run_command("rerun", ".", "my data", "--out", "again", cwd=tmp_path)
    inputs, versions, tables = done.stderr.splitlines()[-3:]
    assert "my data/runs.csv has changed" in inputs
    assert "scipy was 0.9" in versions
    assert "numpy" not in versions
    assert "tables differ" in tables


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"x": "1", "y": "2"}, "under new names: x, y"),
        ({"a": "2", "b": "1"}, "a has changed, b has changed."),
        ({"a": "1"}, ": b is missing."),
        ({"a": "1", "b": "2", "c": "2"}, ": c is new."),
        ({"a": "1", "c": "3"}, ": b is missing, c is new."),
    ],
)
def test_inputs_are_compared_by_content(inputs, said):
    old = {"inputs": {"a": "1", "b": "2"}, "versions": {}, "outputs": {}}
    assert said in differences(old, old | {"inputs": inputs})[0]


@pytest.mark.parametrize("folder", [RELEASED / name for name in ("", "7d7499a", "2942807")])
def test_the_record_of_a_release(folder, tmp_path):
    shutil.copy(example("runs.csv"), tmp_path)
    (tmp_path / "report").mkdir()
    shutil.copy(folder / RECORD, tmp_path / "report")
    done = run_command("rerun", ".", "--out", "again", cwd=tmp_path / "report")
    assert "The input is as recorded" in done.stderr
    old, new = (read_record(path / RECORD) for path in (folder, tmp_path / "report/again"))
    assert new["outputs"]["tables/ranking.csv"] == old["outputs"]["tables/ranking.csv"]


def test_a_record_without_paths_never_falls_back_to_the_example(project):
    record = read_record(project / "paper/report" / RECORD)
    record["parameters"] |= {"data": None, "recipe": None}
    record["data_from_here"] = []
    with pytest.raises(ValueError, match="names no path"):
        parameters_in(record, project, [])
    assert parameters_in(record, project, ["x.csv"])["recipe"]["options"]["maximize"] == ["value"]


@pytest.mark.parametrize("text", ["", "[1]", '{"inputs": {}}'])
def test_another_file_is_no_record(text, write, tmp_path):
    done = run_command("rerun", write("other.json", text), "--out", tmp_path / "out")
    assert (done.returncode, "other.json" in done.stderr) == (2, True)


@pytest.mark.parametrize("start", ["paper/report", "."])
def test_the_notebook_finds_its_data_and_keeps_its_settings(project, start, tmp_path, monkeypatch):
    monkeypatch.chdir(project / start)
    execute(project / "paper/report/report.ipynb", {"alpha": 0.1, "out": str(tmp_path)})
    old, new = (read_record(path / RECORD) for path in (project / "paper/report", tmp_path))
    assert (new["inputs"], new["understood"]) == (old["inputs"], old["understood"])
    changed = {
        name for name, value in new["parameters"].items() if value != old["parameters"][name]
    }
    assert changed - {"data", "recipe"} == {"alpha"}
    assert (tmp_path / new["data_from_here"][0]).samefile(project / "my data")


def test_the_notebook_tells_its_own_folder_from_another_reports(write, tmp_path, monkeypatch):
    for name in ("runs.csv", "work/runs.csv", f"work/{RECORD}", f"work/second/{RECORD}"):
        write(name, "")
    write("work/second/runs.csv", "")
    for folder, expected in {"work": "runs.csv", "work/second": "../runs.csv"}.items():
        monkeypatch.chdir(tmp_path / folder)
        assert located("runs.csv", "../runs.csv", "second") == expected
    whole = str(tmp_path / "runs.csv")  # the report was moved without it
    assert located(whole, "../gone/runs.csv", "second") == whole


def test_a_pattern_is_found_under_a_folder_with_brackets(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("g [v1]/res/a.csv", "")
    assert found_in(write("g [v1]/rep/x", "").parent, ["../res/*.csv"]) == ["g [v1]/res/a.csv"]


def test_the_report_on_the_example_needs_no_path(tmp_path):
    inputs = {"long.csv": sha256(example().read_bytes()).hexdigest()}
    assert parameters_in({"inputs": inputs, "parameters": {"data": None}}, tmp_path, []) == {}


def test_a_rerun_does_not_replace_its_record(project):
    done = run_command("rerun", ".", "--out", "../report", cwd=project / "paper/report")
    assert (done.returncode, "would replace" in done.stderr) == (2, True)


def test_every_reading_option_has_a_line_that_can_keep_it():
    declared = declared_types(declared_in(read_notebook(NOTEBOOKS / "your_data.ipynb")))
    assert set(READING_OPTIONS) <= set(declared)


def test_the_page_links_every_file_that_it_names(project):
    folder = project / "paper/report"
    page = (folder / "report.html").read_text("utf-8")
    links = set(re.findall('href="([^#"]+)"', page))
    assert {"report.xlsx", "methods-short.tex", "tables/signs.csv", "figures/"} <= links
    assert all((folder / link).exists() for link in links)
    rest = re.sub(r"<a .*?</a>|<code>hra-lab .*?</code>", "", page)
    files = [path.relative_to(folder).as_posix() for path in folder.rglob("*.*") if path.is_file()]
    assert [name for name in files if name in rest] == []
