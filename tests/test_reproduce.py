"""`hra-lab reproduce`: the ledger, reruns, failures, and that nothing is lost."""

import json
import os
import re
import shutil
import zipfile
from functools import partial

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from helpers import THE_PAPERS_NAMES, invoke, long_table, prose_of, run_command

from hra_lab import plots
from hra_lab.datasets import example
from hra_lab.datasets.locations import NOTEBOOKS, ROOT
from hra_lab.export.writing import files_under
from hra_lab.notebooks import agreement, printed
from hra_lab.notebooks.paper import MismatchError, Paper
from hra_lab.notebooks.reproduce import PAPERS
from hra_lab.notebooks.runner import read_notebook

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
    table_vi = LEDGER.set_index(["paper", "item"]).loc["hra", "Table VI"]
    assert list(table_vi[["cells", "errata", "unexplained"]]) == [39, 0, 2]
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


@pytest.fixture
def clone(stranger, tmp_path):
    """A copy of the project with no outside data, and a way to run the command in it."""
    for folder in ("hra_lab", "notebooks", "data", "figures"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    environment = stranger | {"PYTHONPATH": str(tmp_path)}
    return partial(run_command, "reproduce", cwd=tmp_path, env=environment)


def outputs_in(project):
    return {folder: files_under(project / folder) for folder in ("notebooks", "figures")}


def test_without_outside_data_no_result_is_lost(clone, tmp_path):
    done = clone("hra", "hellinger-topsis", "pareto-ranking")
    assert done.returncode == 0, done.stderr
    assert re.search("4 quoted.*Not checked: .*workbooks.*official ranks", done.stdout)
    before, after = outputs_in(ROOT), outputs_in(tmp_path)
    # Pictures may differ by a pixel on another machine, so only HRA's must be the very same.
    for name, content in after["figures"].items():
        if name.startswith("hra/") or name.endswith((".csv", ".tex")):
            assert content == before["figures"][name], name
    assert after["notebooks"]["papers/hra.ipynb"] == before["notebooks"]["papers/hra.ipynb"]
    for name in ("ledger", "00_start_here", "papers/hellinger-topsis", "papers/pareto-ranking"):
        path = f"notebooks/{name}.ipynb"
        assert prose_of(tmp_path / path) == prose_of(ROOT / path)


@pytest.mark.parametrize(
    ("line", "tags", "message"),
    [
        (f"data = {str(example('runs.csv'))!r}", [], "other data or settings"),
        ("alpha = 0.2", [], "other data or settings"),
        ("# Parameters\nfocus = 'WFG4'", ["injected-parameters"], "holds a rerun"),
    ],
)
def test_a_notebook_saved_with_a_parameter_replaces_nothing(clone, tmp_path, line, tags, message):
    path = tmp_path / "notebooks" / "papers" / "dsc-promethee.ipynb"
    notebook = read_notebook(path)
    notebook.cells.insert(2, nbformat.v4.new_code_cell(line, metadata={"tags": tags}))
    nbformat.write(notebook, path)
    before = outputs_in(tmp_path)
    done = clone("dsc-promethee")
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    assert outputs_in(tmp_path) == before


def test_a_notebook_saved_with_data_runs_into_a_folder_of_its_own(clone, tmp_path):
    path = tmp_path / "notebooks" / "papers" / "hra.ipynb"
    notebook = read_notebook(path)
    notebook.cells[1].source += f"\ndata = {str(example('runs.csv'))!r}"
    nbformat.write(notebook, path)
    done = clone("hra", "--out", "mine")
    assert done.returncode == 0, done.stderr
    assert "differential evolution" in (tmp_path / "mine/figures/hra/table-vi.csv").read_text()


def test_a_stored_result_is_checked_where_its_data_is_at_hand():
    stored = agreement.stored_result("maf2018-points", None, None)
    assert agreement.stored_result("maf2018-points", stored, lambda same: same).equals(stored)
    with pytest.raises(MismatchError, match="maf2018-points.csv differs"):
        agreement.stored_result("maf2018-points", stored, lambda same: same + 0.001)


@pytest.fixture(scope="module")
def rerun(tmp_path_factory):
    """All five notebooks on invented scores, on which A4 is best."""
    folder = tmp_path_factory.mktemp("rerun")
    runs = np.random.default_rng(0).random((2, 2, 4, 5, 8)) + np.arange(4)[:, None, None]
    long_table(runs).to_csv(folder / "runs.csv", index=False)
    options = ["--data", "runs.csv", "--metric", "m1", "--maximize", "m1"]
    done = run_command("reproduce", "--out", ".", *options, cwd=folder)
    assert done.returncode == 0, done.stderr
    assert "m1 maximised" in done.stderr
    return folder


@pytest.mark.parametrize("paper", PAPERS)
def test_a_rerun_speaks_of_the_users_data_alone(rerun, paper):
    prose = prose_of(rerun / "notebooks" / "papers" / f"{paper}.ipynb")
    assert not THE_PAPERS_NAMES.findall(prose)
    assert "A4 ranks first of 4, ahead of A3 (2), A2 (3) and A1 (4)" in prose
    assert THE_PAPERS_NAMES.search(prose_of(NOTEBOOKS / "papers" / f"{paper}.ipynb"))
    assert "reproduced" not in set(pd.read_csv(rerun / "figures" / paper / "ledger.csv")["status"])
    for path in (rerun / "figures" / paper).glob("*.tex"):
        assert "printed" not in path.name
        assert not THE_PAPERS_NAMES.findall(path.read_text("utf-8"))


@pytest.mark.parametrize(
    ("paper", "data", "table", "name"),
    [
        ("hellinger-topsis", "plus-minus.csv", "table-5", "hill climber"),
        ("dsc-promethee", "cec", "table-4", "HC"),
    ],
)
def test_a_rerun_on_other_layouts(tmp_path, paper, data, table, name):
    done = run_command("reproduce", paper, "--out", tmp_path, "-p", f"data={example(data)}")
    assert done.returncode == 0, done.stderr
    assert name in (tmp_path / "figures" / paper / f"{table}.csv").read_text("utf-8")


def test_a_rerun_advises_flags_that_it_takes(write, tmp_path):
    gap = write("gap.csv", "problem,A,B\nF1,1,2\nF2,1,\n")
    done = invoke("reproduce", "hra", "--out", tmp_path / "out", "--data", gap)
    assert (done.exit_code, "--missing drop" in done.stderr) == (2, True)
    assert "--missing" in invoke("reproduce", "--help").stdout


def test_the_papers_own_archives(outside, tmp_path):
    """Three runs of one problem, from each of the three entrants that we have."""
    (folder := tmp_path / "archives").mkdir()
    for path in (outside / "maf2018").glob("*.zip"):
        with zipfile.ZipFile(path) as whole, zipfile.ZipFile(folder / path.name, "w") as part:
            for name in filter(re.compile(r"MaF1_M5_[123]\.|MaF01PF_M5").search, whole.namelist()):
                part.writestr(name, whole.read(name))
    done = run_command("reproduce", "pareto-ranking", "--out", tmp_path, "-p", f"archives={folder}")
    assert done.returncode == 0, done.stderr
    prose = prose_of(tmp_path / "notebooks" / "papers" / "pareto-ranking.ipynb")
    assert "These are 3 of the paper's 10 entrants" in prose
    assert "Against the official ranks" in prose


def test_ten_entrants_are_compared_rank_by_rank():
    theirs = printed.printed_numbers("pareto-ranking", "table-v")[["olympic"]]
    ours = theirs.replace({1: 2, 2: 1}).rename(lambda name: name.upper().replace("-", "_"))
    said = agreement.beside_the_print(ours, theirs, "").text
    assert "44 of 45 pairs stand in the printed order. 8 of 10 ranks are as printed." in said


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


def test_a_figure_shows_with_its_caption_and_is_saved_without(tmp_path):
    plain = plots.render(plt.subplots(figsize=(5, 4))[1])
    paper = Paper("hra", str(tmp_path))
    shown = paper.replicated("Fig. 1", plt.subplots(figsize=(5, 4))[1], "Empty.", "ours")
    paper.finish()
    assert shown.text == "After Fig. 1. Empty. Data: ours, not the paper's."
    for kind in ("pdf", "png"):
        assert (tmp_path / "hra" / f"fig-1.{kind}").read_bytes() == plain[kind]
    notebook = read_notebook(NOTEBOOKS / "papers" / "dsc-ensemble.ipynb")
    (cell,) = (cell for cell in notebook.cells if '"Fig. 1"' in cell.source)
    picture, caption = cell.outputs
    assert "image/png" in picture.data
    assert caption.data["text/html"].endswith("Data: our own runs, not the paper's.</p>")


def test_each_table_has_its_old_label_and_one_that_no_other_has():
    owners = {}
    for path in (ROOT / "figures").rglob("*.tex"):
        text = path.read_text("utf-8")
        pairs = re.findall(r"\\label\{(.*?)\}\\label\{(.*?)\}", text)
        assert len(pairs) == text.count(r"\caption")
        assert pairs[0] == (f"tab:{path.stem}", f"tab:{path.parent.name}-{path.stem}")
        assert all(owners.setdefault(unique, path) == path for _, unique in pairs)
    assert {"tab:hra-reversals", "tab:comparison-reversals"} <= set(owners)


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


@pytest.mark.parametrize(
    ("value", "text", "agrees"),
    [
        (1.2345e-3, "1.23e-03", True),
        (1.236e-3, "1.23e-03", False),
        (9e-9, "1.23e-12", False),
        (2.4e5, "2E+05", True),
        (0.125, "0.13", True),
        (0.1249, "0.13", False),
        (0.125 - 1e-10, "0.13", False),
        (2.4, "2", False),
    ],
)
def test_a_printed_number_is_as_exact_as_its_last_digit(value, text, agrees):
    assert printed.agrees(value, text) == agrees
