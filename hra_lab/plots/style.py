"""The look that all figures share."""

import io
import warnings
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from hra_lab._base.labels import natural_order
from hra_lab.plots.font import use_plain_font

# Paul Tol's "muted" scheme first, which colour-blind readers can tell apart. No 22 colours are
# that distinct, so figures also name each algorithm beside its marks, or vary the dashes.
PALETTE = [
    "#332288",
    "#CC6677",
    "#117733",
    "#DDAA33",
    "#5AA9D6",
    "#882255",
    "#44AA99",
    "#999933",
    "#AA4499",
    "#555555",
    "#CC5511",
    "#000000",
    "#0066EE",
    "#EE99CC",
    "#66CC22",
    "#7A4A1A",
    "#B0A0F0",
    "#EE1133",
    "#00D5D5",
    "#AAAAAA",
    "#FF9955",
    "#114455",
]
DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)))
COLUMN_INCHES = 3.45  # of a two-column page
ROW_INCHES = 0.21

Colours = Mapping[Any, str] | None


def use_style() -> None:
    use_plain_font()
    plt.rcdefaults()
    plt.rcParams.update(
        {
            "font.size": 9,
            "axes.titlesize": 10,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.prop_cycle": plt.cycler(color=PALETTE),
            "axes.axisbelow": True,
            "grid.color": "#e6e6e6",
            "figure.figsize": (5.5, 3.4),
            "figure.dpi": 110,
            "legend.frameon": False,
            "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
        }
    )


def colours_of(algorithms: Iterable[Any], given: Colours = None) -> Mapping[Any, str]:
    """A colour for each algorithm. Pass it as `colours` to keep them in a plot of a few."""
    return given or dict(zip(natural_order(algorithms), cycle(PALETTE)))


def literal(label: object) -> str:
    """A label in which dollar signs start no formula."""
    return (" ".join(map(str, label)) if isinstance(label, tuple) else str(label)).replace(
        "$", r"\$"
    )


def axes_for(ax: Axes | None, rows: int, width: float = 4.5) -> Axes:
    return ax or plt.subplots(figsize=(width, 0.8 + ROW_INCHES * max(rows, 3)))[1]


def name_rows(ax: Axes, labels: Iterable[object]) -> None:
    """One named row for each label, the first at the top."""
    names = [literal(label) for label in labels]
    ax.set_yticks(range(len(names)), names)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.grid(axis="x")


def figure_of(drawn: Any) -> Figure:
    return drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)


def render(
    drawn: Any, formats: Iterable[str] = ("png", "pdf"), dpi: int = 150, width: float | None = None
) -> dict[str, bytes]:
    """The figure's files, without dates, so that equal figures give equal bytes. Closes it.

    A figure that is wider than `width` inches, labels included, is narrowed as far as it can be.
    """
    figure, files, box = figure_of(drawn), {}, None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if figure.get_gid() != "exact size":
            box = _outline(figure)
            for _ in range(3):
                if width is None or box.width <= width + 0.02 or figure.get_figwidth() <= 1:
                    break
                figure.set_figwidth(max(1, figure.get_figwidth() - (box.width - width) / 0.76))
                box = _outline(figure)
        for kind in formats:
            stream = io.BytesIO()
            metadata = {"CreationDate": None} if kind == "pdf" else None
            figure.savefig(stream, format=kind, dpi=dpi, bbox_inches=box, metadata=metadata)
            files[kind] = stream.getvalue()
    plt.close(figure)
    return files


def _outline(figure: Figure) -> Bbox:
    if figure.get_layout_engine() or any(ax.name == "3d" for ax in figure.axes):
        figure.draw_without_rendering()
    return figure.get_tightbbox().padded(0.04)
