"""Copied runs get a caution by every route, and honest ties get none."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import cautions, long_table

import hra_lab as hl

CASE = Path(__file__).parent / "cases" / "results" / "copied-runs.csv"


def said_of(runs):
    return cautions(hl.Results.from_table(long_table(runs), maximize=False))


def test_both_routes_and_the_verdict():
    for results in (hl.read_results(CASE), hl.Results.from_table(pd.read_csv(CASE), False)):
        assert "A has 3 distinct in 30 runs, each saved 10 times" in hl.verdict(results).reasons[0]


@pytest.mark.parametrize("distinct", [2, 3, 5, 6, 9, 15])
@pytest.mark.parametrize("order", ["in turn", "in blocks", "shuffled"])
@pytest.mark.parametrize("problems", [1, 4])
def test_a_few_runs_saved_many_times(distinct, order, problems):
    rng = np.random.default_rng(distinct)
    runs = rng.normal(10, 1, (3, problems, 30))
    for row in runs[1]:
        picked = np.arange(30) % distinct
        arrange = {"in turn": np.array, "in blocks": np.sort, "shuffled": rng.permutation}[order]
        row[:] = row[arrange(picked)]
    said = said_of(runs)
    assert f"A2 has {distinct} distinct in 30 runs" in said
    assert "A1" not in said


def test_copies_on_one_problem_of_many():
    runs = np.random.default_rng(0).random((2, 9, 30))
    runs[0, 4] = np.tile(runs[0, 4, :5], 6)
    assert "A1 has 5 distinct in 30 runs, each saved 6 times on F5" in said_of(runs)


def test_copies_of_rounded_values():
    runs = np.random.default_rng(0).integers(0, 50, (2, 6, 5))
    assert "A1 has 5 distinct in 30 runs" in said_of(np.tile(runs, 6))


def test_one_run_saved_for_every_seed():
    runs = np.random.default_rng(0).random((2, 3, 1))
    for values in (runs, (1000 * runs + 100).round(2), runs * 1e-20):
        assert "A1 has 1 distinct in 10 runs" in said_of(np.tile(values, 10))


HONEST = {
    "solved": lambda rng, shape: np.zeros(shape),
    "often solved": lambda rng, shape: rng.random(shape) * (rng.random(shape) < 0.3),
    "yes or no": lambda rng, shape: rng.integers(0, 2, shape),
    "by shared seeds": lambda rng, shape: rng.normal(rng.normal(0, 1, shape[-1]), 1, shape) > 0,
    "small whole numbers": lambda rng, shape: rng.poisson(3, shape),
    "sorted whole numbers": lambda rng, shape: np.sort(rng.integers(0, 9, shape)),
    "Rastrigin's optima": lambda rng, shape: rng.poisson(0.7, shape) * 0.994959057,
    "accuracies": lambda rng, shape: rng.binomial(30, 0.9, shape) / 30,
    "two decimals": lambda rng, shape: rng.normal(0.9, 0.02, shape).round(2),
}


@pytest.mark.parametrize("kind", HONEST)
def test_honest_ties(kind):
    rng = np.random.default_rng(0)
    for problems in (1, 2, 4, 12):
        for runs in (3, 5, 10, 30):
            assert said_of(HONEST[kind](rng, (3, problems, runs))) == ""


def test_the_entrants_of_cec_2017_and_2022(submitted, outside):
    for results in (submitted, hl.read_results(outside / "cec2022" / "*.xlsx")):
        assert "copies" not in " ".join(results.notes)
        assert cautions(hl.Results.from_table(results.table, False)) == ""
