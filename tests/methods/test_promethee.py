import numpy as np
import pandas as pd
import pytest
from helpers import scores
from numpy.testing import assert_allclose
from pymcdm.methods import PROMETHEE_II

import hra_lab as hl
from hra_lab.notebooks.layouts import metrics_down
from hra_lab.notebooks.printed import printed_numbers


@pytest.mark.filterwarnings("ignore:Alternatives with indices")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("ours", "theirs", "thresholds"),
    [
        ("usual", "usual", {}),
        ("u-shape", "ushape", {"q": 2}),
        ("v-shape", "vshape", {"p": 5}),
        ("level", "level", {"q": 2, "p": 5}),
        ("linear", "vshape_2", {"q": 2, "p": 5}),
    ],
)
def test_net_flows_agree_with_pymcdm(seed, ours, theirs, thresholds):
    rng = np.random.default_rng(seed)
    values, weights = rng.integers(0, 10, (12, 3)).astype(float), rng.dirichlet([1] * 3)
    peer = PROMETHEE_II(theirs, **{key: [value] * 3 for key, value in thresholds.items()})
    ranking = hl.promethee(
        pd.DataFrame(values, columns=[*"xyz"]), weights, "y", preference=ours, **thresholds
    )
    assert_allclose(scores(ranking), peer(values, weights, [-1, 1, -1]), atol=1e-12)


def test_the_gaussian_function():
    expected = [0, 0, 1 - np.exp(-1 / 2), 1 - np.exp(-2)]
    assert_allclose(hl.preference("gaussian", [-1, 0, 2, 4], s=2), expected)


def test_functions_by_criterion():
    matrix = pd.DataFrame({"x": [0, 1], "y": [4, 0]}, ["A", "B"])
    ranking = hl.promethee(
        matrix, maximize=[], preference={"x": "v-shape", "*": "usual"}, p={"x": 4}
    )
    assert_allclose(ranking.steps["preference index"], [[0, 1 / 8], [1 / 2, 0]])


def test_rounding_does_not_pass_a_threshold():
    matrix = pd.DataFrame({"x": [0.4, 0.1]})
    assert scores(hl.promethee(matrix, maximize="x", preference="u-shape", q=0.3)).tolist() == [
        0,
        0,
    ]


def test_partial_order():
    # Only gaps above 2 count. A and B trade large wins, C never differs much, and D always loses.
    matrix = pd.DataFrame({"x": [4, 0, 2, -9], "y": [0, 4, 2, -9]}, [*"ABCD"])
    order = hl.partial_order(hl.promethee(matrix, maximize=["x", "y"], preference="u-shape", q=2))
    assert order.loc["A", [*"BCD"]].tolist() == ["indifferent", "incomparable", "better"]
    assert order.loc["D", "C"] == "worse"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"preference": "linear", "q": 1}, "needs p"),
        ({"preference": "level", "q": 2, "p": 1}, "p > q"),
        ({"q": 1}, "no chosen preference function uses it"),
        ({"preference": "gausian"}, "Did you mean 'gaussian'"),
    ],
)
def test_bad_thresholds(options, message):
    with pytest.raises(hl.InputError, match=message):
        hl.promethee(pd.DataFrame({"x": [1, 2]}), maximize="x", **options)


def test_entropy_weights_by_hand():
    judges = pd.DataFrame({"sharp": [1, 2, 2], "split": [1, 1, 3], "tied": [1, 1, 1]})
    assert_allclose(hl.entropy_weights(judges, maximize=[]), [3 / 4, 1 / 4, 0])


def test_the_papers_table_6():
    ranking = hl.dsc_promethee(metrics_down(printed_numbers("dsc-ensemble", "table-1")))
    printed = printed_numbers("dsc-promethee", "table-6")[["positive", "negative", "net"]]
    assert_allclose(ranking.steps["flows"].loc["DTLZ5"].loc[printed.index].round(2), printed)
    assert hl.friedman(ranking).p_value == pytest.approx(0.007, abs=5e-4)
