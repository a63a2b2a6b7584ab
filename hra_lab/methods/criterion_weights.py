"""Weights from an order of importance, or from entropy."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide
from hra_lab._base.messages import InputError, check_choice
from hra_lab.ranking import is_constant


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
