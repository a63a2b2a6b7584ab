"""The notebooks in JupyterLite. A notebook's second run shares the first one's slow start."""

import io
import json
import os
import re
from pathlib import Path

import pandas as pd
import pytest
from helpers import run_command
from lab import Lab
from playwright.sync_api import expect

from hra_lab import datasets

pytestmark = pytest.mark.skipif(
    not os.environ.get("HRA_LAB_PYODIDE"),
    reason="HRA_LAB_PYODIDE is not set to a folder with Pyodide",
)
WORKBOOKS = datasets.CEC2017_URL + "*"
RUNS = datasets.example("runs.csv")


def refuse_downloads(page):
    page.context.route(WORKBOOKS, lambda route: route.abort())


def serve_downloads(page, folder):
    def answer(route):
        workbook = folder / Path(route.request.url).name
        route.fulfill(path=workbook, headers={"Access-Control-Allow-Origin": "*"})

    page.context.route(WORKBOOKS, answer)


def statuses(files):
    ledger = pd.read_csv(io.BytesIO(files["hra/ledger.csv"]))
    assert ledger["mismatches"].sum() == 0
    return ledger["status"].value_counts().to_dict()


def test_the_report_gives_the_commands_tables_and_a_page(page, tmp_path):
    lab = Lab(page, "your_data.ipynb")
    lab.upload(RUNS)
    refuse_downloads(page)
    lab.set(data="runs.csv", out="my results", samples=40, against="cec2017")
    lab.run_all()
    (error,) = lab.errors
    assert ("InputError" in error, "workbooks" in error) == (True, True)

    lab.set(against=None)
    lab.run_all()
    assert lab.errors == []
    files = lab.unzipped("report.zip")
    assert run_command("report", RUNS, "--samples", 40, "--out", tmp_path).returncode == 0
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")}
    assert set(files) == {name for name in written if name[0] != "."} - {"report.ipynb"}
    for name in files:
        if name.endswith((".csv", ".tex")):
            assert files[name] == (tmp_path / name).read_bytes(), name
    assert json.loads(files["hra-lab-record.json"])["parameters"]["data"] == "runs.csv"

    page.get_by_role("link", name="the download").click()
    expect(page.get_by_role("heading", name="Download report.zip")).to_be_in_viewport()
    assert lab.download("report.html") == files["report.html"]
    ours, commands = files["report.html"].decode(), (tmp_path / "report.html").read_text("utf-8")
    for part in ("<h2.*?</h2>", "(?s)<table>.*?</table>", '<img width="\\d+" (alt=".*?")'):
        assert re.findall(part, ours) == re.findall(part, commands) != []


def test_hra_without_its_download_and_then_on_own_results(page):
    refuse_downloads(page)
    lab = Lab(page, "papers/hra.ipynb")
    lab.set(out="out")
    lab.run_all()
    assert lab.errors == []
    assert "could not be downloaded" in lab.text
    assert "JsException" not in lab.text
    assert statuses(lab.unzipped("hra.zip")) == {"quoted": 4, "reproduced": 2, "described": 1}

    lab.upload(RUNS)
    lab.set(data="runs.csv")
    lab.run_all()
    assert lab.errors == []
    files = lab.unzipped("hra.zip")
    assert "hra/table-i.csv" not in files  # of the first run
    assert files["hra/table-vi.csv"].splitlines()[1].startswith(b"differential evolution,")
    assert "Made from runs.csv" in lab.text

    lab.set(data="mistyped.csv")
    lab.run_all()
    assert len(lab.errors) == 1
    lab.run_last_cell()
    assert ("has written no files" in lab.text, "Download hra.zip" in lab.text) == (True, False)


def test_hra_with_its_download_agrees_with_the_print(outside, page):
    serve_downloads(page, outside / "cec2017")
    lab = Lab(page, "papers/hra.ipynb")
    lab.set(out="out")
    lab.run_all()
    assert lab.errors == []
    assert statuses(lab.unzipped("hra.zip")) == {"reproduced": 6, "described": 1}


def test_a_lesson_checks_an_answer(page):
    lab = Lab(page, "course/1-averages.ipynb")
    lab.replace("best_mean = ...", 'best_mean = "Bee"')
    lab.run_all()
    assert lab.errors == []
    assert "Exercise 1.2 is not answered" in lab.text
    assert lab.text.count("Correct.") == 1
    assert page.locator(".widget-slider").count() > 0


def test_links_lead_to_sections_to_notebooks_and_to_the_manual(page, address):
    Lab(page, "bring_your_data.ipynb")
    heading = page.get_by_role("heading", name="The report and the paper notebooks")
    heading.wait_for()
    assert ", , " not in page.locator(".jp-OutputArea:has(table)").first.inner_text()
    page.get_by_role("link", name="The report and the paper notebooks").first.click()
    expect(heading).to_be_in_viewport()

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="this page").click()
    expect(opened.value).to_have_url(f"{address}docs/notebooks.html")

    page.get_by_role("link", name="the report's notebook").click()
    expect(page.get_by_role("heading", name="Ranking report")).to_be_visible(timeout=30_000)


def test_the_file_list_shows_the_folder_of_the_notebook_in_front(page):
    Lab(page, "papers/hra.ipynb")
    files = page.locator(".jp-DirListing-item")
    expect(files.filter(has_text="hra.ipynb")).to_be_visible(timeout=30_000)
    page.get_by_role("link", name="Bring your data").first.click()
    expect(files.filter(has_text="revision.ipynb")).to_be_visible(timeout=30_000)


def test_the_last_lesson_with_a_faulty_sheet_and_after_a_reload(page):
    lab = Lab(page, "course/7-project.ipynb")
    lab.upload(Path(__file__).parents[1] / "cases" / "decisions" / "no-direction.csv")
    lab.run_all()
    assert lab.errors == []
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")

    lab = Lab(page, "course/7-project.ipynb")
    expect(page.get_by_text("No slider above?")).to_be_attached()
    lab.replace("my_file = None", 'my_file = "no-direction.csv"')
    lab.run_all()
    (error,) = [output for output in lab.outputs if "ename" in output]
    (line,) = error["traceback"]
    assert "Add a row called direction" in line
    shown = page.locator(".jp-OutputArea-output pre", has_text="Add a row called direction")
    expect(shown).to_have_css("word-break", "normal")
