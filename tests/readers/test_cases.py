"""Small files in the shapes that people have published. Each is read rightly, or its advice is."""

import shutil
from pathlib import Path

import pytest
from helpers import invoke, pasted, read_by

import hra_lab as hl

CASES = Path(__file__).parents[1] / "cases"
ONE, THREE = "3 algorithms, 5 problems, .* 1 run$", "3 algorithms, 5 problems, .* 3 runs$"
MEANS = r"3 algorithms, 5 problems, .*\), summary statistics \(mean, std\)$"
LARGER = r"3 algorithms, 5 problems, .*1 metric \(\w+ maximised\)"
# The arguments, what must be read, and whether the advice has to be pasted first.
EXPECTED = {
    "aslib-arff": ("algorithm_runs.arff", ONE, False),
    "best-row-on-top": ("r.csv --method mean-rank", ONE, False),
    "cec-double-tab": ("res", THREE, False),
    "cec-other-names": ("res", THREE, False),
    "cec2024-evaluations-row": ("res", "3 algorithms, 2 problems, .* 3 runs", False),
    "condition-pooled": (
        "r.csv --metric rmse --method mean-rank",
        "2 algorithms, 15 problems.* 1 run",
        True,
    ),
    "count-in-brackets": ("r.csv", ONE, False),
    "descriptor-column": ("roc.csv --maximize value", ONE, True),
    "file-per-metric": (
        "res",
        r"3 algorithms, 5 problems, 2 metrics \(ari maximised, nmi maximised",
        False,
    ),
    "file-per-problem": ("res --algorithms-in columns", THREE, False),
    "headerless-workbooks": ("res", THREE, True),
    "ioh-same-name": ("res", THREE, False),
    "latex-table": ("IGD.tex", MEANS, False),
    "markdown-table": ("r.md", ONE, False),
    "max-fes-column": ("r.csv --minimize fes --method mean-rank", MEANS, False),
    "mealpy-file-per-algorithm": ("best_fit", THREE, False),
    "metric-in-file-name-hv": ("HV.csv", LARGER, False),
    "metric-in-file-name": ("accuracy_mean.csv", LARGER, False),
    "milestones-as-runs": ("r.xlsx --method mean-rank", ONE, False),
    "models-column": ("results.csv", THREE, False),
    "npy": ("res", THREE, True),
    "parameter-column-long": ("r.csv", "3 algorithms, 4 problems.* 3 runs", True),
    "parameter-column-wide": (
        "r.csv --algorithms-in columns",
        "3 algorithms, 4 problems.* 3 runs",
        True,
    ),
    "percent-column": ("r.csv", MEANS, False),
    "platemo-export-hv": ("new.xlsx", LARGER + ", summary", False),
    "platemo-export-md": ("new.xlsx", LARGER + ", summary", False),
    "platemo-mat": ("Data", THREE, False),
    "sign-columns": ("r.csv", MEANS, False),
    "stacked-tables": ("r.xlsx", r"3 algorithms, 5 problems, 2 dimensions \(10, 30\)", False),
    "tsml-resamples": ("res", LARGER + ", 3 runs", False),
    "xls": ("r.xls", ONE, False),
    "zero-padding": ("r.xlsx", MEANS, False),
}


@pytest.mark.parametrize("case", EXPECTED)
def test_the_right_result_unaided_or_by_pasting(case, monkeypatch):
    typed, understood, doubted = EXPECTED[case]
    monkeypatch.chdir(CASES / case)
    done = invoke("rank", *typed.split(), "--format", "csv")
    assert done.exit_code == 2 * doubted, done.stderr
    if doubted:
        done = invoke(*pasted(done.stderr))
    assert read_by(done, understood), done.stderr
    winners = [row.split(",")[0] for row in done.stdout.splitlines() if row.endswith(",1")]
    assert winners == ["Ant-0.1" if case == "ioh-same-name" else "Ant"]


@pytest.mark.parametrize("case", EXPECTED)
def test_the_saved_recipe_reads_the_same(case, monkeypatch, tmp_path):
    monkeypatch.chdir(CASES / case)
    path, *options = EXPECTED[case][0].removesuffix(" --method mean-rank").split()
    assert invoke("inspect", path, *options, "--save", tmp_path / "r.toml").exit_code == 0
    assert read_by(invoke("rank", path, "--recipe", tmp_path / "r.toml"), EXPECTED[case][1])


@pytest.mark.parametrize(
    ("case", "score"),
    [("best-row-on-top", 1), ("condition-pooled", 4 / 3), ("milestones-as-runs", 1)],
)
def test_mean_ranks(case, score):
    results = hl.inspect_results(next((CASES / case).iterdir())).results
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
    done = invoke(*pasted(invoke("rank", "accuracy_resamples.csv").stderr))
    assert read_by(done, "1 algorithm, 5 problems, .* 3 runs")
    assert (done.exit_code, "two or more algorithms" in done.stderr) == (2, True)


def test_an_algorithm_that_always_diverged_is_a_failure():
    path = CASES / "diverged" / "diverged.csv"
    with pytest.raises(hl.InputError, match="column 'GA' is 'diverged'"):
        hl.read_results(path)
    assert list(hl.hra(hl.read_results(path, missing="worst")).table.index) == ["DE", "PSO", "GA"]
