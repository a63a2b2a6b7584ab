"""Shapes of published results. Each is read rightly, or refused with a way on that works."""

import re
import shlex
from importlib.util import find_spec
from pathlib import Path

import pytest
from helpers import invoke, pasted, read_by

CASES = Path(__file__).parents[1] / "cases" / "reading"
FRONT_DOOR = r"(?s)tidy table.*algorithm, problem, value.*bring_your_data\.ipynb"

# The case, its arguments, what must be read, and the order of the algorithms.
READ = [
    ("iteration-numbers-runs", "runs.csv --metric accuracy", "4 problems.* 5 runs", "Ant Bee Cod"),
    ("dashes-for-units", "r.csv", "4 problems", "Ant Bee Cod"),
    ("where-version", "runs.csv --where version=1.2.3", " 2 runs", "Ant Bee"),
    ("grouped-checkpoints", "runs.csv", " 2 runs", "Ant Bee"),
    ("platemo-setting", "Data", "5 problems.* 3 runs", "Ant Bee Cod"),
    ("coco", "dat", "3 problems.* 2 runs", "Ant Bee Cod"),
    ("coco", "tdat", "3 problems.* 2 runs", "Ant Bee Cod"),
    ("no-suffix", "data", "4 problems.*HV maximised, IGD minimised.* 3 runs", "Ant Bee Cod"),
    ("empty-column", "runs.csv", " 2 runs", "Ant Bee Cod"),
    ("repeated-last-step", ". --pattern {algorithm}/{problem}.csv", " 2 runs", "kestrel heron"),
    ("metric-over-algorithm", "result.xlsx --metric ACC", "ACC maximised", "Ant Bee"),
]
# Here the evidence settles the answer, so a command is printed.
SETTLED = [
    ("r2-regression", "results.csv", "r2 maximised", "forest ridge dummy"),
]
# The cause that is named, and the choices that the file's owner would take from the message.
CHOICES = {
    "failure-flag": (
        "runs.csv",
        "'found'",
        ['--failed "found=False" and --missing worst'],
        "runtime minimised",
        "steady slow quitter",
    ),
    "headerless-share": (
        "res",
        "no header",
        ["--rows-are problem", "--columns-are run", "--maximize value"],
        "8 problems.*maximised.* 3 runs",
        "Ant_PR Bee_PR Cod_PR",
    ),
    "by-product": (
        "res",
        "no header",
        ["--rows-are run", "--columns-are problem"],
        "4 problems.* 3 runs",
        "Ant Bee Cod",
    ),
    "orientation-guess": (
        "returns.md",
        "where are the algorithms",
        ["--algorithms-in columns", "--maximize value"],
        "2 algorithms, 6 problems",
        "lab/runs/kestrel_fast lab/runs/heron_base",
    ),
    "settings-as-problems": (
        "export.csv",
        "'dropout'",
        ["--algorithm-column model --algorithm-column dropout"],
        "4 algorithms, 3 problems.*maximised",
        "wren lark lark wren",
    ),
    "last-column-guess": ("runs.csv", "which column", ["--metric runtime"], "1 run", "swift slow"),
}
# These are read, with a caution that gives the option.
SUSPECTED = {
    "counter-column": ("runs.csv", "--without Kicks", "3 runs", "Ant Bee"),
    "reference-row": ("HV.xlsx", "--ignore-row 文献值", "5 runs", "Ant Bee"),
}
# No option is listed that is enough, so the way on is the notebook.
REFUSED = {
    "counted-twice": ("res", "no algorithm column"),
    "unnamed-runs": ("res", "algorithms are taken to be z0, z1, z2"),
    "foreign-mean": ("res", "taken to be moyenne, std"),
    "cv-results": ("cv_results.csv", "where are the algorithms"),
    "descriptor-as-metric": ("results.csv", "which column is the result"),
    "env-column": ("benchmark.md", "layout is not known"),
    "weka-experimenter": ("results.arff", "layout is not known"),
    "inner-average-rows": ("accuracy.tex", "layout is not known"),
    "second-block": ("res", "second header"),
    "nested-json": ("results.json", "nested JSON"),
    "json-runs": (".", "nested JSON"),
    "html-table": ("table.md", "no table"),
    "several-numbers-in-a-cell": ("table.md", "no table"),
    "metric-per-problem": (".", "no algorithm and no problem column"),
}


