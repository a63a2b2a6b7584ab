"""Problems are left out by name, and a notice says what `ignore_rows` matched."""

import io

import numpy as np
import pandas as pd
import pytest
from helpers import cautions, invoke, long_table, results_of
from pandas.testing import assert_frame_equal

import hra_lab as hl
from hra_lab.notebooks.study import exclusions_in_words
from hra_lab.report.analysis import analyse
from hra_lab.report.manuscript import methods_text


@pytest.fixture
def numbered():
    """The number 3 is a function, a dimension and a seed."""
    table = long_table(np.random.default_rng(0).random((3, 2, 4, 5)))
    table["problem"] = table["problem"].str[1:]
    return table.rename(columns={"problem": "function", "run": "seed"})


def test_only_the_problem_is_left_out(numbered):
    expected = hl.read_results(numbered[numbered["function"] != "3"]).table
    assert len(expected) == 3 * 2 * 3 * 5
    assert_frame_equal(hl.read_results(numbered, without_problems=3).table, expected)
    assert_frame_equal(hl.read_results(numbered).without(problems=3).table, expected)


def test_the_flag_and_its_recipe(numbered, write, tmp_path):
    path, recipe = write("runs.csv", numbered.to_csv(index=False)), tmp_path / "recipe.toml"
    flags = ["--without-problem", 3, "--without-problem", 4]
    done = invoke("rank", path, *flags, "--per-problem", "--format", "csv")
    assert set(pd.read_csv(io.StringIO(done.stdout))["problem"]) == {1, 2}
    assert "Left out as asked: 3, 4" in done.stderr
    invoke("inspect", path, *flags, "--save", recipe)
    assert list(hl.read_results(path, recipe=recipe).problems) == ["1", "2"]


def test_a_gap_in_a_problem_that_is_left_out_does_not_matter():
    table = long_table(np.arange(12).reshape(2, 3, 2)).query("algorithm != 'A1' or problem != 'F2'")
    assert list(hl.read_results(table, without_problems="f2").problems) == ["F1", "F3"]


@pytest.mark.parametrize(
    ("names", "cause"),
    [("Spher", "'Spher'. Did you mean 'Sphere'"), (["Sphere", "Ackley"], "Every problem")],
)
def test_a_wrong_name_is_refused(names, cause):
    table = long_table(np.arange(8).reshape(2, 2, 2)).replace({"F1": "Sphere", "F2": "Ackley"})
    with pytest.raises(hl.InputError, match=cause):
        hl.read_results(table, without_problems=names)
    with pytest.raises(hl.InputError, match=cause):
        hl.read_results(table).without(problems=names)


def test_algorithms_and_problems_together():
    part = results_of(np.arange(12).reshape(3, 2, 2)).without("A2", "F1")
    assert part.summary().to_dict() == {"A1": {"F2": 2.5}, "A3": {"F2": 10.5}}


def test_captions_and_the_methods_name_the_problem():
    results = hl.read_results(long_table(np.arange(24).reshape(2, 4, 3)), without_problems="F2")
    assert "F2" in exclusions_in_words(results)
    assert "on F2 were left out" in methods_text(analyse(results, samples=8), [])[0]


def test_against_a_competition_the_names_are_its_own(workbooks):
    means = workbooks.select("jSO", dimensions=10).without(problems="F2").summary()["jSO"]
    mine = pd.DataFrame({"algorithm": "mine", "problem": range(1, 30), "error": means.to_numpy()})
    options = {"against": "cec2017", "dimension": 10, "without_problems": "F5"}
    with pytest.raises(hl.DoubtError, match="F2 and no F30"):
        hl.read_results(mine, **options)
    summary = hl.read_results(mine, numbering="consecutive", **options).summary()
    assert set(workbooks.problems) - set(summary.index.unique("problem")) == {"F2", "F5"}
    np.testing.assert_allclose(summary["mine"], summary["jSO"], atol=1e-8)

    alone = hl.read_results(against="cec2017", without_problems="F2")
    assert len(alone.problems) == 29
    assert "F2" in alone.notes[-1]
    assert "matched nothing" in cautions(hl.read_results(against="cec2017", ignore_rows="F3"))


def test_a_row_label_in_several_columns_is_a_caution(numbered):
    results = hl.read_results(numbered, ignore_rows=4)
    assert "30 rows in the column 'function'" in cautions(results)
    assert "24 rows in the column 'seed'" in cautions(results)
    assert "without_problems" in cautions(results)
    assert "summaries" not in " ".join(results.notes)
    assert (len(results.problems), results.run_counts.max()) == (3, 4)


def test_a_row_label_that_matches_nothing_is_a_caution(numbered):
    assert "'Stepp' matched nothing" in cautions(hl.read_results(numbered, ignore_rows="Stepp"))


def test_named_rows_are_told_from_footers(write):
    path = write("wide.csv", "problem,A,B\nF1,1,2\nF2,3,4\nF3,5,6\nF4,8,7\nAverage,4.25,4.75\n")
    results = hl.read_results(path, ignore_rows=["F2", "#4"])
    by_name, by_number, footer = results.notes[:3]
    assert "'F2' matched 1 row in the column 'problem'" in by_name
    assert "'#4' matched 1 row by the line's number" in by_number
    assert footer.endswith("line 6 ('Average').")
    assert not cautions(results)
    assert "leaves out 3 rows" in hl.read_results(path, recipe=results.recipe).notes[0]
