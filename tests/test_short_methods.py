"""The short text on the methods has at most 150 words, and says only what was done."""

import numpy as np
import pytest
from helpers import long_table, results_of

import hra_lab as hl
from hra_lab.report.analysis import analyse
from hra_lab.report.manuscript import CITATION, methods_text, short_methods_text

RUNS = np.random.default_rng(0).random((2, 2, 4, 5, 6))


def short(results, *method, **settings):
    return short_methods_text(analyse(results, *method, samples=4, **settings))


@pytest.mark.parametrize("method", sorted(set(hl.METHODS) - {"dsc", "cec2017", "cec2022"}))
def test_the_most_that_can_be_said(method):
    name = "an algorithm with a name of very many words"
    table = long_table(RUNS).replace({"A1": name}).drop([0, RUNS[0].size])
    table.loc[14, "value"] = np.nan
    reading = {"without": "A4", "without_problems": "F5", "floor": 1e-8, "missing": "worst"}
    results = hl.read_results(table, minimize=["m1", "m2"], **reading)
    options = {"problem_weights": {"F2": 0, "*": 1}, "dimension_weights": {2: 0, "*": 1}}
    analysis = analyse(results, method, options, samples=4, control=name, holm=True)
    text = short_methods_text(analysis)
    assert len(text.split()) <= 150
    assert "3 algorithms on 3 problems, with 5 to 6 runs" in text
    assert "1 further algorithm, 2 further problems and some other results" in text
    assert all(part in text for part in ["1e-8", "as worst", "own weights.", "2 metrics"])
    full = " ".join(methods_text(analysis, []))
    cited, listed = (set(",".join(CITATION.findall(t)).split(",")) for t in (text, full))
    assert cited <= listed


def test_it_names_no_step_that_was_not_taken():
    text = short(results_of(RUNS[0, 0, ..., :1]), "mean-rank")
    assert text.startswith("We compared 4 algorithms on 5 problems. We ranked")
    assert not any(part in text for part in ["rank-sum", "Welch", "left out", "own", "the means"])


def test_the_tests_on_each_problem_and_the_settings():
    results = results_of(RUNS[0])
    text = short(results, "mean-rank", {"statistic": "median"}, control="A2", alpha=0.1)
    assert "A2 was compared with each rival by the rank-sum test" in text
    assert all(part in text for part in ["without correction", "own settings", "α = 0.1."])
    assert "own" not in short(results, "dsc")
