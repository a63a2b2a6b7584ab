"""PROMETHEE I and II (Brans and Vincke 1985): outranking by pairwise preferences."""

from collections.abc import Callable
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError, check_choice
from hra_lab.decision import takes_decisions
from hra_lab.methods.fast.promethee_sums import BLOCK_CELLS, gaussian_sums, ramp_sums, step_sums
from hra_lab.methods.support.decision_matrix import DecisionMatrix, decision_matrix
from hra_lab.ranking import VALUE_NOISE, Ranking, ranks, score_table, sort_with_ties

MOST_TABULATED = 200  # alternatives; beyond this, `steps` has no table of all pairs
STEEPEST = 1e3  # p / (p - q); beyond it, running sums would lose too many digits
SORTED_CELLS = 12_000  # criteria are sorted in blocks that stay in the processor's cache

# name: (the thresholds it needs, the preference for an advantage d that is known to exceed q)
PREFERENCES: dict[str, tuple[str, Callable[..., Any]]] = {
    "usual": ("", lambda d, q, p, s: 1.0),
    "u-shape": ("q", lambda d, q, p, s: 1.0),
    "v-shape": ("p", lambda d, q, p, s: np.minimum(d / p, 1)),
    "level": ("qp", lambda d, q, p, s: np.where(d > p, 1, 0.5)),
    "linear": ("qp", lambda d, q, p, s: np.minimum((d - q) / (p - q), 1)),
    "gaussian": ("s", lambda d, q, p, s: -np.expm1(-((d / s) ** 2) / 2)),
}


@takes_decisions
def promethee(
    matrix: pd.DataFrame,
    weights: Any = None,
    maximize: Any = None,
    *,
    minimize: Any = None,
    preference: Any = "usual",
    q: Any = None,
    p: Any = None,
    s: Any = None,
) -> Ranking:
    """PROMETHEE II: rank the rows of `matrix` by net flow.

    `preference` is "usual", "u-shape" (needs q), "v-shape" (p), "level" (q, p), "linear" (q, p)
    or "gaussian" (s). It and the thresholds are each one value, or values by criterion.
    """
    decision = decision_matrix(matrix, weights, maximize, minimize)
    settings = _settings(decision, preference, {"q": q, "p": p, "s": s})
    m = len(decision.alternatives)
    criteria = list(zip(decision.weights, decision.costs, settings, strict=True))
    usual = np.array([name == "usual" for name, *_ in settings])
    flows = _usual_sums(decision.costs[usual], decision.weights[usual])
    unsorted = np.empty_like(flows)
    for weight, costs, setting in compress(criteria, ~usual):
        order = costs.argsort()
        unsorted[0][order], unsorted[1][order] = _preference_sums(costs.take(order), *setting)
        flows += weight * unsorted
    positive, negative = flows / max(m - 1, 1)
    net = positive - negative

    steps = {"matrix": decision.frame(decision.values), "weights": decision.weight_table}
    if m <= MOST_TABULATED:
        index = sum(w * _pairs(costs, costs, *setting) for w, costs, setting in criteria)
        steps["preference index"] = pd.DataFrame(
            index, decision.alternatives, decision.alternatives.rename("over")
        )
    steps["flows"] = pd.DataFrame(
        {"positive": positive, "negative": negative, "net": net}, decision.alternatives
    )
    table = score_table(decision.alternatives, net, ranks(-net, floor=1))
    return Ranking("promethee", table, higher_is_better=True, steps=steps, notes=decision.notes)


def partial_order(ranking: Ranking) -> pd.DataFrame:
    """PROMETHEE I: is each row better, worse, indifferent or incomparable to each column?"""
    if ranking.method != "promethee":
        raise InputError(f"partial_order takes the result of promethee, not of {ranking.method}.")
    flows = ranking.steps["flows"].loc[ranking.table.index]
    placed = ranks(np.array([-flows["positive"], flows["negative"]]), floor=1)
    ahead = (placed[:, :, None] < placed[:, None, :]).any(axis=0)
    words = np.array([["indifferent", "worse"], ["better", "incomparable"]])
    return pd.DataFrame(words[1 * ahead, 1 * ahead.T], flows.index, flows.index.rename("than"))


