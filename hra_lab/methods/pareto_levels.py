"""Non-dominated sorting of runs, with one coordinate for each metric."""

import numpy as np

from hra_lab._base.arrays import Array, Indices, norm
from hra_lab._base.messages import UnsupportedError, check_choice
from hra_lab.methods.topsis import normalise
from hra_lab.ranking import ranks
from hra_lab.results import Results

MOST_EPSILON_RUNS = 30_000  # on one problem; epsilon-dominance holds all pairs in memory


def run_levels(results: Results, dominance: str) -> Indices:
    """Each run's level from 1, as case x algorithm x run, with 0 for padding."""
    check_choice("dominance", dominance, ["pareto", "epsilon"])
    costs = results.run_costs("Pareto ranking", least=1)
    absent = np.isnan(costs)
    if len(costs) > 1 and not results.paired:
        raise UnsupportedError(
            "Pareto ranking needs a run column, to tell which values belong together."
        )
    if (partial := absent != absent[0]).any():
        raise UnsupportedError(
            "Pareto ranking needs every metric for every run. Some are absent for "
            f"{results.describe_cells(partial.any(axis=-1))}."
        )
    sort = _pareto_levels if dominance == "pareto" else _epsilon_levels
    levels = np.zeros(costs.shape[1:], dtype=np.intp)
    for case, present in enumerate(~absent[0]):
        levels[case][present] = sort(costs[:, case][:, present])
    return levels


def _pareto_levels(costs: Array) -> Indices:
    import moocore

    if len(costs) == 1:
        return np.unique(costs[0], return_inverse=True)[1] + 1
    return moocore.pareto_rank(costs.T) + 1


def _epsilon_levels(costs: Array) -> Indices:
    """x beats y if it is better on more metrics than it is worse, and has the smaller norm."""
    size = costs.shape[1]
    if size > MOST_EPSILON_RUNS:
        raise UnsupportedError(
            f"Epsilon-dominance takes {MOST_EPSILON_RUNS:,} runs a problem, not {size:,}."
        )
    length = ranks(norm(normalise(costs, "max-min"), axis=0))
    wins = np.zeros((size, size), dtype=np.min_scalar_type(len(costs)))
    for metric in costs:
        wins += metric[:, None] < metric
    # Plain dominance implies the smaller norm, even where rounding hides it.
    beats = (wins > wins.T) & ((length[:, None] < length) | (wins.T == 0))
    levels, above = np.zeros(size, dtype=np.intp), beats.sum(axis=0)
    while (front := (above == 0) & (levels == 0)).any():
        levels[front] = levels.max() + 1
        above -= beats[front].sum(axis=0)
    return levels
