"""The papers' procedures that join a ranking to tests: screening, and DSC against a control."""

from dataclasses import dataclass
from math import ceil

import pandas as pd

from hra_lab._base.checks import check_alpha
from hra_lab._base.messages import InputError
from hra_lab.ranking import Ranking
from hra_lab.results import Results
from hra_lab.statistics import cost_table, friedman


@dataclass(frozen=True, eq=False)
class Screening:
    """The algorithms `kept` for formal tests, best first, and the Friedman `tests` that it took."""

    kept: list[str]
    tests: pd.DataFrame


def screen(
    results: Results,
    ranking: Ranking,
    *,
    alpha: float = 0.05,
    percent: float | None = None,
    threshold: float | None = None,
) -> Screening:
    """The Hellinger paper's shortlist. Algorithms with equal rank stay or go together.

    Keeps the top `percent`, or those scoring better than `threshold`. With neither, starts from
    the top three and adds the next until Friedman's test rejects, keeping the one that made it so.
    """
    check_alpha(alpha)
    place, score = ranking.table["rank"], ranking.table["score"]
    if percent is not None and threshold is not None:
        raise InputError("Screen by percent or by threshold, not by both.")
    rows = []
    if threshold is not None:
        kept = place.index[score > threshold if ranking.higher_is_better else score < threshold]
    elif percent is not None:
        if not 0 < percent <= 100:
            raise InputError(f"percent must be above 0 and at most 100; it is {percent!r}.")
        kept = place.index[place <= ceil(round(len(place) * percent / 100, 9))]
    else:
        costs = cost_table(results)
        costs = costs if ranking.counted is None else costs[ranking.counted]
        for last in place.iloc[min(3, len(place)) - 1 :].unique():
            kept = place.index[place <= last]
            rows.append((len(kept), kept[-1], *friedman(costs[kept])))
            if rows[-1][-1] < alpha:
                break
    tests = pd.DataFrame(rows, columns=["algorithms", "last added", "statistic", "p"])
    return Screening(list(kept), tests.set_index("algorithms"))
