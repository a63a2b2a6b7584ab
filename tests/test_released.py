"""Programs written for a release keep working, and what it stored still opens."""

import inspect
import io
import json
import re
import shutil
from functools import reduce
from importlib import import_module
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from helpers import run_command
from nbformat.v4 import new_code_cell, new_notebook
from pandas.testing import assert_frame_equal

import hra_lab as hl
from hra_lab.cli import main
from hra_lab.course.checks import exercises
from hra_lab.datasets import example
from hra_lab.datasets.locations import NOTEBOOKS, ROOT
from hra_lab.notebooks.parameters import declared_types
from hra_lab.notebooks.reproduce import reproduce
from hra_lab.notebooks.runner import execute, read_notebook, tagged

STORED = Path(__file__).parent / "released"
SECOND = STORED / "7d7499a"
THIRD = STORED / "2942807"
RELEASES = {"77a6050": STORED, "7d7499a": SECOND, "2942807": THIRD}
RANKINGS = json.loads((STORED / "rankings.json").read_text("utf-8"))


def stored_json(path):
    return json.loads(path.read_text("utf-8"))


def offered(part):
    """Each entry of that part of the interface, in each release."""
    return [
        pytest.param(name, entry, id=f"{release}-{name}")
        for release, folder in RELEASES.items()
        for name, entry in stored_json(folder / "interface.json")[part].items()
    ]


@pytest.mark.parametrize(("name", "arguments"), offered("names"))
def test_names_and_arguments(name, arguments):
    module, path = name.split(":")
    found = reduce(getattr, path.split("."), import_module(module))
    if arguments:
        by_position = [word for word in arguments.split() if word[0] != "*"]
        signature = inspect.signature(found)
        assert list(signature.parameters)[: len(by_position)] == by_position
        signature.bind(*by_position, **{w[1:]: 0 for w in arguments.split() if w[0] == "*"})


@pytest.mark.parametrize(("command", "flags"), offered("flags"))
def test_flags(command, flags):
    assert set(flags.split()) <= {
        f for option in main.commands[command].params for f in option.opts
    }


@pytest.mark.parametrize(("notebook", "names"), offered("parameters"))
def test_notebook_parameters(notebook, names):
    (cell,) = (c for c in read_notebook(NOTEBOOKS / notebook).cells if tagged(c, "parameters"))
    assert set(names.split()) <= set(declared_types(cell.source))


@pytest.mark.parametrize("folder", RELEASES.values(), ids=RELEASES)
def test_method_keys(folder):
    assert set(stored_json(folder / "interface.json")["methods"]) <= set(hl.METHODS)


@pytest.mark.parametrize("name", RANKINGS)
def test_the_examples_rank_as_they_did(name):
    results, expected = hl.read_results(example(name)), dict(RANKINGS[name])
    assert results.describe() == expected.pop("read")
    for method, order in expected.items():
        places = hl.rank(results, method).table["rank"]
        assert "; ".join(f"{algorithm} {place}" for algorithm, place in places.items()) == order


def test_a_stored_long_table():
    stored = STORED / "long-table.csv"
    assert_frame_equal(hl.read_results(stored).table, pd.read_csv(stored), check_dtype=False)


@pytest.mark.parametrize("lesson", sorted(STORED.rglob("lessons/*.ipynb")), ids=lambda p: p.stem)
def test_a_saved_lesson_runs_and_checks_its_exercises(lesson):
    checks = [cell for cell in execute(lesson).cells if re.match(r'check\("', cell.source)]
    assert len(checks) >= 3
    for cell in checks:
        is_argument = "answer" not in exercises()[cell.source.split('"')[1]]
        expected = "Recorded." if is_argument else "Correct."
        assert cell.outputs[0].data["text/plain"].startswith(expected)


@pytest.mark.parametrize("folder", RELEASES.values(), ids=RELEASES)
def test_a_saved_report_runs_and_its_record_is_still_understood(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example("runs.csv"), tmp_path)
    record = stored_json(folder / "hra-lab-record.json")
    stated = {name: value for name, value in record["parameters"].items() if value is not None}
    notebook = execute(folder / "report.ipynb", stated, {"out": "again"})
    assert "differential evolution ranks first" in json.dumps(notebook)
    again = json.loads(Path("again", "hra-lab-record.json").read_text("utf-8"))
    assert (again["inputs"], again["understood"]) == (record["inputs"], record["understood"])
    assert set(record) <= set(again)
    assert Path("again", "tables", "ranking.csv").exists()


def test_a_stored_ledger_joins_a_new_one(tmp_path):
    (tmp_path / "figures" / "dsc-promethee").mkdir(parents=True)
    shutil.copy(STORED / "ledger.csv", tmp_path / "figures" / "dsc-promethee")
    ledger, stored = reproduce(["dsc-ensemble"], tmp_path), pd.read_csv(STORED / "ledger.csv")
    kept = ledger[ledger["paper"] == "dsc-promethee"].reset_index(drop=True)
    assert_frame_equal(kept[list(stored)], stored)
    assert not kept.drop(columns=list(stored)).isna().any().any()


def test_a_saved_recipe():
    results = hl.read_results(SECOND / "scores.csv", recipe=SECOND / "recipe.toml")
    assert results.summary().to_dict("list") == {"Ant": [0.9, 0.7, 0.6], "Wasp": [0.8, 0.75, 0.5]}
    assert (results.maximize, list(results.dimensions)) == ({"Accuracy": True}, [10])


def test_the_recipe_in_a_saved_record():
    record = stored_json(SECOND / "hra-lab-record.json")
    results = hl.read_results(example("runs.csv"), recipe=record["recipe"])
    assert results.describe() == record["understood"]


def test_a_saved_file_of_answers(tmp_path):
    cells = ["from hra_lab.course import submit", "submit('8.1', 0.6485)", "submit('8.2', max)"]
    nbformat.write(new_notebook(cells=list(map(new_code_cell, cells))), tmp_path / "work.ipynb")
    done = run_command("grade", tmp_path, "--answers", SECOND / "answers.toml")
    marks = pd.read_csv(io.StringIO(done.stdout))
    assert marks[["8.1", "8.2"]].to_numpy().tolist() == [[1, 0]]


@pytest.mark.parametrize("paper", sorted(SECOND.glob("papers/*.ipynb")), ids=lambda p: p.stem)
def test_a_saved_paper_notebook_still_matches_the_print(paper, tmp_path):
    execute(paper, hidden={"out": str(tmp_path)})  # a mismatch with the print would raise
    (written,) = tmp_path.rglob("ledger.csv")
    ledger = pd.read_csv(ROOT / "figures" / "ledger.csv")
    assert list(pd.read_csv(written)["item"]) == list(ledger["item"][ledger["paper"] == paper.stem])
