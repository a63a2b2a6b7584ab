"""The front door: one tidy table, with nothing guessed."""

import numpy as np
import pandas as pd
import pytest
from helpers import long_table, places
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.stats import ttest_ind_from_stats

import hra_lab as hl
from hra_lab.datasets import example

from_table = hl.Results.from_table
EXAMPLES = [path.name for path in example().parent.iterdir() if path.name != "fronts.csv"]
SMALL = pd.DataFrame(
    {"algorithm": [*"AABB"], "problem": ["F1", "F2"] * 2, "value": [1.0, 2, 3, 4]},
    index=[10, 11, 12, 13],
)
TWO_METRICS = pd.concat([SMALL.assign(metric="error"), SMALL.assign(metric="HV")])
MEANS = SMALL.assign(statistic="mean")


def assert_same(actual, expected):
    assert_frame_equal(actual.table, expected.table)
    assert actual.describe() == expected.describe()
    assert_frame_equal(hl.hra(actual).table, hl.hra(expected).table)


@pytest.mark.parametrize("name", sorted(EXAMPLES))
def test_it_is_the_inverse_of_table(name):
    results = hl.read_results(example(name))
    shuffled = results.table.sample(frac=1, random_state=0).iloc[:, ::-1]
    assert_same(from_table(shuffled, maximize=results.maximize), results)


def test_also_where_runs_are_unequal_or_counted_as_worst():
    runs = np.random.default_rng(0).random((2, 2, 3, 2, 4))
    runs[:, :, 0, :, 1] = np.nan
    runs[:, 0, 1, 0] = np.inf
    results = hl.read_results(long_table(runs), "m1", "m2", missing="worst")
    again = from_table(results.table, maximize="m1")
    assert_same(again, results)
    assert again.notes == (
        "Fewer runs than other algorithms have: A1.",
        "The stated std is used, and not that of the runs, for A2 on F1 (dimension 1).",
    )


def test_the_direction_is_what_was_said_whatever_the_name():
    accuracy = SMALL.assign(metric="accuracy")
    assert places(hl.rank(from_table(accuracy, maximize=False))) == {"A": 1, "B": 2}
    assert places(hl.rank(from_table(SMALL, maximize=np.True_))) == {"B": 1, "A": 2}
    for maximize in ("error", ["error"], {"error": True, "HV": False}):
        assert from_table(TWO_METRICS, maximize).maximize == {"error": True, "HV": False}
    with pytest.raises(TypeError, match="maximize"):
        from_table(SMALL)


def test_labels_stay_as_they_are():
    table = SMALL.assign(algorithm=["de", "de", "DE", "DE"], problem=[1, "F1"] * 2, dimension=10.0)
    results = from_table(table, maximize=False)
    assert list(results.algorithms) == ["DE", "de"]
    assert list(results.cases) == [("1", 10), ("F1", 10)]


def test_seeds_join_the_metrics_of_a_run():
    seeds_of = {f"A{i}": [7 + i, 100 + i, 31 + i] for i in range(6)}
    table = pd.DataFrame(
        [
            [name, "F1", metric, seed, sign * seed]
            for name, seeds in seeds_of.items()
            for metric, sign in {"up": 1, "down": -1}.items()
            for seed in seeds[::sign]
        ],
        columns=["algorithm", "problem", "metric", "run", "value"],
    )
    down, up = from_table(table, maximize=False).runs
    assert (up == -down).all()
    assert up[0, 0].tolist() == [7, 31, 100]


def test_summaries_need_no_run_and_may_stand_beside_anothers_runs():
    runs = pd.DataFrame({"algorithm": "C", "run": [1, 2, 1, 2], "value": [0, 2, 4, 8]})
    runs = runs.assign(problem=["F1", "F1", "F2", "F2"], statistic="run")
    results = from_table(pd.concat([MEANS, runs]), maximize=False)
    assert results.summary().to_dict("list") == {"A": [1, 2], "B": [3, 4], "C": [1, 6]}
    assert results.table.query("statistic == 'run'")["run"].tolist() == [1, 2, 1, 2]


