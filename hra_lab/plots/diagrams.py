"""Diagrams of how TOPSIS and HRA work."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from hra_lab._base.messages import InputError
from hra_lab.plots.style import Colours, colours_of, literal
from hra_lab.ranking import Ranking


def topsis_plane(ranking: Ranking, ax: Axes | None = None, colours: Colours = None) -> Axes:
    """A TOPSIS or R-TOPSIS ranking on two criteria, with lines of equal closeness."""
    if "weighted" not in ranking.steps or ranking.steps["weighted"].shape[1] != 2:
        raise InputError("topsis_plane needs the result of topsis or r_topsis on two criteria.")
    points, ideals = ranking.steps["weighted"], ranking.steps["ideals"]
    ax, colour = ax or plt.subplots(figsize=(5, 4.2))[1], colours_of(points.index, colours)
    margin = 0.2 * np.ptp(ideals.to_numpy(), axis=0).max()
    x, y = np.meshgrid(
        *(np.linspace(ends.min() - margin, ends.max() + margin, 150) for _, ends in ideals.items())
    )
    near, far = (np.hypot(x - a, y - b) for a, b in ideals.to_numpy())
    ax.clabel(
        ax.contour(
            x, y, far / (near + far), np.arange(2, 9) / 10, colors="#bbbbbb", linewidths=0.7
        ),
        fontsize=7,
    )
    for (name, point), marker in zip(ideals.iterrows(), "*X", strict=True):
        ax.scatter(point.iloc[0], point.iloc[1], s=90, color="black", marker=marker)
        ax.annotate(str(name), tuple(point), (0, -14), textcoords="offset points", ha="center")
    for name, point in points.iterrows():
        ax.scatter(point.iloc[0], point.iloc[1], s=40, color=colour[name], zorder=3)
        label = f"{literal(name)} {ranking.table['score'][name]:.2f}"
        ax.annotate(label, tuple(point), (0, 6), textcoords="offset points", ha="center")
    across, up = (f"{literal(name)}, normalised and weighted" for name in points.columns)
    ax.set(aspect="equal", xlabel=across, ylabel=up)
    return ax


def hra_tree(ranking: Ranking, problems: int | Sequence[int], ax: Axes | None = None) -> Axes:
    """The tree of an HRA ranking. `problems` is their number, in all dimensions or in each."""
    nodes = ranking.steps["measure ranks"].columns
    dimensions, measures = nodes.unique(0), nodes.unique(1)
    m, pitch = len(ranking.table), len(measures) + 0.6
    ax = ax or plt.subplots(figsize=(7, 0.7 + 0.21 * pitch * max(len(dimensions), 1.5)))[1]

    def node(x: float, y: float, text: str, shade: str) -> None:
        box = {
            "boxstyle": "round,pad=0.22",
            "facecolor": shade,
            "edgecolor": "#777777",
            "linewidth": 0.5,
        }
        ax.text(x, y, literal(text), ha="center", va="center", fontsize=8, bbox=box)

    def edge(x: float, start: float, end: float) -> None:
        ax.plot(
            [x, x + 0.38, x + 0.72, x + 1], [start, start, end, end], color="#999999", linewidth=0.8
        )

    middle = (pitch * (len(dimensions) - 1) + len(measures) - 1) / 2
    for i, (dimension, n) in enumerate(
        zip(dimensions, np.broadcast_to(problems, len(dimensions)), strict=True)
    ):
        centre = pitch * i + (len(measures) - 1) / 2
        for j, measure in enumerate(measures):
            edge(0, pitch * i + j, centre)
            node(0, pitch * i + j, f"{measure}: {m} × {n}", "#DDEEF7")
        edge(1, centre, middle)
        node(1, centre, f"dimension {dimension}\n{m} × {len(measures)}", "#DDF0E6")
    edge(2, middle, middle)
    node(2, middle, f"all dimensions\n{m} × {len(dimensions)}", "#F7EECC")
    node(3, middle, f"ranking\n{m} × 1", "#F3DDE1")
    for x, criteria in enumerate(["problems", "measures", "dimensions"]):
        ax.text(
            x + 0.5, -1.1, f"R-TOPSIS over\n{criteria} →", ha="center", fontsize=8, style="italic"
        )
    ax.set(xlim=(-0.4, 3.3), ylim=(2 * middle + 0.8, -2.4))
    ax.set_axis_off()
    return ax
