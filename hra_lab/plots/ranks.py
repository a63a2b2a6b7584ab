"""Pictures of scores and ranks."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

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
    ax.set_xlabel(ranking.title)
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
