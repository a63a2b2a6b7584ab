"""Baselines: the mean rank, and the scores of the CEC 2017 and CEC 2018 competitions."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide
from hra_lab._base.labels import match_names
from hra_lab._base.messages import UnsupportedError, listing
from hra_lab._base.weights import Weights, resolve_weights
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes, mean_of_ranks, ranks_of_sums
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking, is_constant, ranks, score_table, value_ranks
from hra_lab.results import Results, check_one_metric, check_results

CEC2017_DIMENSIONS = {10: 0.1, 30: 0.2, 50: 0.3, 100: 0.4}


@with_caveats
def mean_rank(
    results: Results,
    *,
    statistic: str = "mean",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> Ranking:
    """Rank one statistic on every problem and metric, and average: Friedman's mean ranks.

    As in that test, a problem on which all tie stays in the average. It changes no rank.
    """
    check_results(results)
    placed = value_ranks(results.costs(statistic))
    by_metric = resolve_weights("metric", metric_weights, results.metrics)
    return mean_of_ranks(
        "mean-rank",
        results,
        np.tensordot(by_metric, placed, 1),
        case_weights(results, problem_weights, dimension_weights),
        {statistic: results.summary(statistic), "ranks": results.frame(placed)},
        constant_notes(results, is_constant(placed)),
    )


@with_caveats
def cec2017(
    results: Results,
    *,
    exclude: Any = None,
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Ranking:
    """50 SEmin / SE + 50 SRmin / SR, from the weighted sums of mean errors and of their ranks.

    Dimensions weigh 1, 2, 3, ... from the smallest, which is 0.1 to 0.4 for the competition's.
    F2 is left out of results that have the competition's shape, unless `exclude` is given.
    """
    check_results(results)
    check_one_metric(results, "cec2017")
    errors = results.costs()[0]
    if (errors < 0).any():
        raise UnsupportedError(
            "cec2017 needs errors: values that are minimised and never negative. That does not "
            f"hold for {results.describe_cells(errors[None] < 0)}."
        )
    official = len(results.dimensions) and set(results.dimensions) <= set(CEC2017_DIMENSIONS)
    if dimension_weights is None and len(results.dimensions):
        dimension_weights = {
            label: CEC2017_DIMENSIONS[label] if official else place
            for place, label in enumerate(results.dimensions, 1)
        }
    if exclude is None and official and set(results.problems) == {f"F{i + 1}" for i in range(30)}:
        exclude = "F2"
    excluded = match_names("problem", exclude, list(results.problems))
    constant = is_constant(errors)
    counts = ~results.problems.isin(excluded)[results.problem_of_case] & ~constant
    weights = case_weights(results, problem_weights, dimension_weights) * counts
    weights /= max(len(results.dimensions), 1)

    placed = value_ranks(errors)
    terms = weights[:, None] * np.array([np.where(counts[:, None], errors, 0), placed])
    sums = terms.sum(axis=1)
    parts = _half_scores(sums)
    scores = parts.sum(axis=0)
    columns = {"SE": sums[0], "SR": sums[1], "score 1": parts[0], "score 2": parts[1]}
    notes = [f"Left out of the CEC 2017 score: {listing(excluded)}."] if excluded else []
    return Ranking(
        "cec2017",
        score_table(results.algorithms, scores, -scores),
        higher_is_better=True,
        steps={"ranks": results.frame(placed), "sums": pd.DataFrame(columns, results.algorithms)},
        notes=(*notes, *constant_notes(results, constant[None])),
        per_problem=results.frame(placed),
        rerank=partial(_rerank_cec2017, terms),
    )


def _half_scores(sums: Array) -> Array:
    return 50 * divide(sums.min(axis=-1, keepdims=True), sums, 1)


def _rerank_cec2017(terms: Array, draws: Array) -> Array:
    return ranks(-_half_scores(draws @ terms).sum(axis=0), "competition")


@with_caveats
def cec2018(
    results: Results,
    *,
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> Ranking:
    """The sum of 1 / rank, over the ranks of the means on every problem and metric."""
    check_results(results)
    placed = value_ranks(results.costs())
    by_metric = resolve_weights("metric", metric_weights, results.metrics) * len(results.metrics)
    points = np.tensordot(by_metric, ~is_constant(placed)[..., None] / placed, 1)
    weights = case_weights(results, problem_weights, dimension_weights)
    scores = weights @ points
    return Ranking(
        "cec2018",
        score_table(results.algorithms, scores, -scores),
        higher_is_better=True,
        steps={"ranks": results.frame(placed), "points": results.frame(points)},
        notes=tuple(constant_notes(results, is_constant(placed))),
        per_problem=results.frame(ranks(-points)),
        rerank=partial(ranks_of_sums, -weights[:, None] * points),
    )
