"""Pictures of scores and ranks."""

from collections.abc import Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hra_lab.plots.panels import Panels
from hra_lab.plots.style import ROW_INCHES, Colours, axes_for, colours_of, literal, name_rows
from hra_lab.ranking import Ranking
from hra_lab.robustness import RankSamples

MOST_ANNOTATED = 700  # cells of a heat map


def scores(ranking: Ranking, ax: Axes | None = None, colours: Colours = None) -> Axes:
    table = ranking.table
    ax, colour = axes_for(ax, len(table)), colours_of(table.index, colours)
    bars = ax.barh(
        range(len(table)), table["score"], 0.65, color=[colour[name] for name in table.index]
    )
    ax.bar_label(bars, fmt="{:.4g}", padding=3, fontsize=8)
    name_rows(ax, table.index)
    ax.margins(x=0.25 if table["score"].min() < 0 else 0.16)
    ax.set_xlabel(ranking.title.replace(": ", ":\n"))
    return ax


def rank_intervals(samples: RankSamples, ax: Axes | None = None, colours: Colours = None) -> Axes:
    """A dot at the actual rank, a bar for the interval, and the chance of being first."""
    table = samples.table
    ax, colour = axes_for(ax, len(table)), colours_of(table.index, colours)
    rows, shades = np.arange(len(table)), [colour[name] for name in table.index]
    ax.hlines(rows, table["low"] - 0.15, table["high"] + 0.15, shades, linewidth=6, alpha=0.4)
    ax.scatter(table["rank"], rows, 22, shades, zorder=3)
    for row, chance in enumerate(table["first"]):
        if chance >= 0.005:
            ax.text(
                1.01,
                row,
                f"{chance:.0%} first",
                transform=ax.get_yaxis_transform(),
                va="center",
                fontsize=8,
            )
    name_rows(ax, table.index)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlim=(0.5, max(len(table), table["high"].max()) + 0.5), xlabel="rank")
    return ax


def bump(ranks: pd.DataFrame, ax: Axes | None = None, colours: Colours = None) -> Axes:
    """One line for each row of algorithms x methods. Tied algorithms are drawn slightly apart."""
    ax = axes_for(ax, len(ranks) + 2, width=min(8.0, 2 + 0.45 * ranks.shape[1]))
    colour = colours_of(ranks.index, colours)
    ranks = ranks.sort_values(list(ranks.columns), kind="stable")
    order = ranks.rank(method="first")
    heights = ranks + 0.12 * (order - ranks.rank(method="min"))
    last = ranks.shape[1] - 1
    for i, (name, line) in enumerate(heights.iterrows()):
        ax.plot(
            line.to_numpy(),
            color=colour[name],
            marker="osD^v"[i % 5],
            markersize=3.5,
            linewidth=1.3,
        )
        for column, side, align in ((0, -1, "right"), (last, 1, "left")):
            ax.annotate(
                literal(name),
                (column, line.iloc[column]),
                (column + side * (0.2 + 0.02 * last), order.iloc[i, column]),
                ha=align,
                va="center",
                fontsize=8,
                arrowprops={
                    "arrowstyle": "-",
                    "color": colour[name],
                    "linewidth": 0.6,
                    "relpos": ((1 - side) / 2, 0.5),
                },
            )
    ax.set_xticks(
        range(last + 1),
        map(literal, ranks.columns),
        rotation=45,
        ha="right",
        rotation_mode="anchor",
    )
    ax.set(
        ylim=(max(len(ranks), heights.max(axis=None)) + 0.6, 0.4),
        xlim=(-0.15, last + 0.15),
        yticks=[],
    )
    ax.set_title("rank, best at the top", fontsize=9)
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.grid(axis="x")
    return ax


def heat_map(
    table: pd.DataFrame, ax: Axes | None = None, label: str = "rank", **style: Any
) -> Axes:
    """Dark is a low value, so good ranks stand out. `style` goes to seaborn's heatmap."""
    import seaborn as sns  # slow to load, and needed here alone

    rows, columns = table.shape
    annotated = table.size <= MOST_ANNOTATED and columns <= 32
    ax = (
        ax
        or plt.subplots(figsize=(min(9.0, 1.6 + 0.36 * columns), 0.5 + ROW_INCHES * max(rows, 3)))[
            1
        ]
    )
    step = 1 + columns // 61
    options = {
        "cmap": "mako",
        "annot": annotated,
        "fmt": ".3g",
        "annot_kws": {"fontsize": 6 if columns > 16 else 7},
        "cbar_kws": {"label": label, "pad": 0.02, "aspect": max(8, rows), "fraction": 0.06},
    }
    sns.heatmap(
        table.to_numpy(float), ax=ax, xticklabels=False, yticklabels=False, **options | style
    )
    ax.set_yticks(np.arange(rows) + 0.5, map(literal, table.index), fontsize=8)
    names = [literal(name) for name in table.columns[::step]]
    turned: dict[str, Any] = (
        {"rotation": 60, "ha": "right", "rotation_mode": "anchor"}
        if max(map(len, names)) > 2
        else {}
    )
    ax.set_xticks(np.arange(0, columns, step) + 0.5, names, fontsize=8, **turned)
    ax.tick_params(length=0)
    return ax


def rank_maps(parts: Mapping[str, pd.DataFrame], worst: int) -> Figure:
    """A map of ranks for each titled table of problems x algorithms. Dark is good."""
    rows, columns = max(part.shape[1] for part in parts.values()), max(map(len, parts.values()))
    margin = 0.1 + 0.06 * max(len(str(name)) for part in parts.values() for name in part)
    foot = 0.15 + 0.055 * max(len(str(name)) for part in parts.values() for name in part.index)
    cell, height = min(0.2, 7 / columns), 0.13 * rows
    sheet = Panels(
        margin + max(cell * columns, 2.2) + 0.1, len(parts) * (height + foot + 0.15) + 0.3
    )
    style: dict[str, Any] = {"cmap": "viridis", "vmin": 1, "vmax": worst}
    for i, (title, part) in enumerate(list(parts.items())[::-1]):
        bottom = 0.3 + i * (height + foot + 0.15) + foot
        names = dict(
            zip(1 - (np.arange(part.shape[1]) + 0.5) / part.shape[1], part.columns, strict=True)
        )
        sheet.panel((margin, bottom, cell * len(part), height), title, {}, names)
        edges = margin + cell * np.arange(len(part) + 1)
        sheet.ax.pcolormesh(
            edges, bottom + np.linspace(height, 0, part.shape[1] + 1), part.to_numpy().T, **style
        )
        for j in range(0, len(part), 1 + columns // 61):
            sheet.text(edges[j] + cell / 2, bottom - 0.04, part.index[j], rotation=90, va="top")
    sheet.ax.pcolormesh(
        margin + np.linspace(0.45, 1.75, worst + 1), [0.1, 0.2], [np.arange(worst) + 1], **style
    )
    sheet.text(margin + 0.4, 0.15, "rank 1", ha="right")
    sheet.text(margin + 1.8, 0.15, worst, ha="left")
    return sheet.finish()
