"""Each recipe of bring_your_data.ipynb gives the values that its example holds."""

import re
from io import StringIO

import numpy as np
import pandas as pd
import pytest
from helpers import prose_of
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from pymoo.indicators.igd_plus import IGDPlus
from pymoo.problems import get_problem

import hra_lab as hl
from hra_lab._base.messages import InputError
from hra_lab.cli import main
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.notebooks.runner import read_notebook

CELLS = read_notebook(NOTEBOOKS / "bring_your_data.ipynb").cells
PROSE = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")

# By section and position in it: the number of runs, the winners, and each algorithm's means.
EXPECTED = {
    ("The tidy table", 0): (2, ["DE"], {"DE": [2.5, 0.2], "PSO": [5, 0.7]}),
    ("Other column names", 0): (1, ["forest"], {"forest": [0.96, 0.98], "tree": [0.85, 0.9]}),
    ("Other column names", 1): (
        1,
        ["forest", "tree"],
        {"forest": [0.96, 0.98, 4, 1], "tree": [0.85, 0.9, 0.5, 0.1]},
    ),
    ("A file for each algorithm or run", 0): (2, ["PSO"], {"DE": [3, 0.5], "PSO": [1.5, 0.2]}),
    ("Files with no header", 0): (3, ["DE"], {"DE": [2, 5], "PSO": [4, 7]}),
    ("JSON", 0): (2, ["DE"], {"DE": [2.5, 0.2], "PSO": [5, 0.7]}),
    ("JSON", 1): (2, ["PPO"], {"DQN": [7], "PPO": [11]}),
    ("Algorithms in columns", 0): (
        1,
        ["DE"],
        {"DE": [2, 0.6, 0.1], "GA": [5, 0.8, 0.5], "PSO": [3, 0.4, 0.2]},
    ),
    ("Runs in columns", 0): (3, ["tabu"], {"annealing": [102, 253], "tabu": [98, 242]}),
    ("Mean and standard deviation", 0): (30, ["DE"], {"DE": [1.2, 1e-3], "PSO": [2.5, 4e-3]}),
    ("Several numbers in a cell", 0): (1, ["tabu"], {"annealing": [102.5, 253], "tabu": [98, 242]}),
    ("Several numbers in a cell", 1): (1, ["PSO"], {"DE": [2, 6], "PSO": [1, 4]}),
    ("Learning curves", 0): (2, ["SGD"], {"Adam": [0.45], "SGD": [0.25]}),
    ("Failed runs", 0): (2, ["exact"], {"exact": [42], "greedy": [301]}),
    ("Constraints", 0): (2, ["careful"], {"bold": [7], "careful": [5]}),
    ("Settings as algorithms", 0): (
        1,
        ["forest depth=8"],
        {
            "forest depth=2": [0.8, 0.88],
            "forest depth=8": [0.96, 0.98],
            "tree depth=2": [0.6, 0.82],
            "tree depth=8": [0.85, 0.9],
        },
    ),
    ("A search with scikit-learn", 0): (
        3,
        ["{'C': 1}"],
        {"{'C': 0.1}": [0.72], "{'C': 1}": [0.92], "{'C': 10}": [0.84]},
    ),
    ("An HTML table", 0): (1, ["PSO"], {"DE": [3.5, 0.4], "PSO": [1.5, 0.2]}),
    ("MATLAB files", 0): (3, ["DE"], {"DE": [2, 0.3], "PSO": [5, 0.7]}),
    ("A metric that only some problems have", 0): (
        1,
        ["MOEA/D"],
        {"MOEA/D": [-0.5, 0.8, -0.1], "NSGA-II": [-0.4, 0.7, -0.2]},
    ),
    ("A different metric for each problem", 0): (
        1,
        ["forest"],
        {"forest": [0.96, -3, -20], "linear": [0.92, -5, -26]},
    ),
}


@pytest.fixture(scope="module")
def notebook():
    """The notebook's variables after its last cell, and the code of each recipe."""
    variables, recipes = {}, {}
    for cell in CELLS:
        if cell.source.startswith("## "):
            section = cell.source.splitlines()[0].removeprefix("## ")
            position = 0
        elif cell.cell_type == "code":
            exec(cell.source, variables)
            if "from_table" in cell.source and section != "Fronts from pymoo":
                recipes[section, position] = cell.source
                position += 1
    yield variables, recipes
    variables["temporary"].cleanup()


def run_alone(notebook, recipe, old="", new=""):
    """A recipe's results as a reader gets them, with no variable of another section."""
    variables, recipes = notebook
    assert old in recipes[recipe]
    own = {name: variables[name] for name in ("json", "pd", "hl", "folder", "cv_results")}
    exec(recipes[recipe].replace(old, new), own)
    return own["results"]


def test_every_recipe_is_checked(notebook):
    assert list(notebook[1]) == list(EXPECTED)


