"""Weights that are given by name: checked, put in order, and scaled to add up to 1."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.labels import match_names
from hra_lab._base.messages import InputError, listing

# Dimensions, and the columns of a plain array, are named by numbers.
Weights: TypeAlias = (
    Mapping[str, float] | Mapping[int, float] | Mapping[str | int, float] | pd.Series | None
)


def by_name(kind: str, given: object, labels: Iterable[object], what: str) -> list[Any]:
    """The entries of a mapping in the order of `labels`. The key "*" stands for all others."""
    names = [str(label) for label in labels]
    if not isinstance(given, Mapping | pd.Series):
        raise InputError(f"Give each {kind}'s {what} by name, as in {{{names[0]!r}: 2, '*': 1}}.")
    stated = {str(key): value for key, value in given.items()}
    rest = stated.pop("*", None)
    entries = dict(zip(match_names(kind, stated, names), stated.values(), strict=True))
    absent = [name for name in names if name not in entries]
    if absent and rest is None:
        raise InputError(
            f"No {what} for {kind} {listing(absent)}. The name '*' stands for the rest."
        )
    return [entries.get(name, rest) for name in names]


def resolve_weights(kind: str, given: Weights, labels: pd.Index) -> Array:
    """Weights in the order of `labels`, adding up to 1. They are equal where none are given."""
    if given is None:
        return np.full(len(labels), 1 / len(labels))
    entries = by_name(kind, given, labels, "weight")
    weights = pd.to_numeric(pd.Series(entries, dtype=object), errors="coerce").to_numpy(float)
    valid = np.isfinite(weights) & (weights >= 0)
    if not valid.all():
        first = valid.argmin()
        raise InputError(
            f"The weight of {kind} '{labels[first]}' is {entries[first]!r}; "
            "it must be a finite number, zero or more."
        )
    if not weights.any():
        raise InputError(f"All {kind} weights are zero.")
    weights = weights / weights.max()  # first, so that the sum cannot overflow
    return weights / weights.sum()


def weight_note(kind: str, given: Weights, labels: pd.Index) -> list[str]:
    """A note if the weights that were given do not add up to 1."""
    if given is None or np.isclose(sum(map(float, by_name(kind, given, labels, "weight"))), 1):
        return []
    weights = zip(labels, resolve_weights(kind, given, labels), strict=True)
    rescaled = [f"{name} {weight:.3g}" for name, weight in weights]
    return [f"The {kind} weights are rescaled to add up to 1: {listing(rescaled, 6)}."]
