import pandas as pd
import pytest
from helpers import places, results_of, scores
from numpy.testing import assert_allclose

import hra_lab as hl
from hra_lab.notebooks.printed import printed_numbers

ERRORS = [[[1], [8]], [[2], [2]], [[2], [4]]]  # ranks (1, 3), (2.5, 1) and (2.5, 2)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("mean-rank", [2, 1.75, 2.25]),
        ("cec2017", [50 * 4 / 9 + 50 * 3.5 / 4, 100, 50 * 4 / 6 + 50 * 3.5 / 4.5]),
        ("cec2018", [1 + 1 / 3, 0.4 + 1, 0.4 + 0.5]),
    ],
)
def test_by_hand(method, expected):
    assert_allclose(scores(hl.rank(results_of(ERRORS), method)), expected)


def test_cec2017_needs_errors():
    with pytest.raises(hl.UnsupportedError, match="never negative.*A1"):
        hl.cec2017(results_of([[[-1]], [[2]]]))


def test_cec2017_on_the_workbooks(workbooks):
    ranking = hl.cec2017(workbooks)
    assert_allclose(
        ranking.table["score"][["RB_IPOP_CMA_ES", "MOS_CEC2013"]], [35.79, 36.27], atol=0.005
    )
    assert "Left out of the CEC 2017 score: F2." in ranking.notes


def test_cec2018_gives_the_competitions_order(outside):
    ranks = pd.read_csv(outside / "maf2018" / "official_ranks.csv")
    results = hl.read_results(ranks, minimize=["HV", "IGD"], columns={"value": "rank"})
    printed = printed_numbers("pareto-ranking", "table-vi")["competition"]
    assert places(hl.cec2018(results)) == printed.to_dict()