def test_the_number_of_runs_behind_summaries_allows_welchs_test():
    table = pd.concat([MEANS, MEANS.assign(statistic="std", value=2)])
    signs = hl.against_control(from_table(table, maximize=True, runs=np.int64(20)), "B").table
    assert list(signs["sign"]) == ["+", "+"]
    assert_allclose(signs["p"], ttest_ind_from_stats(3, 2, 20, 1, 2, 20, equal_var=False).pvalue)


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float32", "category"])
def test_numbers_as_labels_read_as_they_were_written(dtype):
    table = SMALL.assign(algorithm=[0.1, 0.1, 1.0, 1.0], dimension=10.0)
    results = from_table(table.astype({"algorithm": dtype, "dimension": dtype}), maximize=False)
    assert list(results.without(1.0).algorithms) == ["0.1"]
    assert list(results.dimensions) == [10]


def test_the_table_is_not_touched_or_kept():
    table = SMALL.copy()
    results = from_table(table, maximize=False)
    assert_frame_equal(table, SMALL)
    table.loc[10, "value"] = 99
    assert results.summary().loc["F1", "A"] == 1


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            SMALL.replace(3, np.nan),
            r"finite int or float. See row 12 \(algorithm 'B', problem 'F1'",
        ),
        (SMALL.replace(3, np.inf), "finite int or float. See row 12"),
        (SMALL.assign(value=[1, 2, "1,500", 4]), "row 12 .*'1,500'"),
        (SMALL.assign(value=pd.array([1, 2, None, 4], "Int64")), "row 12"),
        (SMALL.assign(algorithm=["A", None, "B", "B"]), "algorithm is missing. See row 11"),
        (SMALL.assign(problem=["F1", "F2", "F1", " "]), "problem is missing. See row 13"),
        (SMALL.assign(dimension=[10, 10, 10, np.nan]), "dimension is missing. See row 13"),
        (SMALL.assign(run=[1, np.nan, 1, 1]), "run is missing. See row 11"),
        (SMALL.assign(problem="F1"), "row 10 .* repeated in row 11 .* column 'run'"),
        (SMALL.assign(problem="F1", run=[1, 2, 5, 5]), "row 12 .* repeated in row 13 "),
        (pd.concat([SMALL, SMALL[1:2]]), "position 1 .* repeated in the row at position 4"),
        (MEANS.assign(problem="F1", run=range(4)), "row 10 .* repeated in row 11"),
        (SMALL.drop(13), "missing for B on F2"),
        (TWO_METRICS[:-1].assign(dimension=5), r"missing for B on F2 \(dimension 5\) by HV"),
        (pd.concat([MEANS, MEANS[:3].assign(statistic="std")]), "B on F2, which has only its mean"),
        (SMALL.assign(statistic=["mean"] * 3 + ["avg"]), "A statistic is one of .* row 13"),
        (pd.concat([MEANS, MEANS.assign(statistic="std", value=-1)]), "cannot be negative"),
        (pd.concat([MEANS, MEANS.assign(statistic="run")]), "the runs or their mean, not both"),
        (SMALL.rename(columns={"value": "error"}), "lacks value; it has algorithm, problem, error"),
        (SMALL.assign(failed=False), r"also has 'failed'.*drop\(columns=\['failed'\]\)"),
        (SMALL.set_index("algorithm"), r"reset_index\(\) to make a column of algorithm"),
        (SMALL[["algorithm", "problem", "value", "value"]], "column value is there twice"),
        (SMALL.assign(algorithm=[[1]] * 4), "column algorithm must hold names or numbers"),
        (SMALL.assign(algorithm=None), "algorithm is missing. See row 10"),
        (SMALL[:0], "no rows"),
        ("results.csv", "takes a DataFrame, not str"),
    ],
)
def test_a_fault_is_named_with_its_place(table, message):
    with pytest.raises(hl.InputError, match=message):
        from_table(table, maximize=False)


@pytest.mark.parametrize(
    ("maximize", "message"),
    [
        (None, "Is larger better"),
        ("IGD", "Unknown metric 'IGD'"),
        ({"HV": True, "eror": False}, "Did you mean 'error'"),
        ({"HV": True}, "True or False for the metric error"),
        ({"HV": "max", "error": "min"}, "True or False"),
    ],
)
def test_an_unclear_direction_is_refused(maximize, message):
    with pytest.raises(hl.InputError, match=message):
        from_table(TWO_METRICS, maximize)
