"""Ten many-objective optimisers from pymoo or configured on it, with pymoo's default operators."""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.gde3 import GDE3, GDE3MNN
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsder import NSDER
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.algorithms.moo.unsga3 import UNSGA3
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.optimize import minimize

from ..selection import IndicatorSelection, StrengthSelection, fitter_of_two
from . import fronts, maf

# Gives populations of 126, 110 and 135 at 5, 10 and 15 objectives.
MOST_DIRECTIONS = 135


def _optimiser(name: str, directions: NDArray[np.float64]) -> Any:
    size = len(directions)
    plain = {"eliminate_duplicates": False}

    def by_fitness(survival: Any) -> Any:
        # pymoo's SPEA2 class is a plain genetic algorithm around whatever selection it is given.
        return SPEA2(size, selection=TournamentSelection(fitter_of_two), survival=survival, **plain)

    makers = {
        "NSGA-II": lambda: NSGA2(size, **plain),
        "NSGA-III": lambda: NSGA3(directions, **plain),
        "U-NSGA-III": lambda: UNSGA3(directions, **plain),
        "RVEA-pymoo": lambda: RVEA(directions, **plain),
        "MOEA/D": lambda: ParallelMOEAD(directions),
        "GDE3": lambda: GDE3(size),
        "GDE3-MNN": lambda: GDE3MNN(size),
        "NSDE-R": lambda: NSDER(directions),
        "IBEA": lambda: by_fitness(IndicatorSelection()),
        "SPEA2+SDE": lambda: by_fitness(StrengthSelection(shifted=True)),
    }
    return makers[name]()


def optimise(
    algorithm: str, problem: str, objectives: int, generations: int, seed: int
) -> NDArray[np.float64]:
    """The non-dominated objective vectors of one run's last population."""
    optimiser = _optimiser(algorithm, fronts.directions(objectives, MOST_DIRECTIONS))
    outcome = minimize(
        maf.problem(problem, objectives), optimiser, ("n_gen", generations), seed=seed
    )
    return moocore.filter_dominated(outcome.pop.get("F"))
