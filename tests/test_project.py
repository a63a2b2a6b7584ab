"""The manual is true, and the project's files agree with each other."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import yaml
from helpers import anchors_of, run_command
from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION
from packaging.requirements import Requirement

import hra_lab as hl
from hra_lab.datasets.locations import DATA, NOTEBOOKS, ROOT
from hra_lab.notebooks.runner import read_notebook

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMITTED = sorted(p for p in NOTEBOOKS.rglob("*.ipynb") if p.parent.name != ".ipynb_checkpoints")


def by_name(path):
    return path.name


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(DATA / "examples", tmp_path / "data" / "examples")
    shutil.copytree(DATA / "course", tmp_path / "data" / "course")
    shutil.copytree(NOTEBOOKS / "papers", tmp_path / "notebooks" / "papers")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=by_name)
def test_python_examples(page, clone):
    namespace = {}
    exec("\n".join(blocks(page, "python")), namespace)
    assert namespace["hl"] is hl


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "sh")], ids=by_name)
def test_shell_examples(page, clone):
    for block in blocks(page, "yaml"):
        Path(block.splitlines()[0].removeprefix("# ")).write_text(block)
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program == "make":
            assert all(f"\n{target}:" in (ROOT / "Makefile").read_text() for target in arguments)
        elif program == "papermill":
            done = subprocess.run([sys.executable, "-m", program, *arguments], capture_output=True)
            assert done.returncode == 0, done.stderr
        else:
            done = run_command(*arguments)
            assert (program, done.returncode) == ("hra-lab", 0), done.stderr


@pytest.mark.parametrize("page", [*PAGES, DATA / "README.md"], ids=by_name)
def test_links(page):
    for target, anchor in re.findall(
        r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', page.read_text("utf-8")
    ):
        file = page.parent / target if target else page
        assert file.exists()
        assert not anchor or anchor in anchors_of(file)


def test_the_manual_names_every_method_and_function():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [name for name in [*hl.METHODS, *hl.__all__] if name not in manual] == []


def test_the_readme_counts_what_the_ledger_holds():
    ledger = pd.read_csv(ROOT / "figures" / "ledger.csv").replace("quoted", "reproduced")
    counts = pd.crosstab(ledger["paper"], ledger["status"])
    for paper, row in counts[["reproduced", "replicated", "described"]].iterrows():
        assert "{}.ipynb) | {} | {} | {} |".format(paper, *row) in PAGES[0].read_text("utf-8")


def test_nine_reproduced_items_start_from_printed_tables():
    ledger = pd.read_csv(ROOT / "figures" / "ledger.csv").query("status == 'reproduced'")
    from_print = ledger["input"].str.contains("printed")
    assert (from_print.sum(), set(ledger["paper"][~from_print])) == (9, {"hra"})


@pytest.mark.parametrize("path", [p for p in COMMITTED if p.parent.name != "course"], ids=by_name)
def test_links_of_notebooks(path):
    prose = "\n".join(c.source for c in read_notebook(path).cells if c.cell_type == "markdown")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", prose):
        file = path.parent / target if target else path
        assert file.exists()
        assert not anchor or anchor in anchors_of(file)
    if path.parent.name == "papers":
        assert "](https://" in prose
        assert "](../course/" in prose


def test_the_conda_environment_has_the_versions_that_make_installs():
    python, *conda, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    version = re.fullmatch(r"python=(3\.\d+)", python)[1]  # the form that Binder reads
    constraint, project, *from_pip = pip["pip"]
    assert (constraint, project) == ("--constraint requirements.txt", "--editable .")
    listed = map(Requirement, [line.replace("=", "==") for line in conda] + from_pip)

    there = {"python_version": version, "python_full_version": f"{version}.9"}
    pins = map(Requirement, (ROOT / "requirements.txt").read_text().splitlines())
    pins = {pin.name: pin.specifier for pin in pins if not pin.marker or pin.marker.evaluate(there)}
    groups = [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]
    needed = {Requirement(line).name for group in groups for line in group}
    needed -= {"pyarrow", "build", "import-linter", "mypy", "ruff"}  # optional, or for lint
    assert {each.name: each.specifier for each in listed} == {name: pins[name] for name in needed}


def test_the_workflows_call_what_the_project_has():
    workflows = [yaml.safe_load(path.read_text()) for path in ROOT.glob(".github/workflows/*.yml")]
    steps = [step for flow in workflows for job in flow["jobs"].values() for step in job["steps"]]
    assert {"bash .ci/run", "make site OPTIONS=--lite"} <= {step.get("run") for step in steps}
    (uploaded,) = (step["with"]["path"] for step in steps if "upload" in step.get("uses", ""))
    assert f"hra-lab site --out {uploaded} $(OPTIONS)" in (ROOT / "Makefile").read_text()
    assert (
        f"PYODIDE_VERSION: {PYODIDE_VERSION} " in (ROOT / ".github/workflows/tests.yml").read_text()
    )


@pytest.mark.parametrize("path", [*PAGES, *COMMITTED], ids=by_name)
def test_no_command_has_single_quotes_which_cmd_exe_keeps(path):
    text = path.read_text("utf-8")
    if path.suffix == ".ipynb":
        text = "\n".join(cell.source for cell in read_notebook(path).cells)
    assert re.findall(r"(?m)^(?:papermill|hra-lab) [^#\n]* '.*", text) == []


def test_the_pins_meet_the_requirements_and_name_no_host():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = dict(re.fullmatch(r"([\w.-]+)==([\w.]+)(?: ; [^/]*)?", line).groups() for line in lines)
    extras = [
        group for name, group in PROJECT["optional-dependencies"].items() if name != "parquet"
    ]
    for group in (PROJECT["dependencies"], *extras):
        for wanted in map(Requirement, group):
            assert pins[wanted.name] in wanted.specifier


@pytest.mark.parametrize("path", COMMITTED, ids=by_name)
def test_notebooks_are_executed_and_bear_no_trace_of_a_machine(path):
    cells = [cell for cell in read_notebook(path).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    traces = r'"(/home|/tmp|/Users)/|site-packages|\d{4}-\d\d-\d\dT|"stderr"|"traceback"| at 0x'
    assert not re.search(f"{traces}|{re.escape(str(ROOT))}/", path.read_text("utf-8"))


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == hl.__version__
