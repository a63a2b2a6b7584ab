"""One algorithm against each rival, on each problem: the signs of a paper's results table."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr

from hra_lab._base.arrays import Array, divide
from hra_lab._base.checks import check_alpha
from hra_lab._base.display import notes_html, table_html
from hra_lab._base.labels import match_names
from hra_lab._base.messages import as_option, in_words
from hra_lab.results import Results, check_results
from hra_lab.statistics import post_hoc
from hra_lab.statistics.omnibus import SMALLEST_P
from hra_lab.statistics.rank_sum import rank_sum

OUTCOMES = {"wins": "+", "ties": "=", "losses": "-"}


@dataclass(frozen=True, eq=False, repr=False)
class Signs:
    """All from the control's side: "+" is a win for it, and an `A12` above 0.5 favours it.

    table: a row for each problem and rival, with the rival's mean `value`, the `sign`, `p`, `A12`
        and the `test`. Where no test is possible, the sign is empty.
    """

    control: str
    table: pd.DataFrame
    alpha: float
    holm: bool
    notes: tuple[str, ...]

    @property
    def tally(self) -> pd.DataFrame:
        """The wins, ties and losses against each rival."""
        counted = pd.DataFrame(
            {name: self.table["sign"] == sign for name, sign in OUTCOMES.items()}
        )
        return counted.groupby("rival", sort=False).sum()

    def __repr__(self) -> str:
        return "\n".join([f"{self.control} against each rival", repr(self.tally), *self.notes])

    def _repr_html_(self) -> str:
        return table_html(self.tally, f"{self.control} against each rival") + notes_html(self.notes)


def against_control(
    results: Results, control: str, alpha: float = 0.05, *, holm: bool = False
) -> Signs:
    """By the two-sided rank-sum test, or by Welch's where only summaries and run counts are known.

    `holm` corrects the p-values of each problem for the number of rivals.
    """
    check_results(results)
    check_alpha(alpha)
    (name,) = match_names("algorithm", str(control), list(results.algorithms))
    own, rivals = results.algorithms.get_loc(name), np.flatnonzero(results.algorithms != name)
    shape = (*results.runs.shape[:2], len(rivals))
    p, lead = _welch(results, own, rivals)
    effect, tests = np.full(shape, np.nan), np.where(np.isnan(p), "", "Welch").astype(object)
    ran = (results.run_counts[..., rivals] > 1) & (results.run_counts[..., [own]] > 1)
    costs = results.runs * results.signs[..., None]
    for i, rival in enumerate(rivals):
        if (cells := ran[..., i]).any():
            p[cells, i], effect[cells, i] = rank_sum(costs[cells, own], costs[cells, rival])
    lead[ran], tests[ran] = effect[ran] - 0.5, "rank-sum"
    p = p.clip(SMALLEST_P)
    adjusted = post_hoc.holm(p) if holm else p
    signs = np.select([np.isnan(p), adjusted >= alpha, lead > 0], ["", "=", "+"], "-")

    cases = results.frame(results.known("mean")).index
    rows = (
        cases.repeat(len(rivals))
        .to_frame(index=False)
        .assign(rival=np.tile(results.algorithms[rivals], len(cases)))
    )
    columns = {"value": results.known("mean")[..., rivals], "sign": signs, "p": p}
    columns |= ({"adjusted p": adjusted} if holm else {}) | {"A12": effect, "test": tests}
    table = pd.DataFrame(
        {key: cells.ravel() for key, cells in columns.items()}, pd.MultiIndex.from_frame(rows)
    )
    return Signs(name, table, alpha, holm, _notes(results.algorithms[rivals], tests))


def _welch(results: Results, own: int, rivals: np.ndarray) -> tuple[Array, Array]:
    """p, and the control's lead in standard errors; NaN where too little is known."""
    counts = np.where(results.sample_sizes > 1, results.sample_sizes, np.nan)
    means, errors = results.known("mean") * results.signs, results.known("std") / np.sqrt(counts)
    error = np.hypot(errors[..., [own]], errors[..., rivals])
    gap = means[..., rivals] - means[..., [own]]
    with np.errstate(over="ignore"):
        t = np.where(error == 0, np.sign(gap) * 1e300, divide(gap, error))
    shares = [
        divide(errors[..., side], error, 0.5**0.5) ** 4 / (counts[..., side] - 1)
        for side in ([own], rivals)
    ]
    return 2 * stdtr(1 / (shares[0] + shares[1]), -np.abs(t)), t


def _notes(rivals: pd.Index, tests: np.ndarray) -> tuple[str, ...]:
    by_welch, untested = (rivals[(tests == name).any(axis=(0, 1))] for name in ("Welch", ""))
    notes = []
    if len(by_welch):
        notes.append(
            f"Against {in_words(by_welch, 4)}, only means and deviations can be compared, so the "
            "test is Welch's."
        )
    if len(untested):
        notes.append(
            f"No test is possible against {in_words(untested, 4)}: it needs two or more runs, or "
            "means, deviations and the number of runs, which "
            f"{as_option('runs', of='read_results')} gives."
        )
    return tuple(notes)
