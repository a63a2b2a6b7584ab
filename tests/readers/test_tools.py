"""The output of IOHprofiler, PlatEMO, MEALPY, tsml and ASlib, written here as they write it."""

import json

import numpy as np
import pytest
from scipy.io import savemat

import hra_lab as hl


def ioh_log(name, finals, function=1, info=""):
    runs = [{"instance": 1, "evals": 100, "best": {"evals": 9, "y": y}} for y in finals]
    scenario = {"dimension": 5, "path": f"data/IOHprofiler_f{function}_DIM5.dat", "runs": runs}
    return json.dumps(
        {
            "function_id": function,
            "maximization": False,
            "algorithm": {"name": name, "info": info},
            "scenarios": [scenario],
        }
    )


def test_ioh_logs_split_over_folders(write, tmp_path):
    for folder, function, finals in (("log", 1, [1]), ("log-1", 1, [3]), ("log-2", 2, [5, 7])):
        write(f"{folder}/IOHprofiler_f{function}.json", ioh_log("DE", finals, function))
    assert hl.read_results(tmp_path).summary()["DE"].tolist() == [2, 6]


def test_ioh_logs_that_share_a_name_but_not_their_settings(write, tmp_path):
    for folder, info in (("log", "F=0.5"), ("log-1", "F=0.9")):
        write(f"{folder}/IOHprofiler_f1.json", ioh_log("DE", [1], info=info))
    assert list(hl.read_results(tmp_path).algorithms) == ["log", "log-1"]


def test_ioh_traces_become_best_so_far_curves(write, tmp_path):
    write("IOHprofiler_f1.json", ioh_log("DE", [2]))
    write("data/IOHprofiler_f1_DIM5.dat", "evaluations raw_y\n1 9\n10 2\n100 5\n")
    results = hl.read_results(tmp_path)
    assert results.checkpoints("DE", ("F1", 5))[1].loc[[1, 9, 10, 100]].tolist() == [9, 9, 2, 2]
    assert results.evaluations.ravel().tolist() == [100]


@pytest.mark.parametrize(
    "written",
    [
        {"IOHprofiler_f1.json": ioh_log("DE", [1, None])},
        {"IOHprofiler_f1.json": ioh_log("DE", [1, 777]).replace("777", "-nan")},
        {
            "IOHprofiler_f1.json": ioh_log("DE", [1]),
            "data/IOHprofiler_f1_DIM5.dat": "evaluations raw_y\n1 1\nevaluations raw_y\n1 9",
        },
        {"IOHprofiler_f1.info": "funcId = 1, DIM = 5, algId = 'DE'\n%\nx.dat, 1:50|1, 1:0|"},
        {"IOHprofiler_f1.info": "funcId = 1, DIM = 5, algId = 'DE'\n%\nx.dat, 1:50|1, 1"},
    ],
    ids=["null", "nan", "crashed", "no value", "no entry"],
)
def test_a_failed_ioh_run_counts(write, tmp_path, written):
    for name, text in written.items():
        write(name, text)
    write("other/IOHprofiler_f1.json", ioh_log("GA", [3, 3]))
    with pytest.raises(hl.InputError, match="run 2 has no final value"):
        hl.read_results(tmp_path)
    assert hl.read_results(tmp_path, missing="worst").runs[0, 0, 0].tolist() == [1, 5]


def test_platemo_metrics_directions_and_generations(tmp_path):
    for algorithm, igd in (("MOEA_D", 1), ("NSGAII", 2)):
        (tmp_path / algorithm).mkdir()
        for m in (3, 5):
            metric = {"runtime": 9.0, "IGD": [[8.0], [igd]], "DM": 0.5}
            savemat(
                tmp_path / algorithm / f"{algorithm}_DTLZ2_M{m}_D{m + 9}_1.mat", {"metric": metric}
            )
    results = hl.read_results(tmp_path)
    assert (results.maximize, list(results.dimensions)) == ({"DM": True, "IGD": False}, [3, 5])
    assert results.summary().loc["IGD", "DTLZ2", 3].to_dict() == {"MOEA_D": 1, "NSGAII": 2}
    assert results.checkpoints("NSGAII", ("DTLZ2", 5), "IGD")["1"].to_dict() == {0.5: 8, 1: 2}


