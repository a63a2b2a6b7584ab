"""The notebooks under Papermill alone, and with an edited first cell."""

import ast
import json
import re
from hashlib import sha256
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import papermill
import pytest
from helpers import THE_PAPERS_NAMES, long_table, prose_in, study_heading

import hra_lab as hl
from hra_lab.datasets import example
from hra_lab.datasets.locations import NOTEBOOKS, ROOT
from hra_lab.notebooks.paper import Paper
from hra_lab.notebooks.parameters import check_parameters, declared_types
from hra_lab.notebooks.reproduce import PATHS
from hra_lab.notebooks.runner import declared_in, read_notebook, tagged
from hra_lab.notebooks.study import read_study

WITH_PARAMETERS = [*PATHS.values(), "your_data.ipynb", "ledger.ipynb", "00_start_here.ipynb"]


def rerun(name, **parameters):
    path = NOTEBOOKS / PATHS[name]
    return papermill.execute_notebook(path, None, parameters, progress_bar=False)


def before_the_closing_section(notebook):
    return prose_in([cell for cell in notebook.cells if not tagged(cell, "paper-only")])


def outputs_before_the_closing_section(notebook):
    """From the study's heading on, since the small case may be compared with the print."""
    cells = notebook.cells[study_heading(notebook) :]
    return prose_in([c for c in cells if c.cell_type == "code" and not tagged(c, "paper-only")])


@pytest.mark.parametrize("path", WITH_PARAMETERS)
def test_papermill_lists_every_parameter_with_its_help(path):
    listed = papermill.inspect_notebook(NOTEBOOKS / path)
    assert list(listed) == list(declared_types(declared_in(read_notebook(NOTEBOOKS / path))))
    assert all(entry["help"] and entry["inferred_type_name"] != "None" for entry in listed.values())


@pytest.mark.parametrize("name", PATHS)
def test_no_later_cell_assigns_to_a_parameter(name):
    """Or else the study's cells would not give the same when they are run again."""
    notebook = read_notebook(NOTEBOOKS / PATHS[name])
    later = [c for c in notebook.cells if c.cell_type == "code" and not tagged(c, "parameters")]
    assigned = set()
    for statement in ast.parse("\n".join(cell.source for cell in later)).body:
        if not isinstance(statement, ast.FunctionDef):
            names = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
            assigned |= {node.id for node in names if isinstance(node.ctx, ast.Store)}
    assert "results" in assigned
    assert not assigned & set(declared_types(declared_in(notebook)))


@pytest.mark.parametrize("name", PATHS)
def test_the_closing_section_stands_between_the_files_and_the_versions(name):
    *cells, _heading, versions = read_notebook(NOTEBOOKS / PATHS[name]).cells
    is_closing = [tagged(cell, "paper-only") for cell in cells]
    assert is_closing == sorted(is_closing)
    first = is_closing.index(True)
    assert re.match(r"## .* \(the same in every rerun\)\n", cells[first].source)
    assert "paper.finish()" in cells[first - 1].source
    assert re.search(r"(?s)hra-lab \d.*pandas \d.*: [0-9a-f]{64}", versions.outputs[0].text)


@pytest.mark.parametrize("name", PATHS)
def test_a_rerun_has_no_warning_and_no_stale_sentence(name, tmp_path, caplog):
    """Two metrics and no dimensions; A1 is best."""
    runs = np.random.default_rng(0).random((2, 1, 4, 5, 8)) + np.arange(4)[:, None, None]
    long_table(runs).drop(columns="dimension").to_csv(tmp_path / "runs.csv", index=False)
    options = json.dumps({"minimize": ["m1", "m2"]})  # as text, like Papermill's -p
    few_trials = {"trials": 2} if name == "comparison" else {}
    notebook = rerun(
        name, data=str(tmp_path / "runs.csv"), read_options=options, out=str(tmp_path), **few_trials
    )
    prose = before_the_closing_section(notebook)
    shown = outputs_before_the_closing_section(notebook)
    assert not THE_PAPERS_NAMES.findall(prose)
    assert not re.findall(r"imension all|newcomer|<blockquote>|printed", shown)
    assert not re.findall("--(?:option|maximize|minimize|missing|floor|weight)", prose)
    assert not re.findall("Data:|agrees? with the print", shown)
    assert "rows of the ledger" not in prose_in(notebook.cells)
    digest = sha256((tmp_path / "runs.csv").read_bytes()).hexdigest()
    assert digest in "".join(output.text for output in notebook.cells[-1].outputs)
    assert "<blockquote>" in before_the_closing_section(read_notebook(NOTEBOOKS / PATHS[name]))
    assert not [record for record in caplog.records if record.levelname == "WARNING"]
    assert '"stderr"' not in json.dumps(notebook)
    for path in (tmp_path / name).glob("*.csv"):
        assert not THE_PAPERS_NAMES.findall(path.read_text("utf-8"))


def test_another_focus_drops_the_comments():
    prose = before_the_closing_section(rerun("dsc-promethee", focus="WFG4"))
    assert "matrix of WFG4" in prose
    assert "Data: the ensemble paper's printed Table 1." in prose
    assert "<blockquote>" not in prose


def test_epsilon_dominance_is_named_in_every_caption(tmp_path):
    data = str(example("metrics-in-rows.csv"))
    rerun("pareto-ranking", data=data, dominance="epsilon", out=str(tmp_path))
    tables = list(tmp_path.rglob("*.tex"))
    assert len(tables) >= 6
    assert all(re.search(r"caption\{.*epsilon\$-dominance", t.read_text("utf-8")) for t in tables)


