"""Tests across problems: Friedman, Iman-Davenport, Nemenyi, and Wilcoxon with Holm's correction.

Each takes Results (the means of one metric), a Ranking (its per-problem ranks), or a DataFrame
with problems in rows and algorithms in columns, in which lower is better unless `maximize`.
"""

from dataclasses import dataclass
from itertools import combinations
from math import exp, inf, lgamma, sqrt
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from scipy import stats

from hra_lab.arrays import Array
from hra_lab.directions import match_names
from hra_lab.messages import InputError, UnsupportedError
from hra_lab.methods.common import check_alpha, check_one_metric
from hra_lab.methods.matrix import finite_values
from hra_lab.ranking import Ranking, ranks, same, value_ranks
from hra_lab.results import Results

Blocks: TypeAlias = Results | Ranking | pd.DataFrame
MOST_ENUMERATED = 13  # problems; SciPy too enumerates all signs up to here, but slowly


class Omnibus(NamedTuple):
    statistic: float
    p_value: float


@dataclass(frozen=True, eq=False, repr=False)
class PostHoc:
    """Pairwise tests. `table` has one row a pair: `p`, `adjusted p`, `differs` and the `better`."""

    test: str
    alpha: float
    table: pd.DataFrame
    mean_ranks: pd.Series
    critical_difference: float | None = None

    def groups(self) -> list[list[str]]:
        """The longest stretches, in order of mean rank, within which no pair differs."""
        names = list(self.mean_ranks.index)
        if len(self.table) < len(names) * (len(names) - 1) / 2:
            raise InputError("Groups need all pairs, not comparisons against a control.")
        differing = {frozenset(pair) for pair in self.table.index[self.table["differs"]]}
        groups, start = [], 0
        for end, name in enumerate(names):
            if clashes := [i for i in range(start, end) if {names[i], name} in differing]:
                groups.append(names[start:end])
                start = clashes[-1] + 1
        return [group for group in [*groups, names[start:]] if len(group) > 1]

    def __repr__(self) -> str:
        return f"{self.test} at alpha = {self.alpha:g}\n{self.table!r}"


def cost_table(data: Blocks, maximize: bool = False) -> pd.DataFrame:
    if maximize and not isinstance(data, pd.DataFrame):
        raise InputError("maximize is for a DataFrame; Results and rankings know their direction.")
    if isinstance(data, Results):
        check_one_metric(data, "A test across problems", ", or pass a Ranking")
        data = data.frame(data.costs())
    elif isinstance(data, Ranking):
        if data.per_problem is None:
            raise UnsupportedError(f"This {data.method} ranking has no per-problem ranks to test.")
        data = data.per_problem
    values = finite_values(data, "The table of problems by algorithms")
    if values.shape[1] < 2:
        raise UnsupportedError("A test needs two or more algorithms.")
    return pd.DataFrame(-values if maximize else values, data.index, data.columns)


def mean_ranks(data: Blocks, maximize: bool = False) -> pd.Series:
    """Best first."""
    costs = cost_table(data, maximize)
    means = pd.Series(value_ranks(costs.to_numpy()).mean(axis=0), costs.columns, name="mean rank")
    return means.sort_index().sort_values(kind="stable")


def friedman(data: Blocks, tie_correction: bool = True) -> Omnibus:
    """Could the mean ranks differ this much by chance? Fully tied data gives 0 and p = 1."""
    placed = value_ranks(cost_table(data).to_numpy())
    n, k = placed.shape
    centred = placed - (k + 1) / 2
    variance = (centred**2).sum() / (k - 1) if tie_correction else n * k * (k + 1) / 12
    statistic = float((centred.sum(axis=0) ** 2).sum() / variance) if variance else 0.0
    return Omnibus(statistic, float(stats.chi2.sf(statistic, k - 1)))


