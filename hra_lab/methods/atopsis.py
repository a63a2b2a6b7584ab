"""A-TOPSIS (Krohling and Pacheco 2015): TOPSIS on the means, on the deviations, then on both."""

from functools import partial

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, binary_scale
from hra_lab._base.messages import InputError
from hra_lab._base.weights import Weights, resolve_weights
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes
from hra_lab.methods.support.weighting import case_weights
from hra_lab.methods.topsis import closeness, closeness_of_costs, closeness_ranks, normalise
from hra_lab.ranking import Ranking, is_constant, ranks, score_table
from hra_lab.results import Results, check_results


@with_caveats
def atopsis(
    results: Results,
    *,
    mean_weight: float = 0.6,
    normalization: str = "vector",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> Ranking:
    """Rank by A-TOPSIS. The deviations get the weight 1 - `mean_weight`.

    `normalization="none"` suits problems that already share a scale.
    """
    check_results(results)
    if not isinstance(mean_weight, int | float) or not 0 <= mean_weight <= 1:
        raise InputError(f"mean_weight must lie between 0 and 1; it is {mean_weight!r}.")
    weights = np.outer(
        resolve_weights("metric", metric_weights, results.metrics),
        case_weights(results, problem_weights, dimension_weights),
    )
    costs = np.stack([results.costs("mean"), results.costs("std")], axis=2)
    weighted = normalise(costs, normalization) * weights[..., None, None]
    shares = np.array([[mean_weight], [1 - mean_weight]])

    first = closeness_of_costs(weighted.reshape(-1, *costs.shape[2:]))
    scores = closeness_of_costs(-shares * first)
    alone = closeness_of_costs(-(shares * closeness_of_costs(weighted)).swapaxes(0, 1))
    steps = {
        "mean": results.summary("mean"),
        "std": results.summary("std"),
        "closeness": pd.DataFrame(first.T, results.algorithms, ["mean", "std"]),
        "weighted closeness": pd.DataFrame((shares * first).T, results.algorithms, ["mean", "std"]),
    }
    return Ranking(
        "atopsis",
        score_table(results.algorithms, scores, closeness_ranks(scores)),
        higher_is_better=True,
        steps=steps,
        notes=tuple(constant_notes(results, is_constant(costs).all(axis=-1))),
        per_problem=results.frame(closeness_ranks(alone)),
        rerank=partial(_rerank, weighted, shares),
    )


def _rerank(weighted: Array, shares: Array, draws: Array) -> Array:
    """A problem drawn twice is two equal criteria, so its squared gaps count twice."""
    ends = weighted.min(axis=-1, keepdims=True), weighted.max(axis=-1, keepdims=True)
    scale = binary_scale(np.abs(weighted).max(axis=(0, 1, 3), keepdims=True))
    squares = (((weighted / scale - end / scale) ** 2).sum(axis=0) for end in ends)
    first = closeness(*(np.sqrt(np.tensordot(draws, gaps, 1)) for gaps in squares))
    return ranks(
        closeness_ranks(closeness_of_costs(-(shares * first).swapaxes(0, 1))), "competition"
    )
