import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.multitest import multipletests

import hra_lab as hl
from hra_lab import plots


@pytest.fixture(params=[8, 12, 40])
def table(request):
    rng = np.random.default_rng(request.param)
    return pd.DataFrame(rng.integers(0, 6, (request.param, 5)) + np.arange(5), columns=[*"ABCDE"])


def test_friedman_agrees_with_scipy(table):
    assert_allclose(hl.friedman(table), stats.friedmanchisquare(*table.to_numpy().T))


def test_nemenyi_agrees_with_scikit_posthocs(table):
    expected = scikit_posthocs.posthoc_nemenyi_friedman(table)
    test = hl.nemenyi(table)
    for (a, b), row in test.table.iterrows():
        assert row["adjusted p"] == pytest.approx(expected.loc[a, b], abs=1e-9)
        assert row["differs"] == (
            test.mean_ranks[b] - test.mean_ranks[a] > test.critical_difference
        )


@pytest.mark.parametrize(("control", "pairs"), [(None, 10), ("C", 4)])
def test_wilcoxon_holm_agrees_with_scipy_and_statsmodels(table, control, pairs):
    ours = hl.wilcoxon_holm(table, control=control).table
    p = [stats.wilcoxon(table[a], table[b]).pvalue for a, b in ours.index]
    assert len(p) == pairs
    assert_allclose(ours["p"], p)
    assert_allclose(ours["adjusted p"], multipletests(p, method="holm")[1])


@pytest.mark.parametrize("test", [hl.nemenyi, hl.wilcoxon_holm])
def test_the_better_one_follows_the_direction(test):
    table = pd.DataFrame({"low": range(10), "high": range(1, 11)})
    assert test(table).table["better"].item() == "low"
    assert test(table, maximize=True).table["better"].item() == "high"


def test_two_algorithms():
    table = pd.DataFrame({"A": [1, 1, 1, 3], "B": [2] * 4})
    assert hl.friedman(table).statistic == 1  # (wins - losses)² / problems
    assert hl.iman_davenport(table).statistic == 1
    assert hl.iman_davenport(table[:3]) == (np.inf, pytest.approx(1 / 4))


def test_fully_tied_data():
    table = pd.DataFrame(np.ones((6, 3)), columns=[*"ABC"])
    assert hl.friedman(table) == hl.iman_davenport(table) == (0, 1)
    for test in (hl.nemenyi, hl.wilcoxon_holm):
        assert test(table).table["adjusted p"].tolist() == [1, 1, 1]


@pytest.mark.parametrize("alpha", [0.01, 0.2])
def test_the_diagram_joins_just_the_pairs_that_the_test_cannot_separate(table, alpha):
    test = hl.nemenyi(table, alpha)
    ax = plots.critical_difference(test)
    bars = [line.get_xdata() for line in ax.lines if line.get_gid() == "group"]
    plots.render(ax, [])
    for (a, b), differs in test.table["differs"].items():
        low, high = test.mean_ranks[[a, b]]
        assert any(left <= low and high <= right for left, right in bars) != differs


def test_garcia_and_herrera_2008(outside):
    results = hl.read_results(outside / "user-files" / "garcia2008_wide.csv", maximize="accuracy")
    means = hl.mean_ranks(results)[["C4.5", "k-NN(k=1)", "NaiveBayes", "Kernel", "CN2"]]
    assert_allclose(means, [2.1, 3.25, 2.2, 4.333, 3.117], atol=5e-4)
    tests = [hl.friedman(results, False), hl.friedman(results), hl.iman_davenport(results)]
    assert_allclose([test.statistic for test in tests], [39.647, 39.913, 14.309], atol=5e-4)


def test_demsar_2006(outside):
    test = hl.nemenyi(hl.read_results(outside / "user-files" / "demsar2006_wide.csv", "AUC"))
    means = test.mean_ranks[["C4.5", "C4.5+m", "C4.5+cf", "C4.5+m+cf"]]
    assert_allclose(means, [3.143, 2.000, 2.929, 1.929], atol=5e-4)
    assert test.critical_difference == pytest.approx(1.25, abs=5e-3)
