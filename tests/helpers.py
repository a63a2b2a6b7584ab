import json
import logging
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import hra_lab as hl
from hra_lab._base.messages import LOG, cautions_in
from hra_lab.cli import main
from hra_lab.notebooks.runner import read_notebook

AWKWARD_NAMES = ["L_SHADE", "A&B", "$x", "<b>", "=1+1", "NA", '50% "#{y}\\', "$a$"]
THE_PAPERS_NAMES = re.compile(
    r"EBOwithCMAR|jSO|SHADE|MM_OED|\bDES\b|CEC 2017|DEMO|NSGA|DTLZ|WFG|MaF|g24|Nguyen|immig|"
    r"fastCAR|HHcMOEA|CVEA3|AGE-II|RVEA|\bBCE\b|GSRA|GDE3|After [^TF]|as printed"
)


def prose_in(cells):
    """What a reader sees of these cells, but for code and pictures."""
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    texts = [data.get(kind, "") for data in shown for kind in ("text/plain", "text/html")]
    return "\n".join([*(cell.source for cell in cells if cell.cell_type == "markdown"), *texts])


def prose_of(path):
    return prose_in(read_notebook(path).cells)


def anchors_of(path):
    """Those of a notebook's headings as in Jupyter, and of a page's as on GitHub."""
    text = path.read_text("utf-8")
    if path.suffix == ".ipynb":
        cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "markdown"]
        text = "\n".join("".join(cell["source"]) for cell in cells)
    headings = re.findall("^#+ (.*)", text, re.M)
    if path.suffix != ".ipynb":
        headings = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
    return [heading.replace(" ", "-") for heading in headings]


def study_heading(notebook):
    """The position of the cell with which a notebook's study begins."""
    headings = ("## The method on a study", "## On real results")
    return next(i for i, cell in enumerate(notebook.cells) if cell.source.startswith(headings))


def long_table(runs):
    """From an array of algorithm x problem x run, with dimension and then metric in front."""
    runs = np.asarray(runs, dtype=float)
    prefixes = {"metric": "m", "dimension": "", "algorithm": "A", "problem": "F", "run": ""}
    names = list(prefixes)[-runs.ndim :]
    labels = [
        [f"{prefixes[name]}{i + 1}" for i in range(size)]
        for name, size in zip(names, runs.shape, strict=True)
    ]
    index = pd.MultiIndex.from_product(labels, names=names)
    return pd.DataFrame({"value": runs.ravel()}, index).dropna().reset_index()


def minimised(table):
    return hl.read_results(table, minimize=set(table.get("metric", ["value"])))


def results_of(runs):
    return minimised(long_table(runs))


def cautions(read):
    """Those of results or of a decision, as one text."""
    return " ".join(cautions_in(read.notes))


def scores(ranking):
    """In the order of the names."""
    return ranking.table["score"].sort_index().to_numpy()


def places(ranking):
    return ranking.table["rank"].to_dict()


def run_command(*arguments, **options):
    return subprocess.run(
        [sys.executable, "-m", "hra_lab", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        **options,
    )


class _ToStandardError(logging.Handler):
    def emit(self, record):
        print(record.getMessage(), file=sys.stderr, flush=True)


def invoke(*arguments):
    """The command in this process, with its notices on standard error as in a terminal."""
    LOG.addHandler(handler := _ToStandardError())
    try:
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    finally:
        LOG.removeHandler(handler)


def pasted(message):
    """The arguments of the command that a refusal prints."""
    (command,) = re.findall(r"^ +hra-lab (.*)", message, re.M)
    return shlex.split(command)


def read_by(done, understood):
    return re.search(understood, "".join(re.findall(r"^Read (.*)\.$", done.stderr, re.M)))


needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
TOO_LARGE = "Overfull.*|Float too large.*"


def typeset(body, folder, kind="article"):
    """LaTeX's log."""
    preamble = rf"\documentclass{{{kind}}}\usepackage{{booktabs}}\begin{{document}}"
    (folder / "all.tex").write_text(preamble + body + r"\end{document}", "utf-8")
    command = ["pdflatex", "-halt-on-error", "-draftmode", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-800:]
    return done.stdout
