"""Ranking, which every method returns, and the one place where ties are decided."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices, Mask
from hra_lab._base.descriptions import describe
from hra_lab._base.display import notes_html, table_html
from hra_lab._base.labels import natural_order

# Relative gaps that count as rounding noise. A score is the end of a long calculation. A measured
# value, or a statistic of runs, is not: real benchmarks are decided in the 15th digit.
SCORE_NOISE = 1e-12
VALUE_NOISE = 2 * float(np.finfo(float).eps)

Ties = Literal["fractional", "competition"]


def same(a: Array, b: Array, floor: float = 0.0, noise: float = VALUE_NOISE) -> Mask:
    """Equal but for rounding. `floor` is the size of the terms that the values were summed from."""
    size = np.maximum(np.abs(a), np.abs(b))
    with np.errstate(over="ignore"):
        return np.abs(a - b) <= noise * (np.maximum(size, floor) if floor else size)


def tie_bounds(ordered_ties: Mask) -> tuple[Indices, Indices]:
    """For sorted values, the first position of each one's tie and the position after its last.

    `ordered_ties` says whether each value, from the second on, ties with the one before it.
    """
    size = ordered_ties.shape[-1] + 1
    position = np.broadcast_to(np.arange(size), (*ordered_ties.shape[:-1], size))
    if not ordered_ties.any():
        return position, position + 1
    edge = np.ones((*ordered_ties.shape[:-1], 1), dtype=bool)
    opens = np.where(np.concatenate([edge, ~ordered_ties], axis=-1), position, 0)
    closes = np.where(np.concatenate([~ordered_ties, edge], axis=-1), position + 1, size)
    return (
        np.maximum.accumulate(opens, axis=-1),
        np.minimum.accumulate(closes[..., ::-1], axis=-1)[..., ::-1],
    )


def sort_with_ties(costs: Array, floor: float, noise: float) -> tuple[Indices, Indices, Indices]:
    """The order that sorts the last axis, and `tie_bounds` in that order."""
    order = np.argsort(costs, axis=-1)
    starts = np.arange(0, costs.size, costs.shape[-1]).reshape(*costs.shape[:-1], 1)
    ordered = costs.take(order + starts)  # twice as quick as take_along_axis
    return order, *tie_bounds(same(ordered[..., 1:], ordered[..., :-1], floor, noise))


def ranks(
    costs: Array, ties: Ties = "fractional", floor: float = 0.0, noise: float = SCORE_NOISE
) -> Array:
    """Ranks along the last axis, 1 for the smallest: fractional (1.5, 1.5, 3) or not (1, 1, 3)."""
    costs = np.ascontiguousarray(costs, dtype=float)
    order, first, after = sort_with_ties(costs, floor, noise)
    result = np.empty(costs.shape)
    np.put_along_axis(
        result, order, first + 1 if ties == "competition" else (first + after + 1) / 2, -1
    )
    return result


def value_ranks(costs: Array, ties: Ties = "fractional") -> Array:
    """Like `ranks`, for measured values."""
    return ranks(costs, ties, noise=VALUE_NOISE)


def snap(values: Array, noise: Array) -> Array:
    """Make values along the last axis equal where they lie within their own absolute `noise`."""
    order = np.argsort(values, axis=-1)
    ordered, allowed = (np.take_along_axis(x, order, axis=-1) for x in (values, noise))
    close = np.diff(ordered / 2, axis=-1) <= np.fmax(allowed[..., 1:], allowed[..., :-1]) / 2
    result = np.empty(values.shape)
    np.put_along_axis(result, order, np.take_along_axis(ordered, tie_bounds(close)[0], -1), -1)
    return result


def lexicographic_ranks(keys: Array, ties: Ties = "fractional") -> Array:
    """Ranks by the costs `keys[0]`, with ties broken by `keys[1]`, and so on."""
    placed = ranks(keys)
    while len(placed) > 1:  # merge neighbouring keys, halving their number
        padded = np.concatenate([placed, placed[-1:]])
        placed = ranks(placed[::2] * 2 * keys.shape[-1] + padded[1::2])
    return ranks(placed[0], ties)


def is_constant(values: Array, axis: int = -1) -> Mask:
    return same(values.min(axis=axis), values.max(axis=axis))


@dataclass(frozen=True, eq=False, repr=False)
class Ranking:
    """The outcome of one method.

    table: indexed by algorithm, with `score` and the competition `rank`, best first.
    steps: every intermediate table by name, in the paper's order.
    notes: what a reader of the table should know.
    per_problem: problems by algorithms; the ranks that each problem gives on its own.
    rerank: where a method has a shortcut for the bootstrap, a function from how often each row of
        `per_problem` was drawn (resamples x rows) to ranks (resamples x its columns).
    counted: which rows of `per_problem` have any weight.
    """

    method: str
    table: pd.DataFrame
    higher_is_better: bool
    steps: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    per_problem: pd.DataFrame | None = None
    rerank: Callable[[Array], Array] | None = None
    counted: Mask | None = None

    @property
    def name(self) -> str:
        return describe(self.method).name

    @property
    def winners(self) -> list[str]:
        return list(self.table.index[self.table["rank"] == 1])

    @property
    def title(self) -> str:
        return f"{self.name}: a {'higher' if self.higher_is_better else 'lower'} score is better"

    def __repr__(self) -> str:
        return "\n".join([self.title, repr(self.table), *self.notes])

    def _repr_html_(self) -> str:
        return table_html(self.table, caption=self.title) + notes_html(self.notes)


def score_table(labels: pd.Index, scores: Array, places: Array) -> pd.DataFrame:
    """The `table` of a Ranking. Tied rows go by name, so the input's order leaves no trace."""
    place = ranks(places, "competition").astype(int)
    by_name = np.zeros(len(labels), dtype=int)
    tied = np.bincount(place)[place] > 1
    position = dict(zip(labels[tied], np.flatnonzero(tied).tolist(), strict=True))
    by_name[[position[name] for name in natural_order(position)]] = np.arange(len(position))
    order = np.argsort(place * len(labels) + by_name)
    return pd.DataFrame(
        {"score": scores[order] + 0.0, "rank": place[order]},
        labels[order].set_names(["algorithm"] if labels.names == [None] else labels.names),
    )
