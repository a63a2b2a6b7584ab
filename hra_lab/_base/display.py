"""How results show themselves in Jupyter."""

from collections.abc import Iterable
from html import escape

import pandas as pd


def text_html(text: object) -> str:
    """Text that stays text: a dollar sign in its own element starts no formula in Jupyter."""
    return escape(str(text), quote=False).replace("$", "<span>$</span>").replace("\n", "<br>")


def notes_html(notes: Iterable[str]) -> str:
    """The notes as a list, or nothing if there are none."""
    items = "".join(f"<li>{text_html(note)}</li>" for note in notes)
    return f'<ul class="notes">{items}</ul>' if items else ""


def table_html(table: pd.DataFrame, caption: str = "") -> str:
    """A table in our style. `export` is not part of the core, so it loads only when needed."""
    from hra_lab.export import to_html

    return to_html(table, caption)
