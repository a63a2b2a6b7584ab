"""The verdict: who is first, and whether the data supports saying so.

firm: the winner holds under resampling, and a test separates it from every rival.
likely: it mostly holds under resampling, and the algorithms do differ.
open: anything less, or something speaks against the winner.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd

from hra_lab._base.checks import check_alpha
from hra_lab._base.display import text_html
from hra_lab._base.messages import as_option, counted, in_words, percent, quiet
from hra_lab._base.weights import resolve_weights
from hra_lab.methods.registry import Method, options_of, rank
from hra_lab.methods.support.caveats import dominated_winner, unequal_runs
from hra_lab.ranking import Ranking
from hra_lab.results import Results, check_results
from hra_lab.robustness.resampling import resample_problems
from hra_lab.statistics.blocks import Sample, sample_of
from hra_lab.statistics.omnibus import friedman_of_ranks
from hra_lab.statistics.signed_ranks import signed_rank, signed_ranks
from hra_lab.statistics.solved import SOLVED, apply_floor, solved_differently

LEVELS = ("open", "likely", "firm")
# The shares of the resamples in which the winner must stay first.
FIRM_SHARE = 0.9
LIKELY_SHARE = 0.7


class Finding(NamedTuple):
    """A reason in words, with the highest level that it allows."""

    level: str
    words: str

    @property
    def strength(self) -> int:
        return LEVELS.index(self.level)


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """The result of `verdict`.

    Attributes
    ----------
    level : {"firm", "likely", "open"}
        How well the data supports the winner.
    winners : list of str
        The algorithms of rank 1.
    reasons : tuple of str
        Those that hold the level down come first.
    headline : str
        The verdict in one sentence.

    Examples
    --------
    >>> import hra_lab as hl
    >>> results = hl.read_results(hl.datasets.example("wide.csv"))
    >>> hl.verdict(results).winners
    ['differential evolution']
    """

    level: str
    winners: list[str]
    reasons: tuple[str, ...]
    headline: str

    def __repr__(self) -> str:
        return " ".join([self.headline, *self.reasons])

    def _repr_html_(self) -> str:
        reasons = text_html(" ".join(self.reasons))
        return f"<p><strong>{text_html(self.headline)}</strong> {reasons}</p>"


def verdict(
    results: Results,
    method: str | Method = "hra",
    alpha: float = 0.05,
    *,
    samples: int = 1000,
    seed: int = 0,
    **options: object,
) -> Verdict:
    """Say who ranks first, and how well the data supports that lead.

    Parameters
    ----------
    results : Results
        The benchmark results.
    method : str or function
        A key of `METHODS`, or any function that returns a `Ranking`.
    alpha : float
        The significance level of the tests, and of the method if it has one.
    samples : int
        How many times the problems are resampled.
    seed : int
        Of those draws.
    **options
        The method's own arguments.

    Returns
    -------
    Verdict
        Its `level` is "firm", "likely" or "open", for the `reasons` that it gives.

    Examples
    --------
    One problem says nothing about other problems.

    >>> import hra_lab as hl
    >>> results = hl.read_results(hl.datasets.example("wide.csv"))
    >>> hl.verdict(results.select(problems="Sphere")).level
    'open'
    """
    check_results(results)
    if "alpha" in options_of(method):
        options["alpha"] = alpha
    with quiet():
        ranking = rank(results, method, **options)
        return judge(results, ranking, method, options, alpha, samples, seed)


def judge(
    results: Results,
    ranking: Ranking,
    method: str | Method,
    options: dict[str, Any],
    alpha: float = 0.05,
    samples: int = 1000,
    seed: int = 0,
) -> Verdict:
    """The verdict on a ranking that is already made."""
    check_alpha(alpha)

    def findings_on(data: Results, ranked: Ranking) -> list[Finding]:
        """The weakest comes first."""
        sample = sample_of(evidence(data, ranked))
        found = _objections(data, ranked, sample, options)
        if len(sample.ranks) > 1 and len(ranked.winners) < len(ranked.table):
            drawn = resample_problems(data, ranked, method, options, samples, seed)
            found += _friedman(sample, alpha)
            if len(ranked.winners) == 1:
                found.append(_against_each_rival(sample, ranked, alpha))
            found.append(_resampling(drawn.table["first"], ranked))
            found += [Finding("firm", note) for note in drawn.notes]
        return sorted(found, key=lambda finding: finding.strength)

    findings = findings_on(results, ranking)
    if solved_differently(results):
        floored = apply_floor(replace(results, traces={}), SOLVED)
        with quiet():
            again = rank(floored, method, **options)
        if again.winners != ranking.winners:
            findings.insert(0, _after_flooring(ranking, again))
        elif findings[0].level != "open":
            weakest = findings_on(floored, again)[0]
            if weakest.strength < findings[0].strength:
                words = f"The lead is less clear {_when_floored()}."
                findings.insert(0, Finding(weakest.level, words))
    level = findings[0].level
    reasons = tuple(finding.words for finding in findings)
    return Verdict(level, ranking.winners, reasons, _headline(ranking, level))


def evidence(results: Results, ranking: Ranking) -> pd.DataFrame:
    """What the tests compare: the one metric's means, or the method's ranks on each problem."""
    table = ranking.per_problem
    if table is None or (len(results.metrics) == 1 and "mean" in results.statistics):
        table = results.frame(results.costs())
    return table if ranking.counted is None else table[ranking.counted]


def _headline(ranking: Ranking, level: str) -> str:
    field = f"{len(ranking.table)} algorithms under {ranking.name}"
    if len(ranking.winners) == len(ranking.table):
        return f"There is no winner: all {field} tie."
    if len(ranking.winners) > 1:
        return f"{in_words(ranking.winners)} share first place of {field}; which is best is open."
    ending = {
        "firm": "and that lead is firm",
        "likely": "and that lead is likely, but not established",
        "open": "but whether it is the best is open",
    }
    return f"{ranking.winners[0]} ranks first of {field}, {ending[level]}."


def _objections(
    results: Results, ranking: Ranking, sample: Sample, options: dict[str, Any]
) -> list[Finding]:
    """What speaks against the winner, before any test."""
    by_metric = resolve_weights("metric", options.get("metric_weights"), results.metrics)
    objections = dominated_winner(results, ranking, by_metric)
    if len(ranking.winners) > 1:
        objections.append(f"{ranking.name[0].upper()}{ranking.name[1:]} gives them equal scores.")
    if len(sample.ranks) == 1:
        how = "a single problem" if len(results.problems) == 1 else "weight on only one problem"
        objections.append(f"With {how}, nothing can be said about other problems.")
    found = [Finding("open", words) for words in objections]

    runs = pd.Series(results.run_counts.mean(axis=(0, 1)), results.algorithms)
    # The mean of a few skewed runs is usually too low, so even the test on means can be misled.
    far_fewer = 0 < runs[ranking.winners[0]] <= runs.max() / 2
    for note in unequal_runs(results, ranking):
        found.append(Finding("likely" if far_fewer else "firm", note))
    return found


def _when_floored() -> str:
    return (
        "when errors of 1e-8 or less, which the entrants write in different ways, all count as "
        f"solved ({as_option('floor', SOLVED, of='read_results')})"
    )


def _after_flooring(ranking: Ranking, again: Ranking) -> Finding:
    """For a ranking that has other winners once tiny errors count as zero."""
    places = again.table["rank"]
    verb = "is first" if len(again.winners) == 1 else "share first place"
    changes = [f"{in_words(again.winners)} {verb}"]
    changes += [
        f"{name} falls to rank {places[name]}" for name in ranking.winners if places[name] > 1
    ]
    return Finding(
        "open",
        f'The lead depends on how "solved" was written: {in_words(changes[:4])} {_when_floored()}.',
    )


def _resampling(first: pd.Series, ranking: Ranking) -> Finding:
    """From each algorithm's chance of being first."""
    held = first[ranking.winners].sum()
    rivals = first.drop(ranking.winners)
    who = ranking.winners[0] if len(ranking.winners) == 1 else "one of them"
    words = f"When the problems are resampled, {who} comes first {percent(held)} of the time"
    if rivals.max() >= 0.01:
        words += f", and {rivals.idxmax()} {percent(rivals.max())}"
    if held >= FIRM_SHARE:
        return Finding("firm", f"{words}.")
    return Finding("likely" if held >= LIKELY_SHARE else "open", f"{words}.")


