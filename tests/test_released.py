"""Programs written for a release keep working, and what it stored still opens."""

import inspect
import json
import re
import shutil
from functools import reduce
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import hra_lab as hl
from hra_lab.cli import main
from hra_lab.datasets import example
from hra_lab.locations import NOTEBOOKS
from hra_lab.notebooks.parameters import declared_types
from hra_lab.notebooks.reproduce import reproduce
from hra_lab.notebooks.runner import execute, read_notebook, tagged

STORED = Path(__file__).parent / "released"
INTERFACE = json.loads((STORED / "interface.json").read_text("utf-8"))
RANKINGS = json.loads((STORED / "rankings.json").read_text("utf-8"))


@pytest.mark.parametrize(("name", "arguments"), INTERFACE["names"].items())
def test_names_and_arguments(name, arguments):
    module, path = name.split(":")
    found = reduce(getattr, path.split("."), import_module(module))
    if arguments:
        by_position = [word for word in arguments.split() if word[0] != "*"]
        signature = inspect.signature(found)
        assert list(signature.parameters)[: len(by_position)] == by_position
        signature.bind(*by_position, **{w[1:]: 0 for w in arguments.split() if w[0] == "*"})


@pytest.mark.parametrize(("command", "flags"), INTERFACE["flags"].items())
def test_flags(command, flags):
    assert set(flags.split()) <= {
        f for option in main.commands[command].params for f in option.opts
    }


@pytest.mark.parametrize(("notebook", "names"), INTERFACE["parameters"].items())
def test_notebook_parameters(notebook, names):
    (cell,) = (c for c in read_notebook(NOTEBOOKS / notebook).cells if tagged(c, "parameters"))
    assert set(names.split()) <= set(declared_types(cell.source))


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


@pytest.mark.parametrize("lesson", sorted(STORED.glob("lessons/*.ipynb")), ids=lambda p: p.stem)
def test_a_saved_lesson_runs_and_checks_its_exercises(lesson):
    checks = [cell for cell in execute(lesson).cells if re.match(r'check\("', cell.source)]
    assert len(checks) >= 3
    assert all(cell.outputs[0].data["text/plain"].startswith("Correct.") for cell in checks)


def test_a_saved_report_runs_and_its_record_is_still_understood(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example("runs.csv"), tmp_path)
    record = json.loads((STORED / "hra-lab-record.json").read_text("utf-8"))
    stated = {name: value for name, value in record["parameters"].items() if value is not None}
    notebook = execute(STORED / "report.ipynb", stated, {"out": "again"})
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
