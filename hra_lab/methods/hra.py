"""Hierarchical Rank Aggregation.

Goula and Sotiropoulos, "HRA: A Multi-Criteria Framework for Ranking Metaheuristic Optimization
Algorithms". Ranks go up three levels, over problems, measures and dimensions, each by R-TOPSIS.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices
from hra_lab._base.checks import finite_values
from hra_lab._base.labels import match_names
from hra_lab._base.messages import InputError, UnsupportedError, listing
from hra_lab._base.weights import Weights, resolve_weights, weight_note
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes
from hra_lab.methods.support.weighting import dimension_shares
from hra_lab.methods.topsis import closeness, closeness_ranks
from hra_lab.ranking import Ranking, is_constant, ranks, score_table, value_ranks
from hra_lab.results import STATISTICS, Results, check_results

RESAMPLED_CELLS = 100_000  # small blocks of resamples stay in the processor's cache


@with_caveats
def hra(
    results: Results,
    *,
    measures: Any = None,
    problem_weights: Weights = None,
    measure_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> Ranking:
    """Rank by HRA. `measures` picks from best, worst, median, mean and std; the default is all.

    With several metrics each statistic of each metric is a measure, whose weight is the product
    of its entries in `measure_weights` and `metric_weights`.
    """
    check_results(results)
    statistics, notes = choose_measures(results, measures)
    by_case, by_measure, by_dimension = _shares(
        results, statistics, problem_weights, measure_weights, dimension_weights, metric_weights
    )
    labels = pd.Index(statistics, name="measure")
    if len(results.metrics) > 1:
        labels = pd.Index([f"{a} {b}" for a in results.metrics for b in labels], name="measure")
    leaves = _leaves(results, statistics)
    over_problems = _over_problems(
        leaves, results.dimension_of_case, by_case, np.ones((1, len(by_case)))
    )[0]

    dimensions = (
        results.dimensions if len(results.dimensions) else pd.Index(["all"], name="dimension")
    )
    nodes = pd.MultiIndex.from_product([dimensions, labels])
    steps = {
        "problem ranks": pd.concat(
            dict(zip(labels, map(results.frame, leaves), strict=True)), names=["measure"]
        ),
        "measure closeness": pd.DataFrame(
            over_problems.reshape(len(nodes), -1).T, results.algorithms, nodes
        ),
    }
    constant = is_constant(leaves).reshape(len(results.metrics), len(statistics), -1)
    notes += constant_notes(results, constant.all(axis=1))
    if (partly := (constant & ~constant.all(axis=1, keepdims=True)).sum()) > 0:
        notes.append(
            f"{partly} of {constant.size} pairs of problem and measure are constant and "
            "contribute nothing."
        )
    if measure_weights is not None:
        steps["measure weights"] = pd.DataFrame({"weight": by_measure}, labels)
        notes += weight_note("measure", measure_weights, pd.Index(statistics))
    table, upper = _upper_levels(
        closeness_ranks(over_problems), nodes, results.algorithms, by_measure, by_dimension
    )
    return Ranking(
        "hra",
        table,
        higher_is_better=True,
        steps=steps | upper,
        notes=tuple(notes),
        per_problem=results.frame(closeness_ranks(_level(leaves.swapaxes(0, 1), by_measure))),
        rerank=partial(
            _rerank, leaves, results.dimension_of_case, by_case, by_measure, by_dimension
        ),
    )


def hra_places(results: Results, *, measures: Any = None, **weights: Weights) -> Array:
    """The final ranks alone, in the order of the algorithms: for ranking many times over."""
    statistics, _ = choose_measures(results, measures)
    shares = _shares(results, statistics, **weights)
    once = np.ones((1, len(results.cases)))
    return _rerank(_leaves(results, statistics), results.dimension_of_case, *shares, once)[0]


def _shares(
    results: Results,
    statistics: list[str],
    problem_weights: Weights = None,
    measure_weights: Weights = None,
    dimension_weights: Weights = None,
    metric_weights: Weights = None,
) -> tuple[Array, Array, Array]:
    """The weights of the cases, the measures and the dimensions."""
    by_measure = np.outer(
        resolve_weights("metric", metric_weights, results.metrics),
        resolve_weights("measure", measure_weights, pd.Index(statistics)),
    )
    by_case = resolve_weights("problem", problem_weights, results.problems)[results.problem_of_case]
    return by_case, by_measure.ravel(), dimension_shares(results, dimension_weights)


def _leaves(results: Results, statistics: list[str]) -> Array:
    """Ranks as measure x case x algorithm."""
    costs = np.stack([results.costs(name) for name in statistics], axis=1)
    return value_ranks(costs.reshape(-1, *costs.shape[2:]))


def hra_from_ranks(
    matrices: Mapping[Any, pd.DataFrame],
    *,
    measure_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Ranking:
    """The upper two levels alone, from one algorithms x measures table of ranks per dimension."""
    joined = pd.concat(matrices, axis=1, names=["dimension", "measure"])
    dimensions, measures = (joined.columns.unique(level) for level in (0, 1))
    nodes = pd.MultiIndex.from_product([dimensions, measures])
    values = finite_values(joined.reindex(columns=nodes), "The table of ranks")
    if values.min() < 1 or values.max() > len(joined):
        raise InputError(f"Ranks of {len(joined)} algorithms lie between 1 and {len(joined)}.")
    table, steps = _upper_levels(
        values.T.reshape(len(dimensions), len(measures), -1),
        nodes,
        joined.index,
        resolve_weights("measure", measure_weights, measures),
        resolve_weights("dimension", dimension_weights, dimensions),
    )
    return Ranking("hra", table, higher_is_better=True, steps=steps)


def choose_measures(results: Results, measures: Any) -> tuple[list[str], list[str]]:
    """The statistics that serve as measures, and a note where they are not the paper's five."""
    if measures is not None:
        wanted = match_names("measure", measures, STATISTICS)
        if not wanted:
            raise InputError("HRA needs at least one measure.")
        return [name for name in STATISTICS if name in wanted], []
    if results.run_counts.max() == 1 and not results.summaries:
        return ["mean"], ["With one value per cell, that value is HRA's only measure."]
    known = results.statistics
    if not set(known) - {"std"}:
        raise UnsupportedError("HRA needs a best, worst, median or mean that every algorithm has.")
    absent = [name for name in STATISTICS if name not in known]
    return known, [
        f"Not known for every cell, so not a measure: {listing(absent)}."
    ] if absent else []


