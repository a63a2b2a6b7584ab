"""The verdict and the notes say only what the data supports."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import invoke, results_of

import hra_lab as hl
from benchmarks import calibration

DOMINATED = Path(__file__).parent / "cases" / "dominated" / "dominated.csv"


def single(errors):
    return results_of(np.array(errors, dtype=float)[..., None])


def test_a_clear_lead_is_firm():
    found = hl.verdict(single([[1] * 12, [2] * 12, [3] * 12]))
    assert (found.level, found.winners) == ("firm", ["A1"])
    assert "wins 12, ties 0 and loses 0 of 12 problems (p = 0.00049" in repr(found)  # 2 / 2^12


@pytest.mark.parametrize(
    ("errors", "level", "first_reason"),
    [
        (
            [[1] * 3 + [2] * 27, [2] * 30],
            "open",
            "Friedman's test finds no difference among the algorithms (p = 0.25)",
        ),
        ([[1] * 12, [1] * 12, [2] * 12], "open", "equal scores"),
        ([[1], [2]], "open", "With a single problem"),
        (
            [[1] * 6, [2] * 6, [3] * 6],
            "likely",
            "(p = 0.031, where a winner picked from 3 needs p < 0.025)",
        ),
    ],
)
def test_leads_that_are_not_firm(errors, level, first_reason):
    found = hl.verdict(single(errors))
    assert found.level == level
    assert first_reason in found.reasons[0]
    assert "firm" not in repr(found)


def test_weight_on_one_problem():
    found = hl.verdict(single([[1] * 30, [2] * 30]), problem_weights={"F1": 1, "*": 0})
    assert (found.level, found.reasons) == (
        "open",
        ("With weight on only one problem, nothing can be said about other problems.",),
    )


@pytest.mark.parametrize(
    ("method", "remedy"),
    [("hra", {"measure_weights": {"std": 0, "*": 1}}), ("atopsis", {"mean_weight": 1})],
)
def test_a_winner_that_loses_every_run(method, remedy):
    results = hl.read_results(DOMINATED)
    ranking = hl.rank(results, method)
    assert ranking.winners == ["B"]
    assert ranking.notes[0].startswith("A's worst run beats B's best on every problem")
    assert "standard deviation" in ranking.notes[0]
    found = hl.verdict(results, method)
    assert (found.level, found.reasons[0]) == ("open", ranking.notes[0])
    mended = hl.verdict(results, method, **remedy)
    assert (mended.level, mended.winners) == ("firm", ["A"])


def test_a_lead_that_comes_from_how_solved_is_written():
    results = single([[0] * 20 + [2] * 2, [1e-8] * 20 + [1] * 2])
    found = hl.verdict(results)
    assert (found.level, found.winners) == ("open", ["A1"])
    assert "A2 is first and A1 falls to rank 2" in found.reasons[0]


def test_cec2022(outside):
    found = hl.verdict(hl.read_results(outside / "user-files" / "cec2022.zip"))
    assert (found.level, len(found.winners)) == ("open", 2)
    assert "falls to rank 3" in found.reasons[0]


def test_unequal_runs_and_few_problems_are_named():
    runs = np.random.default_rng(0).random((2, 3, 50))
    runs[0, :, 5:] = np.nan
    said = repr(hl.verdict(results_of(runs)))
    assert "Unequal run counts favour A1, with as few as 5 runs against 50" in said
    assert "too few for an interval" in said


def test_rank_closes_with_the_verdict():
    done = invoke("rank", DOMINATED, "--format", "csv")
    assert done.stderr.splitlines()[-1].startswith("Verdict (open): B ranks first of 6")
    assert "Verdict" not in done.stdout


def test_rescaled_weights_are_shown():
    ranking = hl.hra(single([[1, 2], [2, 1]]), problem_weights={"F1": 3, "F2": 1})
    assert ranking.steps["problem weights"]["weight"].tolist() == [0.75, 0.25]
    assert "rescaled to add up to 1: F1 0.75, F2 0.25" in ranking.notes[-1]
    for method in (hl.topsis, hl.promethee):
        decided = method(pd.DataFrame({"x": [1, 2], "y": [2, 1]}), [4, 1], maximize=["x", "y"])
        assert decided.steps["weights"]["weight"].tolist() == [0.8, 0.2]
        assert "x 0.8, y 0.2" in decided.notes[0]


def allowed(trials):
    return 0.05 + 2.5 * np.sqrt(0.05 * 0.95 / trials)


@pytest.mark.parametrize(
    "name", ["2 algorithms, 4 problems", "ties: one run, 0 or 1", "4 linked dimensions"]
)
def test_a_slice_of_the_false_positive_rates(name):
    rates = calibration.rates(
        name, calibration.NO_DIFFERENCE[name], calibration.ACROSS_PROBLEMS, 60
    )
    old_way = rates.pop('Friedman, `blocks="case"`')
    assert (rates <= allowed(60)).all(), rates
    assert (old_way > 0.2) == ("linked" in name)


def test_a_slice_of_dscs_false_positive_rates():
    field = calibration.Field(6, 1, 30, zeros=0.5, binary=True)
    rates = calibration.rates("ties", field, calibration.ON_RUNS, 100)
    assert rates["DSC, by permutation"] <= allowed(100) < rates["DSC"]


def test_a_slice_of_the_verdicts_power():
    assert (
        calibration.rates("power", calibration.Field(lead=2.5), calibration.POWER, 30) >= 0.8
    ).all()
