"""The parts of a paper's results section, each against SciPy, baycomp or a sum by hand."""

import baycomp
import numpy as np
import pandas as pd
import pytest
from helpers import long_table, results_of, scores
from scipy import stats

import hra_lab as hl


def scipy_sign(ours, theirs):
    test = stats.mannwhitneyu(ours, theirs, method="asymptotic")
    if not test.pvalue < 0.05:
        return "="
    return "+" if test.statistic < len(ours) * len(theirs) / 2 else "-"


def test_signs_agree_with_scipy_on_cec_2017(submitted):
    table = hl.against_control(submitted, "jSO").table
    table, runs, at = table[table["test"] == "rank-sum"], submitted.runs[0], submitted.algorithms
    assert len(table) == 120 * 11
    for (*case, rival), sign in table["sign"].items():
        cell = runs[submitted.cases.get_loc(tuple(case))]
        assert sign == scipy_sign(cell[at.get_loc("jSO")], cell[at.get_loc(rival)])


@pytest.mark.parametrize(("runs", "method"), [(5, "exact"), (8, "exact"), (20, "asymptotic")])
def test_p_and_a12(runs, method):
    values = np.random.default_rng(runs).normal(size=(2, 6, runs)) + [[[0]], [[0.8]]]
    values = values.round(1) if method == "asymptotic" else values
    table = hl.against_control(results_of(values), "A1").table
    peer = stats.mannwhitneyu(values[1], values[0], axis=1, method=method)
    np.testing.assert_allclose(table["p"], peer.pvalue)
    np.testing.assert_allclose(table["A12"], peer.statistic / runs**2)


def test_holm_corrects_for_the_rivals_of_a_problem():
    """Five runs against five, with no overlap, give p = 2/252; seven rivals make that 0.056."""
    results = results_of(np.arange(40.0).reshape(8, 1, 5))
    assert set(hl.against_control(results, "A1").table["sign"]) == {"+"}
    corrected = hl.against_control(results, "A1", holm=True).table
    np.testing.assert_allclose(corrected["adjusted p"], 14 / 252)
    assert set(corrected["sign"]) == {"="}


def test_a_maximised_metric_turns_the_signs():
    table = long_table(np.arange(10.0).reshape(2, 1, 5))
    signs = hl.against_control(hl.read_results(table, maximize="value"), "A1")
    assert list(signs.tally.loc["A2"]) == [0, 0, 1]


def test_summaries_get_welch_once_the_runs_are_known():
    table = pd.DataFrame({"algorithm": ["A", "B"], "problem": "F1", "mean": [1, 2], "std": [1, 2]})
    assert list(hl.against_control(hl.read_results(table), "A").table["sign"]) == [""]
    results = hl.read_results(table, runs=30)
    peer = stats.ttest_ind_from_stats(1, 1, 30, 2, 2, 30, equal_var=False)
    assert hl.against_control(results, "A").table["p"].item() == pytest.approx(peer.pvalue)
    assert "Welch" in repr(hl.results_table(results, "A"))


def test_the_table_marks_the_best_and_counts_the_signs():
    low, high = [1, 2, 3, 4, 5], [11, 12, 13, 14, 15]
    results = results_of([[low, low, high], [high, low, low]])
    (part,) = hl.results_table(results, "A1").parts.values()
    assert part.best.iloc[:3].to_numpy().tolist() == [[True, False], [True, True], [False, True]]
    assert [cell[-1] for cell in part.cells["A2"][:3]] == ["+", "=", "-"]
    assert "1/1/1" in set(part.cells["A2"])
    (plain,) = hl.results_table(results).parts.values()
    assert plain.cells.iloc[0, 1].endswith(")")


def test_ranks_by_dimension():
    results = results_of([[[[1]] * 3, [[2]] * 3], [[[2]] * 3, [[1]] * 3]])
    assert hl.ranks_by(results, "dimension").ranks.sort_index().to_numpy().tolist() == [
        [1, 2],
        [2, 1],
    ]


def test_performance_ratios():
    ratios = hl.performance_ratios(results_of([[[2], [9]], [[4], [3]]]))
    np.testing.assert_allclose(ratios, [[1, 2], [3, 1]])


def test_the_bayesian_test_agrees_with_baycomp():
    a, b = np.random.default_rng(0).normal([[0.81], [0.8]], 0.02, (2, 20))
    table = pd.DataFrame({"a": a, "b": b})
    ours = hl.bayesian_signed_rank(table, "a", "b", 0.01, scale="absolute", maximize=True)
    peer = baycomp.SignedRankTest.probs(a, b, rope=0.01, nsamples=20_000, random_state=0)
    np.testing.assert_allclose(ours.probabilities, peer, atol=0.015)  # 3 standard errors


def test_the_bayesian_test_ignores_each_problems_scale():
    table = pd.DataFrame(np.random.default_rng(0).uniform(1, 2, (9, 2)), columns=["a", "b"])
    scaled = table.mul(16.0 ** np.arange(9), axis=0)
    plain, other = (hl.bayesian_signed_rank(t, "a", "b").samples for t in (table, scaled))
    np.testing.assert_allclose(plain, other)


def test_cec2022_counts_the_runs_beaten():
    """A1's 1 beats both of A2's runs, and its 3 beats one."""
    assert list(scores(hl.rank(results_of([[[1, 3]], [[2, 4]]]), "cec2022"))) == [3, 1]


def test_cec2022_gives_the_official_scores(outside):
    ours = hl.rank(hl.read_results(against="cec2022"), "cec2022").steps["scores by dimension"]
    official = pd.read_csv(outside / "cec2022_official_scores.csv", index_col=0)
    official.loc["Co-PPSO"] = [44207.5, 49588.5]  # the organisers' script miscounts these
    np.testing.assert_allclose(ours.loc[official.index], official, rtol=1e-12)


@pytest.fixture(scope="module")
def jso(submitted):
    table = submitted.select(algorithms="jSO").table.assign(algorithm="mine")
    return table.assign(number=table["problem"].str[1:].astype(int))


def neighbours(table, **options):
    results = hl.read_results(table.drop(columns="number"), against="cec2017", **options)
    return sorted(hl.rank(results).table.loc[["mine", "jSO"], "rank"])


def test_functions_numbered_without_f2_stop_the_run(jso):
    kept = jso[jso["number"] != 2]
    closed = kept.assign(problem="F" + (kept["number"] - (kept["number"] > 2)).astype(str))
    with pytest.raises(hl.DoubtError, match="numbering='consecutive'"):
        neighbours(closed)
    assert neighbours(closed, numbering="consecutive") == neighbours(kept)
    assert neighbours(kept)[1] <= 3  # jSO is second, and this is its twin


def test_values_with_the_optimum_stop_the_run(jso):
    raw = jso.assign(value=jso["value"] + 100 * jso["number"])
    with pytest.raises(hl.DoubtError, match="function values"):
        neighbours(raw)
    assert neighbours(raw, offset="subtract")[1] <= 3
