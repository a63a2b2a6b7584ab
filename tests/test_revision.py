"""The numbers of revision.ipynb equal those of another calculation."""

import ast
import io
import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import AWKWARD_NAMES, TOO_LARGE, long_table, needs_latex, places, results_of, typeset
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.multitest import multipletests

import hra_lab as hl
from hra_lab.datasets import example, replication
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.notebooks.runner import execute, read_notebook, tagged
from hra_lab.readers.tools import scenarios

NOTEBOOK = NOTEBOOKS / "revision.ipynb"
RUNTIMES = Path(__file__).parent / "cases" / "runtimes"
STUDY = pd.read_csv(replication("revision"))
FINAL = STUDY.groupby(["algorithm", "problem", "dimension", "run"])["error"].last()


@pytest.fixture
def run(monkeypatch):
    """Run the notebook in this process. `said` has its text, and `tables` what it keeps."""
    monkeypatch.setattr(scenarios, "TRACE_POINTS", scenarios.TRACE_POINTS)  # to restore it
    monkeypatch.setattr("hra_lab.notebooks.session.start", lambda: None)

    def run(**parameters):
        shown = []
        variables = {"display": lambda *parts: shown.extend(parts)}
        for cell in read_notebook(NOTEBOOK).cells:
            if cell.cell_type != "code":
                continue
            *body, last = ast.parse(cell.source).body
            end = (
                f"display({ast.unparse(last)})" if isinstance(last, ast.Expr) else ast.unparse(last)
            )
            exec("\n".join([*map(ast.unparse, body), end]), variables)
            if tagged(cell, "parameters"):
                variables |= parameters
        variables["said"] = "\n".join(getattr(part, "text", "") for part in shown)
        return variables

    return run


def kept(variables, name, labels=1):
    content = variables["kept"].files[f"{name}.csv"]
    return pd.read_csv(io.BytesIO(content), index_col=list(range(labels)))


def close_results(seed, problems=7):
    """Four algorithms of nearly equal quality, at two dimensions."""
    rng = np.random.default_rng(seed)
    return long_table(rng.random((2, 4, problems, 1)) + 0.3 * rng.random((2, 4, problems, 6)))


def test_the_pair_and_the_finding_on_the_example(run):
    done = run()
    table = kept(done, "pair", 2)
    for (problem, dimension), row in table.iterrows():
        x, y = (FINAL[name, problem, dimension] for name in ("MyDE", "CMA-ES"))
        test = stats.mannwhitneyu(y, x, method="asymptotic")
        p = 1 if len({*x, *y}) == 1 else test.pvalue
        expected = [y.mean() - x.mean(), test.statistic / 225, p]
        assert_allclose(row[["lead", "A12", "p"]].astype(float), expected, rtol=1e-8)
    assert (table["lead"] < 0).sum() > (table["lead"] > 0).sum()

    levels = done["hra_levels"](done["ranking"].steps)
    assert levels.loc[2, ["X rank", "Y rank"]].to_numpy().tolist() == [[1, 4], [3, 1]]
    assert "MyDE is third and CMA-ES is fourth" in done["said"]

    # R-TOPSIS by hand, on the ranks of the worst runs at dimension 10.
    ranks = FINAL.xs(10, level="dimension").groupby(level=[0, 1]).max().unstack(0).rank(axis=1)
    ranks = ranks[ranks.nunique(axis=1) > 1]
    near, far = np.linalg.norm(ranks["MyDE"]), np.linalg.norm(8 - ranks["MyDE"])
    row = levels.loc[1, 10, "worst"]
    assert row["X closeness"] == pytest.approx(far / (near + far))
    assert row["Y wins"] == (ranks["CMA-ES"] < ranks["MyDE"]).sum()


@pytest.mark.parametrize(
    ("seed", "method", "is_ragged"),
    [(0, "hra", False), (1, "htopsis", False), (2, "dsc", False), (3, "pareto", False)]
    + [(4, "hra", True), (5, "cec2017", True)],
)
def test_the_fewest_problems_are_those_of_a_plain_search(run, seed, method, is_ragged):
    table = close_results(seed)
    if is_ragged:
        table = table.query("dimension == '1' or problem in ['F1', 'F2']")
        table = table.query("dimension == '2' or problem != 'F2'")
    results = hl.Results.from_table(table, maximize=False)
    x, *_, y = hl.rank(results, method).table.index

    def turns(removal):
        rest = hl.Results.from_table(table[~table["problem"].isin(removal)], maximize=False)
        ranks = places(hl.rank(rest, method))
        return ranks[y] < ranks[x]

    by_size = (list(filter(turns, combinations(results.problems, size))) for size in range(1, 7))
    expected = next(filter(None, by_size))
    done = run(data=results, method=method, pair=[y, x])
    assert done["removals"] == expected
    assert "exhaustive" in done["said"]
    assert "In our example" not in done["said"]

    greedy = run(data=results, method=method, pair=[x, y], most_tries=0)
    assert turns(greedy["removal"]) if seed else "There may be one" in greedy["said"]
    assert "greedy" in greedy["said"]
    assert "exhaustive" not in greedy["said"]


