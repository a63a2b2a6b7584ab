"""A slice of each study, run again, gives what is stored."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pymoo.algorithms.moo.spea2 import SPEA2Survival
from pymoo.core.population import Population
from pymoo.problems import get_problem

import hra_lab as hl
from data.replications import jobs, selection
from data.replications.hellinger import landscapes, toy, trackers
from data.replications.hellinger import run as hellinger
from data.replications.maf2017 import run as maf2017
from data.replications.pareto import fronts, maf
from data.replications.pareto import run as pareto
from data.replications.revision import run as revision
from hra_lab.datasets import replication
from hra_lab.indicators import FrontKey


def stored(study, algorithm, problem, name="runs"):
    table = pd.read_csv(replication(study, name))
    return table[(table["algorithm"] == algorithm) & (table["problem"] == problem)]


@pytest.mark.parametrize(
    ("work", "name", "algorithm", "problem"),
    [
        (toy.final_errors, "toy", "hill climber", "Sphere"),
        (trackers.offline_errors, "runs", "repair:elite+immig", "turning-sliding-fast"),
        (trackers.offline_errors, "runs", "swarm", "orbiting-lifting-slow"),
    ],
)
def test_the_hellinger_study(work, name, algorithm, problem):
    values = work(**hellinger.job_for(algorithm, problem, jobs.read_settings("hellinger")))
    assert_allclose(values, stored("hellinger", algorithm, problem, name).iloc[:, -1], rtol=1e-8)


def test_the_pareto_study(tmp_path):
    # Most runs take another course on another kind of processor; this one does not.
    key = FrontKey("SPEA2+SDE", "MaF1", 5, "2")
    table = pareto.measure([key], jobs.read_settings("pareto"), tmp_path)
    expected = stored("pareto", *key[:2]).query("run == 2 and dimension == 5")
    assert list(table["metric"]) == list(expected["metric"])
    assert_allclose(table["value"], expected["value"], rtol=1e-8)


@pytest.mark.parametrize("algorithm", ["MyDE", "MyDE-noShrink"])
def test_the_revision_study(algorithm):
    settings = jobs.read_settings("revision")
    expected = stored("revision", algorithm, "Rosenbrock").query("run == 2 and dimension == 5")
    seed = jobs.seed_for(settings["seed"], algorithm, "Rosenbrock", 5, 2)
    checkpoints = list(expected["checkpoint"])
    curve = revision.one_run(algorithm, "Rosenbrock", 5, seed, checkpoints, settings["floor"])
    assert_allclose(curve, expected["error"], rtol=5e-4)  # four digits are stored


def test_the_2017_entrants(outside):
    sets = hl.read_fronts(outside / "maf2017" / "KnEA.zip")
    ours = {k._replace(algorithm="KnEA"): v for k, v in sets.items() if k[1:] == ("MaF1", 5, "1")}
    table = maf2017.measure(ours, outside, jobs.read_settings("maf2017"))
    expected = stored("maf2017", "KnEA", "MaF1").query("run == 1 and dimension == 5")
    assert_allclose(table["value"], expected["value"], rtol=1e-8)


def test_the_two_gde3_variants_differ_on_the_wfg_problems_alone():
    for problem, same in {"DTLZ2": True, "WFG4": False}.items():
        twenty, four = (stored("dsc", "NSGA-II", problem, n) for n in ("gde3", "four-distances"))
        assert np.array_equal(twenty["value"], four["value"]) == same


@pytest.mark.parametrize("study", ["dsc", "pareto"])
def test_the_stored_runs_are_all_that_the_settings_ask_for(study):
    settings = jobs.read_settings(study)
    cases = len(settings["problems"]) * np.size(settings["objectives"])
    shape = (len(settings["indicators"]), cases, len(settings["algorithms"]), settings["runs"])
    assert len(pd.read_csv(replication(study))) == np.prod(shape)
    assert hl.read_results(replication(study), missing="worst").runs.shape == shape


def test_finished_jobs_are_not_run_again(tmp_path):
    first = jobs.run_all(np.full, [{"shape": 1, "fill_value": 1}], tmp_path)
    both = [{"shape": 1, "fill_value": value} for value in (1, 2)]
    second = jobs.run_all(lambda shape, fill_value: np.full(shape, -fill_value), both, tmp_path)
    assert np.ravel([*first, *second]).tolist() == [1, 1, -2]


@pytest.mark.parametrize("on_front", [False, True])
def test_our_spea2_selection_keeps_what_pymoos_keeps(on_front):
    points = np.random.default_rng(0).random((60, 3))
    if on_front:
        points /= np.linalg.norm(points, axis=1, keepdims=True)
    ours, theirs = (
        survival.do(get_problem("dtlz2"), Population.new(F=points), n_survive=30).get("F")
        for survival in (selection.StrengthSelection(scale=False), SPEA2Survival(normalize=False))
    )
    assert sorted(ours.tolist()) == sorted(theirs.tolist())


def test_the_moving_problems_start_from_g24():
    expected = get_problem("g24").pareto_front().item()
    assert landscapes.optimum(landscapes.Landscape("steady-lifting-slow", 0)) == pytest.approx(
        expected
    )


@pytest.mark.parametrize("name", ["MaF1", "MaF2", "MaF3", "MaF4", "MaF6", "MaF7"])
def test_optimal_points_lie_on_the_reference_front(name):
    problem = maf.problem(name, 3)
    x = np.full((200, problem.n_var), 0.0 if name == "MaF7" else 0.5)
    x[:, :2] = np.random.default_rng(0).random((200, 2)) * (0.25 if name == "MaF7" else 1)
    values = problem.evaluate(problem.xl + x * (problem.xu - problem.xl))
    front = fronts.reference_front(name, 3, 5000)
    span = np.ptp(front, axis=0)
    assert hl.indicator("GD", values / span, front / span, "mean") < 0.02  # the sample's spacing
