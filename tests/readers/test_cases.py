"""Small files in the shapes that people have published. Each is read rightly, or asked about."""

import shutil
from pathlib import Path

import pytest
from helpers import invoke, read_by

import hra_lab as hl

CASES = Path(__file__).parents[1] / "cases"
ONE, THREE = "3 algorithms, 5 problems, .* 1 run$", "3 algorithms, 5 problems, .* 3 runs$"
MEANS = r"3 algorithms, 5 problems, .*\), summary statistics \(mean, std\)$"
LARGER = r"3 algorithms, 5 problems, .*1 metric \(\w+ maximised\)"
# Where the reader has to ask, what the file's owner answers.
ANSWERS = {
    "condition-pooled": "--problem-column dataset --problem-column noise",
    "descriptor-column": "--ignore-column Outlier?Perc",
    "headerless-workbooks": "--rows-are run --columns-are problem",
    "npy": "--rows-are run --pattern {problem}/{algorithm}/fitness.npy",
    "parameter-column-long": "--problem-column Size --problem-column Radius --minimize Evaluation",
    "parameter-column-wide": "--problem-column Size --problem-column Radius",
}
# The arguments, and what must be read.
EXPECTED = {
    "aslib-arff": ("algorithm_runs.arff", ONE),
    "best-row-on-top": ("r.csv --method mean-rank", ONE),
    "cec-double-tab": ("res", THREE),
    "cec-other-names": ("res", THREE),
    "cec2024-evaluations-row": ("res", "3 algorithms, 2 problems, .* 3 runs"),
    "condition-pooled": (
        "r.csv --metric rmse --method mean-rank",
        "2 algorithms, 15 problems.* 1 run",
    ),
    "count-in-brackets": ("r.csv", ONE),
    "descriptor-column": ("roc.csv --maximize value", ONE),
    "file-per-metric": (
        "res",
        r"3 algorithms, 5 problems, 2 metrics \(ari maximised, nmi maximised",
    ),
    "file-per-problem": ("res --algorithms-in columns", THREE),
    "headerless-workbooks": ("res", THREE),
    "ioh-same-name": ("res", THREE),
    "latex-table": ("IGD.tex", MEANS),
    "markdown-table": ("r.md", ONE),
    "max-fes-column": ("r.csv --minimize fes --method mean-rank", MEANS),
    "mealpy-file-per-algorithm": ("best_fit", THREE),
    "metric-in-file-name-hv": ("HV.csv", LARGER),
    "metric-in-file-name": ("accuracy_mean.csv", LARGER),
    "milestones-as-runs": ("r.xlsx --method mean-rank", ONE),
    "models-column": ("results.csv", THREE),
    "npy": ("res", THREE),
    "parameter-column-long": ("r.csv", "3 algorithms, 4 problems.* 3 runs"),
    "parameter-column-wide": (
        "r.csv --algorithms-in columns",
        "3 algorithms, 4 problems.* 3 runs",
    ),
    "percent-column": ("r.csv", MEANS),
    "platemo-export-hv": ("new.xlsx", LARGER + ", summary"),
    "platemo-export-md": ("new.xlsx", LARGER + ", summary"),
    "platemo-mat": ("Data", THREE),
    "sign-columns": ("r.csv", MEANS),
    "stacked-tables": ("r.xlsx", r"3 algorithms, 5 problems, 2 dimensions \(10, 30\)"),
    "tsml-resamples": ("res", LARGER + ", 3 runs"),
    "xls": ("r.xls", ONE),
    "zero-padding": ("r.xlsx", MEANS),
}


@pytest.mark.parametrize("case", EXPECTED)
def test_the_right_result_unaided_or_with_an_answer(case, monkeypatch):
    typed, understood = EXPECTED[case]
    monkeypatch.chdir(CASES / case)
    done = invoke("rank", *typed.split(), "--format", "csv")
    if case in ANSWERS:
        assert done.exit_code == 2 or "Please check" in done.stderr
        assert "hra-lab rank" not in done.stderr
        done = invoke("rank", *typed.split(), *ANSWERS[case].split(), "--format", "csv")
    assert read_by(done, understood), done.stderr
    winners = [row.split(",")[0] for row in done.stdout.splitlines() if row.endswith(",1")]
    assert winners == ["Ant-0.1" if case == "ioh-same-name" else "Ant"]


@pytest.mark.parametrize("case", EXPECTED)
def test_the_saved_recipe_reads_the_same(case, monkeypatch, tmp_path):
    monkeypatch.chdir(CASES / case)
    path, *options = EXPECTED[case][0].removesuffix(" --method mean-rank").split()
    options += ANSWERS.get(case, "").split()
    assert invoke("inspect", path, *options, "--save", tmp_path / "r.toml").exit_code == 0
    assert read_by(invoke("rank", path, "--recipe", tmp_path / "r.toml"), EXPECTED[case][1])


@pytest.mark.parametrize(
    ("case", "score"),
    [("best-row-on-top", 1), ("condition-pooled", 4 / 3), ("milestones-as-runs", 1)],
)
def test_mean_ranks(case, score):
    columns = {"problem": ["dataset", "noise"]} if case in ANSWERS else None
    results = hl.read_results(next((CASES / case).iterdir()), columns=columns)
    assert hl.mean_rank(results).table.at["Ant", "score"] == pytest.approx(score)


def test_a_table_of_ranks_is_no_result(tmp_path):
    (ranks,) = (CASES / "crash-rank-table").iterdir()
    with pytest.raises(hl.InputError, match="finished ranking"):
        hl.read_results(ranks)
    shutil.copy(ranks, tmp_path)
    shutil.copy(CASES / "percent-column" / "r.csv", tmp_path)
    assert list(hl.read_results(tmp_path).left_out) == [f"{tmp_path.name}/{ranks.name}"]


def test_resamples_are_not_algorithms(monkeypatch):
    monkeypatch.chdir(CASES / "runs-as-algorithms")
    assert "say --columns-are run" in invoke("rank", "accuracy_resamples.csv").stderr
    done = invoke("rank", "accuracy_resamples.csv", "--columns-are", "run")
    assert read_by(done, "1 algorithm, 5 problems, .* 3 runs")
    assert (done.exit_code, "two or more algorithms" in done.stderr) == (2, True)


def test_an_algorithm_that_always_diverged_is_a_failure():
    path = CASES / "diverged" / "diverged.csv"
    with pytest.raises(hl.InputError, match="column 'GA' is 'diverged'"):
        hl.read_results(path)
    assert list(hl.hra(hl.read_results(path, missing="worst")).table.index) == ["DE", "PSO", "GA"]
