import json
import re
import shutil
from hashlib import sha256
from html import escape

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import (
    AWKWARD_NAMES,
    TOO_LARGE,
    long_table,
    needs_latex,
    results_of,
    run_command,
    typeset,
)

import hra_lab as hl
from hra_lab import plots
from hra_lab.datasets import example
from hra_lab.export.writing import write_files
from hra_lab.report import tables
from hra_lab.report.analysis import analyse
from hra_lab.report.manuscript import manuscript_files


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
        "--group",
        "easy=F2, F3",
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
    assert list(saved["algorithm"]) == [name.replace("=1+1", "'=1+1") for name in AWKWARD_NAMES]
    for path in folder.glob("tables/*.csv"):
        assert not re.search(r'(?m)(^|,)"?=1', path.read_text("utf-8")), path.name
    cells = openpyxl.load_workbook(folder / "report.xlsx")["ranking"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(n, "s") for n in AWKWARD_NAMES]
    latex = (folder / "tables" / "ranking.tex").read_text("utf-8")
    assert all(name in latex for name in [r"L\_SHADE", r"A\&B", r"\$x", r"\textless{}b"])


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


def test_the_workbook_is_ready_for_a_word_processor(folder):
    workbook = openpyxl.load_workbook(folder / "report.xlsx")
    (sheet,) = (sheet for sheet in workbook if sheet.title.startswith("results"))
    assert sheet["A1"].value.startswith("Mean (standard deviation) of it's $\\gap$ over 10 runs")
    bold = [head.value for head, cell in zip(sheet[2], sheet[3], strict=True) if cell.font.b]
    assert bold == ["L_SHADE"]
    numbers = pd.read_excel(
        workbook, "plain numbers", header=[0, 1], index_col=0, engine="openpyxl"
    )
    runs = pd.read_csv(folder / "my $runs.csv").query("algorithm == 'A&B' and problem == 'F3'")
    expected = runs["it's $\\gap$"].agg(["mean", "std", "median"])
    np.testing.assert_allclose(numbers.loc["F3", "A&B"], expected)


def test_a_group_gets_its_ranks_and_signs(folder):
    signs = pd.read_csv(folder / "tables" / "signs-by-group.csv", index_col=0)["easy"]
    assert (signs["L_SHADE"], signs["$x"]) == ("0/0/2", "2/0/0")
    ranks = pd.read_csv(folder / "tables" / "ranks-by-group.csv", index_col=0)["easy"]
    assert (ranks["A&B"], ranks["problems"]) == ("2 [2.00]", "2")


@pytest.mark.parametrize(
    ("group", "message"),
    [("easy", "--group takes NAME=PROBLEM"), ("easy=Spher", "Did you mean 'Sphere'?")],
)
def test_a_bad_group_is_named(group, message, tmp_path):
    done = run_command("report", example("runs.csv"), "--out", tmp_path, "--group", group)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr


@needs_latex
@pytest.mark.parametrize("own", [False, True])
def test_cec_2017_takes_eight_pages_with_the_control_in_every_part(submitted, tmp_path, own):
    mine = submitted.select(algorithms="DES").table.assign(algorithm="MyAlgorithm") if own else []
    control = "MyAlgorithm" if own else "jSO"
    analysis = analyse(hl.read_results(mine, against="cec2017"), samples=5, control=control)
    assert [len(problems) for problems in analysis.groups.values()] == [3, 7, 10, 10]
    files = manuscript_files(analysis, tables.for_a_paper(analysis).values(), {})
    body = files["tables/results.tex"].decode()
    heads = re.findall(r"(?m)^problem & (.*) \\\\$", body)
    assert {head.split(" & ")[0] for head in heads} == {control}
    assert r"RB\_IPOP\_CMA\_ES" in " ".join(heads)
    assert b"awad2016" in files["references.bib"]
    log = typeset(body + r"\clearpage\typeout{pages: \the\numexpr\thepage-1}", tmp_path, "IEEEtran")
    assert not re.findall(TOO_LARGE, log)
    assert int(re.search(r"pages: (\d+)", log)[1]) <= 8


def test_names_stay_text_in_figures():
    table = pd.DataFrame({"x": range(len(AWKWARD_NAMES))}, AWKWARD_NAMES)
    ax = plots.scores(hl.topsis(table, minimize="x"))
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels == [name.replace("$", r"\$") for name in AWKWARD_NAMES]
    assert plots.render(ax)["png"].startswith(b"\x89PNG")
