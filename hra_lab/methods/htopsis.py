"""Hellinger-TOPSIS.

Krohling, Lourenzutti and Campos, "Ranking and comparing evolutionary algorithms with
Hellinger-TOPSIS" (2015). Each cell is a Gaussian, and TOPSIS measures between distributions.
"""

from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hra_lab._base.arrays import Array, divide
from hra_lab._base.messages import InputError, check_choice
from hra_lab._base.weights import Weights, resolve_weights
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes
from hra_lab.methods.support.weighting import case_weights
from hra_lab.methods.topsis import closeness, closeness_ranks, distance_table
from hra_lab.ranking import Ranking, ranks, same, score_table, value_ranks
from hra_lab.results import Results, check_results

SATURATED = 0.99  # a distance above this no longer shows how far apart two distributions are


def hellinger_distance(
    mean_a: ArrayLike, std_a: ArrayLike, mean_b: ArrayLike, std_b: ArrayLike
) -> Array:
    """Eq. 10, between two Gaussians. A deviation of zero takes the limit."""
    m1, s1, m2, s2 = (np.asarray(x, dtype=float) for x in (mean_a, std_a, mean_b, std_b))
    if (s1 < 0).any() or (s2 < 0).any():
        raise InputError("A standard deviation cannot be negative.")
    # In units of the wider deviation and in logarithms, so that nothing overflows or cancels.
    wider = np.maximum(s1, s2)
    ratio = np.where(same(s1, s2), 1, divide(np.minimum(s1, s2), wider))
    with np.errstate(over="ignore", divide="ignore"):
        gap = np.where(same(m1, m2), 0, divide(m1 - m2, wider, np.inf))
        log_shape = -np.log1p(divide((1 - ratio) ** 2, 2 * ratio, np.inf)) / 2
        return np.sqrt(-np.expm1(log_shape - gap**2 / (4 * (1 + ratio**2)))) + 0.0


@with_caveats
def htopsis(
    results: Results,
    *,
    spread: str = "runs",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> Ranking:
    """Rank by Hellinger-TOPSIS; every problem and metric is a criterion.

    `spread="runs"` uses the runs' deviation, as the paper computes. `spread="mean"` uses the
    standard error of their mean, as it argues, and needs the runs themselves.
    """
    check_results(results)
    check_choice("spread", spread, ["runs", "mean"])
    mean, std = results.values("mean"), results.values("std")
    if spread == "mean":
        results.run_costs("htopsis with spread='mean'", least=2)
        std = std / np.sqrt(results.run_counts)

    # Step 1. Among tied means, the ideal is the steadiest and the anti-ideal the least steady.
    merit = value_ranks(results.costs()) * 2 * len(results.algorithms) + value_ranks(std)
    ideal, anti_ideal = (
        [np.take_along_axis(values, pick, axis=-1) for values in (mean, std)]
        for pick in (merit.argmin(axis=-1, keepdims=True), merit.argmax(axis=-1, keepdims=True))
    )
    # Steps 2 and 3, Eqs. 11-15. Equal weights are 1 each, as in Eqs. 13 and 14.
    to_ideal = hellinger_distance(mean, std, *ideal)
    to_anti_ideal = hellinger_distance(mean, std, *anti_ideal)
    by_metric = resolve_weights("metric", metric_weights, results.metrics) * len(results.metrics)
    by_case = case_weights(results, problem_weights, dimension_weights)
    above, below = (np.tensordot(by_metric, gaps, 1) for gaps in (to_ideal, to_anti_ideal))
    distances = distance_table(results.algorithms, by_case @ above, by_case @ below)
    scores = distances["closeness"].to_numpy()

    notes = constant_notes(results, ~to_ideal.any(axis=-1))
    saturated = (np.minimum(to_ideal, to_anti_ideal) > SATURATED).mean(axis=(0, 1))
    if (blind := (saturated >= 0.5).sum()) > 0:
        notes.append(
            f"The Hellinger distance saturates: {blind} of {len(scores)} algorithms are at about 1 "
            "from both ideals on half the problems or more. That pulls their scores towards 0.5, "
            "and their order says little."
        )
    means = results.summary()
    ends = np.concatenate([*ideal, *anti_ideal], axis=-1).reshape(-1, 4)
    steps = {
        "mean": means,
        "std": results.frame(std),
        "ideals": pd.DataFrame(
            ends, means.index, ["ideal mean", "ideal std", "anti-ideal mean", "anti-ideal std"]
        ),
        "to ideal": results.frame(to_ideal),
        "to anti-ideal": results.frame(to_anti_ideal),
        "distances": distances,
    }
    return Ranking(
        "htopsis",
        score_table(results.algorithms, scores, closeness_ranks(scores)),
        higher_is_better=True,
        steps=steps,
        notes=tuple(notes),
        per_problem=results.frame(closeness_ranks(closeness(above, below))),
        rerank=partial(_rerank, by_case[:, None] * above, by_case[:, None] * below),
    )


def _rerank(above: Array, below: Array, draws: Array) -> Array:
    return ranks(closeness_ranks(closeness(draws @ above, draws @ below)), "competition")
