"""Weka's ARFF, as ASlib uses it, to a grid with the attributes as its header."""

import re

from hra_lab.readers.formats.grid import Grid
from hra_lab.readers.formats.text import text_grid


def arff_grids(name: str, text: str) -> list[Grid]:
    """The file becomes a CSV with the same line numbers."""
    lines, names = [], []
    for line in map(str.strip, text.splitlines()):
        if declared := re.match(r"""@attribute\s+(?:'(.*?)'|"(.*?)"|(\S+))""", line, re.IGNORECASE):
            names.append(f'"{declared[declared.lastindex or 0]}"')
        if line.lower().startswith("@data"):
            lines.append(",".join(names))
        elif line.startswith(("@", "%")):
            lines.append("")
        else:
            lines.append(re.sub(r"""(?<![^,])\s*'([^'"]*)'(?=\s*(?:,|$))""", r'"\1"', line))
    return [text_grid(name, "\n".join(lines).encode(), ".")]
