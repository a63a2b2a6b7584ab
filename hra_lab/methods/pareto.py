"""Pareto-level ranking: sort all runs into levels, and score each algorithm by where its runs fall.

Ibrahim, Asilian Bidgoli, Rahnamayan and Deb, "A Novel Pareto-optimal Ranking Method for Comparing
Multi-objective Optimization Algorithms".
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices
from hra_lab._base.checks import finite_values
from hra_lab._base.labels import as_names
from hra_lab._base.messages import InputError, check_choice
from hra_lab._base.weights import Weights
from hra_lab.methods.fast.pareto_tallies import (
    TECHNIQUES,
    Tally,
    scores,
    tally_of_counts,
    tally_of_runs,
    technique_ranks,
)
from hra_lab.methods.pareto_levels import run_levels
from hra_lab.methods.support.caveats import with_caveats
from hra_lab.methods.support.common import constant_notes
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking, lexicographic_ranks, score_table
from hra_lab.results import Results, check_results


@with_caveats
def pareto(
    results: Results | pd.DataFrame,
    *,
    technique: str = "average",
    tie_break: Any = None,
    dominance: str = "pareto",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Ranking:
    """Rank Results, or ready-made counts with algorithms in rows and levels in columns.

    `technique` is "olympic", "linear", "exponential", "adaptive", or "average" for the mean of
    their four ranks. `tie_break` names further techniques. `dominance` may be "epsilon".
    """
    order = [technique, *as_names(tie_break)]
    for name in order:
        check_choice("technique", name, [*TECHNIQUES, "average"])
    if isinstance(results, pd.DataFrame):
        if problem_weights is not None or dimension_weights is not None or dominance != "pareto":
            raise InputError("Weights and dominance apply to runs, not to ready-made counts.")
        counts = finite_values(results, "The table of level counts")
        if counts.min() < 0 or not counts.any():
            raise InputError("Level counts cannot be negative, or all zero.")
        return _ranking(order, results.index, counts, {})

    check_results(results)
    levels = run_levels(results, dominance)
    runs = results.run_counts[0]
    # An algorithm must not gain by having been run more often.
    worth = runs.max(axis=1, keepdims=True) / runs
    constant = np.nanmin(results.runs, axis=(2, 3)) == np.nanmax(results.runs, axis=(2, 3))
    # A problem on which all runs are equal would still dilute the adaptive score's shares.
    telling = ~constant.all(axis=0) | constant.all()
    weights = (telling * case_weights(results, problem_weights, dimension_weights))[:, None]

    def counts_of(cases: Any) -> Array:
        return _count(levels[cases], (worth * weights)[cases])

    steps = {"levels": _level_table(results, levels)}
    if len(results.dimensions):
        by_dimension = [
            counts_of(results.dimension_of_case == i) for i in range(len(results.dimensions))
        ]
        tables = [_count_table(results.algorithms, counts) for counts in by_dimension]
        steps["counts by dimension"] = pd.concat(
            dict(zip(results.dimensions, tables, strict=True)), names=["dimension"]
        ).fillna(0)
        steps["ranks by dimension"] = pd.DataFrame(
            [_places(tally_of_counts(counts), order)[0] for counts in by_dimension],
            results.dimensions,
            results.algorithms,
        )
    notes = constant_notes(results, constant)
    if (worth != 1).any():
        notes.append(
            "Run counts differ, so each algorithm's level counts are scaled to the largest."
        )
    if levels.max() == 1:
        notes.append("No run dominates any other, so Pareto levels cannot separate the algorithms.")
    return replace(
        _ranking(order, results.algorithms, counts_of(slice(None)), steps),
        notes=tuple(notes),
        per_problem=results.frame(_places(tally_of_runs(levels, worth), order)),
        rerank=partial(_rerank, levels, worth * weights, order),
    )


def _places(tally: Tally, order: list[str]) -> Array:
    placed = technique_ranks(tally)
    return lexicographic_ranks(np.array([placed[name] for name in order]), "competition")


def _rerank(levels: Indices, worth: Array, order: list[str], draws: Array) -> Array:
    tallies = (tally_of_counts(_count(levels, worth * drawn[:, None])) for drawn in draws)
    return np.vstack([_places(tally, order) for tally in tallies])


def _count(levels: Indices, worth: Array) -> Array:
    """Add the runs of some cases into algorithm x level, up to the last level that has any."""
    m, depth = levels.shape[1], levels.max() + 1
    cells = np.arange(m)[:, None] * depth + levels
    weights = np.broadcast_to(worth[..., None], levels.shape)
    counts = np.bincount(cells.ravel(), weights.ravel(), m * depth).astype(float)
    return _trimmed(counts.reshape(m, depth)[:, 1:])


def _trimmed(counts: Array) -> Array:
    return counts[:, : np.flatnonzero(counts.any(axis=0)).max(initial=0) + 1]


def _count_table(algorithms: pd.Index, counts: Array) -> pd.DataFrame:
    return pd.DataFrame(counts, algorithms, pd.RangeIndex(1, counts.shape[1] + 1, name="level"))


def _level_table(results: Results, levels: Indices) -> pd.DataFrame:
    rows = results.frame(levels[..., 0].astype(float)).stack().index
    runs = pd.RangeIndex(1, levels.shape[-1] + 1, name="run")
    return pd.DataFrame(np.where(levels > 0, levels, np.nan).reshape(len(rows), -1), rows, runs)


def _ranking(
    order: list[str],
    algorithms: pd.Index,
    counts: Array,
    steps: dict[str, pd.DataFrame],
) -> Ranking:
    counts = _trimmed(counts)
    tally = tally_of_counts(counts)
    scored, placed = (
        pd.DataFrame({name: values[0] for name, values in columns.items()}, algorithms)
        for columns in (scores(tally), technique_ranks(tally))
    )
    averaged = order[0] == "average"
    score = placed[list(TECHNIQUES)].mean(axis=1) if averaged else scored[order[0]]
    return Ranking(
        "pareto" if averaged else f"pareto-{order[0]}",
        score_table(algorithms, score.to_numpy(), _places(tally, order)[0]),
        higher_is_better=not averaged,
        steps=steps
        | {"counts": _count_table(algorithms, counts), "scores": scored, "ranks": placed},
    )