@pytest.mark.parametrize("recipe", EXPECTED, ids=str)
def test_values_and_winner(notebook, recipe):
    runs, winners, means = EXPECTED[recipe]
    results = run_alone(notebook, recipe)
    assert (results.sample_sizes == runs).all()
    assert set(results.algorithms) == set(means)
    assert_allclose(results.summary()[list(means)], pd.DataFrame(means))
    assert hl.rank(results).winners == hl.rank(results, "mean-rank").winners == winners


@pytest.mark.parametrize("recipe", EXPECTED, ids=str)
def test_the_saved_table_is_read_back(notebook, recipe, tmp_path):
    results = run_alone(notebook, recipe)
    results.table.to_csv(tmp_path / "tidy.csv", index=False)
    larger = [name for name in results.metrics if results.maximize[name]]
    smaller = [name for name in results.metrics if not results.maximize[name]]
    again = hl.read_results(tmp_path / "tidy.csv", maximize=larger, minimize=smaller)
    assert again.maximize == results.maximize
    assert_frame_equal(again.table, results.table)


def test_with_equal_say_the_problems_of_a_partial_metric_tie(notebook):
    (cell,) = (cell for cell in CELLS if "nunique" in cell.source)
    *lines, ranked = cell.source.splitlines()
    own = {name: notebook[0][name] for name in ("pd", "hl", "folder")}
    exec("\n".join([notebook[1]["A metric that only some problems have", 0], *lines]), own)
    assert eval(ranked, own).winners == ["MOEA/D", "NSGA-II"]


def test_the_indicators_of_pymoos_fronts_are_pymoos(notebook, tmp_path):
    variables, _ = notebook
    fronts, table = variables["fronts"], variables["table"]
    assert len(table) == 2 * len(fronts) == 2 * 3 * 3 * 5
    for row in table.query("metric == 'IGD+'").itertuples():
        points = fronts[row.algorithm, row.problem, 2, row.run]
        assert row.value == pytest.approx(IGDPlus(get_problem(row.problem).pareto_front())(points))

    (tmp_path / "RVEA" / "ZDT1").mkdir(parents=True)
    points = fronts["RVEA", "ZDT1", 2, "3"]
    np.savetxt(tmp_path / "RVEA/ZDT1/seed_3.csv", points, delimiter=",")
    saved = hl.read_fronts(tmp_path, pattern=re.search('pattern="(.*)"', PROSE)[1])
    assert_allclose(saved["RVEA", "ZDT1", 2, "3"], points)


def test_the_deviations(notebook):
    results = run_alone(notebook, ("Mean and standard deviation", 0))
    assert_allclose(results.summary("std"), [[0.3, 0.4], [2e-4, 5e-4]])


def test_a_small_penalty_gives_greedy_the_better_mean(notebook):
    results = run_alone(notebook, ("Failed runs", 0), "penalty = 600", "penalty = 60")
    assert results.summary().loc["timetable"].to_dict() == {"exact": 42, "greedy": 31}


def test_adam_is_better_at_the_earlier_step(notebook):
    last = 'rows.sort_values("step").groupby(["algorithm", "problem", "run"]).tail(1)'
    results = run_alone(notebook, ("Learning curves", 0), last, 'rows[rows["step"] == 50]')
    assert hl.rank(results).winners == ["Adam"]


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("This one lacks", "Algorithm,problem,value\nA,F1,1"),
        ("This one also has", "algorithm,problem,value,date\nA,F1,1,2"),
        ("Every value must be a finite int or float", "algorithm,problem,value\nA,F1,"),
        ("are repeated in", "algorithm,problem,value\nA,F1,1\nA,F1,2"),
        ("Rows are missing for", "algorithm,problem,value\nA,F1,1\nB,F2,2"),
    ],
)
def test_the_quoted_messages_are_real(words, text):
    assert f"| `{words}` |" in PROSE
    with pytest.raises(InputError, match=words):
        hl.Results.from_table(pd.read_csv(StringIO(text)), maximize=False)


def test_links_lead_to_headings_as_jupyter_names_them():
    anchors = {heading.replace(" ", "-") for heading in re.findall("^## (.*)", PROSE, re.M)}
    assert set(re.findall(r"\]\(#([^)]+)", PROSE)) <= anchors


def test_the_printed_commands_are_understood(tmp_path, monkeypatch):
    """The commands themselves run in test_report.py and test_reproduce.py."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tidy.csv").write_text("algorithm,problem,metric,run,value\nA,F1,value,1,2")
    commands = re.findall(r"```sh\nhra-lab (.*)", prose_of(NOTEBOOKS / "bring_your_data.ipynb"))
    assert len(commands) == 2
    for name, *words in map(str.split, commands):
        given = main.commands[name].make_context(name, words).params
        files = given.get("paths") or given["data"]
        assert hl.read_results(files, given["maximize"]).maximize == {"value": True}
