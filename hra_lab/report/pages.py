"""The report's pages of panels: convergence curves, and the runs on each problem."""

from dataclasses import dataclass, field
from itertools import islice

from hra_lab import plots
from hra_lab.notebooks.exhibits import Exhibits, Shown
from hra_lab.results import Results

MOST_PANELS = 120  # of runs
MOST_PAGES = 12  # of curves


@dataclass
class Pages:
    exhibits: Exhibits = field(default_factory=Exhibits)
    curves: dict[str, list[Shown]] = field(default_factory=dict)  # by title
    captions: dict[str, str] = field(default_factory=dict)  # of the curves, by file name
    more_curves: bool = False
    distributions: list[Shown] = field(default_factory=list)


def draw_pages(results: Results, names: list[str], colours: dict[str, str]) -> Pages:
    pages = Pages()
    curves = plots.convergence_pages(results, names, colours)
    for number, (metric, dimension, figure) in enumerate(islice(curves, MOST_PAGES), 1):
        name = f"figures/convergence-{number}"
        title = metric if dimension is None else f"{metric}, dimension {dimension}"
        pages.captions[name] = caption = f"Convergence, {title}: median and quartiles of the runs."
        shown = pages.exhibits.figure(name, figure, caption, dpi=160)
        pages.curves.setdefault(title, []).append(shown)
    pages.more_curves = next(curves, None) is not None
    for number, figure in enumerate(plots.run_range_pages(results, names, MOST_PANELS, colours), 1):
        name, caption = f"figures/distributions-{number}", f"Distributions, page {number}"
        pages.distributions.append(pages.exhibits.figure(name, figure, caption, dpi=130))
    return pages
