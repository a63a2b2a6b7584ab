"""Which pairs differ? None is said to unless Friedman's test finds a difference first."""

from bisect import bisect
from dataclasses import dataclass
from itertools import combinations
from math import sqrt
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.checks import check_alpha
from hra_lab._base.labels import match_names
from hra_lab._base.messages import InputError
from hra_lab._base.weights import Weights
from hra_lab.statistics.blocks import Blocks, Sample, sample_of
from hra_lab.statistics.friedman_distribution import rank_sum_distribution
from hra_lab.statistics.omnibus import SMALLEST_P, Omnibus, friedman_of_ranks
from hra_lab.statistics.signed_ranks import signed_rank

Pairs = list[tuple[Any, Any]]


@dataclass(frozen=True, eq=False, repr=False)
class PostHoc:
    """Pairwise tests. `table` has one row a pair: `p`, `adjusted p`, `differs` and the `better`."""

    test: str
    alpha: float
    table: pd.DataFrame
    mean_ranks: pd.Series
    critical_difference: float | None = None
    omnibus: Omnibus | None = None

    def _differing(self) -> Array:
        """Algorithms by algorithms, in order of mean rank."""
        names = self.mean_ranks.index
        if len(self.table) < len(names) * (len(names) - 1) / 2:
            raise InputError("Groups need all pairs, not comparisons against a control.")
        pairs = self.table.index[self.table["differs"]]
        a, b = (names.get_indexer(pairs.get_level_values(level)) for level in (0, 1))
        differing = np.zeros((len(names) + 1,) * 2)  # the last takes any that are not shown
        differing[a, b] = differing[b, a] = 1
        return differing[:-1, :-1]

    def groups(self) -> list[list[str]]:
        """The longest stretches, in order of mean rank, within which no pair differs."""
        names, differing = list(self.mean_ranks.index), self._differing()
        groups, start = [], 0
        for end in range(len(names)):
            if len(clashes := np.flatnonzero(differing[end, start:end])):
                groups.append(names[start:end])
                start += int(clashes[-1]) + 1
        return [group for group in [*groups, names[start:]] if len(group) > 1]

    @property
    def fits_bars(self) -> bool:
        """Whether bars along the mean ranks can join just the pairs that do not differ."""
        means = self.mean_ranks
        joined = np.eye(len(means), dtype=bool)
        for group in self.groups():
            covered = means.between(means[group[0]], means[group[-1]]).to_numpy()
            joined |= np.outer(covered, covered)
        return bool((joined != self._differing()).all())

    def __repr__(self) -> str:
        silent = self.omnibus is not None and self.omnibus.p_value >= self.alpha
        note = "\nFriedman's test finds no difference, so no pair is said to differ." * bool(silent)
        return f"{self.test} at alpha = {self.alpha:g}\n{self.table!r}{note}"


