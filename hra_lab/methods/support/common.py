"""What the methods that take Results share."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.labels import case_name
from hra_lab._base.messages import listing
from hra_lab.ranking import Ranking, ranks, score_table
from hra_lab.results import Results


def constant_notes(results: Results, constant: Any) -> list[str]:
    """Name the criteria that a metric x case mask marks as constant."""
    several = len(results.metrics) > 1
    names = [f"metric {metric}" for metric in results.metrics[constant.all(axis=1)] if several]
    partly = constant & ~(several & constant.all(axis=1, keepdims=True))
    names += [
        case_name(results.cases[case]) + (f" by {results.metrics[metric]}" if several else "")
        for metric, case in np.argwhere(partly)
    ]
    return (
        [f"Constant across algorithms, so contributing nothing: {listing(names, 5)}."]
        if names
        else []
    )


def mean_of_ranks(
    method: str,
    results: Results,
    problem_ranks: Array,
    weights: Array,
    steps: Mapping[str, pd.DataFrame],
    notes: Iterable[str],
) -> Ranking:
    """Score by the weighted mean of case x algorithm ranks."""
    scores = weights @ problem_ranks / weights.sum()
    return Ranking(
        method,
        score_table(results.algorithms, scores, scores),
        higher_is_better=False,
        steps=steps,
        notes=tuple(notes),
        per_problem=results.frame(ranks(problem_ranks)),
        rerank=partial(ranks_of_sums, weights[:, None] * problem_ranks),
        counted=weights > 0,
    )


def ranks_of_sums(terms: Array, draws: Array) -> Array:
    return ranks(draws @ terms, "competition")
