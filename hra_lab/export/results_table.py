"""The table of a paper's results section: one part for each metric and dimension."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array
from hra_lab._base.display import notes_html
from hra_lab._base.messages import check_choice, in_words
from hra_lab.export.fitting import fitted_tables, label_of
from hra_lab.export.html import to_html
from hra_lab.ranking import value_ranks
from hra_lab.results import Results, check_results
from hra_lab.statistics.control import OUTCOMES, Signs, against_control


@dataclass(frozen=True, eq=False)
class Part:
    """`cells` is text, with problems in rows above the `footers`; `best` marks those in bold."""

    title: str
    caption: str
    cells: pd.DataFrame
    best: pd.DataFrame
    footers: int

    def _repr_html_(self) -> str:
        return to_html(self.cells, self.caption, bold=self.best, footers=self.footers, most=None)


@dataclass(frozen=True, eq=False, repr=False)
class ResultsTable:
    """`parts` go by (metric, dimension); the dimension is None where there is none."""

    parts: dict[tuple[str, Any], Part]
    signs: Signs | None

    def to_latex(self) -> str:
        """Tables that fit an article's page, and span both columns of a two-column one."""
        return "\n".join(
            fitted_tables(
                part.cells,
                part.caption,
                label_of(f"results {i} {part.title}"),
                part.best,
                part.footers,
            )
            for i, part in enumerate(self.parts.values(), 1)
        )

    def __repr__(self) -> str:
        return "\n\n".join(
            f"{part.caption}\n{part.cells.to_string()}" for part in self.parts.values()
        )

    def _repr_html_(self) -> str:
        notes = notes_html(self.signs.notes) if self.signs else ""
        return "".join(part._repr_html_() for part in self.parts.values()) + notes


def results_table(
    results: Results,
    control: str | None = None,
    *,
    statistic: str = "mean",
    alpha: float = 0.05,
    holm: bool = False,
) -> ResultsTable:
    """Mean (std), or with `statistic="median"` median (IQR), and the signs against a `control`."""
    check_results(results)
    check_choice("statistic", statistic, ["mean", "median"])
    if statistic not in results.statistics and statistic == "mean":
        statistic = next(
            (s for s in ("median", "best", "worst") if s in results.statistics), statistic
        )
    centre = results.values(statistic)
    spread = {"mean": results.known("std"), "median": results.interquartile_ranges}.get(
        statistic, np.nan * centre
    )
    signs = None if control is None else against_control(results, control, alpha, holm=holm)
    placed = value_ranks(centre * results.signs)
    parts = {}
    for m, metric in enumerate(results.metrics):
        for d, dimension in enumerate(results.dimensions if len(results.dimensions) else [None]):
            here = results.dimension_of_case == d
            part = results.take(
                np.array([m]), np.flatnonzero(here), np.arange(len(results.algorithms))
            )
            tested = None
            if signs:
                rows = np.outer(np.arange(len(results.metrics)) == m, here).repeat(
                    len(results.algorithms) - 1
                )
                tested = signs.table[rows]
            cells, best = _cells(part, centre[m, here], spread[m, here], placed[m, here], tested)
            title = f"{metric}{'' if dimension is None else f', dimension {dimension}'}"
            caption = _caption(part, statistic, not np.isnan(spread[m, here]).all(), signs, tested)
            parts[metric, dimension] = Part(
                title, caption, cells, best, len(cells) - int(here.sum())
            )
    return ResultsTable(parts, signs)


def _digits(centre: Array) -> int:
    """Three, or as many more as it takes, up to six, to tell the best from the next."""
    best = np.unique(centre)
    return next((n for n in (3, 4, 5) if len({f"{v:.{n - 1}e}" for v in best}) == len(best)), 6)