def test_an_order_that_cannot_be_turned(run):
    assert (
        "exhaustive, so there is none"
        in run(data=results_of(np.arange(18).reshape(2, 3, 3)))["said"]
    )


def test_scenarios_keep_the_papers_other_settings(run):
    """Problem 2 is left out, and dimension 2 must keep its weight."""
    table = close_results(0).assign(problem=lambda t: t["problem"].str[1:])
    by_dimension = {"dimension_weights": {1: 1, 2: 5}}
    options = {"problem_weights": {2: 4, "*": 1}, "measures": ["best", "std"], **by_dimension}
    changes = {
        "fewer": {"without_problems": [2, 3], "without": "A1"},
        "weights": {"problem_weights": {5: 9, "*": 1}},
        "method": {"method": "htopsis"},
    }
    results = hl.Results.from_table(table, maximize=False)
    rest = hl.Results.from_table(
        table.query("problem not in ['2', '3'] and algorithm != 'A1'"), False
    )
    expected = {
        "submitted": hl.hra(results, **options),
        "fewer": hl.hra(rest, measures=["best", "std"], **by_dimension),
        "weights": hl.hra(results, **options | changes["weights"]),
        "method": hl.htopsis(results, problem_weights={2: 4, "*": 1}, **by_dimension),
    }
    done = run(data=results, options=options, scenarios=changes)
    for name, column in (("scenarios", "rank"), ("scenario-scores", "score")):
        for scenario, found in kept(done, name).items():
            wanted = expected[scenario].table[column].to_dict()
            assert found.dropna().to_dict() == pytest.approx(wanted)


def test_the_ablation(run):
    table = kept(run(), "ablation")
    assert list(table.index) == ["MyDE-noAdapt", "MyDE-noArchive", "MyDE-noShrink"]
    runs = FINAL.unstack("run")
    p_values = []
    for variant, row in table.iterrows():
        gaps = runs.loc[variant].to_numpy()[:, None] - runs.loc["MyDE"].to_numpy()[..., None]
        net_wins = np.sign(gaps).sum(axis=(1, 2)).reshape(10, 2).sum(axis=1)
        assert row["effect"] == pytest.approx(net_wins.mean() / (2 * 15 * 15))
        exact = stats.PermutationMethod(np.inf)
        p_values.append(stats.wilcoxon(net_wins[net_wins != 0], method=exact).pvalue)
    assert_allclose(table["p"], p_values)
    assert_allclose(table["adjusted p"], multipletests(p_values, method="holm")[1])
    assert list(table["sign"]) == ["=", "=", "+"]


@pytest.mark.parametrize("maximize", [False, True])
def test_a_harmful_component_and_problems_without_weight(run, maximize):
    runs = np.random.default_rng(0).random((3, 9, 5)) + np.array([2, 0, 4])[:, None, None]
    runs[0, 0] = -9
    results = hl.Results.from_table(long_table(-runs if maximize else runs), maximize)
    options = {"problem_weights": {"F1": 0, "*": 1}}
    done = run(data=results, options=options, full="a1", variants=["A2", "A3"])
    table = kept(done, "ablation")
    assert table[["effect", "sign", "wins"]].to_numpy().tolist() == [[-1, "-", 0], [1, "+", 8]]
    assert_allclose(table["adjusted p"], 2 * 2 / 2**8)


def test_added_variants_are_only_in_the_ablation_even_if_they_lack_a_problem(run):
    table = STUDY.replace({"MyDE-noArchive": "plain"})
    table = table.query("algorithm != 'plain' or problem != 'Step'")
    done = run(data=table, added="plain", full="MyDE")
    submitted = hl.read_results(replication("revision"), without="MyDE-noArchive")
    scores = hl.rank(submitted).table["score"].to_dict()
    assert kept(done, "scenario-scores")["submitted"].to_dict() == pytest.approx(scores)
    assert list(kept(done, "ablation").index) == ["MyDE-noAdapt", "MyDE-noShrink", "plain"]
    assert re.search(r"n = 9.*Left out: Step", done["kept"].files["ablation.tex"].decode())
    assert "plain" not in kept(done, "ranking-by-speed").index


def test_the_finding_on_the_example_goes_when_an_algorithm_does(run):
    assert "In our example" not in run(added="MyDE-noArchive")["said"]


def test_long_names_leave_room_for_the_lines(run):
    table = STUDY.query("run < 3").replace({"DE": "differential evolution with a long name " * 2})
    done = run(data=table)
    assert done["ax"].get_position().width > 0.7


def test_a_case_with_a_run_without_a_value_is_named_in_the_captions(run):
    table = STUDY.query("run < 3").copy()
    table.loc[table.index[:25], "error"] = np.inf
    done = run(data=table, read_options={"missing": "worst"}, unit="calls")
    assert len(done["ert"]) == 19
    for name in ("success-rates", "expected-running-times", "ranking-by-speed"):
        assert b"no value: Ackley (dimension 5)." in done["kept"].files[f"{name}.tex"]
    assert "time, in calls" in done["said"]


