"""Feasible runs come first, by objective, and then the others, by violation."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import cautions, invoke, long_table, places

import hra_lab as hl
from hra_lab.report.analysis import Analysis
from hra_lab.report.manuscript import methods_text

CASES = Path(__file__).parent / "cases" / "results"
VIOLATION = CASES / "violation.csv"


def table_with(header, good, bad, result="value", run="run,"):
    """Cheat has the smaller values. `good` and `bad` fill the further columns."""
    rows = [
        f"{name},G{problem},{f'{r},' if run else ''}{cost + problem + r * 7 % 5 / 9},{mark}"
        for name, cost, mark in [("Cheat", 1, bad), ("Lawful", 9, good)]
        for problem in (1, 2, 3)
        for r in (1, 2, 3)
    ]
    return "\n".join([f"algorithm,problem,{run}{result},{header}", *rows])


def winners(results):
    return hl.mean_rank(results).winners


@pytest.mark.parametrize("method", hl.METHODS)
def test_an_infeasible_algorithm_wins_by_no_method(method):
    results = hl.read_results(VIOLATION)
    assert places(hl.rank(results, method))["Lawful"] == 1
    if not method.startswith("dsc"):  # three runs are too few for its test
        assert hl.rank(results, method).winners == ["Lawful"]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_all_runs_is_the_rules(seed, maximize):
    rng = np.random.default_rng(seed)
    table = long_table(rng.normal(1e5, 1, (3, 4, 6)))
    table["violation"] = rng.choice([0, 0, 0, -1, 1e-20, 1e-19, 2.5, 1e9], len(table))
    table.loc[table["problem"] == "F4", "violation"] += 2  # no run is feasible here
    read = hl.Results.from_table(table, maximize).table.query("statistic == 'run'")
    both = table.assign(run=table["run"].astype(int)).merge(
        read, on=["algorithm", "problem", "run"]
    )
    sign = -1 if maximize else 1
    for _, runs in both.groupby("problem"):
        keys = [
            (1, v) if v > 0 else (0, sign * f) for f, v in runs[["value_x", "violation"]].values
        ]
        expected = [sorted(set(keys)).index(key) + 1 for key in keys]
        assert list((sign * runs["value_y"]).rank(method="dense")) == expected
    feasible = both[both["violation"] <= 0]
    assert feasible["value_x"].equals(feasible["value_y"])


def test_the_values_that_stand_for_infeasible_runs():
    """The feasible runs span 2 to 6, so these get 6 + 4 (1 + 1/3) and 6 + 4 (1 + 2/3)."""
    table = long_table([[[2, 6]], [[0, 1]]]).assign(violation=[0, 0, 70, 0.5])
    results = hl.Results.from_table(table, False)
    assert results.runs[0, 0, 1] == pytest.approx([38 / 3, 34 / 3])
    assert results.without("A2").violations is None


@pytest.mark.parametrize("result", ["value", "fitness", "best_f"])
@pytest.mark.parametrize("run", ["run,", ""])
@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("violation", 0, 0.2),
        ("Constraint Violation", "0.0", "1e-3"),
        ("constraintViolation", "", "inf"),
        ("n_violated_constraints", 0, 2),
        ("CV", 0, 3.5),
        ("total_cv", 0, 3.5),
        ("maxcv", 0, 3.5),
        ("g1,g2", "-1,0", "-2,0.5"),
        ("feasible", True, False),
        ("is_feasible", 1, 0),
        ("Feasibility", "feasible", "infeasible"),
        ("infeasible", "no", "yes"),
        ("feasibility_rate", "100%", "0%"),
        ("infeasible", "feasible", "infeasible"),
        ("constraints_satisfied", "satisfied", "violated"),
        ("Constraint Violation (CV)", 0, 2),
        ("ineq_violation_max", -3, 0.1),
        ("overall_constraint_violation", 0, -0.1),
        ("primal_infeasibility", 0, 0.1),
        ("CV(x)", "-", 2),
        ("g1(x),g2(x)", "0,0", "0,1.5"),
        ("Feasible (Y/N)", "Y", "N"),
        ("约束违反程度", 0, 1.5),
        ("feasible,violation", "True,1e-7", "False,1e-3"),
    ],
)
def test_columns_that_mark_infeasible_runs(write, header, good, bad, result, run):
    path = write("t.csv", table_with(header, good, bad, result, run))
    results = hl.read_results(path)
    assert (winners(results), len(results.metrics)) == (["Lawful"], 1)
    assert results.filled[0].tolist() == [[1, 0]] * 3
    assert winners(hl.read_results(path, recipe=results.recipe.to_dict())) == ["Lawful"]
    assert winners(hl.read_results(path, ignore_columns=header.split(","))) == ["Cheat"]


def test_a_file_for_each_algorithm(write, tmp_path):
    table = pd.read_csv(write("t.csv", table_with("cv", 0, 3.5, "fitness")))
    for name, part in table.groupby("algorithm"):
        write(f"res/{name}.csv", part.drop(columns="algorithm").to_csv(index=False))
    assert winners(hl.read_results(tmp_path / "res")) == ["Lawful"]


def test_summaries_with_a_mean_violation(write):
    text = "algorithm,problem,mean,std,mean violation\nA,F1,1,0,2\nB,F1,2,0,0.1\nC,F1,9,3,0"
    assert places(hl.hra(hl.read_results(write("t.csv", text)))) == {"C": 1, "B": 2, "A": 3}


def test_a_failed_run_comes_after_the_infeasible_ones(write):
    text = "algorithm,problem,value,violation\nA,F1,,0\nB,F1,1,8\nC,F1,,2\nD,F1,1e-9,0"
    results = hl.read_results(write("t.csv", text), missing="worst", floor=1e-8)
    assert list(hl.mean_rank(results).table["rank"].items()) == [
        *zip("DCBA", [1, 2, 3, 4], strict=True)
    ]


@pytest.mark.parametrize(
    "text",
    [
        table_with("cv", 5, 5),
        table_with("cv", 0.83, 0.91),
        table_with("violation_tolerance", 1e-4, 1e-4),
        table_with("feasible", 25, 25),
        table_with("feasible_ratio", 0.01, 0.01),
        table_with("n_infeasible", 0, 310),
        table_with("cv", False, True).replace("problem", "dataset"),
        "problem,Cheat,LassoCV,Lasso,SVM-CV\nF1,0,0,0,0\nF2,1,2,3,4",
        "algorithm,problem,mean,std,cv\nCheat,F1,1,1,1\nLawful,F1,2,0,0",
        "algorithm,g01,g02\nCheat,-15,0.1\nLawful,-14,0.8",
        "problem,Cheat,Feasibility\nF1,0,1\nF2,1,2",
    ],
)
def test_columns_that_only_sound_so(write, text):
    results = hl.read_results(write("t.csv", text))
    assert (results.violations, winners(results)) == (None, ["Cheat"])


@pytest.mark.parametrize(
    "text",
    [
        table_with("cv", 1e-9, 2.5),
        table_with("FR", 1, 0.04),
        "algorithm,problem,mean,std,cv\nCheat,F1,1,1,1\nLawful,F1,2,0,0",
        "problem,,Cheat,Lawful\nF1,mean,1,2\nF1,std,1,1\nF1,violation,3,0",
        "problem,Cheat,Cheat cv,Lawful\nF1,1,2.5,3\nF2,1,0.5,4",
    ],
)
def test_what_may_mark_infeasible_runs_is_never_passed_over_in_silence(write, text):
    assert re.search("infeasible|violation", cautions(hl.read_results(write("t.csv", text))))


def test_violations_that_are_the_result(write):
    path = write("t.csv", "algorithm,problem,violations\nA,F1,3\nB,F1,1")
    assert hl.read_results(path, minimize="violations").summary().iloc[0].tolist() == [3, 1]


def test_an_unclear_column_is_asked_about(write):
    path = write("t.csv", table_with("Feasibility", 0, 0.3))
    with pytest.raises(hl.DoubtError, match="'Feasibility' mark infeasible"):
        hl.read_results(path)
    assert winners(hl.read_results(path, columns={"violation": "Feasibility"})) == ["Lawful"]


def test_a_wide_table_is_not_ranked_by_the_objective_alone(write):
    path = write("t.csv", "problem,DE,DE violation,GA,GA violation\nF1,1,2.5,3,0\nF2,1,0.5,4,0")
    with pytest.raises(hl.DoubtError, match="'DE violation' seems to mark infeasible runs"):
        hl.read_results(path)


def test_a_word_that_is_no_mark_has_its_place(write):
    path = write("t.csv", table_with("pen", 0, "large"))
    with pytest.raises(hl.InputError, match="t.csv, line 2, column 5"):
        hl.read_results(path, columns={"violation": "pen"})


def test_an_earlier_recipe_is_followed_with_a_caution():
    recipe = hl.read_results(VIOLATION).recipe.to_dict()
    recipe["table"][0]["columns"][-1] |= {"role": "none", "reason": "it is not the result"}
    results = hl.read_results(VIOLATION, recipe=recipe)
    assert winners(results) == ["Cheat"]
    assert "'violation' is not used" in cautions(results)


def test_the_verdict_the_table_and_the_methods_say_so():
    analysis = Analysis(hl.read_results(VIOLATION), control="Lawful")
    assert "order of their violation" in repr(analysis.verdict)
    (part,) = analysis.table.parts.values()
    assert "† marks cells with infeasible" in part.caption
    assert "feasibility rule [@deb2000]" in " ".join(methods_text(analysis, {}))


def igd_of(tmp_path, *words):
    done = invoke("indicators", *words, "--indicator", "IGD", "--out", tmp_path / "i.csv")
    assert done.exit_code == 0, done.stderr
    table = pd.read_csv(tmp_path / "i.csv")
    return table.groupby("algorithm")["value"].mean().round(3).to_dict(), done.stderr


def test_infeasible_points_are_left_out(tmp_path):
    igd, said = igd_of(tmp_path, CASES / "fronts-with-violation.csv")
    assert "infeasible, by cv: 6 points" in said
    assert (igd["Lawful"], np.isnan(igd["Cheat"])) == (0.005, True)  # its two runs are 0.01 apart
    assert winners(hl.read_results(tmp_path / "i.csv", missing="worst")) == ["Lawful"]
    igd, _ = igd_of(tmp_path, CASES / "fronts-with-violation.csv", "--ignore-column", "cv")
    assert igd["Cheat"] == 0.005


def test_a_set_keeps_its_feasible_points(write):
    path = write("f.csv", "algorithm,problem,run,f1,f2,feasible\nA,P,1,0,0,no\nA,P,1,1,2,yes")
    assert [points.tolist() for points in hl.read_fronts(path).values()] == [[[1, 2]]]


def test_dominated_points(tmp_path):
    words = CASES / "dominated-points.csv", "--reference", CASES / "dominated-reference"
    igd, said = igd_of(tmp_path, *words)
    assert igd == {"clean": 0.373, "padded": 0.284}
    assert "1 set of padded" in said
    assert "--drop-dominated leaves" in said
    assert igd_of(tmp_path, *words, "--drop-dominated")[0] == {"clean": 0.373, "padded": 0.373}
