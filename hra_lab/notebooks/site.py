"""The committed notebooks as a static site."""

import posixpath
import re
from html import escape
from pathlib import Path

from hra_lab.locations import NOTEBOOKS
from hra_lab.notebooks.html import page
from hra_lab.notebooks.reproduce import PAPERS
from hra_lab.notebooks.runner import read_notebook
from hra_lab.writing import write_files


def _address(name: str) -> str:
    return name.replace("00_start_here", "index").replace(".ipynb", ".html")


def build_site(out: Path) -> None:
    sections = {
        "hra-lab": ["00_start_here.ipynb", "your_data.ipynb"],
        "Papers": [f"papers/{paper}.ipynb" for paper in PAPERS],
        "Course": [
            f"course/{path.name}" for path in sorted((NOTEBOOKS / "course").glob("*.ipynb"))
        ],
    }
    notebooks = {
        name: read_notebook(NOTEBOOKS / name) for names in sections.values() for name in names
    }
    titles = {
        name: notebook.cells[0].source.splitlines()[0].lstrip("# ")
        for name, notebook in notebooks.items()
    }

    def link(target: str, current: str) -> str:
        address = posixpath.relpath(_address(target), posixpath.dirname(current) or ".")
        mark = ' aria-current="page"' if target == current else ""
        return f'<a href="{address}"{mark}>{escape(titles[target].split(":")[0])}</a>'

    files = {}
    for name, notebook in notebooks.items():
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = re.sub(
                    r"(?<=\]\()[\w./-]+\.ipynb", lambda match: _address(match[0]), cell.source
                )
        menu = "".join(
            f"<p>{section}</p>" + "".join(link(target, name) for target in names)
            for section, names in sections.items()
        )
        html = page(
            notebook,
            titles[name],
            show_code=name != "your_data.ipynb",
            navigation=f"<nav><div>{menu}</div></nav>",
        )
        files[_address(name)] = html.encode()
    write_files(out, files)
