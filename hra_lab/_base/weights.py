"""Weights: checked by name, from an order of importance, or from entropy."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide
from hra_lab._base.directions import match_names
from hra_lab._base.messages import InputError, check_choice, listing
from hra_lab.ranking import is_constant
from hra_lab.results import Results

Weights: TypeAlias = Mapping[Any, float] | pd.Series | None


def by_name(kind: str, given: Any, labels: Iterable[Any], what: str) -> list[Any]:
    """The entries of a mapping in the order of `labels`. The key "*" stands for all others."""
    names = [str(label) for label in labels]
    if not isinstance(given, Mapping | pd.Series):
        raise InputError(f"Give each {kind}'s {what} by name, as in {{{names[0]!r}: 2, '*': 1}}.")
    entries = {str(key): value for key, value in given.items()}
    rest = entries.pop("*", None)
    entries = dict(zip(match_names(kind, list(entries), names), entries.values(), strict=True))
    if rest is None and (absent := [name for name in names if name not in entries]):
        raise InputError(
            f"No {what} for {kind} {listing(absent)}. The name '*' stands for the rest."
        )
    return [entries.get(name, rest) for name in names]


def resolve_weights(kind: str, given: Any, labels: pd.Index) -> Array:
    """Weights in the order of `labels`, summing to 1; equal where none are given."""
    if given is None:
        return np.full(len(labels), 1 / len(labels))
    entries = by_name(kind, given, labels, "weight")
    weights = pd.to_numeric(pd.Series(entries, dtype=object), errors="coerce").to_numpy(float)
    if (bad := np.flatnonzero(~(np.isfinite(weights) & (weights >= 0)))).size:
        raise InputError(
            f"The weight of {kind} '{labels[bad[0]]}' is {entries[bad[0]]!r}; "
            "it must be a finite number, zero or more."
        )
    if not weights.any():
        raise InputError(f"All {kind} weights are zero.")
    weights = weights / weights.max()
    return weights / weights.sum()


def weight_note(kind: str, given: Any, labels: pd.Index) -> list[str]:
    """Where the weights that were given do not add up to 1."""
    if given is None or np.isclose(sum(map(float, by_name(kind, given, labels, "weight"))), 1):
        return []
    shares = zip(labels, resolve_weights(kind, given, labels), strict=True)
    return [
        f"The {kind} weights are rescaled to add up to 1: "
        f"{listing((f'{name} {share:.3g}' for name, share in shares), 6)}."
    ]


def dimension_shares(results: Results, dimension_weights: Weights) -> Array:
    if len(results.dimensions):
        return resolve_weights("dimension", dimension_weights, results.dimensions)
    if dimension_weights is not None:
        raise InputError("Dimension weights were given, but the results have no dimensions.")
    return np.ones(1)


def case_weights(results: Results, problem_weights: Weights, dimension_weights: Weights) -> Array:
    """For each case, its problem's weight times its dimension's, scaled so that the mean is 1."""
    weights = resolve_weights("problem", problem_weights, results.problems)[results.problem_of_case]
    weights = weights * dimension_shares(results, dimension_weights)[results.dimension_of_case]
    if not weights.any():
        raise InputError("Every problem has a weight of zero at every dimension.")
    weights = weights / weights.max()
    return weights / weights.mean()


def surrogate_weights(order: Iterable[Any], scheme: str = "centroid") -> pd.Series:
    """Weights from names in order of importance, most important first.

    The schemes are the rank-order `centroid`, the rank `sum` and the rank `reciprocal`.
    """
    names = pd.Index([order] if isinstance(order, str) else list(order))
    if names.empty or names.has_duplicates:
        raise InputError(f"An order of importance names each criterion once; got {list(names)}.")
    place = np.arange(1, len(names) + 1)
    raw = {
        "centroid": np.cumsum(1 / place[::-1])[::-1],
        "sum": place[::-1],
        "reciprocal": 1 / place,
    }
    check_choice("scheme", scheme, raw)
    return pd.Series(raw[scheme] / raw[scheme].sum(), names, name="weight")


def entropy_steps(costs: Array) -> tuple[Array, Array, Array]:
    """Eqs. 6-8 of the DSC-PROMETHEE paper on criteria x ... x alternatives.

    Returns the normalised matrix, the entropies and the weights. A constant criterion is 0/0 in
    Eq. 6; it gets NaN there, an entropy of 1 and so no weight.
    """
    constant = is_constant(costs)
    high, low = costs.max(axis=-1, keepdims=True) / 2, costs.min(axis=-1, keepdims=True) / 2
    normalised = divide(high - costs / 2, high - low)
    x = divide(normalised, normalised.sum(axis=-1, keepdims=True))
    uncertainty = x * np.exp(1 - x) + (1 - x) * np.exp(x) - 1
    entropy = np.where(constant, 1, uncertainty.mean(axis=-1) / (np.sqrt(np.e) - 1))
    weights = divide(1 - entropy, (1 - entropy).sum(axis=0))
    return np.where(constant[..., None], np.nan, normalised), entropy, weights