def test_a_newcomer_may_be_named_zero(tmp_path):
    table = long_table(np.random.default_rng(0).random((1, 1, 3, 4, 5)))
    table["algorithm"] = table["algorithm"].factorize()[0]
    table.to_csv(path := tmp_path / "runs.csv", index=False)
    notebook = rerun(
        "hellinger-topsis", data=str(path), newcomer=0, read_options={"minimize": "m1"}
    )
    assert "Hellinger-TOPSIS with 0 added" in prose_in(notebook.cells)


def test_what_cannot_be_done_without_the_workbooks():
    with pytest.raises(hl.InputError, match="read_options has nothing to apply to"):
        read_study(None, {"without": "jSO"}, usual=lambda: None)
    with pytest.raises(hl.InputError, match="would be lost"):
        Paper("hra", str(ROOT / "figures")).quoted("Table I", "")


def edited(path, *lines, after=""):
    """Run a notebook with lines added to its first cell, and perhaps a last cell `after`."""
    notebook = read_notebook(NOTEBOOKS / path)
    (first,) = (cell for cell in notebook.cells if tagged(cell, "parameters"))
    first.source += "\n" + "\n".join(lines)
    notebook.cells.append(nbformat.v4.new_code_cell(after))
    return papermill.execute_notebook(notebook, None, progress_bar=False)


@pytest.mark.parametrize("path", ["papers/hellinger-topsis.ipynb", "your_data.ipynb"])
@pytest.mark.parametrize("reader", ["pandas.read_csv", "hra_lab.read_results"])
def test_data_may_be_a_data_frame_or_results(path, reader, tmp_path):
    data = f"data = {reader}({str(example('runs.csv'))!r})"
    notebook = edited(
        path, "import pandas, hra_lab", data, f"out = {str(tmp_path)!r}; samples = 20"
    )
    assert "differential evolution ranks first" in prose_in(notebook.cells)
    assert list(tmp_path.rglob("*.csv"))


def test_large_first_keeps_the_weights_of_the_measures(tmp_path):
    """A is better in every run, and B steadier. By the deviation alone, B wins either way."""
    runs = np.broadcast_to([[[0, 2, 4]], [[9, 9.1, 9.2]]], (2, 2, 1, 3))
    long_table(runs).to_csv(tmp_path / "runs.csv", index=False)
    lines = [f"data = {str(tmp_path / 'runs.csv')!r}", "weights = {'measure': {'std': 1, '*': 0}}"]
    drawn = "print(pd.DataFrame(places).loc[['A1', 'A2']].to_numpy().tolist())"
    last = edited("papers/hra.ipynb", *lines, after=drawn).cells[-1]
    assert "".join(output.text for output in last.outputs) == "[[2, 2], [1, 1]]\n"


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"dta": "x.csv"}, "Did you mean 'data'"),
        ({"data": {"a": 3}}, "data must be str"),
        ({"data": str(example()), "read_options": {"mising": "drop"}}, "Did you mean 'missing'"),
        ({"weights": {"problem": {"F1": 2}}, "out": str(ROOT / "figures")}, "Nothing was written"),
    ],
)
def test_bad_parameters(parameters, message):
    with pytest.raises(papermill.PapermillExecutionError, match=message):
        rerun("hra", **parameters)


def test_a_parameter_of_a_type_that_we_do_not_know():
    cell = "data: Union[str, pd.DataFrame, None] = None\nalpha: float | None = None"
    check_parameters(cell, {"data": "runs.csv", "alpha": 1})
    with pytest.raises(hl.InputError, match="alpha must be float"):
        check_parameters(cell, {"data": "runs.csv", "alpha": True})


@pytest.mark.parametrize(
    ("name", "arrives", "meant"),
    [
        ("out", 2024, "2024"),
        ("data", [2023, "b"], ["2023", "b"]),
        ("data", 1.1, "1.10"),
        ("data", [1.1], ["1.10"]),
        ("control", 7, "7"),
        ("alpha", "1e-2", 0.01),
        ("samples", 1e3, 1000),
        ("holm", "true", True),
        ("dimension", 10, 10),
        ("groups", {"easy": [1, 2]}, {"easy": ["1", "2"]}),
        ("options", {"alpha": "5e-2", "test": "x"}, {"alpha": 0.05, "test": "x"}),
    ],
)
def test_a_parameter_is_taken_as_it_was_meant(name, arrives, meant, write, monkeypatch):
    monkeypatch.chdir(write("1.10/runs.csv", "").parents[1])
    cell = declared_in(read_notebook(NOTEBOOKS / "your_data.ipynb"))
    assert repr(check_parameters(cell, {name: arrives})) == repr({name: meant})


def test_an_out_whose_zeros_may_be_lost_is_not_guessed():
    with pytest.raises(hl.InputError, match=r"2025\.1 or 2025\.10\. Write \./ before"):
        check_parameters("out: str = ''", {"out": 2025.1})


def test_papermills_types_reach_a_paper_as_they_were_meant(write, monkeypatch):
    monkeypatch.chdir(write("2024/runs.csv", example("runs.csv").read_bytes()).parents[1])
    rerun("hra", data=2024, out=2025, read_options={"floor": "1e-8"})
    tables = "".join(path.read_text("utf-8") for path in Path("2025", "hra").glob("*.tex"))
    assert "Errors up to 1e-08 count as zero" in tables


def test_a_doubt_is_answered_by_a_parameter(tmp_path):
    table = pd.DataFrame({"algorithm": ["A", "B"], "problem": "F1", "points": [3, 5]})
    table.to_csv(path := tmp_path / "points.csv", index=False)
    with pytest.raises(papermill.PapermillExecutionError) as failure:
        rerun("hra", data=str(path))
    assert "--" not in failure.value.evalue
    (answer,) = re.findall("If larger: read_options=(.*)", failure.value.evalue)
    assert "ranks first of 2" in prose_in(rerun("hra", data=str(path), read_options=answer).cells)