def _friedman(sample: Sample, alpha: float) -> list[Finding]:
    p = friedman_of_ranks(sample.ranks).p_value
    if p < alpha:
        return []
    words = (
        f"Over the {len(sample.ranks)} problems, Friedman's test finds no difference among the "
        f"algorithms ({p_words(p)})."
    )
    return [Finding("open", words)]


def _against_each_rival(sample: Sample, ranking: Ranking, alpha: float) -> Finding:
    """Any of the k algorithms could have come first, so each comparison gets alpha / (k - 1).

    Two-sided, that is at most alpha / k on the winner's side. No more is needed for asking all
    comparisons to succeed, since a false claim must pass the one against the true best.
    """
    winner = ranking.winners[0]
    n, k = sample.ranks.shape
    needed = alpha / (k - 1)
    costs = dict(zip(sample.costs.columns, sample.costs.to_numpy().T, strict=True))
    tests = {
        rival: signed_rank(costs[winner], costs[rival], sample.block)
        for rival in ranking.table.index[1:]
    }
    unbeaten = [rival for rival, (p, lead) in tests.items() if p >= needed or lead <= 0]

    def threat(rival: str) -> float:
        """Near 0 for a rival that is clearly behind, and near 2 for one that is clearly ahead."""
        p, lead = tests[rival]
        return p if lead > 0 else 2 - p

    closest = max(unbeaten or tests, key=threat)
    p, lead = tests[closest]
    gaps = signed_ranks(costs[winner], costs[closest], sample.block)
    record = (
        f"against {closest} it wins {(gaps > 0).sum()}, ties {(gaps == 0).sum()} and loses "
        f"{(gaps < 0).sum()} of {counted(n, 'problem')} "
        f"({p_words(p)}, where a winner picked from {k} needs p < {needed:.2g})"
    )
    if not unbeaten:
        return Finding(
            "firm", f"Wilcoxon's test finds {winner} better than every rival; even {record}."
        )
    if lead < 0 and p < needed:
        return Finding("open", f"Wilcoxon's test finds {winner} worse than {closest}: {record}.")
    return Finding(
        "likely" if lead > 0 else "open",
        f"Wilcoxon's test does not show {winner} to be better than "
        f"{in_words(unbeaten, 3, 'or')}: {record}.",
    )


def p_words(p: float) -> str:
    return f"p = {p:.2g}" if p >= 1e-6 else "p < 0.000001"
