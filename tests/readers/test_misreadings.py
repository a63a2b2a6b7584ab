"""Labels, counts and marks that once gave a wrong ranking without a word."""

import numpy as np
import pytest
from helpers import cautions

import hra_lab as hl


def table(header, *rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize(
    ("labels", "wanted", "mean"),
    [
        (["1.2.3", "1.2.4"], "1.2.3", 1),
        (["3.1", "3.10"], "3.1", 1),
        (["3.1", "3.10"], "3.10", 2),
        (["007", "7"], "7", 2),
        (["9007199254740992", "9007199254740993"], "9007199254740993", 2),
        (["1", '"1,000"'], "1", 1),
        (["1", '"1,000"'], "1000", 2),
        (["0.10", "0.20"], 0.1, 1),
        (["1e-3", "1e-2"], 0.01, 2),
        (["0", "0.0"], 0, 1.5),
    ],
)
def test_where_keeps_the_label_that_was_asked_for(write, labels, wanted, mean):
    rows = [("A", "F1", label, run, run) for run, label in enumerate(labels, 1)]
    path = write("t.csv", table("algorithm,problem,tag,run,error", *rows))
    assert hl.read_results(path, where={"tag": wanted}).summary().iat[0, 0] == mean


@pytest.mark.parametrize(
    ("labels", "numbers"),
    [
        (["500", "1,000", "10,000"], [500, 1000, 10_000]),
        (["500", "100,000", "1,000,000"], [500, 1e5, 1e6]),
        (["500", "1.000", "10.000"], [500, 1000, 10_000]),
        (["500", "1 000", "10'000"], [500, 1000, 10_000]),
        (["900", "500k", "1.5M"], [900, 5e5, 1.5e6]),
        (["FEs = 900", "FEs = 3,000", "FEs = 1e5"], [900, 3000, 1e5]),
        (["0,5", "1,125", "2"], [0.5, 1.125, 2]),
        (["1.250", "2.500", "5"], [1.25, 2.5, 5]),
        (["512", "1.024", "2.048"], [512, 1024, 2048]),
        (["50.000", "500.000", "1.000.000"], [5e4, 5e5, 1e6]),
        (["9%", "50%", "100%"], [0.09, 0.5, 1]),
        (["1 epoch", "2 epochs", "10 epochs"], [1, 2, 10]),
    ],
)
def test_the_last_checkpoint_is_the_largest_count(write, labels, numbers):
    rows = [("A", "F1", f'"{label}"', 9.5 - i) for i, label in enumerate(labels)]
    path = write("t.csv", table("algorithm,problem,at,error", *reversed(rows)))
    results = hl.read_results(path, columns={"checkpoint": "at"})
    assert results.summary().iat[0, 0] == 7.5
    assert list(results.traces["error", "F1", "A"].index) == pytest.approx(numbers)


@pytest.mark.parametrize(
    "labels", [["30 s", "2 min"], ["5 ms", "1 s"], ["10", "final"], ["500k", "2m"]]
)
def test_checkpoints_that_cannot_be_ordered_are_refused(write, labels):
    rows = [("A", "F1", label, 9.5 - i) for i, label in enumerate(labels)]
    path = write("t.csv", table("algorithm,problem,at,error", *rows))
    with pytest.raises(hl.InputError, match="checkpoint must be a number, in the same unit"):
        hl.read_results(path, columns={"checkpoint": "at"})


def test_counts_of_evaluations_keep_their_thousands(write):
    rows = [("A", "F1", run, f'"{n:,}"', 0.5) for run, n in enumerate([950, 12_345, 1_000_000])]
    path = write("t.csv", table("algorithm,problem,run,evals,error", *rows))
    results = hl.read_results(path, columns={"evaluations": "evals"})
    np.testing.assert_array_equal(results.evaluations.ravel(), [950, 12_345, 1_000_000])


def test_numbers_that_name_things_stay_apart(write):
    rows = [(a, p, 1.5) for a in ("007", "7") for p in ("1.1", "1.10")]
    results = hl.read_results(write("t.csv", table("algorithm,problem,error", *rows)))
    assert (set(results.algorithms), set(results.problems)) == ({"007", "7"}, {"1.1", "1.10"})


def with_marks(metric, header, good, bad):
    rows = [
        (n, p, v, mark) for p in "ab" for n, v, mark in [("quick", 0.5, bad), ("sure", 7.5, good)]
    ]
    return table(f"solver,instance,{metric},{header}", *rows)


@pytest.mark.parametrize(
    ("metric", "header", "good", "bad"),
    [
        ("runtime", "solved", "1", "0"),
        ("runtime", "is_success", "yes", "no"),
        ("runtime", "status", "optimal", "time limit"),
        ("runtime", "timed_out", "False", "True"),
        ("evaluations", "converged", "True", "False"),
        ("cost", "status", "ok", "CRASHED"),
        ("cost", "exit_code", "0", "137"),
        ("cost", "status", "OK", "SOLVER_ERROR"),
        ("solve_ms", "solved", "Y", "N"),
        ("runtime", "not_converged", "False", "True"),
        ("runtime", "error_message", "", "Segmentation fault"),
    ],
)
def test_a_run_cannot_win_by_failing(write, metric, header, good, bad):
    path = write("t.csv", with_marks(metric, header, good, bad))
    told = {"metrics": metric, "minimize": metric}
    with pytest.raises(hl.DoubtError, match=f"'{header}' .* marks some runs as failed"):
        hl.read_results(path, **told)
    with pytest.raises(hl.InputError, match="line 2.*marked as failed"):
        hl.read_results(path, failed={header: bad}, **told)
    failures = hl.read_results(path, failed={header: bad}, missing="worst", **told)
    assert hl.mean_rank(failures).winners == ["sure"]
    assert hl.mean_rank(hl.read_results(path, ignore_columns=header, **told)).winners == ["quick"]


def test_an_unknown_column_of_marks_is_an_error(write):
    with pytest.raises(hl.InputError, match="Unknown column 'solve'"):
        hl.read_results(write("t.csv", with_marks("time", "solved", "y", "y")), failed={"solve": 0})


def test_a_noisy_curve_is_not_pooled_as_runs(write):
    rows = [(a, "F1", i, v) for a in "AB" for i, v in enumerate([9, 2, 3, 1, 2, 1.5])]
    with pytest.raises(hl.DoubtError, match="'iteration' counts up"):
        hl.read_results(write("t.csv", table("algorithm,problem,iteration,error", *rows)))


def test_two_measures_of_each_algorithm_are_not_four_algorithms(write):
    text = "problem,ACC Ant,ACC Bee,Spent Ant,Spent Bee\nF1,0.9,0.8,0.5,0.7\nF2,0.7,0.6,0.2,0.3"
    assert "'ACC Ant' is read as an algorithm" in cautions(hl.read_results(write("t.csv", text)))


def test_the_r2_of_models_is_asked_about(write):
    with pytest.raises(hl.DoubtError, match="better for 'R2'") as doubt:
        hl.read_results(write("t.csv", "model,dataset,R2\nforest,a,0.9\nridge,a,0.7"))
    assert not doubt.value.keywords


@pytest.mark.parametrize(
    ("header", "usual", "other"),
    [
        ("early_abort", "False", "True"),
        ("gpu", "a100", "unknown"),
        ("status", "ok", "within limit"),
    ],
)
def test_a_setting_is_no_mark_of_failure(write, header, usual, other):
    results = hl.read_results(write("t.csv", with_marks("time", header, usual, other)))
    assert hl.mean_rank(results).winners == ["quick"]


def test_failures_are_judged_across_files(write, tmp_path):
    write("quick.csv", "problem,time,solved\na,0.1,False\nb,0.1,False")
    write("sure.csv", "problem,time,solved\na,5.5,True\nb,6.5,True")
    for failed in ({}, {"solved": 0}):  # no cell says 0
        with pytest.raises(hl.DoubtError, match=r"'solved' \(False\) marks"):
            hl.read_results(tmp_path, failed=failed, missing="worst")


def test_giving_up_first_does_not_win_a_problem_that_nobody_solved(write):
    text = "solver,problem,time,solved\nA,a,1.5,True\nB,a,2.5,True\nA,b,60,False\nB,b,{},False"
    assert hl.read_results(write("t.csv", text.format(59.9))).runs.max() == 60
    with pytest.raises(hl.DoubtError, match="marks some runs"):
        hl.read_results(write("t.csv", text.format(2.5)))


def test_a_version_is_never_found_by_its_value(write, tmp_path):
    write("a.csv", "algorithm,problem,version,error\nA,F1,3.1,1\nA,F1,3.10,9")
    write("b.csv", "algorithm,problem,version,error\nB,F1,3.10,2")
    assert list(hl.read_results(tmp_path, where={"version": "3.1"}).algorithms) == ["A"]


def test_thousands_in_short_are_checkpoints(write):
    rows = [(a, "F1", 1, n, v) for a in "AB" for n, v in [("1M", 0.5), ("500", 9.5), ("1k", 3.5)]]
    path = write("t.csv", table("algorithm,problem,run,evaluations,error", *rows))
    assert hl.read_results(path).summary().iat[0, 0] == 0.5


def test_a_slow_and_noisy_rise_is_not_pooled_as_runs(write):
    noise = np.random.default_rng(0).normal(size=(6, 40))
    rows = [(k % 2, f"F{k // 2}", i, i / 15 + noise[k, i]) for k in range(6) for i in range(40)]
    with pytest.raises(hl.DoubtError, match="'iteration' counts up"):
        hl.read_results(write("t.csv", table("algorithm,problem,iteration,reward", *rows)))


@pytest.mark.parametrize("label", ["Deb 2002", "Ref. [12]", "paper"])
def test_a_row_of_published_values_is_no_run(write, label):
    path = write("t.csv", f"run,DE,PSO\n1,1.5,2.5\n2,1.25,2.75\n{label},9.5,0.5")
    assert f"ignore_rows=[{label!r}]" in cautions(hl.read_results(path))


def test_two_lines_in_a_cell_are_not_one_number(write):
    with pytest.raises(hl.InputError, match="one number in each cell"):
        hl.read_results(write("t.md", "|problem|A|B|\n|-|-|-|\n|F1|20<br>150|40<br>120|"))
