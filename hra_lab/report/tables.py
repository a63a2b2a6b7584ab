"""The tables that both the page and the manuscript show, each with a neutral caption."""

from typing import NamedTuple

import pandas as pd

from hra_lab.report.analysis import Analysis


class Captioned(NamedTuple):
    table: pd.DataFrame
    caption: str
    digits: int = 4


def ranking(analysis: Analysis) -> Captioned:
    ranked = analysis.ranking
    return Captioned(ranked.table, f"Scores and ranks under {ranked.title}.")


def against_focus(analysis: Analysis) -> Captioned:
    """One row for each rival: the counts of signs, and the test across problems."""
    test, focus, signs = analysis.against_focus, analysis.focus, analysis.table.signs
    table = test.table.droplevel(0).rename_axis("rival")
    outcome = table["better"].map(lambda name: "+" if name == focus else "-" if name else "=")
    table = table[["p", "adjusted p"]].assign(outcome=outcome)
    caption = (
        f"{focus} against each rival: the two-sided Wilcoxon signed-rank test over the problems, "
        f"with Holm's correction. +, = and - mean that {focus} is better, not shown to differ, or "
        f"worse, at α = {test.alpha:g}."
    )
    if signs and (tally := signs.tally[signs.tally.any(axis=1)]).size:
        table = pd.concat([tally.reindex(table.index).astype("Int64"), table], axis=1)
        caption += " Wins, ties and losses count its tests on single problems."
    return Captioned(table, caption)


def bayesian(analysis: Analysis) -> Captioned:
    rows = {
        (metric, test.b): test.probabilities
        for metric, tests in analysis.posteriors.items()
        for test in tests
    }
    table = pd.DataFrame(rows).T.rename_axis(["metric", "rival"])
    rope = next(iter(analysis.posteriors.values()))[0].rope
    caption = (
        f"The Bayesian signed-rank test on the means: the probability that {analysis.focus} is "
        f"better than each rival, practically equivalent (within {100 * rope:g}% of the values), "
        "or worse."
    )
    return Captioned(
        table if len(analysis.posteriors) > 1 else table.droplevel("metric"), caption, 2
    )


def breakdown(analysis: Analysis, by: str) -> Captioned:
    part, maximize = analysis.breakdowns[by], analysis.results.maximize
    cells = part.ranks.astype(str) + part.mean_ranks.map(" [{:.2f}]".format)
    cells.loc["Friedman's p"] = part.tests["p"].map("{:.2g}".format)
    if by == "metric":
        cells = cells.rename(columns=lambda name: f"{name} {'↑' if maximize[name] else '↓'}")
    else:
        cells = cells.rename(columns="dimension {}".format)
    caption = (
        f"The rank under {analysis.ranking.name} for each {by} alone, with the mean rank over the "
        "problems in brackets."
    )
    return Captioned(cells, caption + " The arrows point the better way." * (by == "metric"))