def preference(name: str, advantage: Any, q: Any = None, p: Any = None, s: Any = None) -> Array:
    """One of the six preference functions, at any advantages."""
    gains = np.atleast_1d(np.asarray(advantage, dtype=float))
    return _pairs(-gains, np.zeros(1), *_checked(name, {"q": q, "p": p, "s": s}, name))[:, 0]


def _usual_sums(costs: Array, weights: Array) -> Array:
    """With the usual function, a sort tells how many rivals each one beats and is beaten by."""
    m = costs.shape[1]
    sums, step = np.zeros((2, m)), max(1, SORTED_CELLS // m)
    for start in range(0, len(costs), step):
        order, first, after = sort_with_ties(costs[start : start + step], 0.0, VALUE_NOISE)
        for total, rivals in zip(sums, (m - after, first), strict=True):
            total += np.bincount(
                order.ravel(), (weights[start : start + step, None] * rivals).ravel()
            )
    return sums


def _preference_sums(costs: Array, name: str, q: float, p: float, s: float) -> Any:
    """The row sums and the column sums of `_pairs`, for costs in ascending order."""
    if name == "gaussian":
        return gaussian_sums(costs, s)
    if name == "u-shape":
        return step_sums(costs, q)
    if name == "level":
        return np.add(step_sums(costs, q), step_sums(costs, p)) / 2
    if p <= STEEPEST * (p - q):
        return ramp_sums(costs, q, p)
    sums, step = np.zeros((2, len(costs))), max(1, BLOCK_CELLS // len(costs))
    for start in range(0, len(costs), step):
        block = _pairs(costs[start : start + step], costs, name, q, p, s)
        sums[0, start : start + step] = block.sum(axis=1)
        sums[1] += block.sum(axis=0)
    return sums


def _pairs(rows: Array, columns: Array, name: str, q: float, p: float, s: float) -> Array:
    """The preference for each of the costs `rows` over each of the costs `columns`."""
    a, b = rows[:, None], columns[None, :]
    noise = VALUE_NOISE * np.maximum(np.abs(a), np.abs(b))
    with np.errstate(over="ignore"):
        advantage = b - a
        # 0.4 - 0.1 must not pass a threshold of 0.3 by its rounding error.
        advantage = np.where(np.abs(advantage - p) <= noise, p, advantage)
        return np.where(advantage - q > noise, PREFERENCES[name][1](advantage, q, p, s), 0.0)


Setting = tuple[str, float, float, float]


def _settings(decision: DecisionMatrix, names: Any, thresholds: dict[str, Any]) -> list[Setting]:
    """Thresholds by name may leave out the criteria that do not need them."""
    chosen = decision.for_each_criterion(names, "preference function")
    columns = {
        key: decision.for_each_criterion(
            {"*": np.nan} | dict(given) if hasattr(given, "items") else given, key
        )
        for key, given in thresholds.items()
    }
    settings = [
        _checked(name, {key: column[j] for key, column in columns.items()}, criterion)
        for j, (criterion, name) in enumerate(zip(decision.criteria, chosen, strict=True))
    ]
    for key, given in thresholds.items():
        if given is not None and not any(key in PREFERENCES[name][0] for name in chosen):
            raise InputError(f"'{key}' was given, but no chosen preference function uses it.")
    return settings


def _checked(name: str, thresholds: dict[str, Any], criterion: Any) -> Setting:
    check_choice("preference function", name, PREFERENCES)
    values = {"q": 0.0, "p": np.inf, "s": 1.0}
    for key in PREFERENCES[name][0]:
        value = thresholds[key]
        if not isinstance(value, int | float | np.number) or not 0 <= value < np.inf:
            raise InputError(
                f"The {name} function for '{criterion}' needs {key}, a number from 0 up."
            )
        values[key] = float(value)
    if values["p"] <= values["q"] or values["s"] == 0:
        raise InputError(f"The {name} function for '{criterion}' needs p > q >= 0 and s > 0.")
    return name, values["q"], values["p"], values["s"]
