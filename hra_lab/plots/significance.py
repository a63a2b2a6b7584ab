"""Pictures of statistical tests."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from hra_lab._base.messages import percent
from hra_lab.plots.style import COLUMN_INCHES, ROW_INCHES, Colours, colours_of, literal
from hra_lab.statistics import PostHoc
from hra_lab.statistics.bayesian import Posterior

_OUTCOMES = {
    "row is better": "#332288",
    "no difference shown": "#e4e4e4",
    "row is worse": "#DDAA33",
}


def critical_difference(
    test: PostHoc, ax: Axes | None = None, colours: Colours = None, *, one_sided: bool = False
) -> Axes:
    """Demšar's diagram. A bar joins algorithms among which `test` finds no difference.

    Where no bars could join just those pairs, this draws `pair_matrix` instead.
    `one_sided` puts all names on the left, which suits a narrow column.
    """
    if not test.fits_bars:
        return pair_matrix(test, ax)
    means, groups = test.mean_ranks, test.groups()
    k, colour = len(means), colours_of(means.index, colours)
    end = max(k, int(np.ceil(means.max())))  # beyond k where only the best few are drawn
    half, top = k if one_sided else (k + 1) // 2, 0.9 + 0.4 * len(groups)
    ax = ax or plt.subplots(figsize=(4.6, 0.4 + ROW_INCHES * (top + half + 2)))[1]
    margin = 0.04 * (end - 1)
    for i, (name, mean) in enumerate(means.items()):
        left = i < half
        row, edge = top + (i if left else k - 1 - i), 1 - margin if left else end + margin
        ax.plot([mean, mean, edge], [0, row, row], color=colour[name], linewidth=1.1, clip_on=False)
        ax.text(
            edge,
            row,
            f" {literal(name)} ({mean:.2f}) ",
            ha="right" if left else "left",
            va="center",
            fontsize=7,
        )
    for i, group in enumerate(groups):
        ends = [means[group[0]], means[group[-1]]]
        ax.plot(
            ends,
            [0.5 + 0.4 * i] * 2,
            color="black",
            linewidth=2.8,
            solid_capstyle="butt",
            marker="|",  # so that a bar between equal mean ranks shows
            markersize=5,
            gid="group",
        )
    distance = (
        ""
        if test.critical_difference is None
        else f"\ncritical difference {test.critical_difference:.2f}"
    )
    ax.set_xlabel(f"mean rank ({test.test}, α = {test.alpha:g}){distance}", fontsize=8)
    ax.tick_params(labelsize=7)
    ax.set(xlim=(1 - margin, end + margin), ylim=(top + half - 0.5, 0), yticks=[])
    ax.set_xticks(
        sorted(
            {1, *range(0, end + 1, 1 if end <= 8 else 2 if end <= 15 else 5 * (1 + end // 31))}
            - {0}
        )
    )
    ax.xaxis.set(ticks_position="top", label_position="top")
    ax.spines[["left", "right", "bottom"]].set_visible(False)
    ax.spines["top"].set(visible=True, bounds=(1, end))
    return ax


def pair_matrix(test: PostHoc, ax: Axes | None = None) -> Axes:
    """Every pair's outcome, with the algorithms in order of mean rank."""
    names = test.mean_ranks.index
    outcomes = np.where(np.eye(len(names)), np.nan, 1)
    for (a, b), better in test.table["better"][test.table["differs"]].items():
        if a in names and b in names:
            winner, loser = names.get_loc(better), names.get_loc(b if better == a else a)
            outcomes[winner, loser], outcomes[loser, winner] = 0, 2
    side = min(0.6 + 0.15 * len(names), 7)
    ax = ax or plt.subplots(figsize=(side, side))[1]
    ax.pcolormesh(
        outcomes,
        cmap=ListedColormap(list(_OUTCOMES.values())),
        vmin=0,
        vmax=2,
        edgecolors="white",
        linewidth=0.6,
        gid="pairs",
    )
    middles = np.arange(len(names)) + 0.5
    ax.set_yticks(
        middles,
        [f"{literal(name)} ({mean:.2f})" for name, mean in test.mean_ranks.items()],
        fontsize=7,
    )
    ax.set_xticks(middles, map(literal, names), fontsize=7, rotation=90)
    ax.set(aspect="equal", ylim=(len(names), 0))
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    keys = [Patch(color=colour, label=label) for label, colour in _OUTCOMES.items()]
    title = f"{test.test}, α = {test.alpha:g}; mean ranks in brackets"
    ax.legend(
        handles=keys,
        title=title,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=3,
        fontsize=7,
        title_fontsize=7,
        handlelength=1,
        columnspacing=1,
        borderaxespad=0.1,
    )
    return ax


def simplex(posterior: Posterior, ax: Axes | None = None) -> Axes:
    """The Bayesian test's samples. Each lies nearest to the corner that it favours."""
    ax = ax or plt.subplots(figsize=(COLUMN_INCHES, 2.6))[1]
    corners = np.array([[0, 0], [0.5, 0.75**0.5], [1, 0]])
    points = posterior.samples[:4000] @ corners
    ax.plot(
        *points.T,
        ".",
        color="#332288",
        markersize=1.5,
        alpha=0.25,
        markeredgewidth=0,
        rasterized=True,
    )
    ax.plot(*corners[[0, 1, 2, 0]].T, color="#555555", linewidth=0.8)
    for middle in (corners + corners[[1, 2, 0]]) / 2:
        ax.plot(*np.array([middle, corners.mean(axis=0)]).T, color="#999999", linewidth=0.6)
    better, equal, worse = map(percent, posterior.probabilities)
    ax.text(0, -0.03, f"{literal(posterior.a)}\nbetter: {better}", ha="left", va="top", fontsize=8)
    ax.text(1, -0.03, f"{literal(posterior.b)}\nbetter: {worse}", ha="right", va="top", fontsize=8)
    ax.text(0.5, 0.89, f"equivalent: {equal}", ha="center", va="bottom", fontsize=8)
    ax.set(aspect="equal", xlim=(-0.02, 1.02), ylim=(-0.02, 0.9))
    ax.set_axis_off()
    return ax
