"""Rankings under perturbation, and their summary."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hra_lab._base.display import notes_html
from hra_lab._base.messages import InputError, quiet
from hra_lab.decision import Decision
from hra_lab.export import to_html
from hra_lab.methods.hra import hra_places
from hra_lab.methods.registry import Method, options_of, rank
from hra_lab.ranking import Ranking
from hra_lab.results import Results

Data: TypeAlias = Results | pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class RankSamples:
    """Rankings under perturbation.

    table: the actual `rank`, an interval from `low` to `high`, and the chance of being `first`,
        in which a tie for first place is shared.
    samples: one row of ranks for each perturbation.
    """

    table: pd.DataFrame
    samples: pd.DataFrame
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join([repr(self.table), *self.notes])

    def _repr_html_(self) -> str:
        return to_html(self.table, digits=3) + notes_html(self.notes)


def check_sampling(samples: int, level: float) -> None:
    if not isinstance(samples, int | np.integer) or samples < 1:
        raise InputError(f"samples must be a whole number from 1 up; it is {samples!r}.")
    if not 0 < level < 1:
        raise InputError(f"level must lie between 0 and 1; it is {level!r}.")


def rank_all(
    method: str | Method,
    trials: Iterable[tuple[Data, dict[str, Any]]],
    total: int,
    title: str,
    progress: bool,
) -> pd.DataFrame:
    from tqdm import tqdm

    with quiet():
        rows = [
            dict(zip(data.algorithms, hra_places(data, **options).astype(int), strict=True))
            if method == "hra"
            else rank(data, method, **options).table["rank"].to_dict()
            for data, options in tqdm(trials, title, total, disable=not progress, delay=2)
        ]
    return pd.DataFrame(rows)


def summarise(actual: Ranking, samples: pd.DataFrame, level: float) -> RankSamples:
    samples = samples[actual.table.index].astype(int).rename_axis(columns=actual.table.index.name)
    tail = round((1 - level) / 2, 12)
    low, high = np.quantile(samples, [tail, 1 - tail], axis=0, method="inverted_cdf")
    first = samples.to_numpy() == 1
    chance = (first / first.sum(axis=1, keepdims=True)).mean(axis=0)
    return RankSamples(actual.table[["rank"]].assign(low=low, high=high, first=chance), samples)


def unpacked(
    data: Any, method: str | Method, options: dict[str, Any]
) -> tuple[Any, dict[str, Any]]:
    """A `Decision` as its table and the method's arguments; anything else as it is."""
    if isinstance(data, Decision):
        return data.table, data.arguments(options_of(method), options)
    return data, options
