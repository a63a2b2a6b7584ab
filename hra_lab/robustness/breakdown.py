"""Results seen one dimension or metric at a time, and as a performance profile."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from hra_lab._base.messages import UnsupportedError, check_choice, quiet
from hra_lab._base.weights import resolve_weights
from hra_lab.export import to_html
from hra_lab.methods.registry import Method, rank
from hra_lab.results import Results
from hra_lab.robustness.judging import evidence
from hra_lab.statistics import friedman, mean_ranks


@dataclass(frozen=True, eq=False, repr=False)
class Breakdown:
    """The method's `ranks` and the `mean_ranks` in each part, and Friedman's `tests` there."""

    ranks: pd.DataFrame
    mean_ranks: pd.DataFrame
    tests: pd.DataFrame

    def __repr__(self) -> str:
        return f"{self.ranks!r}\n\n{self.tests!r}"

    def _repr_html_(self) -> str:
        return to_html(self.ranks) + to_html(self.tests)


def ranks_by(results: Results, by: str, method: str | Method = "hra", **options: Any) -> Breakdown:
    """Rank and test each "dimension" or "metric" alone. Those of weight zero are left out."""
    check_choice("value of by", by, ["dimension", "metric"])
    labels = getattr(results, f"{by}s")
    if labels.empty:
        raise UnsupportedError("These results have no dimensions.")
    weights = resolve_weights(by, options.pop(f"{by}_weights", None), labels)
    places, means, tests = {}, {}, {}
    for label in labels[weights > 0]:
        part = results.select(**{f"{by}s": label})
        own = dict(options)
        if options.get("problem_weights") is not None:
            shares = resolve_weights("problem", options["problem_weights"], results.problems)
            own["problem_weights"] = pd.Series(shares, results.problems)[part.problems]
        with quiet():
            ranking = rank(part, method, **own)
        compared = evidence(part, ranking)
        places[label], means[label] = ranking.table["rank"], mean_ranks(compared, blocks="problem")
        tests[label] = (len(compared.index.unique("problem")), *friedman(compared))
    table = pd.concat(places, axis=1, names=[by])
    table = table.loc[table.mean(axis=1).sort_values(kind="stable").index]
    tested = pd.DataFrame.from_dict(tests, "index", columns=["problems", "statistic", "p"])
    return Breakdown(
        table, pd.concat(means, axis=1, names=[by]).loc[table.index], tested.rename_axis(by)
    )
