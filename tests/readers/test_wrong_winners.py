"""Files that could give a wrong ranking without a word."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import cautions, invoke

import hra_lab as hl

CASES = Path(__file__).parents[1] / "cases" / "results"


@pytest.fixture
def rank(monkeypatch):
    monkeypatch.chdir(CASES)
    return lambda typed: invoke("rank", *shlex.split(typed), "--format", "csv")


def first(done):
    return done.stdout.splitlines()[1].split(",")[0]


def test_runs_without_an_evaluation_are_gaps(rank):
    refusal = rank("coco-zero-evaluations")
    assert (refusal.exit_code, "18 cells without a usable" in refusal.stderr) == (2, True)
    assert first(rank("coco-zero-evaluations --missing worst")) == "Works"


def test_other_instances(rank):
    assert "Good on 71, 72, 73; Poor on 1, 2, 3" in rank("coco-other-instances").stderr
    assert cautions(hl.read_results(CASES / "coco-zero-evaluations", missing="worst")) == ""


def test_packed_logs(rank):
    assert "unpack it" in rank("coco-tgz").stderr


def test_jmetalpys_time_counts_only_if_asked_for(rank):
    done = rank("jmetalpy-time.csv")
    assert (first(done), "not used: Time" in done.stderr) == ("Good", True)
    assert first(rank("jmetalpy-time.csv --metric Time")) == "Bad"
    assert len(hl.read_results(CASES / "jmetalpy-time.csv", minimize="Time").metrics) == 2


def test_a_time_in_another_table_counts_with_a_caution(write):
    results = hl.read_results(write("t.csv", "algorithm,problem,HV,time\nA,F1,1,1\nB,F1,2,9"))
    assert (len(results.metrics), "metrics=['HV']" in cautions(results)) == (2, True)


def test_jmetals_further_indicators():
    larger = hl.read_results(CASES / "jmetal-sp").maximize
    assert larger == {"AHD": False, "EP": False, "HV": True, "R2": False, "SP": False}


def test_a_count_of_evaluations_below_the_errors(rank):
    done = rank(
        "count-row-below-error --method mean-rank --pattern {algorithm}_{problem}_{dimension}.txt "
        "--rows-are checkpoint --columns-are run --minimize value"
    )
    assert done.stdout.splitlines()[1] == "Ant,1.0,1"


def test_one_entrants_errors_all_exceed_the_count(write, tmp_path):
    for name, error in [("Ant", 0.5), ("Bee", 2e9 + 0.5)]:
        curve = [f"{error * k} {error * k * 2}" for k in range(20, 0, -1)]
        write(f"{name}_1_10.txt", "\n".join([*curve, "100000 100000"]))
    assert hl.read_results(tmp_path).summary("best").iloc[0].tolist() == [0.5, 2e9 + 0.5]


def test_a_trailing_minus(rank, write):
    assert "line 2, column 'value' is '0.12-'" in rank("trailing-minus.csv").stderr
    for cells in ("0.12-,0.3+", "0.12 -,0.3", "0.12 (0.1)-,0.3 (0.1)"):  # these are signs of tests
        results = hl.read_results(write("t.csv", f"problem,A,B\nF1,{cells}"))
        assert results.summary().iloc[0].tolist() == [0.12, 0.3]
    beaten_everywhere = "problem,A,Mine\nF1,0.5-,0.1\nF2,0.6-,0.2"
    assert hl.read_results(write("t.csv", beaten_everywhere)).summary()["A"].tolist() == [0.5, 0.6]
    with pytest.raises(hl.InputError, match="put the minus first"):
        hl.read_results(write("t.csv", "problem,A,B\nF1,0.5-,0.1\nF2,0.6,0.2-"))


def test_the_same_count_below_larger_errors_in_every_file(write, tmp_path):
    for name, error in [("Ant", 1e7), ("Bee", 2e7)]:
        write(f"{name}_F1.txt", f"{3 * error} {4 * error}\n{error} {2 * error}\n200000 200000")
    told = {"pattern": "{algorithm}_{problem}.txt", "rows_are": "checkpoint", "columns_are": "run"}
    assert hl.read_results(tmp_path, **told).summary("best").iloc[0].tolist() == [1e7, 2e7]


def test_a_further_indicator_of_one_algorithm_leaves_the_rest_readable(write, tmp_path):
    for name in ("A/ZDT1/HV", "B/ZDT1/HV", "A/ZDT1/AHD"):
        write(f"data/{name}", "0.5\n0.6")
    assert list(hl.read_results(tmp_path / "data").metrics) == ["HV"]


def test_records_with_a_failed_run_are_not_taken_for_a_stray_file(write, tmp_path):
    write("r.csv", "algorithm,problem,error\nA,F1,1\nB,F1,2")
    write(
        "Mine.json",
        pd.DataFrame({"algorithm": ["C", "D"], "problem": "F1", "error": [1, None]}).to_json(
            orient="records"
        ),
    )
    with pytest.raises(hl.InputError, match="Mine.json.*is empty"):
        hl.read_results(tmp_path)


def test_the_fewest_runs(rank):
    assert "as few as 3 runs against 20" in rank("fewest-runs.csv").stderr


def test_a_metric_on_some_problems(rank):
    assert "--metric HV" in rank("metric-on-some-problems.csv").stderr
    assert "--metric HV" in rank("metric-on-some-problems.csv --missing drop").stderr
    assert first(rank("metric-on-some-problems.csv --metric HV")) == "X"


def test_one_notice_for_many_files(rank, write, tmp_path):
    told = "--pattern {algorithm}/{problem}.dat --checkpoint-column '#1' --value-column '#2'"
    assert rank(f"notice-per-file {told}").stderr.count("no run column") == 1
    paths = [write(f"{a}.csv", "problem,error\nCôte,1\nCôte,2".encode("cp1252")) for a in "ABC"]
    notes = " ".join(hl.read_results(paths).notes)
    assert (notes.count("no run column"), notes.count("Windows-1252")) == (1, 1)


def test_a_table_of_gaps_is_refused_before_it_fills_the_memory(monkeypatch):
    names = [f"N{i}" for i in range(9000)]
    table = pd.DataFrame({"algorithm": names, "problem": names, "value": 0.5})
    full = np.full
    monkeypatch.setattr(
        np, "full", lambda shape, *a, **k: full(shape, *a, **k) if np.prod(shape) < 1e6 else 1 / 0
    )
    for read in (hl.read_results, lambda table: hl.Results.from_table(table, False)):
        with pytest.raises(hl.InputError, match="80,991,000 missing cells"):
            read(table)
