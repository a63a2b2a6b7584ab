"""The report's findings in plain words."""

from hra_lab.messages import counted, listing
from hra_lab.report.analysis import Analysis


def percent(share: float) -> str:
    """Never rounded to a certainty that it is not."""
    if 0.995 <= share < 1:
        return "over 99%"
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def _names(names: list[str]) -> str:
    if 1 < len(names) <= 6:
        return f"{', '.join(names[:-1])} and {names[-1]}"
    return listing(names, 6)


def winner(analysis: Analysis) -> str:
    ranking, table = analysis.ranking, analysis.ranking.table
    field = f"{len(table)} algorithms under {ranking.method}"
    if len(ranking.winners) == len(table):
        return f"There is no winner: all {field} tie."
    next_rank = table["rank"].iloc[len(ranking.winners)]
    followers = _names(list(table.index[table["rank"] == next_rank]))
    verb = "ranks first" if len(ranking.winners) == 1 else "share first place"
    return f"{_names(ranking.winners)} {verb} of {field}, followed by {followers}."


def certainty(analysis: Analysis) -> str:
    if "problems" not in analysis.samples:
        return "With a single problem, nothing can be said about other problems."
    chances, winners = analysis.samples["problems"].table["first"], analysis.ranking.winners
    if len(winners) == len(chances):
        return ""
    held, rivals = chances[winners].sum(), chances.drop(winners)
    verdict = "firm" if held >= 0.95 else "likely, but not certain" if held >= 0.7 else "uncertain"
    who = winners[0] if len(winners) == 1 else "one of them"
    rival = f", and {rivals.idxmax()} {percent(rivals.max())}" if rivals.max() >= 0.01 else ""
    finding = (
        f"when the problems are resampled, {who} comes first {percent(held)} of the time{rival}."
    )
    if (n := len(analysis.results.problems)) < 10:
        return f"With only {n} problems, any measure of certainty is rough: {finding}"
    return f"That lead is {verdict}: {finding}"


def consensus(analysis: Analysis) -> str:
    rankings, first = analysis.comparison.rankings, analysis.ranking.winners[0]
    dissent = [ranking for ranking in rankings.values() if first not in ranking.winners]
    if len(analysis.ranking.winners) == len(analysis.ranking.table) and not dissent:
        return ""
    shared = sum(first in r.winners and len(r.winners) > 1 for r in rankings.values())
    ties = f" ({shared} of them in a tie)" if shared else ""
    if not dissent:
        return f"All {len(rankings)} methods that this data supports put {first} first{ties}."
    others = list(dict.fromkeys(name for ranking in dissent for name in ranking.winners))
    return (
        f"Of the {len(rankings)} methods that this data supports, {len(rankings) - len(dissent)} "
        f"put {first} first{ties}; the rest prefer {listing(others, 4, ' or ')}."
    )


def significance(analysis: Analysis) -> str:
    """From the same test and alpha as the bars of the critical-difference diagram."""
    test, first = analysis.all_pairs, analysis.ranking.winners[0]
    p = analysis.omnibus["Friedman"].p_value
    found = "finds differences" if p < test.alpha else "finds no difference"
    size = f"p = {p:.2g}" if p >= 1e-6 else "p < 0.000001"
    sentence = (
        f"On {analysis.tested} per problem, Friedman's test {found} among the algorithms ({size})."
    )
    outcomes = {
        a if b == first else b: better
        for (a, b), better in test.table["better"].items()
        if first in (a, b)
    }
    level = [name for name, better in outcomes.items() if not better]
    ahead = [name for name, better in outcomes.items() if better == name]
    beaten = len(outcomes) - len(level) - len(ahead)
    parts = (
        [f"finds {first} better than {beaten} of its {counted(len(outcomes), 'rival')}"]
        if beaten
        else []
    )
    if ahead:
        parts.append(f"finds {first} worse than {_names(ahead)}")
    if level:
        parts.append(f"cannot separate {'it' if parts else first} from {_names(level)}")
    return f"{sentence} At α = {test.alpha:g}, {test.test}'s test {', and '.join(parts)}."


def reversals(analysis: Analysis) -> str:
    table, m = analysis.reversals, len(analysis.ranking.table)
    if m < 3:
        return "With two algorithms, no removal leaves a pair to reverse."
    if table.empty:
        return "No removal of a single algorithm reverses the order of any two others."
    toppling = list(table["removed"][table["loser"].isin(analysis.ranking.winners)].unique())
    top = (
        f"First place is lost without {listing(toppling, 6, ' or ')}."
        if toppling
        else "First place is never lost."
    )
    return (
        f"Of the {m} possible removals, {table['removed'].nunique()} reverse at least one pair. "
        f"{top}"
    )


def direction(analysis: Analysis) -> str:
    return (
        f"This rests on {analysis.results.describe()}. Check the directions: a wrong one reverses "
        "the ranking."
    )
