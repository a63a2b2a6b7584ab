"""What a release pickled opens whole. tests/released/record.py made the pickles."""

import gzip
import pickle

import numpy as np
import pandas as pd
import pytest
from test_released import RELEASES

import hra_lab as hl

pytestmark = pytest.mark.skipif(pd.__version__ < "3", reason="pandas 3 made the pickles")
STORED = {
    release: pickle.loads(gzip.decompress((folder / "pickles.gz").read_bytes()))
    for release, folder in RELEASES.items()
}


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in STORED for name in STORED[release]]
)
def test_an_object_has_what_it_had(release, name):
    content, facts = STORED[release][name]
    opened = pickle.loads(content)
    assert repr(opened) == repr(pickle.loads(pickle.dumps(opened)))
    if hasattr(opened, "_repr_html_"):
        assert "<" in opened._repr_html_()
    for part, expected in facts.items():
        if part == "rerank":
            draws, ranks = expected
            assert opened.rerank(np.array(draws)).tolist() == ranks
        else:
            assert getattr(opened, part).to_csv() == expected


@pytest.mark.parametrize("release", STORED)
def test_results_can_be_worked_with(release):
    results = pickle.loads(STORED[release]["results"][0])
    ranking = pickle.loads(STORED[release]["hra"][0])
    assert hl.verdict(results).winners == ranking.winners
    assert len(results.select(problems=results.problems[:2]).problems) == 2
    assert hl.results_table(results, ranking.winners[0]).parts
    if results.recipe:
        again = hl.read_results(hl.datasets.example("long.csv"), recipe=results.recipe)
        assert again.table.equals(results.table)
