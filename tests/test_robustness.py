import numpy as np
import pandas as pd
import pytest
from helpers import places, results_of
from numpy.testing import assert_allclose

import hra_lab as hl


@pytest.fixture(scope="module")
def results():
    rng = np.random.default_rng(0)
    return results_of(rng.random((2, 4, 5, 12)) + 2 * rng.random((2, 4, 5, 1)))


@pytest.mark.parametrize("method", ["htopsis", "atopsis", "cec2018"])
def test_a_problem_drawn_twice_counts_twice(method):
    # A1 wins two problems of three, so it is first if they are drawn twice or more: 20/27.
    runs = np.array([[1, 1, 2], [2, 2, 1]])[..., None] * [1, 1.1]
    table = hl.bootstrap(results_of(runs), method, samples=300).table
    assert table.loc["A1", "first"] == pytest.approx(20 / 27, abs=0.08)  # three standard errors


def test_resampling_runs():
    # A1's mean is below 3 only if its 0 is drawn twice.
    results = results_of([[[0, 10]], [[3, 3]]])
    table = hl.bootstrap(results, "mean-rank", over="runs", samples=400).table
    assert table.loc["A1", "first"] == pytest.approx(1 / 4, abs=0.065)
    assert table.loc["A1", ["rank", "low", "high"]].tolist() == [2, 1, 2]


@pytest.mark.parametrize("over", ["problems", "runs"])
def test_the_seed_decides(results, over):
    a, b, c = (hl.bootstrap(results, over=over, samples=20, seed=s).samples for s in (1, 1, 2))
    assert a.equals(b)
    assert not a.equals(c)


def test_a_shared_first_place_is_split():
    table = hl.bootstrap(results_of([[[1], [2]], [[1], [2]], [[5], [5]]]), samples=20).table
    assert table["first"].tolist() == [0.5, 0.5, 0]


def test_weights():
    # A is ahead while x has more than a quarter of the weight.
    matrix = pd.DataFrame({"x": [3, 0], "y": [0, 1]}, ["A", "B"])
    options = {"maximize": ["x", "y"], "normalization": "none"}
    sweep = hl.weight_sweep(matrix, hl.topsis, "criterion", "x", points=5, **options)
    assert sweep["A"].tolist() == [2, 1, 1, 1, 1]
    assert sweep["B"].tolist() == [1, 1, 2, 2, 2]
    table = hl.weight_sensitivity(matrix, hl.topsis, samples=400, **options).table
    assert table.loc["A", "first"] == pytest.approx(3 / 4, abs=0.065)


def test_rank_reversals_by_hand():
    # A1 beats A2 on two problems. On the third, two copies of a weak rival come between them.
    errors = np.array([[1, 1, 4], [2, 2, 1], [3, 3, 2], [3, 3, 2]])[..., None]
    assert hl.rank_reversals(results_of(errors), "mean-rank").empty  # a removal only levels them
    laptops = pd.DataFrame({"price": [700, 1000, 1500, 1900], "hours": [7, 11, 14, 5]}, [*"ABCD"])
    found = hl.rank_reversals(laptops, hl.topsis, maximize="hours")
    assert ["D", "A", "C"] in found.to_numpy().tolist()


def test_comparing_methods_gives_each_methods_own_ranks(results):
    comparison = hl.compare_methods(results, alpha=0.2)
    assert list(comparison.rankings) == list(hl.METHODS)
    for name, ranking in comparison.rankings.items():
        options = {"alpha": 0.2} if name.startswith("dsc") else {}
        assert places(ranking) == places(hl.rank(results, name, **options))


def test_skipped_methods_say_what_they_need():
    skipped = hl.compare_methods(results_of([[[1], [2]], [[2], [3]]])).skipped
    assert "at least 2 runs" in skipped["dsc-vote"]
    assert "'std'" in skipped["htopsis"]


def test_cec2017(workbooks):
    first = hl.bootstrap(workbooks, samples=4000).table["first"]
    assert_allclose(first[["EBOwithCMAR", "jSO"]], [0.79, 0.17], atol=0.03)
    assert hl.rank_reversals(workbooks).to_numpy().tolist() == [
        ["jSO", "LSHADE_SPACMA", "LSHADE_cnEpSin"],
        ["IDEbestNsize", "DES", "MM_OED"],
    ]
