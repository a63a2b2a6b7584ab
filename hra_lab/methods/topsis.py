"""TOPSIS (Hwang and Yoon 1981): near the best on every criterion, and far from the worst."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide, norm
from hra_lab._base.messages import check_choice
from hra_lab.decision import takes_decisions
from hra_lab.methods.support.decision_matrix import DecisionMatrix, decision_matrix
from hra_lab.ranking import Ranking, is_constant, ranks, score_table


@takes_decisions
def topsis(
    matrix: pd.DataFrame,
    weights: Any = None,
    maximize: Any = None,
    *,
    minimize: Any = None,
    normalization: str = "vector",
) -> Ranking:
    """Rank the rows of `matrix`. `normalization` is "vector", "max", "max-min" or "none"."""
    decision = decision_matrix(matrix, weights, maximize, minimize)
    normalised = normalise(decision.values, normalization)
    ends = normalised.min(axis=-1), normalised.max(axis=-1)
    return rank_by_closeness("topsis", decision, normalised, ends, decision.notes)


def normalise(values: Array, normalization: str) -> Array:
    """Put each criterion on a common scale. Alternatives lie along the last axis."""
    check_choice("normalization", normalization, ["vector", "max", "max-min", "none"])
    values = np.where(is_constant(values)[..., None], values.min(axis=-1, keepdims=True), values)
    if normalization == "none":
        return values
    scaled = divide(values, np.abs(values).max(axis=-1, keepdims=True))
    if normalization == "vector":
        return divide(scaled, norm(scaled, axis=-1)[..., None])
    if normalization == "max-min":
        low = scaled.min(axis=-1, keepdims=True)
        return divide(scaled - low, scaled.max(axis=-1, keepdims=True) - low)
    return scaled


def closeness(to_ideal: Array, to_anti_ideal: Array) -> Array:
    """1 at the ideal and 0 at the anti-ideal; 0.5 where nothing tells them apart."""
    return divide(to_anti_ideal, to_ideal + to_anti_ideal, 0.5)


def closeness_ranks(scores: Array) -> Array:
    return ranks(-scores, floor=1)


def closeness_of_costs(weighted: Array) -> Array:
    """TOPSIS on weighted, normalised costs that are criteria x ... x alternatives."""
    return closeness(
        norm(weighted - weighted.min(axis=-1, keepdims=True), axis=0),
        norm(weighted - weighted.max(axis=-1, keepdims=True), axis=0),
    )


def distance_table(labels: pd.Index, to_ideal: Array, to_anti_ideal: Array) -> pd.DataFrame:
    columns = {"to ideal": to_ideal, "to anti-ideal": to_anti_ideal}
    return pd.DataFrame(columns | {"closeness": closeness(to_ideal, to_anti_ideal)}, labels)


def rank_by_closeness(
    method: str,
    decision: DecisionMatrix,
    normalised: Array,
    ends: tuple[Array, Array],
    notes: tuple[str, ...],
) -> Ranking:
    """The steps after normalisation; `ends` are each criterion's normalised low and high end."""
    weighted = normalised * decision.weights[:, None]
    low, high = ends[0] * decision.weights, ends[1] * decision.weights
    ideal, anti_ideal = np.where(decision.larger, high, low), np.where(decision.larger, low, high)
    distances = distance_table(
        decision.alternatives,
        norm(weighted - ideal[:, None], axis=0),
        norm(weighted - anti_ideal[:, None], axis=0),
    )
    scores = distances["closeness"].to_numpy()
    steps = {
        "matrix": decision.frame(decision.values),
        "normalised": decision.frame(normalised),
        "weights": decision.weight_table,
        "weighted": decision.frame(weighted),
        "ideals": pd.DataFrame([ideal, anti_ideal], ["ideal", "anti-ideal"], decision.criteria),
        "distances": distances,
    }
    table = score_table(decision.alternatives, scores, closeness_ranks(scores))
    return Ranking(method, table, higher_is_better=True, steps=steps, notes=notes)
