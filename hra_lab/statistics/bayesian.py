"""The Bayesian signed-rank test.

Benavoli, Corani, Demšar and Zaffalon, "Time for a change: a tutorial for comparing multiple
classifiers through Bayesian analysis" (2017).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, divide
from hra_lab._base.labels import match_names
from hra_lab._base.messages import InputError, check_choice, percent
from hra_lab._base.weights import Weights
from hra_lab.statistics.blocks import Blocks, sample_of

PRIOR = 0.5  # the weight of one imagined problem on which the two are equal
BLOCK_CELLS = 2_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Posterior:
    """A row of `samples` has the shares of problems where `a` is better, neither is, or `b` is."""

    a: str
    b: str
    rope: float
    samples: Array

    @property
    def probabilities(self) -> pd.Series:
        """For each of the three, the probability that it is the commonest outcome."""
        wins = np.bincount(self.samples.argmax(axis=1), minlength=3) / len(self.samples)
        return pd.Series(wins, ["better", "equivalent", "worse"], name="probability")

    def __repr__(self) -> str:
        better, equal, worse = map(percent, self.probabilities)
        return (
            f"{self.a} is better than {self.b} with a probability of {better}, practically "
            f"equivalent with {equal}, and worse with {worse}."
        )


def bayesian_signed_rank(
    data: Blocks,
    a: str,
    b: str,
    rope: float = 0.01,
    *,
    scale: str = "relative",
    maximize: bool = False,
    samples: int = 20_000,
    seed: int = 0,
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> Posterior:
    """Differences within `rope` count as none.

    Problems differ in scale, so a difference is taken relative to the mean size of the two values:
    0.01 is 1%. `scale="absolute"` suits values with one scale, such as accuracies. A problem's
    differences are averaged over its dimensions.
    """
    check_choice("scale", scale, ["relative", "absolute"])
    if not isinstance(rope, int | float) or not 0 <= rope < np.inf:
        raise InputError(f"The region of practical equivalence must be 0 or more; it is {rope!r}.")
    if samples < 1:
        raise InputError(f"samples must be 1 or more; it is {samples!r}.")
    sample = sample_of(data, maximize, "problem", problem_weights, dimension_weights)
    costs = sample.costs.rename(columns=str)
    names = match_names("algorithm", [a, b], list(costs))
    x, y = (costs[name].to_numpy() / 2 for name in names)
    gaps = divide(2 * (y - x), np.abs(x) + np.abs(y)) if scale == "relative" else 2 * (y - x)
    leads = np.bincount(sample.block, gaps) / np.bincount(sample.block)
    return Posterior(names[0], names[1], rope, _posterior(leads, rope, samples, seed))


def _posterior(leads: Array, rope: float, samples: int, seed: int) -> Array:
    """The weight of the pairs of problems whose mean lead is above, in and below the region."""
    order = np.argsort(np.append(leads, 0), kind="stable")
    z, strengths = np.append(leads, 0)[order], np.append(np.ones(len(leads)), PRIOR)[order]
    rng, step, parts = np.random.default_rng(seed), max(1, BLOCK_CELLS // len(z)), []
    for start in range(0, samples, step):
        weights = rng.dirichlet(strengths, min(step, samples - start))
        running = np.pad(weights.cumsum(axis=1), ((0, 0), (1, 0)))
        under_top, under_bottom = (
            # A pair on the region's edge counts half on each side.
            np.einsum(
                "sp,sp->s",
                weights,
                running[:, z.searchsorted(edge - z)]
                + running[:, z.searchsorted(edge - z, "right")],
            )
            / 2
            for edge in (2 * rope, -2 * rope)
        )
        parts.append(np.column_stack([1 - under_top, under_top - under_bottom, under_bottom]))
    return np.vstack(parts).clip(0)
