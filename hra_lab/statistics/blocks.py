"""What a test takes as its independent observations."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices
from hra_lab._base.checks import finite_values
from hra_lab._base.messages import InputError, UnsupportedError, check_choice
from hra_lab._base.weights import Weights, resolve_weights
from hra_lab.ranking import Ranking, ranks, value_ranks
from hra_lab.results import Results, check_one_metric

Blocks: TypeAlias = Results | Ranking | pd.DataFrame


@dataclass(frozen=True, eq=False)
class Sample:
    """`costs` has a row for each case, and `block` numbers the observation that it is part of."""

    costs: pd.DataFrame
    block: Indices

    @cached_property
    def ranks(self) -> Array:
        """Blocks x algorithms: within a block, the ranks of the mean ranks."""
        placed = value_ranks(self.costs.to_numpy())
        if self.block.max() + 1 == len(placed):
            return placed
        return ranks(pd.DataFrame(placed).groupby(self.block).mean().to_numpy())

    @property
    def mean_ranks(self) -> pd.Series:
        means = pd.Series(self.ranks.mean(axis=0), self.costs.columns, name="mean rank")
        return means.sort_index().sort_values(kind="stable")


def cost_table(data: Blocks, maximize: bool = False) -> pd.DataFrame:
    if maximize and not isinstance(data, pd.DataFrame):
        raise InputError("maximize is for a DataFrame; Results and rankings know their direction.")
    if isinstance(data, Results):
        check_one_metric(data, "A test across problems", ", or pass a Ranking")
        data = data.frame(data.costs())
    elif isinstance(data, Ranking):
        if data.per_problem is None:
            raise UnsupportedError(f"This {data.method} ranking has no per-problem ranks to test.")
        data = data.per_problem if data.counted is None else data.per_problem[data.counted]
    values = finite_values(data, "The table of problems by algorithms")
    if values.shape[1] < 2:
        raise UnsupportedError("A test needs two or more algorithms.")
    return pd.DataFrame(-values if maximize else values, data.index, data.columns)


def sample_of(
    data: Blocks,
    maximize: bool = False,
    blocks: str = "problem",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Sample:
    check_choice("kind of block", blocks, ["problem", "case"])
    costs = cost_table(data, maximize)
    named = "problem" in costs.index.names
    kept = np.ones(len(costs), dtype=bool)
    for kind, given in (("problem", problem_weights), ("dimension", dimension_weights)):
        if given is not None:
            if kind == "dimension" and kind not in costs.index.names:
                raise InputError("Dimension weights were given, but the data has no dimensions.")
            codes, labels = pd.factorize(
                costs.index.get_level_values(kind) if named else costs.index
            )
            kept &= resolve_weights(kind, given, labels)[codes] > 0
    if not kept.any():
        raise InputError("Every problem has a weight of zero at every dimension.")
    costs = costs[kept]
    if blocks == "case" or not named:
        return Sample(costs, np.arange(len(costs)))
    return Sample(costs, pd.factorize(costs.index.get_level_values("problem"))[0])


def mean_ranks(
    data: Blocks,
    maximize: bool = False,
    *,
    blocks: str = "case",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> pd.Series:
    """Best first. This only describes, so by default every problem and dimension counts."""
    return sample_of(data, maximize, blocks, problem_weights, dimension_weights).mean_ranks