@pytest.mark.parametrize("target", [10, 0.1, 1e-8])
def test_the_expected_running_time_is_cocopps(run, target):
    peer = pd.read_csv(RUNTIMES / "cocopp.csv").query("target == @target")
    peer = peer.pivot(index="problem", columns="algorithm")
    done = run(data=str(RUNTIMES / "logs"), target=target)
    assert_allclose(done["ert"], peer["ERT"], rtol=1e-12)
    assert_allclose(done["rates"], peer["successes"] / 5)
    expected = peer["ERT"].rank(axis=1).mean().to_dict()
    assert kept(done, "ranking-by-speed")["mean rank"].to_dict() == pytest.approx(expected)
    assert "rounded up" not in done["said"]


def test_with_few_checkpoints_cocopps_times_lie_within_the_stated_bounds(run):
    peer = pd.read_csv(RUNTIMES / "cocopp.csv").query("target == 0.1")["ERT"].to_numpy()
    done = run(data=str(RUNTIMES / "logs"), target=0.1, log_points=20)
    low, high = (done[name].T.to_numpy().ravel() for name in ("lowest_ert", "ert"))
    assert (low <= peer).all() and (peer <= high).all() and (peer < high).any()
    assert "rounded up" in done["said"]


def test_a_target_that_is_met_at_checkpoint_0(run):
    rows = [("A", 0, 1), ("A", 5, 0.5), ("B", 0, 3), ("B", 5, 0.7)]
    table = pd.DataFrame(rows, columns=["algorithm", "checkpoint", "error"])
    done = run(data=table.assign(problem="P", run=1), target=2)
    assert done["ert"].to_numpy().tolist() == [[0, 5]]
    assert kept(done, "ranking-by-speed")["rank"].to_dict() == {"A": 1, "B": 2}


def test_a_reward_reaches_its_target_from_below(run):
    curves = {("A", 1): [1, 5, 6], ("A", 2): [1, 2, 3], ("B", 1): [5, 5, 5], ("B", 2): [0, 0, 9]}
    rows = [
        (algorithm, problem, seed, checkpoint, reward)
        for (algorithm, seed), curve in curves.items()
        for checkpoint, reward in zip([10, 20, 30], curve, strict=True)
        for problem in ("P", "Q")
    ]
    table = pd.DataFrame(rows, columns=["algorithm", "problem", "run", "checkpoint", "reward"])
    done = run(data=table, target={"p": 5, "*": 7})
    assert done["ert"].to_numpy().tolist() == [[20 + 30, (10 + 30) / 2], [np.inf, 30 + 30]]
    ends = [line.get_ydata()[-1] for line in done["ax"].lines]
    assert ends == [1 / 4, 3 / 4]


@pytest.mark.parametrize(
    "name", ["wide.csv", "summary.xlsx", "plus-minus.csv", "metrics-in-rows.csv", "cec"]
)
def test_data_alone_is_enough(run, name):
    done = run(data=str(example(name)))
    results = hl.read_results(example(name))
    assert kept(done, "scenarios")["submitted"].to_dict() == places(hl.rank(results))
    assert ("ranking-by-speed.tex" in done["kept"].files) == (name == "cec")
    assert "an ablation only if" in done["said"]


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"pair": ["A1", "a1"]}, "two different"),
        ({"pair": ["A1", "A11"]}, "'A11'. Did you mean"),
        ({"scenarios": {"R2": {"without_problems": "F9"}}}, "scenario 'R2'.*'F9'"),
        ({"scenarios": {"R2": {"drop": "F1"}}}, "'drop'.*without_problems"),
        ({"full": "A1", "variants": "A1"}, "variants must name other"),
        ({"variants": "A2"}, "Set full"),
        ({"added": "A3"}, "Set full"),
        ({"target": {"F9": 1}}, "'F9'"),
    ],
)
def test_bad_parameters(run, parameters, cause):
    with pytest.raises(hl.InputError, match=cause):
        run(data=results_of(np.arange(27).reshape(3, 3, 3)), **parameters)


@needs_latex
def test_under_papermill_the_tables_fit_ieeetran(tmp_path):
    names = dict(zip(STUDY["algorithm"].unique(), AWKWARD_NAMES, strict=False))
    STUDY.replace(names).query("run < 6").to_csv(tmp_path / "runs.csv", index=False)
    changes = {"R1: 50% & $more": {"without": "$x"}, "R2": {"method": "pareto"}}
    given = {"data": str(tmp_path / "runs.csv"), "scenarios": changes, "target": "1e-3"}
    execute(NOTEBOOK, given, {"out": str(tmp_path)})
    tables = sorted(tmp_path.glob("revision/*.tex"))
    assert len(tables) == 11
    body = "\n".join(path.read_text("utf-8") for path in tables)
    assert not re.findall(TOO_LARGE + "|multiply defined", typeset(body, tmp_path, "IEEEtran"))
    assert pd.read_csv(tmp_path / "revision/success-rates.csv")["target"].eq(1e-3).all()