def _row_text(centre: Array, spread: Array, placed: Array, plain: bool) -> list[str]:
    order = np.unique(placed, return_index=True)[1]
    digits = _digits(centre[order[:2]])

    def number(value: float, digits: int) -> str:
        return (
            f"{value + 0.0:#.{digits + 1}g}".rstrip(".")
            if plain
            else f"{value + 0.0:.{digits - 1}e}"
        )

    return [
        number(value, digits)
        + ("" if np.isnan(error) else f" ({error:#.2g})" if plain else f" ({error:.2e})")
        for value, error in zip(centre.tolist(), spread.tolist(), strict=True)
    ]


def _cells(
    part: Results, centre: Array, spread: Array, placed: Array, tested: pd.DataFrame | None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    sizes = np.abs(centre[centre != 0])
    plain = bool(((sizes >= 0.01) & (sizes < 1000)).all())
    problems = pd.Index(part.cases.get_level_values("problem"), name="problem")
    cells = pd.DataFrame(
        [_row_text(*row, plain) for row in zip(centre, spread, placed, strict=True)],
        problems,
        part.algorithms,
        dtype=object,
    )
    best = pd.DataFrame(placed == placed.min(axis=1, keepdims=True), problems, part.algorithms)
    footers = {}
    if tested is not None:
        rivals = tested.index.unique("rival")
        signs, effects = (
            tested[name].to_numpy().reshape(len(problems), -1) for name in ("sign", "A12")
        )
        cells[rivals] = cells[rivals].to_numpy() + np.where(
            signs == "", "", " " + signs.astype(object)
        )
        counts = np.array([(signs == sign).sum(axis=0) for sign in OUTCOMES.values()]).T
        if counts.any():
            footers["+/=/-"] = {
                r: "/".join(map(str, row))
                for r, row in zip(rivals, counts, strict=True)
                if row.any()
            }
        if len(typical := pd.DataFrame(effects, columns=rivals).dropna(axis=1, how="all").median()):
            footers["median A12"] = typical.map("{:.2f}".format).to_dict()
        order = [*part.algorithms.drop(rivals), *rivals]
        cells, best = cells[order], best[order]
    footers["mean rank"] = {
        name: f"{rank:.2f}" for name, rank in zip(part.algorithms, placed.mean(axis=0), strict=True)
    }
    below = pd.DataFrame(
        [[row.get(name, "") for name in cells] for row in footers.values()],
        list(footers),
        cells.columns,
    )
    unmarked = pd.DataFrame(False, below.index, below.columns)
    return pd.concat([cells, below]).rename_axis("problem"), pd.concat([best, unmarked])


def _caption(
    part: Results, statistic: str, spread: bool, signs: Signs | None, tested: pd.DataFrame | None
) -> str:
    (metric,), counts = part.metrics, part.sample_sizes
    beside = {"mean": " (standard deviation)", "median": " (interquartile range)"}.get(
        statistic, ""
    ) * spread
    what = f"{statistic.title()}{beside} of {'the results' if metric == 'value' else metric}"
    if counts.max() == 1:
        what = "Results" if metric == "value" else f"Values of {metric}"
    elif counts.min() == counts.max() > 1:
        what += f" over {counts.max():g} runs"
    where = f" at dimension {part.dimensions[0]}" if len(part.dimensions) else ""
    caption = (
        f"{what}{where}; {'larger' if part.maximize[metric] else 'smaller'} is better, and the "
        "best is in bold."
    )
    if signs is None or tested is None or not (tests := set(tested["test"]) - {""}):
        return caption
    by_welch = tested.index[tested["test"] == "Welch"].unique("rival")
    test = "Welch's test" if tests == {"Welch"} else "two-sided rank-sum test"
    corrected = " with Holm's correction" * bool(signs.holm)
    other = f" Against {in_words(by_welch, 4)}, for lack of runs, the test is Welch's." * (
        len(tests) > 1
    )
    effect = f" A12 above 0.5 favours {signs.control}." * ("rank-sum" in tests)
    return (
        f"{caption} +, = and - mean that {signs.control} is better than that rival, not shown to "
        f"differ, or worse ({test}{corrected}, α = {signs.alpha:g}).{other}{effect}"
    )
