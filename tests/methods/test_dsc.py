import json
import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from helpers import results_of, scores
from numpy.testing import assert_allclose
from scipy import optimize, stats

import hra_lab as hl
from hra_lab.methods.fast import all_pairs
from hra_lab.notebooks.layouts import metrics_down
from hra_lab.notebooks.printed import printed_numbers
from hra_lab.statistics import two_sample

SPREAD = np.linspace(0, 1, 30)


@pytest.fixture(params=range(3))
def samples(request):
    """With ties, and with 9 to 20 runs."""
    rng = np.random.default_rng(request.param)
    values = np.round(rng.normal(rng.random((2, 4, 1)), size=(2, 4, 20)), 1)
    return np.where(np.arange(20) < rng.integers(9, 21, (2, 4, 1)), values, np.nan)


def pairs(samples):
    for problem, runs in enumerate(samples):
        for a, b in combinations(range(len(runs)), 2):
            yield (problem, a, b), [runs[i][~np.isnan(runs[i])] for i in (a, b)]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_statistic_agrees_with_scipy(samples):
    ours = all_pairs.anderson_darling_statistic(samples)
    for at, pair in pairs(samples):
        assert ours[at] == pytest.approx(stats.anderson_ksamp(pair).statistic, abs=1e-10)


def test_kolmogorov_smirnov_agrees_with_scipy(samples):
    ours = all_pairs.kolmogorov_smirnov(samples)
    for at, pair in pairs(samples):
        assert ours[at] == pytest.approx(stats.ks_2samp(*pair).pvalue)


@pytest.mark.parametrize(("tests", "critical"), [(1, 1.960), (3, 3.190), (21, 5.479), (66, 6.864)])
def test_critical_values(tests, critical):
    root = optimize.brentq(lambda t: two_sample.limiting_p_value(np.array(t)) - 0.05 / tests, 1, 9)
    assert root == pytest.approx(critical, abs=5e-4)


def test_equal_algorithms_share_their_places():
    ranking = hl.dsc(results_of([[SPREAD + 5], [SPREAD], [SPREAD + 0.01]]))
    assert scores(ranking).tolist() == [3, 1.5, 1.5]
    assert ranking.steps["transitive"].all(axis=None)


def test_without_transitivity_the_means_decide():
    ranking = hl.dsc(results_of([[SPREAD + shift] for shift in (0, 0.15, 0.3)]))
    assert scores(ranking).tolist() == [1, 2, 3]
    assert not ranking.steps["transitive"].any(axis=None)
    assert any("not transitive in 1 of 1" in note for note in ranking.notes)


@pytest.mark.parametrize("test", all_pairs.TESTS)
def test_twelve_algorithms_are_still_told_apart(test):
    ranking = hl.dsc(results_of([[SPREAD + 2 * i] for i in range(12)]), test=test)
    assert ranking.per_problem.iloc[0].tolist() == list(range(1, 13))


def test_constant_samples():
    assert scores(hl.dsc(results_of([[[0] * 20], [[0] * 20], [[1] * 20]]))).tolist() == [
        1.5,
        1.5,
        3,
    ]


def test_too_few_runs_are_reported():
    ranking = hl.dsc(results_of([[[10 * i, 10 * i + 1]] for i in range(5)]))
    assert any("Too few runs" in note for note in ranking.notes)
    with pytest.raises(hl.UnsupportedError, match="at least 2 runs"):
        hl.dsc(results_of([[[1]], [[2]]]))


