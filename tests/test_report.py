import json
import re
import shutil
import subprocess
from hashlib import sha256
from html import escape

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import AWKWARD_NAMES, long_table, results_of, run_command

import hra_lab as hl
from hra_lab import plots
from hra_lab.export.writing import write_files
from hra_lab.report import words
from hra_lab.report.analysis import analyse


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A report, written beside its input, on algorithms that get worse in order."""
    folder = tmp_path_factory.mktemp("report")
    runs = np.random.default_rng(0).uniform(1, 2, (8, 3, 10)) * 4 ** np.arange(8)[:, None, None]
    names = {f"A{i}": name for i, name in enumerate(AWKWARD_NAMES, 1)}
    table = long_table(runs).replace(names | {"F1": "$\\f_1$ & <i>"})
    table.rename(columns={"value": "it's $\\gap$"}).to_csv(folder / "my $runs.csv", index=False)
    options = [
        "--minimize",
        "it's $\\gap$",
        "--samples",
        "20",
        "--alpha",
        "0.1",
        "--control",
        "A&B",
    ]
    done = run_command("report", "my $runs.csv", "--out", ".", *options, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


def test_the_page_opens_with_the_answer_and_stands_alone(folder):
    page = (folder / "report.html").read_text("utf-8")
    text = re.sub("<[^>]*>", "", page.partition("<main>")[2])
    assert re.match(r"\s*Ranking report\s+Verdict\s+L_SHADE ranks first", text)
    assert "At α = 0.1," in text
    assert "import " not in text
    assert "Hierarchical Rank Aggregation" in text
    contents = re.findall('href="#([^"]*)', page)
    assert contents[:3] == ["verdict", "what-was-read", "results-table"]
    assert all(f'id="{anchor}"' in page for anchor in contents)
    assert not re.search(r'<script|<link|src="(?!data:)|<b>|<i>', page)
    assert all(escape(name, quote=False) in text for name in AWKWARD_NAMES)


def test_names_stay_text_in_the_tables(folder):
    saved = pd.read_csv(folder / "tables" / "ranking.csv", keep_default_na=False)
    assert list(saved["algorithm"]) == AWKWARD_NAMES
    cells = openpyxl.load_workbook(folder / "report.xlsx")["ranking"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(n, "s") for n in AWKWARD_NAMES]
    latex = (folder / "tables" / "ranking.tex").read_text("utf-8")
    assert all(name in latex for name in [r"L\_SHADE", r"A\&B", r"\$x", r"\textless{}b"])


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


@needs_latex
def test_all_latex_compiles(folder, tmp_path, request):
    tables = [*folder.glob("tables/*.tex"), *request.config.rootpath.glob("figures/*/*.tex")]
    body = "\\clearpage\n".join(path.read_text("utf-8") for path in tables)
    assert not re.findall(TOO_LARGE, typeset(body, tmp_path))


@needs_latex
@pytest.mark.parametrize("kind", ["article", "IEEEtran"])
def test_the_results_fit_their_pages(folder, tmp_path, kind):
    large = results_of(np.random.default_rng(0).lognormal(0, 9, (14, 70, 9)))
    body = (folder / "tables" / "results.tex").read_text("utf-8")
    assert not re.search("True|False", body)
    assert body.count(r"\label") == body.count(r"\caption") > 2
    for text in (body, hl.results_table(large, "A1").to_latex()):
        assert not re.findall(TOO_LARGE + "|multiply defined", typeset(text, tmp_path, kind))


def test_every_citation_has_its_entry(folder):
    cited = re.findall(r"\\cite\{(.*?)\}", (folder / "methods.tex").read_text("utf-8"))
    entries = re.findall(r"@\w+\{(.*),", (folder / "references.bib").read_text("utf-8"))
    assert set(",".join(cited).split(",")) == set(entries) != set()


def test_the_record(folder):
    record = json.loads((folder / "hra-lab-record.json").read_bytes())
    digest = sha256((folder / "my $runs.csv").read_bytes()).hexdigest()
    assert record["inputs"] == {"my $runs.csv": digest}
    assert (record["parameters"]["alpha"], record["versions"]["numpy"]) == (0.1, np.__version__)
    for name in ("bump-chart", "critical-difference", "ranks-per-problem", "distributions-1"):
        assert (folder / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert f"figures/{name}.png" in record["outputs"]
    assert (folder / "report.ipynb").exists()


def test_a_report_inside_the_input_is_not_read_as_results(folder, tmp_path):
    shutil.copytree(folder, tmp_path / "report")
    long_table(np.ones((2, 2, 2))).to_csv(tmp_path / "runs.csv")
    assert list(hl.read_results(tmp_path).algorithms) == ["A1", "A2"]


def test_an_input_is_never_overwritten(write, tmp_path):
    precious = write("report.xlsx", "results")
    with pytest.raises(hl.InputError, match="is an input"):
        write_files(tmp_path, {"other.csv": b"", "report.xlsx": b""}, [precious])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["results"]


@pytest.mark.parametrize(
    ("errors", "sentence", "expected"),
    [
        ([[1, 1], [1, 1]], words.winner, "There is no winner"),
        ([[1, 1], [1, 1], [2, 2]], words.winner, "A1 and A2 share first place"),
        ([[1], [2]], words.certainty, "With a single problem"),
        ([[1] * 12, [2] * 12], words.certainty, "lead is firm.*100% of the time"),
        ([[1] * 12, [2] * 12], words.significance, "finds A1 better than 1 of its 1 rival"),
        ([[1, 1, 3], [2, 2, 2]], words.significance, "no difference.*no pair can then be said"),
    ],
)
def test_the_answer_in_words(errors, sentence, expected):
    analysis = analyse(results_of(np.array(errors)[..., None]), samples=8)
    assert re.search(expected, sentence(analysis))


def test_names_stay_text_in_figures():
    table = pd.DataFrame({"x": range(len(AWKWARD_NAMES))}, AWKWARD_NAMES)
    ax = plots.scores(hl.topsis(table, minimize="x"))
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels == [name.replace("$", r"\$") for name in AWKWARD_NAMES]
    assert plots.render(ax)["png"].startswith(b"\x89PNG")
