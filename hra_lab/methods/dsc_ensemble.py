"""Ensembles of DSC ranks over several metrics: Section 4 of the paper cited in `dsc`.

Every function here takes Results with runs, or ready-made ranks: a DataFrame with algorithms in
columns and `metric` and `problem` (and perhaps `dimension`) as index levels.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.checks import finite_values
from hra_lab._base.messages import InputError
from hra_lab._base.weights import Weights
from hra_lab.methods.dsc import dsc_ranks
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes, mean_of_ranks
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking, is_constant, lexicographic_ranks, ranks
from hra_lab.results import Results, check_results

Steps = dict[str, pd.DataFrame]
# From competition ranks (metric x case x algorithm) to fractional ranks (case x algorithm).
Combiner = Callable[[Results, Array], tuple[Array, Steps]]


def ensemble(method: str, combine: Combiner) -> Callable[..., Ranking]:
    """The method that runs DSC on each metric and lets `combine` make one ranking per problem."""

    def rank_by_ensemble(
        results: Results | pd.DataFrame,
        *,
        alpha: float = 0.05,
        test: str = "anderson-darling",
        p_values: str = "limiting",
        seed: int = 0,
        problem_weights: Weights = None,
        dimension_weights: Weights = None,
    ) -> Ranking:
        data = _ready_made(results) if isinstance(results, pd.DataFrame) else results
        check_results(data)
        weights = case_weights(data, problem_weights, dimension_weights)
        if data is results:
            placed, steps, notes = dsc_ranks(data, alpha, test, p_values, seed)
        else:
            placed, steps = data.values(), {}
            notes = constant_notes(data, is_constant(placed))
        competition = ranks(placed, "competition")  # Eq. 1
        combined, more = combine(data, competition)
        steps |= {
            "competition ranks": data.frame(competition),
            **more,
            "problem ranks": data.frame(combined),
        }
        return mean_of_ranks(method, data, combined, weights, steps, notes)

    rank_by_ensemble.__name__ = rank_by_ensemble.__qualname__ = method.replace("-", "_")
    rank_by_ensemble.__module__ = combine.__module__
    rank_by_ensemble.__doc__ = f"Rank Results, or ready-made ranks, by {method}. {combine.__doc__}"
    return with_caveats(rank_by_ensemble)


def per_problem_table(results: Results, values: Array, columns: Any) -> pd.DataFrame:
    """Label an array that is column x case x algorithm, with a row for each case and algorithm."""
    rows = results.frame(values[0]).stack().index
    return pd.DataFrame(values.reshape(len(values), -1).T, rows, columns)


def _ready_made(table: pd.DataFrame) -> Results:
    values = finite_values(table, "The table of ranks")
    levels = [name for name in ("problem", "dimension") if name in table.index.names]
    if "problem" not in levels or set(table.index.names) - {"metric", *levels}:
        raise InputError(
            "Ready-made ranks need the index levels 'metric' and 'problem', and algorithms in "
            "columns. Pass any other table through read_results first."
        )
    if values.min() < 1 or values.max() > values.shape[1]:
        raise InputError(
            f"Ranks of {values.shape[1]} algorithms lie between 1 and {values.shape[1]}."
        )
    if "metric" not in table.index.names:
        table = pd.concat({"rank": table}, names=["metric"])
    metrics = table.index.unique("metric")
    by_case = table.reset_index().set_index(levels)
    cases = by_case.index.unique()
    whole = pd.concat(
        {m: by_case[by_case["metric"] == m].reindex(cases)[table.columns] for m in metrics}
    )
    cube = finite_values(whole, "The table of ranks").reshape(len(metrics), len(cases), -1, 1)
    return Results(table.columns.rename("algorithm"), cases, dict.fromkeys(metrics, False), cube)


def _average(results: Results, competition: Array) -> tuple[Array, Steps]:
    """On each problem, the lowest average of the metrics' competition ranks wins."""
    average = competition.mean(axis=0)
    return ranks(average), {"average": results.frame(average)}


def _median(results: Results, competition: Array) -> tuple[Array, Steps]:
    """On each problem, the lowest median of the metrics' competition ranks wins."""
    # A constant metric would add a 1 to everyone's list and so move the medians.
    constant = is_constant(competition)
    counted = ~constant | constant.all(axis=0)
    median = np.nanmedian(np.where(counted[..., None], competition, np.nan), axis=0)
    return ranks(median), {"median": results.frame(median)}


def _vote(results: Results, competition: Array) -> tuple[Array, Steps]:
    """On each problem, most first places win; second places break a tie, and so on."""
    metrics, cases, m = competition.shape
    votes = np.zeros((m, cases, m), dtype=np.min_scalar_type(metrics))
    np.add.at(votes, (competition.astype(int) - 1, np.arange(cases)[:, None], np.arange(m)), 1)
    # Comparing counts place by place is comparing sorted ranks, which needs fewer passes.
    combined = lexicographic_ranks(np.sort(competition, axis=0))
    return combined, {
        "votes": per_problem_table(results, votes, pd.RangeIndex(1, m + 1, name="place"))
    }


dsc_average = ensemble("dsc-average", _average)
dsc_median = ensemble("dsc-median", _median)
dsc_vote = ensemble("dsc-vote", _vote)
