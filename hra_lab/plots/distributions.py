"""Pictures of the values behind the ranks."""

from collections.abc import Iterator, Sequence
from itertools import cycle, product
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hra_lab._base.arrays import Array, run_quantiles
from hra_lab._base.labels import case_name
from hra_lab._base.messages import InputError
from hra_lab.plots.panels import Panels, Scale
from hra_lab.plots.style import Colours, axes_for, colours_of, literal, name_rows
from hra_lab.results import Results

PAGE_COLUMNS = 5


def boxes(
    table: pd.DataFrame, ax: Axes | None = None, colours: Colours = None, label: str = ""
) -> Axes:
    """A box for each column of problems x algorithms, in that order."""
    ax, colour = axes_for(ax, table.shape[1]), colours_of(table.columns, colours)
    drawn = ax.boxplot(
        table.to_numpy(),
        positions=range(table.shape[1]),
        orientation="horizontal",
        widths=0.6,
        patch_artist=True,
        medianprops={"color": "black"},
        flierprops={"markersize": 3},
    )
    for box, name in zip(drawn["boxes"], table.columns, strict=True):
        box.set_facecolor((colour[name], 0.65))
    name_rows(ax, table.columns)
    if 0 < table.min(axis=None) < table.max(axis=None) / 100:
        ax.set_xscale("log")
    ax.set_xlabel(literal(label))
    return ax


def ecdf(results: Results, ax: Axes | None = None, colours: Colours = None) -> Axes:
    """Each algorithm's cumulative distribution and its mean, for one problem and metric."""
    if results.runs.shape[:2] != (1, 1):
        raise InputError("ecdf draws one problem and one metric; choose them with Results.select.")
    results.run_costs("ecdf", least=1)
    ax, colour = ax or plt.subplots()[1], colours_of(results.algorithms, colours)
    lines = []
    for name, runs, dashes in zip(results.algorithms, results.runs[0, 0], cycle(["-", "--", "-."])):
        lines.append(ax.ecdf(runs[~np.isnan(runs)], color=colour[name], linestyle=dashes))
        ax.axvline(np.nanmean(runs), color=colour[name], linestyle=":", linewidth=1)
    ax.legend(lines, map(literal, results.algorithms), loc="upper left", bbox_to_anchor=(1, 1))
    ax.set(
        xlabel=literal(f"{results.metrics[0]} on {case_name(results.cases[0])}"),
        ylabel="share of runs at or below",
    )
    return ax


def _five_numbers(results: Results, metric: int, case: int) -> Array:
    """Low end, lower quartile, centre, upper quartile and high end; NaN where not known."""
    numbers = np.full((5, len(results.algorithms)), np.nan)
    given = {name: values[metric, case] for name, values in results.summaries.items()}
    for row, names in ((0, ["best"]), (2, ["mean", "median"]), (4, ["worst"])):
        for values in (given[name] for name in names if name in given):
            numbers[row] = np.where(np.isnan(values), numbers[row], values)
    if "std" in given and "mean" in given:
        for row, sign in ((0, -1), (4, 1)):
            numbers[row] = np.where(
                np.isnan(numbers[row]), given["mean"] + sign * given["std"], numbers[row]
            )
    if (ran := results.run_counts[metric, case] > 0).any():
        numbers[:, ran] = run_quantiles(results.runs[metric, case, ran], [0, 0.25, 0.5, 0.75, 1])
    return numbers


def run_ranges(
    results: Results,
    metric: int,
    case: int,
    order: Sequence[Any],
    ax: Axes | None = None,
    colours: Colours = None,
) -> Axes:
    """For one metric and case, by position: the range, quartiles and median of each algorithm.

    Values that span many powers of ten get a log scale, on which zeros sit at the left edge.
    """
    ax, colour = axes_for(ax, len(order)), colours_of(results.algorithms, colours)
    numbers = _five_numbers(results, metric, case)[:, results.algorithms.get_indexer(order)]
    positive = numbers[numbers > 0]
    if len(positive) and not (numbers < 0).any() and positive.max() / 1000 > positive.min():
        numbers = np.log10(np.maximum(numbers, positive.min() / 10))
        ax.xaxis.set_major_locator(MaxNLocator(3, integer=True))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda power, _: f"1e{power:g}"))
    else:
        ax.xaxis.set_major_locator(MaxNLocator(3))
        ax.ticklabel_format(axis="x", scilimits=(-3, 5))
    rows, shades = np.arange(len(order)), [colour[name] for name in order]
    ax.hlines(rows, numbers[0], numbers[4], shades, linewidth=0.8)
    ax.hlines(rows, numbers[1], numbers[3], shades, linewidth=4.5, alpha=0.6)
    ax.scatter(numbers[2], rows, 9, shades, zorder=3)
    ax.set_title(literal(_title(results, metric, case)), fontsize=8, y=1, pad=2)
    ax.set_ylim(len(order) - 0.4, -0.6)
    ax.tick_params(labelsize=7)
    ax.xaxis.offsetText.set_fontsize(6)
    return ax


def run_range_pages(
    results: Results, order: Sequence[Any], most: int, colours: Colours = None
) -> Iterator[Figure]:
    """Like `run_ranges`, for the first `most` metrics and cases, as pages of small panels."""
    panels = list(product(range(len(results.metrics)), range(len(results.cases))))[:most]
    colour, columns = colours_of(results.algorithms, colours), results.algorithms.get_indexer(order)
    height, margin = 0.36 + 0.1 * len(order), 0.1 + 0.06 * max(len(str(name)) for name in order)
    rows_at = 1 - (np.arange(len(order)) + 0.5) / len(order)
    per_page = PAGE_COLUMNS * max(1, int(11 / height))
    for start in range(0, len(panels), per_page):
        page = panels[start : start + per_page]
        rows = -(-len(page) // PAGE_COLUMNS)
        sheet = Panels(margin + 1.3 * min(len(page), PAGE_COLUMNS), rows * height)
        for i, (metric, case) in enumerate(page):
            numbers = _five_numbers(results, metric, case)[:, columns]
            scale, (row, column) = Scale(numbers), divmod(i, PAGE_COLUMNS)
            box = (margin + 1.3 * column, (rows - 1 - row) * height + 0.18, 1.13, height - 0.34)
            names = {} if column else dict(zip(rows_at, order, strict=True))
            sheet.panel(box, _title(results, metric, case), scale.ticks(2), names)
            for y, name, (low, lower, centre, upper, high) in zip(
                rows_at, order, scale(numbers).T, strict=True
            ):
                sheet.line([low, high], [y, y], colour[name], 0.7)
                sheet.line([lower, upper], [y, y], colour[name], 2.2)
                sheet.line([centre, centre + 1e-3], [y, y], colour[name], 3.8, cap="round")
        yield sheet.finish()


def _title(results: Results, metric: int, case: int) -> str:
    several = f", {results.metrics[metric]}" if len(results.metrics) > 1 else ""
    return case_name(results.cases[case]) + several
