"""A researcher edits a notebook's cells and runs them again, all in one live kernel."""

import ast
import re
import textwrap
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from helpers import THE_PAPERS_NAMES, long_table, prose_in, study_heading
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_notebook

from hra_lab.datasets import example, replication
from hra_lab.datasets.locations import NOTEBOOKS, ROOT
from hra_lab.export.writing import files_under
from hra_lab.notebooks.kernel import running_kernel
from hra_lab.notebooks.reproduce import PATHS
from hra_lab.notebooks.runner import read_notebook, tagged

OF_THE_USUAL_STUDY = re.compile("<blockquote>|Data:|agrees? with the print|rows of the ledger")
PROCESS_STATE = """
import logging, os
import matplotlib.pyplot, pandas, scipy.stats, seaborn, joblib  # which set variables of their own
from hra_lab._base import messages

def state():
    log = logging.getLogger("hra_lab")
    return [log.disabled, log.level, list(log.handlers), messages.option_writer, dict(os.environ)]
"""


class Live:
    """An open notebook. Each way to run cells gives the text that they show."""

    def __init__(self, path, client):
        notebook = read_notebook(NOTEBOOKS / path)
        self.client, self.cells = client, notebook.cells
        if path in PATHS.values():
            heading = study_heading(notebook)
            closing = next(i for i, cell in enumerate(self.cells) if tagged(cell, "paper-only"))
            self.top = sources(self.cells[:heading])
            self.study = sources(self.cells[heading:closing])
            self.closing = sources(self.cells[closing:])

    def outputs(self, source):
        self.client.nb.cells = [cell := new_code_cell(source)]
        self.client.execute_cell(cell, 0)
        return cell

    def run(self, *cells):
        return prose_in([self.outputs(source) for source in cells])

    def value(self, expression):
        pieces = self.outputs(f"print(repr({expression}))").outputs  # one print may come in several
        return ast.literal_eval("".join(piece.text for piece in pieces))


def sources(cells):
    return [cell.source for cell in cells if cell.cell_type == "code"]


@contextmanager
def opened(path):
    with running_kernel() as kernel:
        client = NotebookClient(new_notebook(), km=kernel)
        client.start_new_kernel_client()
        client.reset_execution_trackers()
        yield Live(PATHS.get(path, path), client)


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    """A1 is best on F1 to F3, and A4 on F4 and F5."""
    levels = np.array([[0, 1, 2, 3]] * 3 + [[3, 2, 1, 0]] * 2).T[:, :, None]
    table = long_table(np.random.default_rng(0).random((4, 5, 12)) / 2 + levels)
    table.to_csv(path := tmp_path_factory.mktemp("mine") / "runs.csv", index=False)
    return str(path)


@pytest.mark.parametrize("name", ["hra", "hellinger-topsis", "pareto-ranking"])
def test_the_study_follows_the_present_parameters(name, mine, tmp_path):
    with opened(name) as notebook:
        assert "<blockquote>" in notebook.run(*notebook.top, *notebook.study)

        shown = notebook.run(f"data = {mine!r}", *notebook.study)
        assert "A1 ranks first" in shown
        assert not OF_THE_USUAL_STUDY.findall(shown) + THE_PAPERS_NAMES.findall(shown)

        edit = f"weights = {{'problem': {{'F4': 1, 'F5': 1, '*': 0}}}}; out = {str(tmp_path)!r}"
        assert "A4 ranks first" in notebook.run(edit, *notebook.study)
        tables = [path.read_text("utf-8") for path in tmp_path.rglob("*.tex")]
        assert len(tables) >= 3
        for text in tables:
            assert re.search("F4 = 1, F5 = 1, all others = 0|weights do not apply", text)
            assert not THE_PAPERS_NAMES.findall(text)

        shown = notebook.run("data = weights = out = None", *notebook.study, *notebook.closing)
        assert "<blockquote>" in shown
        assert "rows of the ledger" in shown


