"""The output of known tools. Each module recognises its tool's files, or passes.

A tool that writes ordinary tables only presets their roles. Any other has a reader of its own:
`recognise` gives its files and, with reasons, their by-products, and `read` gives the records.
"""

from typing import Any

from hra_lab.readers.files import File
from hra_lab.readers.tools import aslib, cec, ioh, mealpy, platemo, tsml

TOOLS = {"iohprofiler": ioh, "platemo": platemo, "aslib": aslib, "mealpy": mealpy, "cec": cec}


def preset_for(file: File, header: list[str]) -> tuple[dict[str, str], dict[str, Any]]:
    """Labels for a table, and options that say what its rows and columns are."""
    return tsml.preset(file, header) or mealpy.preset(file, header) or ({}, {})