def test_platemo_runs_with_only_a_runtime_are_not_ranked_by_it(tmp_path):
    savemat(tmp_path / "A_ZDT1_M2_D30_1.mat", {"metric": {"runtime": 9.0}})
    with pytest.raises(hl.InputError, match="no metric but the runtime"):
        hl.read_results(tmp_path)


def test_a_platemo_table_of_one_problem_at_several_sizes(write):
    text = (
        "Problem,M,D,Ant,Bee\nLSMOP1,2,100,1 (1) +,2 (1)\n,2,200,3 (1) -,4 (1)\nLSMOP2,2,100,5 (1) "
        "=,6 (1)\n,2,200,7 (1) =,8 (1)"
    )
    means = hl.read_results(write("IGD.csv", text)).summary()["Ant"]
    assert means.to_dict() == {
        ("LSMOP1", 100): 1,
        ("LSMOP1", 200): 3,
        ("LSMOP2", 100): 5,
        ("LSMOP2", 200): 7,
    }


def test_mealpy_with_its_curves(write, tmp_path):
    for name, best in (("BaseDE", 1), ("OriginalPSO", 2)):
        write(f"best_fit/{name}_best_fit.csv", f"F5,F10\n{best},5\n{best},7")
        write(f"convergence/{name}/F5_convergence.csv", f"trial_1,trial_2\n9,8\n{best},{best}")
    results = hl.read_results(tmp_path)
    assert results.summary().to_dict() == {
        "BaseDE": {"F5": 1, "F10": 6},
        "OriginalPSO": {"F5": 2, "F10": 6},
    }
    assert results.checkpoints("BaseDE", "F5").to_numpy().tolist() == [[9, 8], [1, 1]]


def test_tsml_files_of_either_age(write, tmp_path):
    write("HIVE-COTEv1_0_TESTFOLDS.csv", "folds:,0,1\nAdiac,0.5,0.7\nBeef,0.1,0.3")
    write("RISE_ACC.csv", "Resamples:,0,1\nAdiac,0.5,0.5\nBeef,0.1,0.1")
    results = hl.read_results(tmp_path)
    assert (results.maximize, hl.hra(results).winners) == ({"accuracy": True}, ["HIVE-COTEv1_0"])


def test_an_aslib_solver_that_crashes_at_once_does_not_win(write, tmp_path):
    names = "instance_id repetition algorithm runtime runstatus".split()
    header = "".join(f"@ATTRIBUTE {name} STRING\n" for name in names)
    write("algorithm_runs.arff", f"{header}@DATA\na.cnf,1,X,0.1,crash\na.cnf,1,Y,50,ok")
    write("description.txt", "algorithm_cutoff_time: 600\nmaximize:\n- false\n")
    write(
        "feature_values.arff", "@ATTRIBUTE instance_id STRING\n@ATTRIBUTE n NUMERIC\n@DATA\na.cnf,3"
    )
    assert hl.read_results(tmp_path).summary().iloc[0].to_dict() == {"X": 600, "Y": 50}


def test_cec_checkpoints_and_evaluations_travel_with_the_results(write, tmp_path):
    rows = [f"{20 - i} {30 - i}" for i in range(16)] + ["500 700"]
    for name in ("X_1_10", "X_2_10", "Y_1_10", "Y_2_10"):
        write(f"{name}.txt", "\n".join(rows))
    part = hl.read_results(tmp_path).select("Y", "F2")
    assert part.evaluations.ravel().tolist() == [500, 700]
    course = part.checkpoints("Y", ("F2", 10))
    assert np.allclose(course.index[[0, -1]], [0.001, 1])
    assert course[2].tolist() == list(range(30, 14, -1))
