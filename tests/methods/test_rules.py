"""The rules that every method keeps, on seeded random results with ties and unequal runs."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import long_table, minimised, places, results_of, scores
from numpy.testing import assert_allclose

import hra_lab as hl

ONE_METRIC = {"dsc", "cec2017", "cec2022"}
ON_MATRICES = {
    **{n: partial(hl.topsis, normalization=n) for n in ["vector", "max", "max-min", "none"]},
    **{f"r-{n}": partial(hl.r_topsis, normalization=n) for n in ["max", "max-min"]},
    "promethee": hl.promethee,
}


@pytest.fixture(params=hl.METHODS)
def method(request):
    return request.param


@pytest.fixture(params=range(3))
def rng(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def runs(method, rng):
    shape = (1 if method in ONE_METRIC else 3, 2, 5, 4, 12)
    values = np.round(rng.random(shape) + 2 * rng.random((*shape[:-1], 1)) + 1, 1)
    values[..., 0, :, -2:] = np.nan
    return values


@pytest.fixture(params=ON_MATRICES.values(), ids=ON_MATRICES)
def on_matrix(request):
    return request.param


@pytest.fixture
def matrix(rng):
    return pd.DataFrame(rng.integers(1, 6, (7, 4)) / 10, [*"ABCDEFG"], [*"wxyz"])


def assert_same(a, b):
    assert places(a) == places(b)
    assert_allclose(scores(a), scores(b), rtol=1e-9, atol=1e-12, equal_nan=False)


def test_order_and_names_change_nothing(method, runs, rng):
    table = long_table(runs)
    expected = hl.rank(minimised(table), method)
    # Results are stored by name, so only new names really put the arrays in another order.
    new = {
        role: dict(zip(table[role].unique(), rng.permutation(table[role].unique()), strict=True))
        for role in ("algorithm", "problem", "run", "metric")
    }
    moved = table.assign(**{role: table[role].map(names) for role, names in new.items()})
    actual = hl.rank(minimised(moved.sample(frac=1, random_state=rng).iloc[:, ::-1]), method)
    renamed = expected.table.rename(new["algorithm"]).sort_index()
    assert places(actual) == renamed["rank"].to_dict()
    assert_allclose(scores(actual), renamed["score"], rtol=1e-12)


def test_maximising_is_minimising_the_negative(method, runs):
    table = long_table(-runs)
    mirrored = hl.read_results(table, maximize=set(table["metric"]))
    assert_same(hl.rank(mirrored, method), hl.rank(results_of(runs), method))


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_extreme_scales_change_nothing(method, runs, scale):
    assert_same(hl.rank(results_of(runs * scale), method), hl.rank(results_of(runs), method))


def test_the_whole_range_in_one_table_stays_finite(method, runs, rng):
    ranking = hl.rank(results_of(runs * 10.0 ** rng.integers(-300, 300, runs.shape)), method)
    assert np.isfinite(scores(ranking)).all()
    assert np.isfinite(ranking.per_problem).all(axis=None)


def test_identical_algorithms_tie(method, runs):
    runs[:, :, 3] = runs[:, :, 1]
    placed = places(hl.rank(results_of(runs), method))
    assert placed["A2"] == placed["A4"]
    for place in placed.values():  # competition ranks
        assert place == 1 + sum(other < place for other in placed.values())


def test_a_constant_problem_changes_no_rank_and_is_named(method, runs):
    runs = np.nan_to_num(runs, nan=2)
    wider = np.concatenate([runs, np.full_like(runs[..., :1, :], 7)], axis=-2)
    ranking = hl.rank(results_of(wider), method)
    assert any("Constant" in note and "F5" in note for note in ranking.notes)
    assert places(ranking) == places(hl.rank(results_of(runs), method))


def test_a_constant_metric_changes_no_rank(method, runs):
    if method in ONE_METRIC:
        with pytest.raises(hl.UnsupportedError, match="single metric.*Results.select"):
            hl.rank(results_of(np.concatenate([runs, runs])), method)
        return
    ranking = hl.rank(results_of(np.concatenate([runs, 0 * runs[:1] + 7])), method)
    assert places(ranking) == places(hl.rank(results_of(runs), method))
    assert any("Constant" in note and "m4" in note for note in ranking.notes)


def test_fully_tied_results_tie(method):
    ranking = hl.rank(results_of(np.zeros((3, 2, 6))), method)
    assert set(places(ranking).values()) == {1}
    assert np.isfinite(scores(ranking)).all()


def test_clearly_ordered_algorithms_come_out_in_order(method, rng):
    runs = (1 + rng.random((1, 3, 15))) * np.array([1, 4, 16])[:, None, None]
    assert places(hl.rank(results_of(runs), method)) == {"A1": 1, "A2": 2, "A3": 3}


def test_a_problem_of_weight_zero_is_as_good_as_absent(method, runs):
    results = results_of(runs)
    weighted = hl.rank(results, method, problem_weights={"F1": 0, "*": 1})
    assert places(weighted) == places(hl.rank(results.select(problems=["F2", "F3", "F4"]), method))


def test_one_algorithm_is_refused(method):
    with pytest.raises(hl.UnsupportedError, match="two or more algorithms"):
        hl.rank(results_of(np.ones((1, 2, 3))), method)


def test_rounding_noise_is_a_tie(method):
    runs = np.array([[[0.1 + 0.2] * 8, [0.7] * 8], [[0.3] * 8, [0.1 * 7] * 8]])
    assert places(hl.rank(results_of(runs), method)) == {"A1": 1, "A2": 1}


def test_matrix_order_changes_nothing(on_matrix, matrix, rng):
    weights = dict(zip(matrix, rng.random(4), strict=True))
    moved = matrix.sample(frac=1, random_state=rng).sample(frac=1, axis=1, random_state=rng)
    expected, actual = (on_matrix(m, weights, maximize=["w"]) for m in (matrix, moved))
    assert_same(actual, expected)
    assert list(actual.table.index) == list(expected.table.index)


@pytest.mark.parametrize("scale", [1, 1e-300, 1e300])
def test_matrix_sign_and_scale_change_nothing(on_matrix, matrix, scale):
    mirrored = matrix * [-scale, scale, scale, scale]
    assert_same(on_matrix(mirrored, maximize=["x"]), on_matrix(matrix, maximize=["w", "x"]))


def test_a_constant_criterion_changes_no_rank_and_is_named(on_matrix, matrix):
    ranking = on_matrix(matrix.assign(flat=3), maximize=["w"])
    assert places(ranking) == places(on_matrix(matrix, maximize=["w"]))
    assert any("Constant" in note and "flat" in note for note in ranking.notes)


def test_identical_alternatives_tie(on_matrix, matrix):
    matrix.loc["twin"] = matrix.loc["C"] * 3 / 3
    placed = places(on_matrix(matrix, maximize=["w"]))
    assert placed["twin"] == placed["C"]
