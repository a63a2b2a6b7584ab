import numpy as np
import pandas as pd
import pytest
from helpers import places, scores
from numpy.testing import assert_allclose
from pymcdm import normalizations
from pymcdm.methods import TOPSIS

import hra_lab as hl

LAPTOPS = pd.DataFrame({"price": [700, 1000, 1500], "battery": [7, 11, 14]}, [*"ABC"])


@pytest.mark.filterwarnings("ignore:Alternatives with indices")
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("vector", normalizations.vector_normalization),
        ("max", normalizations.max_normalization),
        ("max-min", normalizations.minmax_normalization),
    ],
)
def test_topsis_agrees_with_pymcdm(seed, name, theirs):
    rng = np.random.default_rng(seed)
    matrix, weights = pd.DataFrame(rng.random((9, 4)), columns=[*"wxyz"]), rng.dirichlet([1] * 4)
    ours = hl.topsis(matrix, weights, maximize=["w", "y"], normalization=name)
    assert_allclose(scores(ours), TOPSIS(theirs)(matrix.to_numpy(), weights, [1, -1, 1, -1]))


@pytest.mark.parametrize(
    ("normalization", "near", "far"),
    [("max", (2 / 10, 1 / 5), (6 / 10, 3 / 5)), ("max-min", (2 / 8, 1 / 4), (6 / 8, 3 / 4))],
)
def test_r_topsis_by_hand(normalization, near, far):
    matrix = pd.DataFrame({"cost": [4, 9], "gain": [4, 2]}, ["A", "B"])
    domain = {"cost": (2, 10), "gain": (1, 5)}
    steps = hl.r_topsis(matrix, maximize="gain", domain=domain, normalization=normalization).steps
    assert_allclose(steps["distances"].loc["A"][:2], [np.hypot(*near) / 2, np.hypot(*far) / 2])


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("normalization", ["max", "max-min"])
def test_r_topsis_has_no_rank_reversal(seed, normalization):
    rng = np.random.default_rng(seed)
    matrix = pd.DataFrame(rng.integers(-2, 4, (8, 3)), columns=[*"xyz"])
    options = {"weights": rng.random(3), "maximize": "x", "domain": (-3, 5)}
    whole = hl.r_topsis(matrix, **options, normalization=normalization).table["score"]
    for size in (1, 2, 5):
        part = matrix.sample(size, random_state=rng)
        alone = hl.r_topsis(part, **options, normalization=normalization).table["score"]
        assert_allclose(alone, whole[alone.index], rtol=1e-12)


def test_alternatives_may_have_several_labels():
    matrix = LAPTOPS.set_axis(pd.MultiIndex.from_tuples([("x", 1), ("x", 2), ("y", 1)]))
    assert hl.topsis(matrix, maximize="battery").winners == [("x", 2)]


def test_plain_topsis_does_reverse():
    with_brick = pd.concat([LAPTOPS, pd.DataFrame({"price": [1900], "battery": [5]}, ["D"])])
    assert places(hl.topsis(LAPTOPS, maximize="battery")) == {"B": 1, "A": 2, "C": 3}
    assert places(hl.topsis(with_brick, maximize="battery")) == {"B": 1, "C": 2, "A": 3, "D": 4}


@pytest.mark.parametrize(
    ("scheme", "expected"),
    [("centroid", [11, 5, 2]), ("sum", [3, 2, 1]), ("reciprocal", [6, 3, 2])],
)
def test_surrogate_weights(scheme, expected):
    weights = hl.surrogate_weights(["c", "a", "b"], scheme)
    assert_allclose(weights[["c", "a", "b"]], np.divide(expected, sum(expected)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"maximize": None}, "larger or smaller better for 'price', 'battery'"),
        ({"maximize": "batery"}, "Did you mean 'battery'"),
        ({"minimize": "battery"}, "both maximised and minimised"),
        ({"weights": [1]}, "1 weights for 2 criteria"),
        ({"weights": {"price": 1}}, "No weight for criterion battery"),
        ({"weights": {"price": -1, "*": 1}}, "'price' is -1"),
        ({"weights": [0, 0]}, "weights are zero"),
        ({"domain": (0, 1000)}, "'price' of C is 1500, outside"),
        ({"domain": (5, 5)}, "domain of 'price'"),
        ({"matrix": LAPTOPS.replace(11, np.nan)}, "B/battery is 'nan'"),
        ({"matrix": LAPTOPS.set_axis([*"AAB"])}, "repeats the label A"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(hl.InputError, match=message):
        hl.r_topsis(**{"matrix": LAPTOPS, "maximize": "battery"} | options)
