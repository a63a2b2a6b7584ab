"""Every method that the data supports, side by side."""

from dataclasses import dataclass

import pandas as pd

from hra_lab._base.messages import UnsupportedError, check_choice, quiet
from hra_lab.export import to_html
from hra_lab.methods.registry import METHODS, options_of, rank
from hra_lab.ranking import Ranking
from hra_lab.results import Results, check_results


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The `rankings` by method, and for each method that was `skipped`, what it needs."""

    rankings: dict[str, Ranking]
    skipped: dict[str, str]

    @property
    def ranks(self) -> pd.DataFrame:
        """Algorithms by methods, in the first method's order."""
        columns = {name: ranking.table["rank"] for name, ranking in self.rankings.items()}
        return pd.concat(columns, axis=1, names=["method"], sort=False)

    @property
    def distinct(self) -> list[list[str]]:
        """The methods, grouped where their ranks are the same. One that ties all is left out."""
        groups: dict[tuple[int, ...], list[str]] = {}
        for name, places in self.ranks.items():
            if places.max() > 1:
                groups.setdefault(tuple(places), []).append(name)
        return list(groups.values())

    @property
    def agreement(self) -> pd.DataFrame:
        """Spearman's correlation between methods; NaN for one that ties everything."""
        return self.ranks.corr("spearman")

    def __repr__(self) -> str:
        return repr(self.ranks)

    def _repr_html_(self) -> str:
        return to_html(self.ranks)


def compare_methods(results: Results, first: str = "hra", **options: object) -> Comparison:
    """Try all methods, `first` first. Each option goes to the methods that take it."""
    check_results(results)
    known = {name for method in METHODS for name in options_of(method)}
    for name in options:
        check_choice("option", name, sorted(known))
    rankings: dict[str, Ranking] = {}
    skipped = {}
    tested = None  # the ensembles all start from the same DSC ranks, which are slow to make
    for method in dict.fromkeys([first, *METHODS]):
        taken = {name: value for name, value in options.items() if name in options_of(method)}
        if method.startswith("pareto-"):
            taken.pop("technique", None)
        reuse = tested is not None and method.startswith("dsc-")
        try:
            with quiet():
                rankings[method] = rank(tested if reuse else results, method, **taken)
            tested = rankings[method].steps.get("DSC ranks", tested)
        except UnsupportedError as error:
            skipped[method] = str(error)
    return Comparison(rankings, skipped)
