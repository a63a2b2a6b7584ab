"""What changes when one algorithm is taken out."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from hra_lab.methods.registry import Method, rank
from hra_lab.methods.support.decision_matrix import Matrix
from hra_lab.results import Results
from hra_lab.robustness.samples import Data, rank_all, unpacked


def rank_reversals(
    data: Results | Matrix,
    method: str | Method = "hra",
    *,
    progress: bool = False,
    **options: object,
) -> pd.DataFrame:
    """Remove each algorithm in turn, and list the pairs of others that change places.

    Parameters
    ----------
    data : Results, DataFrame, array or Decision
        Benchmark results, or a decision matrix.
    method : str or function
        A key of `METHODS`, or any function that returns a `Ranking`, such as `topsis`.
    progress : bool
        Whether to show a progress bar during long work.
    **options
        The method's own arguments.

    Returns
    -------
    DataFrame
        A row wherever, with one `removed`, a `winner` passes a `loser` that was ahead.

    Examples
    --------
    R-TOPSIS with a fixed domain never has any.

    >>> import hra_lab as hl
    >>> matrix = [[1, 9], [5, 6], [8, 2]]
    >>> len(hl.rank_reversals(matrix, hl.r_topsis, maximize=True, domain=(0, 10)))
    0
    """
    data, options = unpacked(data, method, options)
    before = rank(data, method, **options).table["rank"]
    return reversals_in(before, ranks_without_each(data, method, before.index, options, progress))


def ranks_without_each(
    data: Data, method: str | Method, names: Iterable[str], options: dict[str, Any], progress: bool
) -> pd.DataFrame:
    """A row of ranks for each of `names`, with that one removed."""
    everyone = data.algorithms if isinstance(data, Results) else data.index
    without = data.without if isinstance(data, Results) else data.drop
    removals = list(names) if len(everyone) > 2 else []
    trials = ((without(name), options) for name in removals)
    outcomes = rank_all(method, trials, len(removals), "removing algorithms", progress)
    return outcomes.reindex(columns=everyone).set_axis(pd.Index(removals, name="removed"))


def reversals_in(before: pd.Series, after: pd.DataFrame) -> pd.DataFrame:
    """The pairs whose order in some row of `after` is the opposite of that in `before`."""
    was_behind = before.to_numpy()[:, None] > before.to_numpy()
    rows = []
    for removed, places in zip(after.index, after[before.index].to_numpy(), strict=True):
        is_ahead = places[:, None] < places
        for winner, loser in np.argwhere(was_behind & is_ahead):
            rows.append((removed, before.index[winner], before.index[loser]))
    return pd.DataFrame(rows, columns=["removed", "winner", "loser"])
