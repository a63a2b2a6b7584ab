"""Weights from comparisons in pairs, as in the Analytic Hierarchy Process (Saaty 1977)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.messages import InputError, listing

# The mean consistency index of random judgements on 3, 4, ... criteria, as pymcdm has it.
_RANDOM_INDEX = (
    *(0.5799, 0.8921, 1.1159, 1.2358, 1.3322, 1.3952, 1.4537),
    *(1.4882, 1.5117, 1.5356, 1.5571, 1.5714, 1.5831),
)
MOST_CRITERIA = 2 + len(_RANDOM_INDEX)
TOLERABLE = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class Priorities:
    """`weights` sum to 1. A `consistency_ratio` of 0 means that no judgements conflict."""

    weights: pd.Series
    consistency_ratio: float
    comparisons: pd.DataFrame

    def __repr__(self) -> str:
        weights = ", ".join(f"{name} {weight:.3f}" for name, weight in self.weights.items())
        advice = " Above 0.1, think again." if self.consistency_ratio > TOLERABLE else ""
        return f"Weights: {weights}. Consistency ratio: {self.consistency_ratio:.3f}.{advice}"


def ahp_weights(comparisons: pd.DataFrame | Mapping[tuple[Any, Any], float]) -> Priorities:
    """The principal eigenvector of how many times each row matters as much as each column.

    Give a square table, of which one half is enough, or pairs such as `{("rent", "size"): 3}`.
    """
    table = _square(comparisons)
    names, given = table.index, table.apply(pd.to_numeric, errors="coerce").to_numpy(float)

    def refuse(cells: np.ndarray, why: str) -> None:
        if cells.any():
            pairs = (f"{names[i]}/{names[j]}" for i, j in np.argwhere(cells))
            raise InputError(f"{why}: {listing(pairs)}.")

    positive = np.isfinite(given) & (given > 0)
    refuse(table.notna().to_numpy() & ~positive, "A comparison must be a number above 0")
    ratios = np.where(positive, given, 1 / given.T)
    np.fill_diagonal(ratios, np.nan_to_num(ratios.diagonal(), nan=1))
    refuse(np.triu(np.isnan(ratios)), "These pairs are not compared")
    # 0.11 may stand for 1/9, and 0.14 for 1/7.
    refuse(np.triu(np.abs(ratios * ratios.T - 1) > 0.045), "These are not each other's inverse")
    ratios = np.where(ratios >= ratios.T, ratios, 1 / ratios.T)
    values, vectors = np.linalg.eig(ratios)
    n, largest = len(names), values.real.argmax()
    vector = vectors[:, largest].real
    index = max(0.0, values[largest].real - n) / max(n - 1, 1)
    return Priorities(
        pd.Series(vector / vector.sum(), names, name="weight"),
        float(index / _RANDOM_INDEX[n - 3]) if n > 2 else 0.0,
        pd.DataFrame(ratios, names, names),
    )


def _square(comparisons: Any) -> pd.DataFrame:
    if isinstance(comparisons, Mapping) and all(np.shape(key) == (2,) for key in comparisons):
        names = list(dict.fromkeys(name for pair in comparisons for name in pair))
        rows = [[comparisons.get((a, b)) for b in names] for a in names]
        comparisons = pd.DataFrame(rows, names, names)
    elif isinstance(comparisons, list | np.ndarray):
        comparisons = pd.DataFrame(comparisons)
    if (
        not isinstance(comparisons, pd.DataFrame)
        or comparisons.index.has_duplicates
        or sorted(map(str, comparisons.index)) != sorted(map(str, comparisons.columns))
    ):
        raise InputError("AHP needs a table with each criterion once in its rows and its columns.")
    if not 2 <= len(comparisons) <= MOST_CRITERIA:
        raise InputError(f"AHP takes 2 to {MOST_CRITERIA} criteria, not {len(comparisons)}.")
    return comparisons[comparisons.index]
