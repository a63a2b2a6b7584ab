"""RadViz of runs by Pareto level.

The Pareto paper does not define its Pareto-RadVis. Showing the level as height, and the zoom, are
our own construction.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hra_lab._base.arrays import Array, Indices, divide
from hra_lab.methods.pareto import pareto, run_levels
from hra_lab.methods.topsis import normalise
from hra_lab.plots.style import colours_of, literal
from hra_lab.results import Results

MOST_LISTED = 22  # algorithms
MOST_LEVELS = 9


def radviz_points(results: Results, dominance: str = "pareto") -> tuple[Array, Indices, Array]:
    """Each run's position and level, deepest first, and the anchors.

    On each problem every metric is scaled from 0 (worst) to 1 (best), and pulls with that force.
    """
    levels = run_levels(results, dominance)
    costs = results.run_costs("RadViz", least=1)
    pulls = np.hstack(
        [
            normalise(-costs[:, case][:, ran], "max-min", axis=1)
            for case, ran in enumerate(levels > 0)
        ]
    )
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(pulls)) / len(pulls)
    anchors = np.array([np.cos(angles), np.sin(angles)])
    order = np.argsort(-levels[levels > 0], kind="stable")
    return divide(anchors @ pulls, pulls.sum(axis=0))[:, order], levels[levels > 0][order], anchors


def _owners(results: Results, dominance: str) -> Indices:
    """The algorithm of each of `radviz_points`."""
    levels = run_levels(results, dominance)
    return np.nonzero(levels)[1][np.argsort(-levels[levels > 0], kind="stable")]


def _draw(ax: Any, results: Results, dominance: str, raised: bool) -> Indices:
    """Runs crowd the centre, so the circle shrinks to hold them. Level 1 is drawn last."""
    points, levels, anchors = radviz_points(results, dominance)
    reach = np.hypot(*points)
    radius = min(1, 1.03 * np.quantile(reach, 0.98, method="higher")) or 1
    points = points / np.maximum(reach, radius)
    zoom = f"zoomed {1 / radius:.1f} times"
    if beyond := int((reach > radius).sum()):
        zoom += f"; {beyond} farther out, drawn on the rim"
    floor = [levels.max()] if raised else []
    turn = np.linspace(0, 2 * np.pi, 100)
    ax.plot(np.cos(turn), np.sin(turn), *floor, color="#bbbbbb", linewidth=0.8)
    if not raised:  # in perspective the names would collide
        ax.plot(*anchors, linestyle="", marker="o", color="#555555", markersize=2.5)
        for name, (x, y) in zip(results.metrics, anchors.T, strict=True):
            side = "center" if abs(x) < 0.1 else "left" if x > 0 else "right"
            ax.text(1.07 * x, 1.11 * y, literal(name), ha=side, va="center", fontsize=7)
        ax.text(0, -1.36, zoom, ha="center", fontsize=7, color="#555555")
    # Shuffled within each level, so that no algorithm hides the others.
    order = np.lexsort([np.random.default_rng(0).random(len(levels)), -levels])
    palette = np.array(list(map(colours_of(results.algorithms).get, results.algorithms)))
    colours, size = palette[_owners(results, dominance)], 13 if len(levels) < 500 else 3
    for level in np.unique(levels)[::-1]:
        at = order[levels[order] == level]
        ax.scatter(
            *points[:, at],
            *([levels[at]] if raised else []),
            c=colours[at],
            s=size,
            marker="o" if level == 1 else "x",
            linewidths=0 if level == 1 else 0.6,
            rasterized=len(levels) > 500,
            **({"depthshade": False} if raised else {}),
        )
    return levels


def radviz(results: Results, ax: Axes | None = None, dominance: str = "pareto") -> Axes:
    """A colour for each algorithm; dots are on level 1, and crosses below it."""
    if ax is None:
        ax = plt.subplots(figsize=(4.5, 4))[1]
        colours = colours_of(results.algorithms)
        keys = [Patch(color=colour) for colour in colours.values()]
        ax.legend(keys, map(literal, colours), loc="center left", bbox_to_anchor=(1, 0.5))
    _draw(ax, results, dominance, raised=False)
    ax.set(aspect="equal", xlim=(-1.4, 1.4), ylim=(-1.4, 1.25))
    ax.set_axis_off()
    return ax


def radviz_3d(results: Results, ax: Any = None, dominance: str = "pareto") -> Axes:
    """With level 1 on top. `ax` must have the projection "3d"."""
    ax = ax or plt.figure(figsize=(4.5, 4)).add_subplot(projection="3d")
    depth = max(2, _draw(ax, results, dominance, raised=True).max())
    ax.set(xticks=[], yticks=[], xlim=(-1, 1), ylim=(-1, 1), zlim=(depth, 0.8))
    ax.set_zticks(range(1, depth + 1, 1 + depth // 9))
    ax.set_zlabel("Pareto level", fontsize=7, labelpad=-6)
    ax.tick_params(labelsize=7, pad=-2)
    ax.view_init(elev=12, azim=-75)
    ax.set_box_aspect((1, 1, 1), zoom=1.1)
    return ax


def _standings(ax: Axes, results: Results, dominance: str) -> None:
    """The level counts and the ranks as a table, which is also the key to the colours."""
    ranking = pareto(results, dominance=dominance)
    names = ranking.table.index[:MOST_LISTED]
    counts, ranks = (ranking.steps[step].loc[names] for step in ("counts", "ranks"))
    if counts.shape[1] > MOST_LEVELS:
        deep = counts.iloc[:, MOST_LEVELS - 1 :].sum(axis=1)
        counts = counts.iloc[:, : MOST_LEVELS - 1].assign(**{f"{MOST_LEVELS}+": deep})
    colours, text = colours_of(results.algorithms), partial(ax.text, va="center", fontsize=7.5)
    for table, left, step, title in [
        (counts, 0.2, 0.045, "runs on level"),
        (ranks, 0.62, 0.088, "rank"),
    ]:
        text(left - 0.01, -2, title, fontweight="bold")
        for j, (header, column) in enumerate(table.items()):
            for i, cell in enumerate([header, *(f"{value:.4g}" for value in column)], -1):
                text(left + j * step, i, cell, ha="center")
    for i, name in enumerate(names):
        ax.plot(0.008, i, "o", color=colours[name], markersize=5)
        text(0.022, i, literal(name if len(name) < 20 else f"{name[:18]}…"))
    ax.axhline(-0.5, color="#555555", linewidth=0.6)
    ax.set(xlim=(0, 1), ylim=(len(names) - 0.4, -2.6))
    ax.set_axis_off()


def radviz_panels(parts: Mapping[str, Results], dominance: str = "pareto") -> Figure:
    """For each titled part of the results: level counts and ranks, over RadViz in 2-D and 3-D."""
    heights = [
        height
        for part in parts.values()
        for height in (0.16 * (min(len(part.algorithms), MOST_LISTED) + 2), 3.1, 0.3)
    ]
    figure = plt.figure(figsize=(7.4, sum(heights)))
    grid = figure.add_gridspec(
        len(heights),
        2,
        left=0,
        right=1,
        bottom=0,
        top=1,
        wspace=0,
        hspace=0.06,
        height_ratios=heights,
    )
    for row, (title, part) in zip(range(0, len(heights), 3), parts.items(), strict=True):
        _standings(top := figure.add_subplot(grid[row, :]), part, dominance)
        top.set_title(literal(title), loc="left", fontsize=9, fontweight="bold", pad=2)
        radviz(part, figure.add_subplot(grid[row + 1, 0]), dominance)
        radviz_3d(part, figure.add_subplot(grid[row + 1, 1], projection="3d"), dominance)
    return figure