def _squared_gaps(criteria: Array) -> tuple[Array, Array]:
    """Ranks are costs on the domain [0, m + 1]: 0 is the ideal and m + 1 the anti-ideal.

    Dividing by m + 1 would scale both distances alike, so it is left out.
    """
    varies = ~is_constant(criteria)[..., None]
    return varies * criteria**2, varies * (criteria.shape[-1] + 1 - criteria) ** 2


def _level(criteria: Array, weights: Array) -> Array:
    """R-TOPSIS closeness from ranks that are ... x criteria x algorithms."""
    above, below = _squared_gaps(criteria)
    return closeness(np.sqrt(weights**2 @ above), np.sqrt(weights**2 @ below))


def _over_problems(
    leaves: Array, dimension_of_case: Indices, weights: Array, draws: Array
) -> Array:
    """The first level, as resample x dimension x measure x algorithm.

    A problem drawn twice is two equal criteria, so its squared weight counts twice.
    """
    in_dimension = dimension_of_case == np.arange(dimension_of_case.max() + 1)[:, None]
    squared_weights = draws[:, None, :] * in_dimension * weights**2
    above, below = (np.tensordot(squared_weights, gaps, (2, 1)) for gaps in _squared_gaps(leaves))
    return closeness(np.sqrt(above), np.sqrt(below))


def _upper_levels(
    measure_ranks: Array,
    nodes: pd.MultiIndex,
    algorithms: pd.Index,
    by_measure: Array,
    by_dimension: Array,
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    over_measures = _level(measure_ranks, by_measure)
    dimension_ranks = closeness_ranks(over_measures)
    scores = _level(dimension_ranks, by_dimension)
    return score_table(algorithms, scores, closeness_ranks(scores)), {
        "measure ranks": pd.DataFrame(measure_ranks.reshape(len(nodes), -1).T, algorithms, nodes),
        "dimension closeness": pd.DataFrame(over_measures.T, algorithms, nodes.unique(0)),
        "dimension ranks": pd.DataFrame(dimension_ranks.T, algorithms, nodes.unique(0)),
    }


def _rerank(
    leaves: Array,
    dimension_of_case: Indices,
    by_case: Array,
    by_measure: Array,
    by_dimension: Array,
    draws: Array,
) -> Array:
    cells = len(draws) * len(by_dimension) * leaves[:, 0].size
    blocks = np.array_split(draws, min(1 + cells // RESAMPLED_CELLS, 1 + len(draws) // 25))
    scores = []
    for block in blocks:
        over_problems = _over_problems(leaves, dimension_of_case, by_case, block)
        over_measures = _level(closeness_ranks(over_problems), by_measure)
        scores.append(_level(closeness_ranks(over_measures), by_dimension))
    return ranks(closeness_ranks(np.vstack(scores)), "competition")
