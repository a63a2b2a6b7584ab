"""What every ranking of Results says about itself, whichever method made it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from hra_lab._base.messages import as_option, counted, in_words
from hra_lab._base.weights import resolve_weights, weight_note
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking, same
from hra_lab.results import Results

M = TypeVar("M", bound=Callable[..., Ranking])

_BY_SPREAD = ("hra", "atopsis")


def with_caveats(method: M) -> M:
    """Make a method tell its weights, and what speaks against its winner."""

    @wraps(method)
    def noted(results: Any, *arguments: Any, **options: Any) -> Ranking:
        ranking = method(results, *arguments, **options)
        if not isinstance(results, Results):  # ready-made ranks or counts
            return ranking
        weights = case_weights(
            results, options.get("problem_weights"), options.get("dimension_weights")
        )
        ranking = replace(ranking, counted=weights > 0)
        steps, notes = _weights(results, options)
        notes = [
            *dominance(results, ranking, options),
            *ranking.notes,
            *unequal_runs(results, ranking),
            *notes,
        ]
        return replace(ranking, steps={**ranking.steps, **steps}, notes=tuple(notes))

    return cast(M, noted)


def _weights(
    results: Results, options: Mapping[str, Any]
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    steps, notes = {}, []
    for kind in ("problem", "dimension", "metric"):
        if (given := options.get(f"{kind}_weights")) is not None:
            labels = getattr(results, f"{kind}s")
            shares = resolve_weights(kind, given, labels)
            steps[f"{kind} weights"] = pd.DataFrame({"weight": shares}, labels)
            notes += weight_note(kind, given, labels)
    return steps, notes


def dominance(
    results: Results, ranking: Ranking, options: Mapping[str, Any] | None = None
) -> list[str]:
    """A note if some rival is never worse than the winner, and better somewhere."""
    known = set(results.statistics)
    centre = next((name for name in ("mean", "median") if name in known), None)
    if centre is None or len(ranking.winners) == len(ranking.table):
        return []
    by_metric = (
        resolve_weights("metric", (options or {}).get("metric_weights"), results.metrics) > 0
    )
    cases = np.ones(len(results.cases), dtype=bool) if ranking.counted is None else ranking.counted
    weighed = np.outer(by_metric, cases)
    middle = results.costs(centre)[weighed]
    for winner in ranking.winners[:10]:
        w = results.algorithms.get_loc(winner)
        better = (middle < middle[:, [w]]) & ~same(middle, middle[:, [w]])
        level_or_better = (better | same(middle, middle[:, [w]])).all(axis=0)
        ahead = (
            level_or_better
            & (better.mean(axis=0) > 0.5)
            & ~results.algorithms.isin(ranking.winners)
        )
        if not ahead.any():
            continue
        apart = np.zeros_like(ahead)
        if known >= {"best", "worst"} and results.run_counts.max() != 1:
            apart = ahead & (
                (results.costs("worst")[weighed] < results.costs("best")[weighed][:, [w]]) | ~better
            ).all(axis=0)
        r = int(np.argmax(ahead * (1 + apart + better.mean(axis=0) / 2)))
        rival = results.algorithms[r]
        fact = (
            f"{rival}'s worst run beats {winner}'s best"
            if apart[r]
            else f"{rival} has a better {centre} than {winner}"
        )
        where = "on every problem" if better[:, r].all() else "on every problem where they differ"
        steadier = f"and {winner}'s runs vary less"
        if (
            "std" not in known
            or (results.values("std")[weighed][:, w] < results.values("std")[weighed][:, r]).mean()
            < 0.5
        ):
            steadier = "like the best and the worst run"
        return [f"{fact} {where}, yet {winner} ranks first. {_cause(ranking, steadier)}"]
    return []


def _cause(ranking: Ranking, steadier: str) -> str:
    if ranking.method == "hra":
        return (
            f"HRA takes the standard deviation as a measure of its own, {steadier}. To rank by "
            f"results alone, give it no weight: {as_option('measure_weights', {'std': 0, '*': 1})}."
        )
    if ranking.method == "atopsis":
        return (
            f"A-TOPSIS gives the standard deviations a weight of their own, {steadier}. To rank "
            f"by results alone, use {as_option('mean_weight', 1)}."
        )
    if ranking.method == "htopsis":
        return (
            "Hellinger-TOPSIS compares spreads as well as means, and its distance stops at 1. To "
            f"rank by results alone, use {as_option('method', 'mean-rank', of='rank')}."
        )
    return f"To rank by the means alone, use {as_option('method', 'mean-rank', of='rank')}."


def unequal_runs(results: Results, ranking: Ranking) -> list[str]:
    runs = results.run_counts.mean(axis=(0, 1))
    fewer = (runs > 0) & (runs < 0.9 * runs.max())
    if not fewer.any():
        return []
    who = (
        f"{in_words(results.algorithms[fewer], 3)}, with as few as "
        f"{counted(round(runs[fewer].min()), 'run')} against {round(runs.max())}"
    )
    if ranking.method in _BY_SPREAD:
        return [
            f"Unequal run counts favour {who}: fewer runs tend to give a milder worst run and a "
            "smaller deviation."
        ]
    return [
        f"Unequal run counts can favour {who}: fewer runs are more likely to miss a rare failure."
    ]
