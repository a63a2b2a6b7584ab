"""Weights and exclusions reach the notebooks' tables and their captions."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import long_table

import hra_lab as hl
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.notebooks.reproduce import PATHS
from hra_lab.notebooks.runner import execute
from hra_lab.notebooks.study import exclusions_in_words, fingerprint

WEIGHTS = {"problem": {"F7": 0, "F8": 0, "F9": 0, "*": 1}, "dimension": {"2": 0, "*": 1}}


@pytest.fixture
def table():
    """A1 wins on F1 to F6 at dimension 1, and comes last in all other cases."""
    levels = np.tile(np.arange(4.0)[::-1, None], (2, 1, 9))  # dimension x algorithm x problem
    levels[0, :, :6] = np.arange(4)[:, None]
    return long_table(levels[..., None] + np.random.default_rng(0).random((2, 4, 9, 6)) / 2)


def files_of(name, table, folder, **parameters):
    folder.mkdir()
    table.to_csv(folder / "runs.csv", index=False)
    parameters["data"] = str(folder / "runs.csv")
    execute(NOTEBOOKS / PATHS[name], parameters, {"out": str(folder)}, without=["paper-only"])
    return folder / name


def caption_of(path):
    return re.search(r"\\caption\{(.*)\}\\label", path.read_text("utf-8"))[1]


def test_hellingers_tests_leave_out_what_has_no_weight(table, tmp_path):
    weighted = files_of("hellinger-topsis", table, tmp_path / "weighted", weights=WEIGHTS)
    rest = table.query("dimension == '1' and problem < 'F7'")
    dropped = files_of("hellinger-topsis", rest, tmp_path / "dropped")
    for name in ("table-6.csv", "shortlist.csv", "smoothness.csv"):
        assert (weighted / name).read_bytes() == (dropped / name).read_bytes()
    # Six wins of six have p = 2 / 64, and Holm's correction for three rivals triples that.
    assert list(pd.read_csv(weighted / "table-6.csv")["adjusted p"]) == [3 * 2 / 64] * 3
    assert re.search("Wilcoxon.*Holm.*F7 = 0.*left out", caption_of(weighted / "table-6.tex"))


def test_hellingers_tests_take_a_metric_that_has_weight(table, tmp_path):
    both = pd.concat([table.assign(metric="HV"), table.assign(metric="IGD")])
    weights = {"metric": {"HV": 0, "IGD": 1}}
    files = files_of("hellinger-topsis", both, tmp_path / "out", weights=weights)
    assert re.search("mean IGD.*dimensions are averaged first", caption_of(files / "table-6.tex"))


def test_paretos_figure_and_table_name_the_same_winner(table, tmp_path):
    files = files_of("pareto-ranking", table, tmp_path / "out", weights=WEIGHTS)
    (counts,) = files.glob("fig-2-counts-*.csv")
    in_the_figure = pd.read_csv(counts, index_col=0).iloc[:, -1]
    in_the_table = pd.read_csv(files / "table-v.csv", index_col=0)["average"]
    assert in_the_figure.to_dict() == in_the_table.to_dict() == {"A1": 1, "A2": 2, "A3": 3, "A4": 4}
    assert "The weights do not apply" in caption_of(files / "table-iii.tex")


def test_exclusions_in_words(table):
    gap = table.drop(table.query("algorithm == 'A1' and problem == 'F2'").index)
    options = {"without": "A4", "ignore_rows": "F9", "where": {"dimension": 1}, "floor": 1e-8}
    assert exclusions_in_words(hl.read_results(gap, missing="drop", **options)) == (
        "Only where dimension is 1. Left out: F2 (dimension 1), A4, F9. "
        "Errors up to 1e-08 count as zero."
    )
    two = pd.concat([table.assign(metric="HV"), table.assign(metric="IGD")])
    assert exclusions_in_words(hl.read_results(two, metrics="HV")) == "Metrics: HV."
    assert "count as worst" in exclusions_in_words(hl.read_results(gap, missing="worst"))
    assert exclusions_in_words(hl.Results.from_table(table, maximize=False)) == ""


def test_a_fingerprint_sees_values_names_and_directions_but_no_order(table):
    def of(table, maximize=False):
        return fingerprint(hl.Results.from_table(table, maximize))

    nudged = table.copy()
    nudged.loc[0, "value"] = np.nextafter(nudged.loc[0, "value"], 9)
    assert of(table) == of(table[::-1]) == fingerprint(hl.read_results(table))
    assert len({of(table), of(nudged), of(table, True), of(table.replace("A1", "B1"))}) == 4
