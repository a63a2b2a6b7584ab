"""A figure with sliders, which stays a picture for those who only read the notebook."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from hra_lab.notebooks.exhibits import Shown
from hra_lab.plots import render


def explore(draw: Callable[..., Any], **settings: tuple[list[float], float]) -> None:
    """Each setting is its slider's positions and the one to start at. `draw` returns axes."""
    sliders = {
        name: widgets.SelectionSlider(
            options=[(f"{position:g}", position) for position in positions],
            value=min(positions, key=lambda position: abs(position - start)),
            description=name.replace("_", " "),
            continuous_update=False,
            style={"description_width": "initial"},
            layout={"width": "26em"},
        )
        for name, (positions, start) in settings.items()
    }
    picture = widgets.Image(format="png", layout={"max_width": "38em"})

    def redraw(_: object = None) -> None:
        picture.value = render(
            draw(**{name: slider.value for name, slider in sliders.items()}), ["png"]
        )["png"]

    for slider in sliders.values():
        slider.observe(redraw, "value")
    redraw()
    start = ", ".join(f"{slider.description} {slider.label}" for slider in sliders.values())
    still, metadata = Shown(
        f"The figure at {start}; run the cell for sliders.", png=bytes(picture.value)
    )._repr_mimebundle_()
    # Written out, since ipywidgets 7 gives no bundle to add the picture to.
    box = widgets.VBox([*sliders.values(), picture])
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    display({"application/vnd.jupyter.widget-view+json": view} | still, raw=True, metadata=metadata)
