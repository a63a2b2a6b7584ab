"""Other people's real files."""

import pandas as pd
import pytest
from helpers import invoke
from numpy.testing import assert_allclose

import hra_lab as hl
from hra_lab.results import STATISTICS


@pytest.fixture
def folder(outside):
    return outside / "user-files"


def test_jmetal(folder):
    results = hl.read_results(folder / "jmetal_*.csv")
    assert results.runs.shape == (7, 16, 3, 25)
    assert [name for name, larger in results.maximize.items() if larger] == ["HV"]


def test_classifiers(folder):
    means = hl.mean_ranks(hl.read_results(folder / "classifiers_long.csv"))
    assert_allclose(means, [1.533, 2.000, 3.500, 3.767, 4.200], atol=5e-4)


def test_cells_with_deviations_and_two_footers(folder):
    results = hl.read_results(folder / "mean_std_cells.csv", maximize="accuracy")
    assert not {"Average_Rank", "Wins"} & set(results.problems)
    assert hl.hra(results).winners == hl.mean_rank(results).winners == ["FCN"]


def test_cec2020_lacks_two_cells(folder):
    with pytest.raises(hl.InputError, match=r"(?s)2 missing.*j2020.*F6 \(dimension 5.*F7 \(dim"):
        hl.read_results(folder / "cec2020.zip")
    assert len(hl.read_results(folder / "cec2020.zip", missing="drop").algorithms) == 2


def test_cec2022(folder):
    results = hl.read_results(folder / "cec2022.zip")
    assert results.runs.shape == (1, 12 * 2, 6, 30)
    assert (results.summary("best").loc["F1"] <= 1e-8).all(axis=None)  # errors, not evaluations
    assert sum("Basics" in name for name in results.left_out) == 2
    assert any("floor=1e-08" in note for note in results.notes)


def test_iohprofiler(folder):
    results = hl.read_results(folder / "iohprofiler.zip")
    assert (len(results.algorithms), len(results.problems)) == (2, 2)


@pytest.mark.parametrize("statistic", STATISTICS)
def test_the_submitted_runs_agree_with_the_workbooks(submitted, workbooks, statistic):
    ours, theirs = submitted.summary(statistic), workbooks.summary(statistic)
    assert len(ours.columns) == 13
    for name in theirs:  # entrants spelt their names otherwise, so find each by its numbers
        tolerance = 1e-2 if name.startswith("MOS") else 1e-4
        gaps = ours.sub(theirs[name], axis=0).abs()
        assert gaps.le(tolerance * theirs[name].abs() + 1e-10, axis=0).all().sum() == 1, name


def test_my_algorithm_against_the_field(outside):
    cases = pd.MultiIndex.from_product(
        [range(1, 31), [10, 30, 50, 100], [1, 2]], names=["function", "dimension", "run"]
    )
    mine = pd.DataFrame({"algorithm": "mine", "error": 0.0}, cases)
    ranking = hl.hra(hl.read_results([outside / "cec2017" / "CEC2017_Dim_*.xlsx", mine]))
    assert (len(ranking.table), ranking.winners) == (14, ["mine"])


def test_platemo(folder):
    results = hl.read_results(folder / "platemo.zip")
    assert results.runs.shape == (1, 2, 2, 3)
    assert [*results.metrics, *results.problems] == ["Min_value", "SOP_F1", "SOP_F2"]


def test_cec2024(folder):
    results = hl.read_results(folder / "cec2024.zip")
    assert results.runs.shape == (1, 2, 2, 25)
    assert (results.summary("worst").loc["F1"] == 0).all()
    assert results.summary().loc["F4"].idxmin() == "L_SRTDE"
    assert results.summary().at["F4", "L_SRTDE"] == pytest.approx(2.308, abs=5e-4)
    assert results.checkpoints("L_SRTDE", "F4").shape == (1000, 25)


def test_the_organisers_workbooks_of_2022(outside):
    results = hl.read_results(outside / "cec2022")
    assert results.runs.shape == results.evaluations.shape == (1, 12 * 2, 13, 30)
    assert "EA4eigN100_10" in results.algorithms


@pytest.mark.parametrize("name", ["cec2022.zip", "platemo.zip", "iohprofiler.zip", "jmetal_*.csv"])
def test_a_recipe_for_real_input(folder, name, tmp_path):
    assert invoke("inspect", folder / name, "--save", tmp_path / "r.toml").exit_code == 0
    again = hl.read_results(folder / name, recipe=tmp_path / "r.toml")
    assert again.table.equals(hl.read_results(folder / name).table)