@pytest.fixture
def rank(monkeypatch):
    def rank(case, *typed):
        monkeypatch.chdir(CASES / case)
        words = shlex.split(" ".join(typed).replace(" and ", " "))
        return invoke("rank", *words, "--method", "mean-rank", "--format", "csv")

    return rank


def check(done, understood, order):
    assert read_by(done, understood), done.stderr
    assert [re.split("[ ,]", row)[0] for row in done.stdout.splitlines()[1:]] == order.split()


def check_refusal(done, cause):
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr
    assert re.search(FRONT_DOOR, done.stderr)
    assert "hra-lab rank" not in done.stderr


def test_every_case_is_tested():
    tested = {case for case, *_ in READ + SETTLED} | {*CHOICES, *SUSPECTED, *REFUSED, "parquet"}
    assert tested == {path.name for path in CASES.iterdir()}


@pytest.mark.parametrize(("case", "typed", "understood", "order"), READ)
def test_read_unaided(rank, case, typed, understood, order):
    check(rank(case, typed), understood, order)


@pytest.mark.parametrize(("case", "typed", "understood", "order"), SETTLED)
def test_a_printed_command_reads_what_it_says(rank, case, typed, understood, order):
    refusal = rank(case, typed)
    done = invoke(*pasted(refusal.stderr))
    check(done, understood, order)
    promised = re.search(r"reads (.*)\. The algorithms are (.*)\.", refusal.stderr)
    assert f"Read {promised[1]}.\nAlgorithms: {promised[2]}." in done.stderr


@pytest.mark.parametrize("case", CHOICES)
def test_a_real_choice_is_listed_and_not_made(rank, case):
    typed, cause, choices, understood, order = CHOICES[case]
    refusal = rank(case, typed)
    check_refusal(refusal, cause)
    assert all(f": {choice}\n" in refusal.stderr for choice in choices)
    check(rank(case, typed, *choices), understood, order)


@pytest.mark.parametrize("case", SUSPECTED)
def test_a_caution_gives_the_option(rank, case):
    typed, option, understood, order = SUSPECTED[case]
    assert re.search(f"Please check.*say {option}", rank(case, typed).stderr)
    check(rank(case, typed, option), understood, order)


@pytest.mark.parametrize("case", REFUSED)
def test_an_unknown_layout_shows_the_front_door(rank, case):
    typed, cause = REFUSED[case]
    check_refusal(rank(case, typed), cause)


def test_problems_with_a_metric_each_are_not_called_gaps(rank):
    done = rank("metric-per-problem", ". --pattern {algorithm}/{problem}.csv --maximize success")
    check_refusal(done, "No problem has all of the metrics reward, success")


def test_parquet_is_read_or_its_library_is_named(rank):
    done = rank("parquet", "results.parquet")
    if find_spec("pyarrow"):
        check(done, "3 problems", "wren lark")
    else:
        check_refusal(done, "hra-lab[parquet]")


def test_rows_of_ranks_in_a_second_column_of_names_are_no_problems(rank):
    told = "accuracy.tex --problem-column '#1' --problem-column '#2' --algorithms-in columns"
    check(rank("inner-average-rows", told), r"4 problems.*maximised\), 1 run", "wren lark crow")


def test_problems_that_lack_the_chosen_metric_are_named(rank):
    told = ". --pattern {algorithm}/{problem}.csv --metric reward"
    assert "Left out, since they have no reward: grasp." in rank("metric-per-problem", told).stderr


def test_with_half_the_cells_missing_no_way_to_fill_them_is_advised(rank):
    told = "--algorithm-column params --problem-column param_loss --value-column mean_test_score"
    done = rank("cv-results", "cv_results.csv --maximize value", told)
    check_refusal(done, "labels are likely misread")
    assert "worst" not in done.stderr


def test_the_example_of_a_pattern_suits_folders(rank):
    (example,) = re.findall("For example: (.*)", rank("counted-twice", "res").stderr)
    check(rank("counted-twice", "res", example), "4 problems", "out_Ant out_Bee out_Cod")
