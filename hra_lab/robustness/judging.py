"""The verdict: who is first, and whether the data supports saying so.

firm: the winner holds under resampling, and a test separates it from every rival.
likely: it mostly holds under resampling, and the algorithms do differ.
open: anything less, or something speaks against the winner.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.checks import check_alpha
from hra_lab._base.display import text_html
from hra_lab._base.messages import InputError, as_option, counted, in_words, percent, quiet
from hra_lab.methods.registry import Method, options_of, rank
from hra_lab.methods.support.caveats import dominance, unequal_runs
from hra_lab.ranking import Ranking
from hra_lab.results import Results
from hra_lab.robustness.resampling import resample_problems
from hra_lab.statistics.blocks import Sample, sample_of
from hra_lab.statistics.omnibus import friedman_of_ranks
from hra_lab.statistics.signed_ranks import signed_rank, signed_ranks
from hra_lab.statistics.solved import SOLVED, apply_floor, solved_differently

LEVELS = ("open", "likely", "firm")
FIRM_SHARE, LIKELY_SHARE = 0.9, 0.7  # of the resamples, in which the winner stays first

Finding = tuple[str, str]  # the highest level that it allows, and its words


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """`reasons` start with those that hold the `level` down."""

    level: str
    winners: list[str]
    reasons: tuple[str, ...]
    headline: str

    def __repr__(self) -> str:
        return " ".join([self.headline, *self.reasons])

    def _repr_html_(self) -> str:
        return (
            f"<p><strong>{text_html(self.headline)}</strong> "
            f"{text_html(' '.join(self.reasons))}</p>"
        )


def verdict(
    results: Results,
    method: str | Method = "hra",
    alpha: float = 0.05,
    *,
    samples: int = 1000,
    seed: int = 0,
    **options: Any,
) -> Verdict:
    """Judge the ranking that `method` gives with `options`. `alpha` also serves a DSC method."""
    if not isinstance(results, Results):
        raise InputError("A verdict needs Results; call read_results first.")
    options = ({"alpha": alpha} if "alpha" in options_of(method) else {}) | options
    with quiet():
        return judge(
            results, rank(results, method, **options), method, options, alpha, samples, seed
        )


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
        sample = sample_of(evidence(data, ranked))
        found = _objections(data, ranked, sample, options)
        if len(sample.ranks) > 1 and len(ranked.winners) < len(ranked.table):
            drawn = resample_problems(data, ranked, method, options, samples, seed)
            found += [*_tests(sample, ranked, alpha), _resampling(drawn.table["first"], ranked)]
            found += [("firm", note) for note in drawn.notes]
        return found

    findings = findings_on(results, ranking)
    if solved_differently(results):
        floored = apply_floor(replace(results, traces={}), SOLVED)
        with quiet():
            again = rank(floored, method, **options)
        if again.winners != ranking.winners:
            findings.insert(0, _after_flooring(ranking, again))
        elif _lowest(findings) != "open" and _rung(
            level := _lowest(findings_on(floored, again))
        ) < _rung(_lowest(findings)):
            findings.insert(0, (level, f"The lead is less clear {_when_floored()}."))
    level = _lowest(findings)
    reasons = tuple(words for _, words in sorted(findings, key=lambda finding: _rung(finding[0])))
    return Verdict(level, ranking.winners, reasons, _headline(ranking, level))


def evidence(results: Results, ranking: Ranking) -> pd.DataFrame:
    """What the tests compare: the one metric's means, or the method's ranks on each problem."""
    table = ranking.per_problem
    if table is None or (len(results.metrics) == 1 and "mean" in results.statistics):
        table = results.frame(results.costs())
    return table if ranking.counted is None else table[ranking.counted]


_rung = LEVELS.index


def _when_floored() -> str:
    return (
        "when errors of 1e-8 or less, which the entrants write in different ways, all count as "
        f"solved ({as_option('floor', SOLVED, of='read_results')})"
    )


def _lowest(findings: list[Finding]) -> str:
    return min((level for level, _ in findings), key=_rung)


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
    found = [("open", note) for note in dominance(results, ranking, options)]
    if len(ranking.winners) > 1:
        found.append(
            ("open", f"{ranking.name[0].upper()}{ranking.name[1:]} gives them equal scores.")
        )
    if len(sample.ranks) == 1:
        how = (
            "With a single problem"
            if len(results.problems) == 1
            else "With weight on only one problem"
        )
        found.append(("open", f"{how}, nothing can be said about other problems."))
    runs = pd.Series(results.run_counts.mean(axis=(0, 1)), results.algorithms)
    # The mean of a few skewed runs is usually too low, so even the test on means can be misled.
    far_fewer = 0 < runs[ranking.winners[0]] <= runs.max() / 2
    return found + [
        ("likely" if far_fewer else "firm", note) for note in unequal_runs(results, ranking)
    ]


def _after_flooring(ranking: Ranking, again: Ranking) -> Finding:
    places = again.table["rank"]
    fallen = [
        f"{name} falls to rank {places[name]}" for name in ranking.winners if places[name] > 1
    ]
    first = (
        f"{in_words(again.winners)} "
        f"{'is first' if len(again.winners) == 1 else 'share first place'}"
    )
    return (
        "open",
        f'The lead depends on how "solved" was written: {in_words([first, *fallen[:3]])} '
        f"{_when_floored()}.",
    )


def _resampling(first: pd.Series, ranking: Ranking) -> Finding:
    held, rivals = first[ranking.winners].sum(), first.drop(ranking.winners)
    who = ranking.winners[0] if len(ranking.winners) == 1 else "one of them"
    rival = f", and {rivals.idxmax()} {percent(rivals.max())}" if rivals.max() >= 0.01 else ""
    level = "firm" if held >= FIRM_SHARE else "likely" if held >= LIKELY_SHARE else "open"
    return (
        level,
        f"When the problems are resampled, {who} comes first {percent(held)} of the time{rival}.",
    )


def _tests(sample: Sample, ranking: Ranking, alpha: float) -> list[Finding]:
    """Any of the k algorithms could have come first, so each comparison gets alpha / (k - 1).

    Two-sided, that is at most alpha / k on the winner's side. No more is needed for asking all
    comparisons to succeed, since a false claim must pass the one against the true best.
    """
    winner, (n, k) = ranking.winners[0], sample.ranks.shape
    found = []
    if (omnibus := friedman_of_ranks(sample.ranks).p_value) >= alpha:
        found.append(
            (
                "open",
                f"Over the {n} problems, Friedman's test finds no difference among the algorithms "
                f"({p_words(omnibus)}).",
            )
        )
    if len(ranking.winners) > 1:
        return found
    costs = dict(zip(sample.costs.columns, sample.costs.to_numpy().T, strict=True))
    tests = {
        rival: signed_rank(costs[winner], costs[rival], sample.block)
        for rival in ranking.table.index[1:]
    }
    needed = alpha / (k - 1)
    unbeaten = [rival for rival, (p, lead) in tests.items() if p >= needed or lead <= 0]
    closest = max(
        unbeaten or tests, key=lambda r: tests[r][0] if tests[r][1] > 0 else 2 - tests[r][0]
    )
    signs = np.sign(signed_ranks(costs[winner], costs[closest], sample.block))
    wins, ties, losses = (int((signs == sign).sum()) for sign in (1, 0, -1))
    record = (
        f"against {closest} it wins {wins}, ties {ties} and loses {losses} of "
        f"{counted(n, 'problem')} "
        f"({p_words(tests[closest][0])}, where a winner picked from {k} needs p < {needed:.2g})"
    )
    if not unbeaten:
        return [
            *found,
            ("firm", f"Wilcoxon's test finds {winner} better than every rival; even {record}."),
        ]
    if tests[closest][1] < 0 and tests[closest][0] < needed:
        return [*found, ("open", f"Wilcoxon's test finds {winner} worse than {closest}: {record}.")]
    level = "likely" if tests[closest][1] > 0 else "open"
    return [
        *found,
        (
            level,
            f"Wilcoxon's test does not show {winner} to be better than "
            f"{in_words(unbeaten, 3, 'or')}: {record}.",
        ),
    ]


def p_words(p: float) -> str:
    return f"p = {p:.2g}" if p >= 1e-6 else "p < 0.000001"
