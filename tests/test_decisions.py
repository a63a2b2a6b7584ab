"""A student's spreadsheet, and the methods for it."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import invoke
from numpy.testing import assert_allclose
from pymcdm import normalizations
from pymcdm import weights as peer_weights
from pymcdm.methods import TOPSIS, WPM, WSM
from pymcdm.weights.subjective import AHP

import hra_lab as hl

CASES = Path(__file__).parent / "cases" / "decision-matrix"
FLATS = pd.read_csv(CASES / "plain.csv", index_col=0)
WEIGHTS, TYPES = np.array([0.2, 0.2, 0.6]), np.array([-1, -1, 1])
HEAD, *ROWS = (CASES / "plain.csv").read_text().splitlines()
BODY = "\n".join(ROWS)
DESCRIBED = sorted(CASES.glob("weights*"))


def printed_scores(done):
    assert done.exit_code == 0, done.stderr
    return pd.read_csv(io.StringIO(done.stdout), index_col=0)["score"][FLATS.index]


@pytest.mark.parametrize("path", DESCRIBED, ids=lambda path: path.name)
def test_decide_ranks_the_five_flats_as_pymcdm_does(path):
    peer = TOPSIS(normalizations.vector_normalization)
    # Its vector normalisation turns a cost round, which moves no distance.
    expected = peer(FLATS.to_numpy(float), WEIGHTS, TYPES, validation=False)
    assert_allclose(printed_scores(invoke("decide", path, "--format", "csv")), expected)


def test_without_directions_it_asks():
    done = invoke("decide", CASES / "plain.csv")
    assert (done.exit_code, "Is larger or smaller better" in done.stderr) == (2, True)
    done = invoke("decide", CASES / "plain.csv", "--maximize", "size", "--format", "csv")
    assert printed_scores(done).idxmax() == "Canal"
    assert "rent min, commute min, size max" in done.stderr


@pytest.mark.parametrize("path", sorted(CASES.iterdir()), ids=lambda path: path.name)
def test_rank_points_to_decide(path):
    done = invoke("rank", path)
    assert "hra-lab decide" in done.stderr
    assert done.exit_code == (0 if path.name == "plain.csv" else 2)  # it has only names to go by


def test_results_that_only_resemble_a_decision_are_still_read(write):
    assert len(hl.read_results(CASES / "plain.csv", algorithms_in="rows").algorithms) == 5
    by_metric = write("m.csv", "algorithm,problem,weight,cost\nA,F1,1,2\nB,F1,2,3\n")
    assert len(hl.read_results(by_metric, minimize=["weight", "cost"]).metrics) == 2


@pytest.mark.parametrize("method", [hl.topsis, hl.r_topsis, hl.promethee, hl.weighted_sum])
@pytest.mark.parametrize("index", [0, None])
def test_the_methods_do_not_rank_the_weights(method, index):
    with pytest.raises(hl.InputError, match="hl.read_matrix"):
        method(pd.read_csv(CASES / "weights-and-signs.csv", index_col=index), maximize=["size"])
    assert method(hl.read_matrix(CASES / "weights-and-signs.csv")).winners == ["Garden"]


FORMS = {
    "above.csv": f"Weights,20%,20%,60%\n,Cost,Cost,Benefit\n{HEAD}\n{BODY}",
    "between.csv": f"My flats\n\n{HEAD}\nmin/max,MIN,MIN,MAX\nWeight (w),1,1,3\nunit,€,min,m2\n"
    f"{BODY}",
    "german.csv": f"{HEAD}\n{BODY}\n".replace(",", ";") + "weight;0,2;0,2;0,6\ntype;-1;-1;+1",
    "headers.csv": f"flat,rent (min),commute [min],size ↑\n{BODY}\nimportance,2,2,6",
    "money.tsv": f"{HEAD}\n{BODY}\nweight,2,2,6\ngoal,-,-,+".replace(",", "\t").replace(
        "650", "€650"
    ),
    "numbered.csv": f"no,{HEAD}\n"
    + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS))
    + "weight,,2,2,6\ndirection,,min,min,max",
    "turned.csv": FLATS.T.assign(weight=WEIGHTS, direction=["min", "min", "max"]).to_csv(),
    "table.md": "\n".join(
        f"|{row.replace(',', '|')}|"
        for row in [HEAD, "-,-,-,-", *ROWS, "weight,2,2,6", "direction,min,min,max"]
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_forms_of_one_spreadsheet(write, name):
    decision = hl.read_matrix(write(name, FORMS[name]))
    assert decision.table.to_dict() == FLATS.to_dict()
    assert (decision.maximize, decision.minimize) == (("size",), ("rent", "commute"))
    assert_allclose(decision.weights / decision.weights.sum(), WEIGHTS)


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ("Loft,700,,30", "line 7, column 3 is empty"),
        ("Loft,700,near,30", "line 7, column 3 is 'near'"),
        ("Attic,1,2,3", "name of its own"),
        ("Total,4000,140,203", "no alternative"),
        ("direction,min,mni,max", "'mni', which is no direction for commute"),
        ("type,0,0,1", "'0', which is no direction"),
        ("weight,1,,1", "line 7, column 3"),
        ("weight,1,1,1\nweights,1,2,3", "second row"),
    ],
)
def test_faults_are_named(write, last, message):
    with pytest.raises(hl.InputError, match=message):
        hl.read_matrix(write("flats.csv", f"{HEAD}\n{BODY}\n{last}\n"))


def test_alternatives_named_like_thresholds_stay(write):
    decision = hl.read_matrix(write("d.csv", "site,cost,time\nP,1,2\nQ,2,1\nR,3,3\nS,4,1\n"))
    assert list(decision.table.index) == [*"PQRS"]


def test_thresholds_imply_the_preference_function(write):
    path = write("d.csv", f"{HEAD}\n{BODY}\ndirection,min,min,max\nq,50,5,\np,200,,20\n")
    functions = {"rent": "linear", "commute": "u-shape", "size": "v-shape"}
    q, p = {"rent": 50, "commute": 5}, {"rent": 200, "size": 20}
    expected = hl.promethee(FLATS, None, ["size"], preference=functions, q=q, p=p)
    assert hl.promethee(hl.read_matrix(path)).table.equals(expected.table)


def test_the_workbook_has_every_step_and_spares_the_input(write, tmp_path):
    assert invoke("decide", DESCRIBED[0], "--out", tmp_path / "steps.xlsx").exit_code == 0
    sheets = pd.ExcelFile(tmp_path / "steps.xlsx", engine="openpyxl").sheet_names
    assert {"ranking", "normalised", "ideals", "distances", "weight margins"} <= set(sheets)
    own = write("own.xlsx", (CASES / "weights-and-directions.xlsx").read_bytes())
    assert "is an input" in invoke("decide", own, "--out", own).stderr


def test_margins_by_hand():
    """A scores w and B 1 - w, where w is the weight of x."""
    table = pd.DataFrame({"x": [1, 0], "y": [0, 1]}, ["A", "B"])
    margins = hl.weight_margins(table, hl.weighted_sum, weights=[0.8, 0.2], minimize=[])
    assert_allclose(margins[["changes at", "move"]], [[0.5, -0.3], [0.5, 0.3]], atol=1e-4)
    assert list(margins["new winner"]) == ["B", "B"]
    sure = hl.weight_margins(table.assign(y=[1, 0]), hl.weighted_sum, minimize=[])
    assert sure["changes at"].isna().all()


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("max-min", normalizations.minmax_normalization),
        ("max", normalizations.linear_normalization),
    ],
)
def test_the_weighted_sum_agrees_with_pymcdm(ours, theirs):
    ranking = hl.weighted_sum(FLATS, WEIGHTS, ["size"], normalization=ours)
    expected = WSM(theirs)(FLATS.to_numpy(float), WEIGHTS, TYPES, validation=False)
    assert_allclose(ranking.table["score"][FLATS.index], expected)


def test_the_weighted_product_agrees_with_pymcdm():
    scores = printed_scores(
        invoke("decide", DESCRIBED[0], "--method", "weighted-product", "--format", "csv")
    )
    arguments = FLATS.to_numpy(float), WEIGHTS, TYPES
    assert_allclose(scores, WPM(normalizations.linear_normalization)(*arguments, validation=False))
    by_sums = WPM()(*arguments, validation=False)  # its default has another scale
    assert_allclose(scores / scores.max(), by_sums / by_sums.max())


@pytest.mark.parametrize("size", [0, -1])
def test_the_weighted_product_needs_values_above_zero(size):
    with pytest.raises(hl.InputError, match="above 0, unlike size"):
        hl.weighted_product(FLATS.replace({"size": {30: size}}), maximize="size")


def test_critic_agrees_with_pymcdm():
    """pymcdm takes no directions, so it gets each cost with a minus sign."""
    expected = peer_weights.critic_weights(FLATS.to_numpy(float) * TYPES)
    assert_allclose(hl.critic_weights(FLATS, "size"), expected)
    assert_allclose(hl.critic_weights(FLATS - 700, "size"), expected)
    constants = FLATS.assign(zero=0, third=[0.1 + 0.2, 0.3, 0.3, 0.3, 0.3])
    assert_allclose(hl.critic_weights(constants, "size"), [*expected, 0, 0])
    assert_allclose(
        hl.critic_weights(FLATS, True), peer_weights.critic_weights(FLATS.to_numpy(float))
    )


@pytest.mark.parametrize("second", [[0.3, 0.6, 1.2], [5, 5, 5]])
def test_critic_needs_some_conflict(second):
    with pytest.raises(hl.InputError, match="do not agree perfectly"):
        hl.critic_weights(pd.DataFrame({"x": [0.1, 0.2, 0.4], "y": second}), maximize=True)


@pytest.mark.parametrize("name", ["entropy", "critic", "equal"])
def test_the_command_derives_weights_as_pymcdm_does(name):
    values = FLATS.to_numpy(float)
    weights = getattr(peer_weights, f"{name}_weights")(
        values * TYPES if name == "critic" else values
    )
    done = invoke("decide", DESCRIBED[0], "--weights", name, "--format", "csv")
    peer = TOPSIS(normalizations.vector_normalization)
    assert_allclose(printed_scores(done), peer(values, weights, TYPES, validation=False))
    assert "rent {:.3f}, commute {:.3f}, size {:.3f}".format(*weights) in done.stderr
    assert invoke("decide", DESCRIBED[0], "--weights", name, "--weight", "rent=1").exit_code == 2


def test_shannons_weights():
    assert_allclose(hl.shannon_weights(FLATS), peer_weights.entropy_weights(FLATS.to_numpy(float)))
    # Entropies of 0, 1/2 and 1, in units of ln 4.
    table = pd.DataFrame({"one": [1, 0, 0, 0], "two": [1, 1, 0, 0], "all": [5] * 4})
    assert_allclose(hl.shannon_weights(table), [2 / 3, 1 / 3, 0])


@pytest.mark.parametrize("size", [3, 4, 7, 15])
def test_ahp_agrees_with_pymcdm(size):
    upper = np.triu(np.random.default_rng(size).integers(1, 10, (size, size)), 1).astype(float)
    whole = np.where(upper > 0, upper, 1 / np.maximum(upper.T, 1))
    peer, ours = AHP(matrix=whole), hl.ahp_weights(np.where(upper > 0, upper, np.nan))
    assert_allclose(ours.weights, peer())
    assert ours.consistency_ratio == pytest.approx(peer.get_cr())


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ({("a", "b"): 2, ("b", "c"): 2}, "not compared: a/c"),
        ({("a", "b"): 2, ("b", "a"): 2}, "inverse: a/b"),
        ({("a", "b"): 0}, "above 0"),
    ],
)
def test_ahp_refuses(pairs, message):
    with pytest.raises(hl.InputError, match=message):
        hl.ahp_weights(pairs)


@pytest.mark.parametrize(
    ("name", "thresholds"),
    [
        ("u-shape", {"q": 0.3}),
        ("v-shape", {"p": 0.3}),
        ("level", {"q": 0.1, "p": 0.3}),
        ("linear", {"q": 0.1, "p": 0.3}),
        ("linear", {"q": 0.3, "p": 0.300001}),
        ("gaussian", {"s": 0.2}),
    ],
)
def test_flows_from_sorting_are_those_of_all_pairs(name, thresholds):
    """With ties, gaps that meet a threshold but for rounding, and outliers."""
    values = np.random.default_rng(0).random((150, 3)).round(1)
    values[:3, 0], values[:, 1] = [1e300, -1e300, 1e15], values[:, 1] + 1000
    steps = hl.promethee(pd.DataFrame(values), maximize=[2], preference=name, **thresholds).steps
    pairs = steps["preference index"]
    assert_allclose(steps["flows"]["positive"], pairs.sum(axis=1) / 149, atol=1e-12)
    assert_allclose(steps["flows"]["negative"], pairs.sum(axis=0) / 149, atol=1e-12)