def iman_davenport(data: Blocks, tie_correction: bool = False) -> Omnibus:
    """Friedman's statistic as an F ratio; by default without the tie correction, as is usual."""
    costs = cost_table(data)
    n, k = costs.shape
    if n < 2:
        raise UnsupportedError("The Iman-Davenport test needs two or more problems.")
    chi2 = friedman(costs, tie_correction).statistic
    if np.isclose(chi2, n * (k - 1), rtol=1e-12):
        # All problems agree and F is infinite. The chance of that is known exactly.
        _, tied = np.unique(value_ranks(costs.to_numpy()[0]), return_counts=True)
        return Omnibus(inf, exp((1 - n) * (lgamma(k + 1) - sum(lgamma(t + 1) for t in tied))))
    statistic = (n - 1) * chi2 / (n * (k - 1) - chi2)
    return Omnibus(statistic, float(stats.f.sf(statistic, k - 1, (k - 1) * (n - 1))))


def nemenyi(
    data: Blocks, alpha: float = 0.05, *, control: str | None = None, maximize: bool = False
) -> PostHoc:
    """Two algorithms differ if their mean ranks are more than the critical difference apart.

    With a `control`, only its pairs are listed; the critical difference stays that of all pairs.
    """
    check_alpha(alpha)
    costs = cost_table(data, maximize)
    n, k = costs.shape
    means = mean_ranks(costs)
    pairs = _pairs(means, control)
    lead = np.array([means[b] - means[a] for a, b in pairs])
    unit = sqrt(k * (k + 1) / (12 * n))
    gaps, inverse = np.unique(np.abs(lead), return_inverse=True)
    adjusted = stats.studentized_range.sf(gaps / unit, k, np.inf)[inverse]
    table = _pair_table(
        pairs, 2 * stats.norm.sf(np.abs(lead) / (unit * sqrt(2))), adjusted, lead, alpha
    )
    return PostHoc(
        "Nemenyi", alpha, table, means, float(stats.studentized_range.isf(alpha, k, np.inf) * unit)
    )


def wilcoxon_holm(
    data: Blocks, alpha: float = 0.05, *, control: str | None = None, maximize: bool = False
) -> PostHoc:
    """Two-sided signed-rank tests for all pairs, or of `control` against the rest."""
    check_alpha(alpha)
    costs = cost_table(data, maximize)
    means = mean_ranks(costs)
    pairs = _pairs(means, control)
    p, lead = np.array([signed_rank(costs[a].to_numpy(), costs[b].to_numpy()) for a, b in pairs]).T
    return PostHoc("Wilcoxon-Holm", alpha, _pair_table(pairs, p, holm(p), lead, alpha), means)


def signed_rank(a: Array, b: Array) -> tuple[float, float]:
    """Wilcoxon's p-value, and a sum of signed ranks that is positive where `a` is lower."""
    gaps = (b / 2 - a / 2)[~same(a, b)]
    if not len(gaps):
        return 1.0, 0.0
    signed = np.sign(gaps) * ranks(np.abs(gaps))
    if len(a) > MOST_ENUMERATED:
        p = stats.wilcoxon(np.pad(signed, (0, len(a) - len(gaps)))).pvalue
    else:
        signs = 1 - 2 * (np.arange(2 ** len(gaps))[:, None] >> np.arange(len(gaps)) & 1)
        p = (np.abs(signs @ signed) >= abs(signed.sum())).mean()
    return float(p), float(signed.sum())


def holm(p_values: Array) -> Array:
    order = np.argsort(p_values)
    stepped = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    return np.maximum.accumulate(stepped).clip(max=1)[np.argsort(order)]


def _pairs(means: pd.Series, control: str | None) -> list[tuple[str, str]]:
    if control is None:
        return list(combinations(means.index, 2))
    (name,) = match_names("algorithm", control, list(means.index))
    return [(name, other) for other in means.index if other != name]


def _pair_table(
    pairs: list[tuple[str, str]], p: Array, adjusted: Array, lead: Array, alpha: float
) -> pd.DataFrame:
    differs = adjusted < alpha
    better = [
        pair[int(ahead < 0)] if clear else ""
        for pair, ahead, clear in zip(pairs, lead, differs, strict=True)
    ]
    return pd.DataFrame(
        {"p": p, "adjusted p": adjusted, "differs": differs, "better": better},
        pd.MultiIndex.from_tuples(pairs, names=["algorithm", "against"]),
    )
