"""The paper notebooks under Papermill: the ledger, reruns, and failures."""

import io
import json
import os

import matplotlib.pyplot as plt
import pandas as pd
import papermill
import pytest
from helpers import run_command

from hra_lab import plots
from hra_lab.datasets import example
from hra_lab.locations import NOTEBOOKS, ROOT
from hra_lab.notebooks import printed
from hra_lab.notebooks.paper import MismatchError, Paper
from hra_lab.writing import files_under

LEDGER = pd.read_csv(ROOT / "figures" / "ledger.csv")


def test_the_committed_ledger():
    assert LEDGER.groupby("paper").size().to_dict() == {
        "hra": 7,
        "hellinger-topsis": 12,
        "pareto-ranking": 8,
        "dsc-promethee": 6,
        "dsc-ensemble": 6,
    }
    statuses = LEDGER["status"].replace("quoted", "reproduced").value_counts().to_dict()
    assert statuses == {"reproduced": 15, "replicated": 20, "described": 4}
    assert LEDGER["mismatches"].sum() == 0
    for file in map((ROOT / "figures").joinpath, LEDGER["file"]):
        assert file.exists()
        assert file.with_suffix({".csv": ".tex", ".pdf": ".png"}[file.suffix]).exists()


@pytest.fixture(scope="module")
def stranger(tmp_path_factory):
    """No workbooks, and a kernel named python3 that cannot start."""
    home = tmp_path_factory.mktemp("home")
    (home / "kernels" / "python3").mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "broken", "language": "python"}
    (home / "kernels" / "python3" / "kernel.json").write_text(json.dumps(spec))
    return os.environ | dict.fromkeys(["HRA_LAB_DATA", "HRA_LAB_CACHE", "JUPYTER_PATH"], str(home))


def test_without_workbooks_twice_and_then_a_failure(stranger, tmp_path):
    done = run_command("reproduce", "hra", "--out", tmp_path, env=stranger)
    assert done.returncode == 0, done.stderr
    assert "starts from the printed Tables I-IV" in done.stderr
    ledger = pd.read_csv(tmp_path / "figures" / "ledger.csv")
    assert list(ledger["status"]) == ["described", *["quoted"] * 4, *["reproduced"] * 2]

    before = files_under(tmp_path)
    again = run_command("reproduce", "hra", cwd=tmp_path, env=stranger)
    assert (again.returncode, files_under(tmp_path)) == (0, before)
    failed = run_command("reproduce", "hra", "--out", tmp_path, "-p", "data=no.csv", env=stranger)
    assert (failed.returncode, files_under(tmp_path)) == (2, before)


@pytest.mark.parametrize(
    ("paper", "data", "table", "name"),
    [
        ("hra", "runs.csv", "table-vi", "hill climber"),
        ("hellinger-topsis", "plus-minus.csv", "table-5", "hill climber"),
        ("dsc-ensemble", "runs.csv", "table-4", "Rastrigin"),
        ("dsc-promethee", "cec", "table-4", "HC"),
        ("pareto-ranking", "metrics-in-rows.csv", "table-v", "DEMO-SP2"),
    ],
)
def test_a_rerun_on_other_data_is_not_compared_with_the_print(tmp_path, paper, data, table, name):
    done = run_command("reproduce", paper, "--out", tmp_path, "-p", f"data={example(data)}")
    assert done.returncode == 0, done.stderr
    assert "reproduced" not in set(pd.read_csv(tmp_path / "figures" / "ledger.csv")["status"])
    assert name in (tmp_path / "figures" / paper / f"{table}.csv").read_text("utf-8")


def test_a_rerun_on_another_of_the_papers_problems(tmp_path):
    done = run_command("reproduce", "dsc-promethee", "--out", tmp_path, "-p", "focus=WFG6")
    assert done.returncode == 0, done.stderr
    table = pd.read_csv(tmp_path / "figures" / "dsc-promethee" / "table-6.csv")
    assert list(table["rank"]) == [1, 2, 3]  # WFG6 in the printed Table 4


def test_a_rerun_with_weights(tmp_path):
    weights = 'weights={"dimension": {"100": 1, "*": 0}}'
    done = run_command("reproduce", "hra", "--out", tmp_path, "-p", weights)
    assert done.returncode == 0, done.stderr
    ours = pd.read_csv(tmp_path / "figures" / "hra" / "table-vi.csv", index_col=0)["rank"]
    assert ours.to_dict() == printed.printed_numbers("hra", "table-v")["100"].to_dict()


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"dta": "x.csv"}, "Did you mean 'data'"), ({"data": 3}, "data must be str")],
)
def test_papermill_itself_meets_the_same_checks(parameters, message):
    with pytest.raises(papermill.PapermillExecutionError, match=message):
        papermill.execute_notebook(NOTEBOOKS / "papers" / "hra.ipynb", None, parameters)


def test_a_replicated_figure_carries_its_whole_caption():
    def rows_with_ink(png):
        return (plt.imread(io.BytesIO(png))[..., :3] < 0.5).any(axis=(1, 2))

    plain = rows_with_ink(plots.render(plt.subplots(figsize=(5, 4))[1])["png"])
    shown = Paper("hra").replicated("Fig. 1", plt.subplots(figsize=(5, 4))[1], "Empty.", "ours")
    below = rows_with_ink(shown.png)[len(plain) :]
    assert "Data: ours, not the paper's." in shown.text
    assert below.sum() >= 10  # a line of text
    assert not below[-5:].any()


def test_a_mismatch_is_marked_and_fails_the_run(tmp_path):
    paper = Paper("hra", str(tmp_path))
    table = paper.printed("Table VI")
    table.loc["jSO", "score"] += 0.0001
    assert "<mark>0.7736 (printed 0.7735)" in paper.reproduced("Table VI", table, "", "").html
    with pytest.raises(MismatchError, match="jSO, score"):
        paper.finish()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("value", "errata", "mismatches"), [(5, 2, 0), (7, 1, 1), (6, 1, 1)])
def test_an_erratum_excuses_only_its_own_value(value, errata, mismatches):
    table = printed.printed_numbers("hra", "table-i")
    table.loc["EBOwithCMAR", "mean"], table.loc["IDEbestNsize", "worst"] = 1, value
    verdict = printed.compare("hra", "Table I", "table-i", table)
    assert (verdict.errata, len(verdict.mismatches)) == (errata, mismatches)
