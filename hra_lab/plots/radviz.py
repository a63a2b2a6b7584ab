"""RadViz of runs by Pareto level.

The Pareto paper does not define its Pareto-RadVis. Showing the level as colour, and in 3-D also
as height, is our own construction.
"""

from collections.abc import Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hra_lab.arrays import Array, Indices, divide
from hra_lab.methods.pareto_levels import run_levels
from hra_lab.methods.topsis import normalise
from hra_lab.plots.style import literal
from hra_lab.results import Results


def radviz_points(results: Results, dominance: str = "pareto") -> tuple[Array, Indices, Array]:
    """Each run's position and level, deepest first, and the anchors.

    On each problem every metric is scaled from 0 (worst) to 1 (best), and pulls with that force.
    """
    levels = run_levels(results, dominance)
    costs = results.run_costs("RadViz", least=1)
    pulls = np.hstack(
        [normalise(-costs[:, case][:, ran], "max-min") for case, ran in enumerate(levels > 0)]
    )
    angles = np.pi / 2 - 2 * np.pi * np.arange(len(pulls)) / len(pulls)
    anchors = np.array([np.cos(angles), np.sin(angles)])
    order = np.argsort(-levels[levels > 0], kind="stable")
    return divide(anchors @ pulls, pulls.sum(axis=0))[:, order], levels[levels > 0][order], anchors


def _dots(levels: Indices) -> dict[str, Any]:
    depth = max(2, int(levels.max()))
    return {
        "c": levels,
        "cmap": plt.get_cmap("viridis", depth),
        "norm": BoundaryNorm(np.arange(depth + 1) + 0.5, depth),
        "s": 14 if len(levels) < 500 else 5,
        "linewidths": 0,
    }


def _draw_anchors(ax: Any, results: Results, anchors: Array, *height: float) -> None:
    turn = np.linspace(0, 2 * np.pi, 100)
    ax.plot(np.cos(turn), np.sin(turn), *height, color="#bbbbbb", linewidth=0.8)
    ax.plot(*anchors, *height, linestyle="", marker="o", color="#555555", markersize=3)
    for name, (x, y) in zip(results.metrics, 1.2 * anchors.T, strict=True):
        ax.text(x, y, *height, literal(name), ha="center", va="center", fontsize=8)


def radviz(results: Results, ax: Axes | None = None, dominance: str = "pareto") -> Axes:
    ax = ax or plt.subplots(figsize=(4.5, 4))[1]
    points, levels, anchors = radviz_points(results, dominance)
    _draw_anchors(ax, results, anchors)
    dots = ax.scatter(*points[:, ::-1], **_dots(levels[::-1]))  # the rare deep levels on top
    bar = ax.figure.colorbar(
        dots, ax=ax, label="Pareto level", shrink=0.6, ticks=MaxNLocator(integer=True)
    )
    bar.minorticks_off()
    ax.set(aspect="equal", xlim=(-1.4, 1.4), ylim=(-1.3, 1.3))
    ax.set_axis_off()
    return ax


def radviz_3d(results: Results, ax: Any = None, dominance: str = "pareto") -> Axes:
    """`ax` must have the projection "3d"."""
    ax = ax or plt.figure(figsize=(4.5, 4)).add_subplot(projection="3d")
    points, levels, anchors = radviz_points(results, dominance)
    _draw_anchors(ax, results, anchors, 0)
    ax.scatter(*points, levels, depthshade=False, **_dots(levels))
    ax.set(
        xticks=[],
        yticks=[],
        xlim=(-1.2, 1.2),
        ylim=(-1.2, 1.2),
        zlim=(0, levels.max()),
        zlabel="Pareto level",
    )
    ax.set_zticks(range(1, levels.max() + 1, 1 + levels.max() // 9))
    ax.view_init(elev=20, azim=-75)
    ax.set_box_aspect((1, 1, 1), zoom=0.92)
    return ax


def radviz_panels(parts: Mapping[str, Results], dominance: str = "pareto") -> Figure:
    """A row for each titled part of the results, in 2-D and in 3-D."""
    figure = plt.figure(figsize=(8.4, 3.6 * len(parts)))
    grid = figure.add_gridspec(len(parts), 2, wspace=0.05, hspace=0.08)
    for row, (title, part) in enumerate(parts.items()):
        radviz(part, figure.add_subplot(grid[row, 0]), dominance).set_title(literal(title))
        radviz_3d(part, figure.add_subplot(grid[row, 1], projection="3d"), dominance)
    return figure
