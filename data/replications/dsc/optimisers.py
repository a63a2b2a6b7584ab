"""The three optimisers of the DSC papers, on pymoo."""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.gde3 import GDE3
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from ..selection import StrengthSelection


def _problem(name: str, objectives: int, wfg_distances: int) -> Any:
    """DTLZ has the numbers of variables that its authors recommend."""
    if name.startswith("WFG"):
        positions = 2 * (objectives - 1)
        return get_problem(name, n_var=positions + wfg_distances, n_obj=objectives, k=positions)
    distances = {"DTLZ1": 5, "DTLZ7": 20}.get(name, 10)
    return get_problem(name, n_var=objectives - 1 + distances, n_obj=objectives)


def _optimiser(name: str, search: dict[str, Any]) -> Any:
    if name == "NSGA-II":
        return NSGA2(
            search["population"],
            crossover=SBX(eta=search["sbx_eta"], prob=search["sbx_probability"]),
            mutation=PM(eta=search["mutation_eta"]),
            eliminate_duplicates=False,
        )
    # GDE3 is DEMO's rule (a trial replaces, joins or loses to its parent), a generation at a time.
    selection = {"DEMO-SP2": StrengthSelection, "DEMO-NSII": RankAndCrowding}[name]()
    return GDE3(
        search["population"],
        F=search["de_scale"],
        CR=search["de_crossover"],
        gamma=None,
        survival=selection,
    )


def optimise(
    algorithm: str, problem: str, objectives: int, search: dict[str, Any], seed: int
) -> NDArray[np.float64]:
    """The non-dominated objective vectors of one run's last population."""
    outcome = minimize(
        _problem(problem, objectives, search["wfg_distances"]),
        _optimiser(algorithm, search),
        ("n_gen", search["generations"]),
        seed=seed,
    )
    return moocore.filter_dominated(outcome.pop.get("F"))
