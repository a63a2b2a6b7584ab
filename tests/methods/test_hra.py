import numpy as np
import pandas as pd
import pytest
from helpers import long_table, minimised, places, results_of, scores
from numpy.testing import assert_allclose

import hra_lab as hl
from hra_lab.notebooks.printed import printed_numbers

TABLES = {10: "table-i", 30: "table-ii", 50: "table-iii", 100: "table-iv"}
MEASURES = {"best": "min", "worst": "max", "median": "median", "mean": "mean", "std": "std"}


def textbook_hra(table, problem, measure, dimension):
    """The paper's Algorithm 1, one node at a time."""

    def closeness(ranks, weights):
        top = len(ranks) + 1
        weighted = ranks / top * pd.Series(weights)
        near = np.sqrt((weighted**2).sum(axis=1))
        far = np.sqrt(((weighted - pd.Series(weights)) ** 2).sum(axis=1))
        return far / (near + far)

    def ranked(ranks, weights):
        return closeness(ranks, weights).round(12).rank(ascending=False)

    by_dimension = {}
    for label, part in table.groupby("dimension"):
        cells = part.groupby(["algorithm", "problem"])["value"]
        by_measure = {
            k: ranked(cells.agg(f).unstack().rank(), problem) for k, f in MEASURES.items()
        }
        by_dimension[label] = ranked(pd.DataFrame(by_measure), measure)
    return closeness(pd.DataFrame(by_dimension), dimension)


@pytest.mark.parametrize("seed", range(4))
def test_weights_at_all_three_levels(seed):
    rng = np.random.default_rng(seed)
    table = long_table(rng.random((3, 6, 4, 7)))
    problem, measure, dimension = (
        {name: rng.random() for name in names}
        for names in (["F4", "F3", "F2", "F1"], MEASURES, "321")
    )
    ranking = hl.hra(
        minimised(table),
        problem_weights=problem,
        measure_weights=measure,
        dimension_weights=dimension,
    )
    assert_allclose(scores(ranking), textbook_hra(table, problem, measure, dimension))


def test_summaries_give_what_their_runs_give():
    table = long_table(np.random.default_rng(0).random((2, 5, 4, 7)))
    summary = table.groupby(["algorithm", "problem", "dimension"])["value"].agg(**MEASURES)
    assert_allclose(scores(hl.hra(hl.read_results(summary))), scores(hl.hra(minimised(table))))


def test_each_metrics_statistics_are_its_measures():
    results = results_of(np.random.default_rng(0).random((2, 1, 4, 3, 5)))
    measures = hl.hra(results, measures=["mean", "std"]).steps["measure ranks"][1]
    assert list(measures) == ["m1 mean", "m1 std", "m2 mean", "m2 std"]
    only_second = hl.hra(results, metric_weights={"m1": 0, "m2": 1})
    assert places(only_second) == places(hl.hra(results.select(metrics="m2")))


def test_the_printed_tables_i_to_iv_give_tables_v_and_vi():
    ranking = hl.hra_from_ranks({d: printed_numbers("hra", name) for d, name in TABLES.items()})
    fifth, sixth = printed_numbers("hra", "table-v"), printed_numbers("hra", "table-vi")
    assert_allclose(ranking.steps["dimension ranks"].loc[fifth.index], fifth)
    assert_allclose(ranking.table.loc[sixth.index].round(4), sixth[["score", "rank"]])


def test_all_325_closeness_values_of_the_authors(outside, workbooks):
    ranking = hl.hra(workbooks)
    theirs = pd.read_csv(outside / "cec2017" / "authors_closeness.csv", dtype=str)
    assert len(theirs) == 325
    for row in theirs.itertuples():
        if row.dimension == "all":
            ours = ranking.table["score"]
        elif row.measure == "all":
            ours = ranking.steps["dimension closeness"][int(row.dimension)]
        else:
            ours = ranking.steps["measure closeness"][int(row.dimension), row.measure]
        assert float(f"{ours[row.algorithm]:.5g}") == float(row.closeness), row


def test_tables_i_to_iv_differ_in_just_the_four_misprints(workbooks):
    ours, differing = hl.hra(workbooks).steps["measure ranks"], {}
    for dimension, name in TABLES.items():
        for (algorithm, measure), printed in printed_numbers("hra", name).stack().items():
            if (computed := ours.loc[algorithm, (dimension, measure)]) != printed:
                differing[dimension, algorithm, measure] = computed
    assert differing == {
        (10, "IDEbestNsize", "worst"): 5,
        (10, "EBOwithCMAR", "mean"): 1,
        (30, "MOS_SOCO2011", "best"): 9,
        (30, "MOS_CEC2013", "best"): 10,
    }
