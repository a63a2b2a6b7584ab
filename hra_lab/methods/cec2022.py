"""The score of the CEC 2022 competition, which rewards both accuracy and speed."""

from functools import partial

import numpy as np

from hra_lab._base.weights import Weights
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes, ranks_of_sums
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking, is_constant, ranks, score_table, sort_with_ties, value_ranks
from hra_lab.results import Results, check_one_metric, check_results


@with_caveats
def cec2022(
    results: Results, *, problem_weights: Weights = None, dimension_weights: Weights = None
) -> Ranking:
    """A point for every run of a rival that a run beats, by error and then by evaluations used.

    That is an algorithm's rank sum less n (n + 1) / 2. Where run counts differ, points are scaled
    to the largest.
    """
    check_results(results)
    check_one_metric(results, "cec2022")
    errors = results.run_costs("cec2022", least=1)[0]
    ran = ~np.isnan(errors)
    used = np.full(errors.shape, np.nan) if results.evaluations is None else results.evaluations[0]
    notes = []
    if (unknown := ran & np.isnan(used)).any():
        who = results.describe_cells(unknown.any(axis=-1)[None])
        notes.append(
            f"The evaluations used are not known for {who}, so those runs count as having used the "
            "whole budget."
        )
        used = np.where(unknown, np.nan_to_num(used).max(axis=(1, 2), keepdims=True), used)

    cases, most = len(errors), results.run_counts[0].max(axis=1)
    by_error, by_speed = (
        value_ranks(np.where(ran, key, 0).reshape(cases, -1)) for key in (errors, used)
    )
    order, first, after = sort_with_ties(by_error * 2 * by_error.shape[1] + by_speed, 0, 0)
    worth = (ran * (most[:, None] / results.run_counts[0])[..., None]).reshape(cases, -1)
    ahead = np.pad(np.take_along_axis(worth, order, 1).cumsum(axis=1), ((0, 0), (1, 0)))
    beaten = np.empty(worth.shape)
    behind = (
        ahead[:, -1:]
        - (np.take_along_axis(ahead, first, 1) + np.take_along_axis(ahead, after, 1)) / 2
    )
    np.put_along_axis(beaten, order, behind, 1)
    points = (worth * beaten).reshape(errors.shape).sum(axis=-1) - most[:, None] ** 2 / 2

    terms = case_weights(results, problem_weights, dimension_weights)[:, None] * points
    steps = {"points": results.frame(points)}
    if len(results.dimensions):
        steps["scores by dimension"] = results.frame(terms).groupby("dimension").sum().T
    return Ranking(
        "cec2022",
        score_table(results.algorithms, terms.sum(axis=0), -terms.sum(axis=0)),
        higher_is_better=True,
        steps=steps,
        notes=(*notes, *constant_notes(results, is_constant(ranks(points))[None])),
        per_problem=results.frame(ranks(-points)),
        rerank=partial(ranks_of_sums, -terms),
    )