@pytest.mark.parametrize("name", PATHS)
def test_results_that_are_read_in_the_first_cell(name, mine, tmp_path):
    with opened(name) as notebook:
        notebook.run(*notebook.top, f"out = {str(tmp_path)!r}; trials = 2")
        shown = notebook.run(f"results = hl.read_results({mine!r})", *notebook.study[1:])
        assert "4 algorithms, 5 problems" in shown
        assert not OF_THE_USUAL_STUDY.findall(shown) + THE_PAPERS_NAMES.findall(shown)
        written = files_under(tmp_path)
        assert re.search(b"A1|the 4 algorithms", b"".join(written.values()))

        # Outside data that would stop the usual run, and no means to download.
        for folder, file in [("cec2017", "CEC2017_Dim_10.xlsx"), ("maf2018", "official_ranks.csv")]:
            (tmp_path.parent / "spoilt" / folder).mkdir(parents=True, exist_ok=True)
            (tmp_path.parent / "spoilt" / folder / file).write_text("spoilt")
        spoil = f"%env HRA_LAB_DATA={tmp_path.parent / 'spoilt'}"
        no_download = "import hra_lab.datasets; hra_lab.datasets.fetch = None"
        assert "rows of the ledger" not in notebook.run(spoil, no_download, *notebook.closing)
        assert files_under(tmp_path) == written


def test_results_that_are_changed_further_down():
    with opened("hellinger-topsis") as notebook:
        notebook.run(*notebook.top, *notebook.study[:2])
        shown = notebook.run("results = results.without('rules:plain')", *notebook.study[2:])
        assert "ranks first of 20" in shown
        assert not OF_THE_USUAL_STUDY.findall(shown)


@pytest.mark.parametrize("name", PATHS)
def test_results_that_change_after_a_table_stop_the_next(name, mine):
    """Wherever the change comes, no ranking of the earlier results is shown as theirs."""
    with opened(name) as notebook:
        notebook.run(*notebook.top, f"data = {mine!r}; trials = 2", *notebook.study[:2])
        rest = notebook.study[2:]
        while not notebook.value("bool(paper._exhibits.files)"):
            assert "hl." not in rest[0] or re.search(r"paper\.\w+\(\"", rest[0])
            notebook.run(rest.pop(0))
        with pytest.raises(CellExecutionError, match="Run the cell that makes paper"):
            notebook.run("results = results.without('A1')", *rest)
        assert ">A1<" not in notebook.run(*notebook.study[1:])


@pytest.mark.parametrize(
    ("name", "edit", "message"),
    [
        ("hra", "results = pd.DataFrame()", "Expected Results, not DataFrame"),
        ("hellinger-topsis", "weights = {'problem': [1, 2]}", "each problem's weight by name"),
        ("pareto-ranking", "weights = {'F1': 0, '*': 1}", "Unknown kind of weight"),
    ],
)
def test_a_slip_in_an_edit(name, edit, message, mine):
    with opened(name) as notebook, pytest.raises(CellExecutionError, match=message):
        notebook.run(
            *notebook.top, f"data = {mine!r}", notebook.study[0], edit, *notebook.study[1:]
        )


@pytest.mark.parametrize(
    ("name", "study", "options"),
    [("dsc-promethee", "dsc", None), ("pareto-ranking", "maf2017", {"missing": "worst"})],
)
def test_the_usual_input_is_known_however_it_comes(name, study, options):
    with opened(name) as notebook:
        edit = f"data = pd.read_csv({str(replication(study))!r})[::-1]; read_options = {options}"
        assert "<blockquote>" in notebook.run(*notebook.top, edit, *notebook.study[:3])


def test_a_table_of_ones_own(tmp_path):
    with opened("dsc-promethee") as notebook:
        notebook.run(*notebook.top, f"out = {str(tmp_path)!r}", *notebook.study)
        cell = "paper.extra('my table', pd.Series({'A': 1.5}, name='x'), 'Mine.')"
        assert "Mine." in notebook.run(cell, "paper.finish()")
    assert (tmp_path / "dsc-promethee" / "my-table.csv").read_text("utf-8") == ",x\nA,1.5\n"


