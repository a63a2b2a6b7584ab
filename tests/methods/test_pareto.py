import numpy as np
import pandas as pd
import pytest
from helpers import long_table, minimised, places, results_of, scores
from numpy.testing import assert_allclose
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

import hra_lab as hl
from hra_lab.methods.pareto import TECHNIQUES
from hra_lab.notebooks.printed import printed_numbers


def single_runs(*points):
    return results_of(np.array(points).T[:, None, :, None, None])


def test_the_worked_example():
    steps = hl.pareto(pd.DataFrame([[20, 10, 1], [15, 14, 2]])).steps
    expected = [[20, 81, 25.25, 1.58], [15, 75, 22.5, 1.42]]
    assert steps["scores"].round(2).to_numpy().tolist() == expected


def test_table_v_follows_from_table_iv():
    ranks = hl.pareto(printed_numbers("pareto-ranking", "table-iv")).steps["ranks"]
    assert_allclose(ranks, printed_numbers("pareto-ranking", "table-v"))


@pytest.mark.parametrize("metrics", [1, 2, 3, 6])
def test_levels_agree_with_pymoo(metrics):
    runs = np.random.default_rng(metrics).integers(0, 6, (metrics, 1, 4, 3, 10)).astype(float)
    levels = hl.pareto(results_of(runs)).steps["levels"]
    for problem in range(3):
        points = runs[:, 0, :, problem].reshape(metrics, -1).T
        _, expected = NonDominatedSorting().do(points, return_rank=True)
        assert levels.loc[f"F{problem + 1}"].to_numpy().ravel().tolist() == list(expected + 1)


@pytest.mark.parametrize("technique", [*TECHNIQUES, "average"])
def test_each_part_ranks_as_it_would_alone(technique):
    results = results_of(np.random.default_rng(1).integers(0, 9, (2, 2, 5, 3, 6)))
    whole = hl.pareto(results, technique=technique)
    for (problem, dimension), row in whole.per_problem.iterrows():
        part = results.select(problems=problem, dimensions=dimension)
        assert row.to_dict() == places(hl.pareto(part, technique=technique))
    for dimension, row in whole.steps["ranks by dimension"].iterrows():
        part = results.select(dimensions=dimension)
        assert row.to_dict() == places(hl.pareto(part, technique=technique))


def test_another_technique_breaks_ties():
    counts = pd.DataFrame([[1, 2, 1], [2, 0, 2]], ["A", "B"])  # both have 8 linear points
    assert places(hl.pareto(counts, technique="linear")) == {"A": 1, "B": 1}
    assert places(hl.pareto(counts, technique="linear", tie_break="olympic")) == {"B": 1, "A": 2}


def test_epsilon_dominance_separates_what_pareto_cannot():
    results = single_runs((0, 0, 1000), (1, 1, 0))
    assert places(hl.pareto(results)) == {"A1": 1, "A2": 1}
    assert places(hl.pareto(results, dominance="epsilon")) == {"A1": 1, "A2": 2}


def test_more_runs_earn_nothing():
    ranking = hl.pareto(results_of([[[1, 1, 1, 1]], [[1, 1, np.nan, np.nan]]]), technique="linear")
    assert scores(ranking).tolist() == [4, 4]


def test_levels_beyond_the_reach_of_floats_still_count():
    runs = np.arange(2400).reshape(4, 1, 600)
    ranking = hl.pareto(results_of(runs), technique="exponential")
    assert places(ranking) == {"A1": 1, "A2": 2, "A3": 3, "A4": 4}


def test_a_run_needs_all_its_metrics():
    table = long_table(np.ones((2, 1, 2, 2, 3))).iloc[:-1]
    with pytest.raises(hl.UnsupportedError, match="every metric for every run.*A2 on F2"):
        hl.pareto(minimised(table))