def nemenyi(
    data: Blocks,
    alpha: float = 0.05,
    *,
    control: Any = None,
    maximize: bool = False,
    blocks: str = "problem",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> PostHoc:
    """Two algorithms differ if their mean ranks are more than the critical difference apart.

    With a `control`, only its pairs are listed; the critical difference stays that of all pairs.
    """
    check_alpha(alpha)
    sample = sample_of(data, maximize, blocks, problem_weights, dimension_weights)
    means, (n, k) = sample.mean_ranks, sample.ranks.shape
    pairs = _pairs(means, control)
    mean_of = means.to_dict()
    lead = np.array([mean_of[b] - mean_of[a] for a, b in pairs])
    gaps, inverse = np.unique((2 * n * np.abs(lead)).round() / 2, return_inverse=True)
    if outcomes := rank_sum_distribution(sample.ranks):
        p, adjusted, critical = _exact_ranges(*outcomes, gaps, alpha)
    else:
        p, adjusted, critical = _limiting_ranges(n, k, gaps, alpha)
    return _post_hoc(
        "Nemenyi", alpha, sample, pairs, p[inverse], adjusted[inverse], lead, critical / n
    )


def _exact_ranges(
    sums: Array, chances: Array, gaps: Array, alpha: float
) -> tuple[Array, Array, float]:
    """The chances of a gap between two rank sums, and between any two; the largest usual gap."""
    spans = np.ptp(sums, axis=1)
    first, second = np.triu_indices(sums.shape[1], 1)
    p = [chances @ (sums[:, second] - sums[:, first] >= gap).mean(axis=1) for gap in gaps]
    adjusted = [chances[spans >= gap].sum() for gap in gaps]
    critical = max(span for span in np.unique(spans) if chances[spans >= span].sum() >= alpha)
    return np.array(p), np.array(adjusted), float(critical) + 0.25  # halfway to the next outcome


def _limiting_ranges(n: int, k: int, gaps: Array, alpha: float) -> tuple[Array, Array, float]:
    """From the range of k normal values. scipy.stats has it too, but is slow to load and ask."""
    from scipy.special import ndtr

    unit, z = sqrt(n * k * (k + 1) / 12), np.linspace(-9, 9, 721)

    def beyond(q: Any) -> Any:
        within = (ndtr(z) - ndtr(z - np.asarray(q)[..., None])) ** (k - 1)
        return 1 - k * np.trapezoid(within * np.exp(-(z**2) / 2), z) / sqrt(2 * np.pi)

    p = 2 * ndtr(-gaps / (unit * sqrt(2)))
    # Far out the integral has no digits left, and Bonferroni's bound is as good as exact.
    bound = p * k * (k - 1) / 2
    critical = bisect(range(2**40), False, key=lambda step: beyond(step / 2**35) < alpha) / 2**35
    return p, np.where(bound > 1e-9, beyond(gaps / unit), bound), critical * unit


def wilcoxon_holm(
    data: Blocks,
    alpha: float = 0.05,
    *,
    control: Any = None,
    maximize: bool = False,
    blocks: str = "problem",
    problem_weights: Weights = None,
    dimension_weights: Weights = None,
) -> PostHoc:
    """Two-sided signed-rank tests for all pairs, or of `control` against the rest."""
    check_alpha(alpha)
    sample = sample_of(data, maximize, blocks, problem_weights, dimension_weights)
    pairs = _pairs(sample.mean_ranks, control)
    costs = dict(zip(sample.costs.columns, sample.costs.to_numpy().T, strict=True))
    p, lead = np.array([signed_rank(costs[a], costs[b], sample.block) for a, b in pairs]).T
    return _post_hoc("Wilcoxon-Holm", alpha, sample, pairs, p, holm(p), lead)


def holm(p_values: Array) -> Array:
    """Along the last axis, where NaN is a test that was not made."""
    p = np.asarray(p_values)
    order = np.argsort(p, axis=-1)
    left = (~np.isnan(p)).sum(axis=-1, keepdims=True) - np.arange(p.shape[-1])
    stepped = np.maximum.accumulate(np.take_along_axis(p, order, -1) * left, axis=-1).clip(max=1)
    return np.take_along_axis(stepped, np.argsort(order, axis=-1), -1)


def _pairs(means: pd.Series, control: Any) -> Pairs:
    if control is None:
        return list(combinations(means.index, 2))
    labels = {str(label): label for label in means.index}
    (name,) = match_names("algorithm", str(control), list(labels))
    return [(labels[name], other) for text, other in labels.items() if text != name]


def _post_hoc(
    test: str,
    alpha: float,
    sample: Sample,
    pairs: Pairs,
    p: Array,
    adjusted: Array,
    lead: Array,
    critical_difference: float | None = None,
) -> PostHoc:
    omnibus = friedman_of_ranks(sample.ranks)
    p = p.clip(SMALLEST_P, 1)
    adjusted = adjusted.clip(p, 1)
    differs = (adjusted < alpha) & (omnibus.p_value < alpha)
    better = [
        pair[int(ahead < 0)] if clear else ""
        for pair, ahead, clear in zip(pairs, lead, differs, strict=True)
    ]
    table = pd.DataFrame(
        {"p": p, "adjusted p": adjusted, "differs": differs, "better": better},
        pd.MultiIndex.from_tuples(pairs, names=["algorithm", "against"]),
    )
    return PostHoc(test, alpha, table, sample.mean_ranks, critical_difference, omnibus)