def test_against_a_control():
    results = results_of([[SPREAD + shift] * 6 for shift in (0, 5, 9)])
    comparison = hl.dsc_against_control(results, "A1")
    assert comparison.table.to_numpy().tolist() == [[6, 0, 0, 2 / 64]] * 2
    assert comparison.combined_p_value == pytest.approx(1 - (31 / 32) ** 2)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("dsc-average", [2.5, 1, 2.5]), ("dsc-median", [2, 2, 2]), ("dsc-vote", [1, 3, 2])],
)
def test_ensembles_by_hand(method, expected):
    # Sums 12, 11, 12; medians all 2; first places 3, 1, 2.
    ranks = [[1, 2, 3], [1, 2, 3], [1, 2, 2], [3, 2, 1], [3, 2, 1], [3, 1, 2]]
    index = pd.MultiIndex.from_product([range(6), ["F1"]], names=["metric", "problem"])
    assert scores(hl.rank(pd.DataFrame(ranks, index, [*"ABC"]), method)).tolist() == expected


def test_the_ensemble_papers_p_values():
    found = []
    for method, step in (("dsc-average", "average"), ("dsc-vote", "problem ranks")):
        for table in ("table-1", "table-2"):
            ranking = hl.rank(metrics_down(printed_numbers("dsc-ensemble", table)), method)
            found.append(hl.friedman(ranking.steps[step]).p_value)
    assert_allclose(found, [0.0020, 0.0007, 0.0019, 0.0010], atol=5e-5)


def test_the_176_answers_of_the_authors_service(outside):
    vectors = 0
    for folder in sorted((outside / "dsctool").glob("cec*")):
        request, answer, omnibus = (
            json.loads((folder / f"{name}.json").read_text())
            for name in ("rank_request", "rank_response", "omnibus_all_response")
        )
        rows = [
            (entry["algorithm"], problem["name"], run, value)
            for entry in request["data"]
            for problem in entry["problems"]
            for run, value in enumerate(problem["data"])
        ]
        table = pd.DataFrame(rows, columns=["algorithm", "problem", "run", "value"])
        ranking = hl.dsc(hl.read_results(table))
        for recorded in answer["result"]["ranked_matrix"]:
            expected = {entry["algorithm"]: entry["rank"] for entry in recorded["result"]}
            assert ranking.per_problem.loc[recorded["problem"]].to_dict() == expected
            vectors += 1
        statistic = hl.friedman(ranking, tie_correction=False).statistic
        assert statistic == pytest.approx(omnibus["result"]["t"])
    assert vectors == 176


def test_cec2017_does_not_tie_everything(submitted):
    ranking = hl.dsc(submitted.without("LSHADE_cnEpSin"))
    assert ranking.table["rank"].nunique() == 12
    assert (~ranking.steps["transitive"]).to_numpy().sum() == 73


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("test", ["anderson-darling", "kolmogorov-smirnov"])
@pytest.mark.parametrize("runs", [([1, 2, 3], [4, 5, 6]), ([0, 0, 1, 2, np.nan], [0, 2, 2, 3, 5])])
def test_permutation_p_values_agree_with_trying_every_split(test, runs):
    def statistic(a, b):
        if test == "anderson-darling":
            return scipy.stats.anderson_ksamp([a, b]).statistic
        return scipy.stats.ks_2samp(a, b).statistic

    samples = [np.array(values)[~np.isnan(values)] for values in runs]
    expected = scipy.stats.permutation_test(
        samples, statistic, n_resamples=np.inf, alternative="greater"
    )
    ranking = hl.dsc(results_of(np.array(runs)[:, None]), test=test, p_values="permutation")
    assert ranking.steps["p-values"].iat[0, 1] == pytest.approx(expected.pvalue)


def test_problems_with_invalid_p_values_are_named():
    runs = np.random.default_rng(0).random((3, 3, 30))
    runs[:, 1] = runs[:, 1].round()
    runs[:, 2, 4:] = np.nan
    results = results_of(runs)
    notes = " ".join(hl.dsc(results).notes)
    assert re.search("equal values.*: F2\\. .*fewer than 10 runs.*: F3\\. ", notes)
    first, again = (hl.dsc(results, p_values="permutation") for _ in range(2))
    assert "too small" not in " ".join(first.notes)
    assert first.steps["p-values"].equals(again.steps["p-values"])
