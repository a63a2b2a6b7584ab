"""What changes when one algorithm is taken out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.methods.registry import Method, rank
from hra_lab.robustness.samples import Data, rank_all, unpacked


def rank_reversals(
    data: Data, method: str | Method = "hra", *, progress: bool = False, **options: Any
) -> pd.DataFrame:
    """One row wherever removing one algorithm lets a `winner` pass a `loser` that was ahead."""
    data, options = unpacked(data, method, options)
    before = rank(data, method, **options).table["rank"]
    return reversals_in(before, ranks_without_each(data, method, before.index, progress, **options))


def ranks_without_each(
    data: Data, method: str | Method, names: Sequence[Any], progress: bool = False, **options: Any
) -> pd.DataFrame:
    """A row of ranks for each of `names`, with that one removed."""
    everyone = data.index if isinstance(data, pd.DataFrame) else data.algorithms
    removals = list(names) if len(everyone) > 2 else []
    trials = (
        (data.drop(index=name) if isinstance(data, pd.DataFrame) else data.without(name), options)
        for name in removals
    )
    outcomes = rank_all(method, trials, len(removals), "removing algorithms", progress)
    return outcomes.reindex(columns=everyone).set_axis(pd.Index(removals, name="removed"))


def reversals_in(before: pd.Series, after: pd.DataFrame) -> pd.DataFrame:
    was_behind = before.to_numpy()[:, None] > before.to_numpy()
    rows = [
        (removed, before.index[winner], before.index[loser])
        for removed, places in zip(after.index, after[before.index].to_numpy(), strict=True)
        for winner, loser in np.argwhere(was_behind & (places[:, None] < places))
    ]
    return pd.DataFrame(rows, columns=["removed", "winner", "loser"])