def test_a_sixth_paper_as_the_manual_has_it(mine, tmp_path):
    """The manual's cells, and its printed table in a folder that stands in for data/."""
    manual = (ROOT / "docs" / "contributing.md").read_text("utf-8")
    section = manual.partition("## Adding a paper")[2].partition("\n## ")[0]
    parameters, *cells = re.findall(r"(?s)```py\n(.*?)```", section)
    (printed,) = re.findall(r"(?s)```text\n(.*?)```", section)
    (tmp_path / "papers" / "sixth").mkdir(parents=True)
    (tmp_path / "papers" / "sixth" / "table-1.csv").write_text(textwrap.dedent(printed).rstrip(" "))
    for name in ("errata.csv", "unexplained.csv"):
        (tmp_path / "papers" / name).write_bytes((ROOT / "data" / "papers" / name).read_bytes())
    its_data = f"import hra_lab.notebooks.printed as p; p.DATA = p.DATA / {str(tmp_path)!r}"
    with opened("hra") as notebook:
        shown = notebook.run(its_data, parameters, f"out = {str(tmp_path)!r}", *cells)
        assert "All 6 cells agree with the print." in shown
        assert "<blockquote>" in shown
        assert list(pd.read_csv(tmp_path / "sixth" / "ledger.csv")["status"]) == ["reproduced"]
        shown = notebook.run(f"data = {mine!r}", *cells[1:])
        assert "A1" in shown
        assert not OF_THE_USUAL_STUDY.findall(shown)


@pytest.mark.parametrize("path", ["hra", "course/1-averages.ipynb", "your_data.ipynb"])
def test_a_notebook_leaves_the_library_as_it_was(path):
    with opened(path) as notebook:
        notebook.run(PROCESS_STATE, "before = state()")
        if path == "hra":
            notebook.run(*notebook.top, f"data = {str(example())!r}", *notebook.study[:3])
        else:
            notebook.run(*sources(notebook.cells)[:2])
        assert notebook.value("state() == before")

        notebook.run("import hra_lab as hl, pandas as pd")
        notices = notebook.outputs(f"hl.read_results({str(example())!r});").outputs
        assert notices[0].text.startswith("Read 6 algorithms")
        with pytest.raises(CellExecutionError) as failure:
            notebook.run("hl.topsis(pd.DataFrame({'speed of x': [1, 2], 'y': [2, 1]}))")
        assert "maximize=" in failure.value.evalue
        assert "read_options" not in failure.value.evalue


@pytest.mark.parametrize("name", [name for name in PATHS if name != "hra"])
def test_a_stored_study_needs_no_guessing(name):
    """Not HRA, whose workbooks are no tidy table."""
    with opened(name) as notebook:
        notebook.run(*notebook.top, "trials = 2", *notebook.study, *notebook.closing)
        assert notebook.value("[name for name in sys.modules if 'readers.propose' in name]") == []


def test_the_stored_simulation_serves_only_where_it_holds():
    with opened("comparison") as notebook:
        first = next(i for i, cell in enumerate(notebook.study) if "def simulated" in cell)
        last = next(i for i, cell in enumerate(notebook.study) if "def simulation" in cell)
        helpers = [cell for cell in notebook.study if "def repeated" in cell or "def rev" in cell]
        notebook.run(*notebook.top, *notebook.study[:2], *helpers, *notebook.study[first:last])
        # Whatever is asked for, no more than two trials of each experiment are run.
        cell = notebook.study[last].replace("[:count]", "[:2]")
        for edit, is_reused in [
            ("", True),
            ("seed = 1", False),
            ("seed = 0; trials = 50", False),
            ("trials = 100; methods['HRA'] = partial(hl.hra, measures='best')", False),
        ]:
            notebook.run(edit or "pass", cell.replace("jobs=-1", "jobs=1"))
            assert notebook.value("outcomes is stored") == is_reused, edit
