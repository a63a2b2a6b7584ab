"""How far two studies, or two orders, agree."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab.datasets.locations import DATA
from hra_lab.notebooks.exhibits import Shown, say, show, together
from hra_lab.notebooks.paper import MismatchError
from hra_lab.readers.vocabulary import letters_of
from hra_lab.results import Results


def _orders(values: Array) -> Array:
    """The sign of each pair, along the last axis."""
    first, second = np.triu_indices(values.shape[-1], 1)
    return np.sign(values[..., first] - values[..., second])


def swapped_pairs(before: pd.Series, after: pd.Series) -> int:
    return int((_orders(before.to_numpy()) * _orders(after[before.index].to_numpy()) < 0).sum())


def roughness(values: pd.Series) -> pd.Series:
    """Of values that should rise along an order."""
    steps = values.diff().abs().sum()
    return pd.Series({"pairs out of order": (_orders(values.to_numpy()) > 0).sum(), "path": steps})


def same_ranks(ours: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """For each row, whether all ranks are the same, and whether there is a winner in common."""
    printed = printed.reindex_like(ours)
    firsts = [table.eq(table.min(axis=1), axis=0) for table in (ours, printed)]
    same = (ours == printed).all(axis=1)
    return pd.DataFrame({"same ranks": same, "same winner": (firsts[0] & firsts[1]).any(axis=1)})


def official_ranks(competition: str) -> pd.DataFrame | None:
    """Of "maf2017" or "maf2018", by (indicator, problem, objectives), if HRA_LAB_DATA has them."""
    folder = os.environ.get("HRA_LAB_DATA")
    if not folder or not (path := Path(folder, competition, "official_ranks.csv")).exists():
        return None
    table = pd.read_csv(path)
    table["problem"] = "MaF" + table["problem"].astype(str)
    return table.pivot(index=["indicator", "problem", "M"], columns="algorithm", values="rank")


def stored_result(name: str, outside: Any, compute: Callable[[Any], pd.DataFrame]) -> pd.DataFrame:
    """Our own result from other people's data, as data/outside keeps it.

    Where that data is at hand (`outside` is not None), the result is computed and must agree.
    """
    path = DATA / "outside" / f"{name}.csv"
    if outside is not None:
        computed = compute(outside).round(6).to_csv(lineterminator="\n")
        if computed != path.read_text("utf-8"):
            raise MismatchError(f"data/outside/{path.name} differs from the result:\n{computed}")
    return pd.read_csv(path, index_col=0)


def official_agreement(results: Results, official: pd.DataFrame) -> pd.DataFrame:
    """The pairs of entrants whose means stand in the official order, by objective count."""
    rows = {}
    for metric in ("IGD", "HV"):
        one = results.select(metrics=metric)
        ours = _spelt_as(one.frame(one.costs("mean")[0]).T, official.columns).T
        theirs = official.loc[metric].reindex(ours.index)[ours.columns].dropna()
        same = _orders(ours.loc[theirs.index].to_numpy()) == _orders(theirs.to_numpy())
        counts = pd.DataFrame({"agree": same.sum(axis=1), "pairs": same.shape[1]}, theirs.index)
        table = counts.groupby(level=1).sum()
        table.loc["all"] = table.sum()
        rows[metric] = table.assign(share=table["agree"] / table["pairs"])
    return pd.concat(rows, names=["indicator", "objectives"])


def _spelt_as(table: pd.DataFrame, names: pd.Index) -> pd.DataFrame:
    """The rows that are among `names`, whatever their case and punctuation."""
    spelling = {letters_of(name): name for name in names}
    known = table[table.index.map(letters_of).isin(spelling)]
    return known.rename(lambda name: spelling[letters_of(name)])


def beside_the_print(ours: pd.DataFrame, printed: pd.DataFrame, caption: str) -> Shown:
    """Two tables of ranks, with algorithms in rows."""
    common = _spelt_as(ours, printed.index)
    if len(common) < 2:
        return say(f"{caption} Fewer than two of these algorithms are the paper's entrants.")
    theirs = printed.loc[common.index, common.columns]
    same = _orders(common.to_numpy().T) == _orders(theirs.to_numpy().T)
    said = f"{same.sum()} of {same.size} pairs stand in the printed order."
    if len(common) == len(printed) == len(ours):
        said += f" {(common == theirs).to_numpy().sum()} of {theirs.size} ranks are as printed."
    else:
        said += (
            f" These are {len(common)} of the paper's {len(printed)} entrants. Levels depend on "
            "who takes part, so the ranks themselves cannot be compared."
        )
    both = pd.concat({"computed": common, "printed": theirs}, axis=1)
    return together(show(both, caption), say(said))
