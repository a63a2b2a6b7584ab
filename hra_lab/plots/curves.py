"""Convergence curves and performance profiles, at the width of a column."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hra_lab._base.arrays import Array, run_quantiles
from hra_lab._base.messages import UnsupportedError
from hra_lab.plots.panels import Panels, Scale
from hra_lab.plots.style import COLUMN_INCHES, DASHES, Colours, colours_of, literal
from hra_lab.results import Results

PANELS_A_PAGE = 12
MOST_POINTS = 60  # of one curve
_ROW_INCHES = 1.12


def _quartiles(table: pd.DataFrame) -> tuple[Array, Array]:
    """The checkpoints, and three rows of quartiles over the runs."""
    rows = np.unique(np.linspace(0, len(table) - 1, MOST_POINTS).round().astype(int))
    values = table.to_numpy(float)[rows]
    known = np.isfinite(values).any(axis=1)
    values = np.where(np.isfinite(values), values, np.nan)[known]
    return table.index.to_numpy(float)[rows][known], run_quantiles(values, [0.25, 0.5, 0.75])


def _curves(
    results: Results, metric: str, case: Any, order: Sequence[str]
) -> dict[str, tuple[Array, Array]]:
    tables = {
        name: results.traces[metric, case, name]
        for name in order
        if (metric, case, name) in results.traces
    }
    units = [table.index.name for table in tables.values()]
    # Epochs and evaluations cannot share an axis, so the commonest unit is drawn.
    usual = {
        name: _quartiles(t)
        for name, t in tables.items()
        if t.index.name == max(units, key=units.count)
    }
    return {name: curve for name, curve in usual.items() if len(curve[0])}


def _styles(order: Sequence[str], colours: Mapping[Any, str]) -> dict[str, tuple[str, Any]]:
    return {name: (colours[name], dashes) for name, dashes in zip(order, cycle(DASHES))}


def convergence(results: Results, ax: Axes | None = None, colours: Colours = None) -> Axes:
    """The median and the quartiles of the runs, for one problem and metric."""
    if results.runs.shape[:2] != (1, 1):
        raise UnsupportedError(
            "convergence draws one problem and one metric; choose them with Results.select."
        )
    metric, case, order = results.metrics[0], results.cases[0], list(results.algorithms)
    if not (curves := _curves(results, metric, case, order)):
        raise UnsupportedError("The files hold no checkpoints for this problem.")
    ax, styles = (
        ax or plt.subplots(figsize=(COLUMN_INCHES, 2.4))[1],
        _styles(order, colours_of(order, colours)),
    )
    scale = Scale(np.concatenate([values.ravel() for _, values in curves.values()]))
    lines = []
    for name, (at, values) in curves.items():
        low, median, high = np.maximum(values, scale.least)
        lines += ax.plot(at, median, color=styles[name][0], linestyle=styles[name][1], linewidth=1)
        ax.fill_between(at, low, high, color=styles[name][0], alpha=0.15, linewidth=0)
    unit = results.traces[metric, case, next(iter(curves))].index.name
    ax.set(yscale="log" if scale.log else "linear", xlabel=unit, ylabel=literal(metric))
    _legend_below(ax, lines, list(curves))
    return ax


def convergence_pages(
    results: Results, order: Sequence[str], colours: Colours = None
) -> Iterator[tuple[str, Any, Figure]]:
    """All problems with checkpoints as pages of panels, each with its metric and dimension."""
    traced = {name for _, _, name in results.traces}
    order = [name for name in order if name in traced]
    styles = _styles(order, colours_of(results.algorithms, colours))
    for metric in results.metrics:
        for position, dimension in enumerate(
            results.dimensions if len(results.dimensions) else [None]
        ):
            cases = results.cases[results.dimension_of_case == position]
            panels = [
                (case, curves)
                for case in cases
                if (curves := _curves(results, metric, case, order))
            ]
            pages = -(-len(panels) // PANELS_A_PAGE)
            size = 2 * -(-len(panels) // (2 * max(pages, 1)))
            for page in (panels[start * size :][:size] for start in range(pages)):
                case, curves = page[0]
                unit = results.traces[metric, case, next(iter(curves))].index.name
                yield metric, dimension, _page(page, styles, f"{metric} by {unit}")


def _page(
    page: list[tuple[Any, dict[str, tuple[Array, Array]]]],
    styles: dict[str, tuple[str, Any]],
    axes_label: str,
) -> Figure:
    columns = max(1, min(3, int(COLUMN_INCHES / (0.32 + 0.054 * max(map(len, styles))))))
    rows, key_height = -(-len(page) // 2), 0.12 * -(-len(styles) // columns) + 0.06
    sheet = Panels(COLUMN_INCHES, rows * _ROW_INCHES + key_height + 0.14)
    for i, (case, curves) in enumerate(page):
        steps = np.concatenate([at for at, _ in curves.values()])
        x = Scale(steps, log=bool(steps.min() > 0 and np.median(steps) < steps.max() / 5))
        y = Scale(np.concatenate([values.ravel() for _, values in curves.values()]))
        bottom = key_height + 0.14 + (rows - 1 - i // 2) * _ROW_INCHES + 0.17
        box = (
            0.4 + i % 2 * COLUMN_INCHES / 2,
            bottom,
            COLUMN_INCHES / 2 - 0.48,
            _ROW_INCHES - 0.31,
        )
        sheet.panel(
            box,
            f"{case[0]}, dimension {case[1]}" if isinstance(case, tuple) else str(case),
            x.ticks(),
            y.ticks(),
        )
        for name, (at, (low, median, high)) in reversed(curves.items()):
            sheet.band(x(at), y(low), y(high), styles[name][0])
            sheet.line(x(at), y(median), styles[name][0], 0.8, styles[name][1])
    sheet.text(COLUMN_INCHES / 2, key_height + 0.07, axes_label)
    sheet.key(0.05, key_height - 0.03, COLUMN_INCHES - 0.05, styles, columns)
    return sheet.finish()


def performance_profile(
    ratios: pd.DataFrame, ax: Axes | None = None, colours: Colours = None
) -> Axes:
    """For `hl.performance_ratios`: the share of problems within each factor of the best."""
    ax = ax or plt.subplots(figsize=(COLUMN_INCHES, 2.2))[1]
    # A few huge ratios would squeeze all else against the left edge.
    end = max(float(np.quantile(ratios, 0.9)), 1.01)
    end, lines = min(end**1.1 if end < 1e8 else 1e8, 1e8), []
    for name, (colour, dashes) in _styles(
        list(ratios), colours_of(ratios.columns, colours)
    ).items():
        within = np.sort(ratios[name][ratios[name] <= end])
        shares = np.r_[0 : len(within) + 1, len(within)] / len(ratios)
        lines += ax.step(
            [1, *within, end], shares, where="post", color=colour, linestyle=dashes, linewidth=1
        )
    ax.set(xscale="log" if end > 10 else "linear", xlim=(1, end), ylim=(0, 1.02))
    ax.set(xlabel="factor from the best", ylabel="share of problems")
    _legend_below(ax, lines, list(ratios))
    return ax


def _legend_below(ax: Axes, lines: list[Any], names: list[str]) -> None:
    columns = max(
        1, min(3, int(COLUMN_INCHES / (0.42 + 0.054 * max(len(str(name)) for name in names))))
    )
    ax.legend(
        lines,
        map(literal, names),
        loc="upper center",
        bbox_to_anchor=(0.44, -0.24),
        ncols=columns,
        fontsize=6.5,
        columnspacing=0.8,
        labelspacing=0.3,
        handletextpad=0.4,
    )
