"""Many small panels on one axes. With axes of their own, 120 of them take seconds to draw."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.ticker import MaxNLocator

from hra_lab._base.arrays import Array
from hra_lab.plots.style import literal

FONT = 6.5


class Scale:
    """Maps values to 0..1; by their logarithms if they span much, with zeros at the low end."""

    def __init__(self, values: Array, log: bool | None = None) -> None:
        values = values[np.isfinite(values)]
        positive = values[values > 0]
        wide = len(positive) > 0 and positive.max() / 100 > positive.min()
        self.log = wide and not (values < 0).any() if log is None else log
        self.zeros = bool(self.log and (values == 0).any())
        self.least = positive.min() / (10 if self.zeros else 1) if self.log else -np.inf
        ends = self._warped(values if len(values) else np.zeros(1))
        self.low, self.high = float(ends.min()), float(ends.max())
        if self.high - self.low <= 1e-12 * abs(self.high):
            room = 0.05 * abs(self.high) or 1
            self.low, self.high = self.low - room, self.high + room

    def _warped(self, values: Array) -> Array:
        return np.log10(np.maximum(values, self.least)) if self.log else values

    def __call__(self, values: Array) -> Array:
        return 0.04 + 0.92 * (self._warped(values) - self.low) / (self.high - self.low)

    def ticks(self, most: int = 3) -> dict[float, str]:
        found = MaxNLocator(most, integer=self.log, min_n_ticks=2).tick_values(self.low, self.high)
        span = self.high - self.low
        inside = [
            t
            for t in found
            if self.low + 0.15 * span * self.zeros - 0.04 * span <= t <= self.high + 0.04 * span
        ]
        digits = next(
            (
                n
                for n in range(2, 9)
                if all(abs(float(f"{t:.{n}g}") - t) < span / 200 for t in inside)
            ),
            9,
        )
        labels = {
            0.04 + 0.92 * (t - self.low) / span: f"1e{t + 0.0:g}" if self.log else _short(t, digits)
            for t in inside
        }
        return ({0.04: "0"} if self.zeros else {}) | labels


def _short(value: float, digits: int) -> str:
    return (
        f"{value + 0.0:.{max(digits, 5) if abs(value) < 1e5 else digits}g}".replace("e+0", "e")
        .replace("e-0", "e-")
        .replace("e+", "e")
    )


@lru_cache(maxsize=4096)
def _outline(text: str) -> tuple[Path, float]:
    """In inches."""
    path = TextPath((0, 0), literal(text), size=FONT)
    return Path(path.vertices / 72, path.codes), float(path.vertices[:, 0].max(initial=0)) / 72


class Panels:
    """Lengths are in inches from the lower left corner. Call `panel`, draw, and `finish`."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = plt.figure(figsize=(width, height))
        self.ax = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self.ax.set_axis_off()
        self.figure.set_gid("exact size")
        self._box = np.zeros((2, 2))
        self._lines: dict[tuple[Any, ...], list[Array]] = defaultdict(list)
        self._labels: list[Path] = []
        self._bands: list[tuple[Array, Any]] = []

    def text(self, x: float, y: float, text: object, size: float = FONT, **style: Any) -> None:
        style = {"ha": "center", "va": "center"} | style
        self.ax.text(x, y, literal(text), fontsize=size, **style)

    def panel(
        self,
        box: tuple[float, float, float, float],
        title: str,
        x: Mapping[float, str],
        y: Mapping[float, str],
    ) -> None:
        """`box` is left, bottom, width and height; `x` and `y` are labels by place, from 0 to 1."""
        left, bottom, width, height = box
        self._box = np.reshape(box, (2, 2))
        self.line([0, 0, 1], [1, 0, 0], "#555555", 0.6)
        self.text(left + width / 2, bottom + height + 0.06, title, FONT + 0.5)
        for place, label in x.items():
            self.line([place] * 2, [0, 1], "#e6e6e6", 0.5)
            self._label(left + place * width, bottom - 0.08, label, 0.5)
        for place, label in y.items():
            self._label(left - 0.03, bottom + place * height, label, 1)

    def _label(self, x: float, y: float, text: str, share_to_the_left: float) -> None:
        """Ticks are many, so they are drawn together, as outlines."""
        if text.strip():
            outline, width = _outline(text)
            self._labels.append(
                Path(
                    np.add(outline.vertices, [x - width * share_to_the_left, y - FONT / 200]),
                    outline.codes,
                )
            )

    def _placed(self, x: Any, y: Any) -> Array:
        return self._box[0] + np.array([x, y]).T * self._box[1]

    def line(
        self, x: Any, y: Any, colour: Any, width: float, dashes: Any = "-", cap: str = "butt"
    ) -> None:
        self._lines[width, dashes, cap, colour].append(self._placed([*x, np.nan], [*y, np.nan]))

    def band(self, x: Array, low: Array, high: Array, colour: Any) -> None:
        self._bands.append((self._placed(np.r_[x, x[::-1]], np.r_[low, high[::-1]]), colour))

    def key(
        self,
        left: float,
        top: float,
        width: float,
        styles: Mapping[str, tuple[str, Any]],
        columns: int,
    ) -> None:
        """A legend, in rows of 0.12 inches."""
        self._box = np.array([[0, 0], [1, 1]])
        for i, (name, (colour, dashes)) in enumerate(styles.items()):
            x, y = left + width * (i % columns) / columns, top - 0.12 * (i // columns + 0.5)
            self.line([x, x + 0.2], [y, y], colour, 1.2, dashes)
            self.text(x + 0.24, y, name, ha="left")

    def finish(self) -> Figure:
        self.ax.add_collection(
            PathCollection(self._labels, facecolors="black", linewidths=0), autolim=False
        )
        if self._bands:
            shapes, colours = zip(*self._bands, strict=True)
            self.ax.add_collection(
                PolyCollection(shapes, facecolors=colours, alpha=0.12, linewidths=0), autolim=False
            )
        for (width, dashes, cap, colour), drawn in sorted(
            self._lines.items(), key=lambda item: item[0][0]
        ):
            points = np.concatenate(drawn)  # one line, broken by the NaN after each part
            self.ax.add_line(
                Line2D(
                    *points.T, color=colour, linewidth=width, linestyle=dashes, solid_capstyle=cap
                )
            )
        return self.figure
