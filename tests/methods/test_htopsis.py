import numpy as np
import pandas as pd
import pytest
from helpers import results_of, scores
from numpy.testing import assert_allclose
from scipy import integrate, stats

import hra_lab as hl


def summarised(cells):
    return hl.read_results(pd.DataFrame(cells).rename_axis("problem"))


@pytest.mark.parametrize("seed", range(6))
def test_the_distance_agrees_with_numerical_integration(seed):
    m1, m2, s1, s2 = np.random.default_rng(seed).uniform(0.3, 3, 4)
    x = np.linspace(-30, 30, 20_001)
    gap = np.sqrt(stats.norm.pdf(x, m1, s1)) - np.sqrt(stats.norm.pdf(x, m2, s2))
    expected = np.sqrt(integrate.simpson(gap**2, x=x) / 2)
    assert hl.hellinger_distance(m1, s1, m2, s2) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "expected"), [((3, 0, 3, 0), 0), ((3, 0, 4, 0), 1), ((3, 0, 3, 1), 1)]
)
def test_zero_deviation_takes_the_limit(arguments, expected):
    assert hl.hellinger_distance(*arguments) == expected


def test_weighted_closeness_by_hand():
    results = summarised({"A": ["0 ± 1", "4 ± 1"], "B": ["2 ± 1", "0 ± 1"]} | {"C": ["4 ± 1"] * 2})
    two, four = np.sqrt(1 - np.exp(-4 / 8)), np.sqrt(1 - np.exp(-16 / 8))
    ranking = hl.htopsis(results, problem_weights={"0": 3, "1": 1})
    assert_allclose(scores(ranking), [3 / 4, (3 * two + four) / (6 * two + four), 0])


def test_among_tied_means_the_deviation_picks_the_ideals():
    results = summarised({"A": ["1 ± 2"], "B": ["1 ± 1"], "C": ["5 ± 1"], "E": ["5 ± 3"]})
    assert hl.htopsis(results).steps["ideals"].to_numpy().tolist() == [[1, 1, 5, 3]]


def test_the_standard_error_is_an_option():
    results = results_of([[[0, 2, 0, 2]], [[1, 3, 1, 3]]])
    assert_allclose(hl.htopsis(results).steps["std"], np.sqrt(4 / 3))
    assert_allclose(hl.htopsis(results, spread="mean").steps["std"], np.sqrt(1 / 3))


def test_saturation_is_reported():
    ranking = hl.htopsis(summarised({f"A{i}": [f"{100 * i} ± 1"] for i in range(4)}))
    assert_allclose(scores(ranking), [1, 0.5, 0.5, 0])
    assert any("saturates: 2 of 4" in note for note in ranking.notes)


def test_it_says_that_it_needs_deviations():
    with pytest.raises(hl.UnsupportedError, match="two or more runs or their 'std'"):
        hl.htopsis(results_of([[[1]], [[2]]]))


def test_screening():
    # The best four beat each other in turn; the rest are always behind.
    means = [np.roll([1, 2, 3, 4] * 2, i) for i in range(4)] + [[9] * 8, [11] * 8]
    results = results_of(np.array(means)[..., None] + [-3, 0, 3])
    ranking = hl.htopsis(results)
    screening = hl.screen(results, ranking)
    assert screening.kept == ["A1", "A2", "A3", "A4", "A5"]
    assert_allclose(screening.tests["p"], [1, stats.friedmanchisquare(*means[:5]).pvalue])
    assert len(hl.screen(results, ranking, percent=10).kept) == 4  # a tie stays together
    assert len(hl.screen(results, ranking, percent=80).kept) == 5
    assert len(hl.screen(results, ranking, threshold=0.01).kept) == 5


def test_atopsis_gives_its_authors_scores(outside):
    folder = outside / "atopsis"
    results = hl.read_results([folder / "avg_mat.csv", folder / "std_mat.csv"])
    ranking = hl.atopsis(results, mean_weight=0.6, normalization="none")
    expected = pd.read_csv(folder / "expected_atopsis_w0.6_0.4.csv", index_col=0)
    assert_allclose(ranking.steps["weighted closeness"], expected.iloc[:, :2], atol=1e-8)
    assert_allclose(scores(ranking), expected["final_closeness"], atol=1e-8)


def test_atopsis_by_hand():
    results = summarised({"A": ["1 ± 3"], "B": ["3 ± 1"]})  # one wins on means, one on deviations
    assert_allclose(scores(hl.atopsis(results, mean_weight=0.7)), [0.7, 0.3])
