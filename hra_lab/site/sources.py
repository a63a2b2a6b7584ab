"""What the site is made of."""

import posixpath
import re
from collections.abc import Collection

from nbformat import NotebookNode

from hra_lab.course.copies import lessons
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.notebooks.reproduce import PAPERS
from hra_lab.notebooks.runner import read_notebook


def notebooks_of_site(solutions: bool) -> dict[str, dict[str, NotebookNode]]:
    """By section, and then by their path in the site."""

    def read(*names: str) -> dict[str, NotebookNode]:
        return {name: read_notebook(NOTEBOOKS / name) for name in names}

    return {
        "hra-lab": {"index.ipynb": read_notebook(NOTEBOOKS / "00_start_here.ipynb")}
        | read("comparison.ipynb", "bring_your_data.ipynb", "your_data.ipynb", "revision.ipynb"),
        "Papers": read(
            *(f"papers/{paper}.ipynb" for paper in PAPERS), "pareto-2018.ipynb", "ledger.ipynb"
        ),
        "Course": {f"course/{name}": lesson for name, lesson in lessons(solutions).items()},
    }


def relinked_notebooks(
    sections: dict[str, dict[str, NotebookNode]],
    others: Collection[str] = (),
    without: Collection[str] = (),
) -> dict[str, NotebookNode]:
    """The notebooks of all sections, with links that lead only to each other and to `others`."""
    notebooks: dict[str, NotebookNode] = {}
    for section in sections.values():
        notebooks |= {name: book for name, book in section.items() if name not in without}
    for name, notebook in notebooks.items():
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = relinked(cell.source, name, [*notebooks, *others])
    return notebooks


def relinked(text: str, page: str, pages: Collection[str]) -> str:
    """Links follow the notebooks to their place in the site; those that leave it become text."""

    def moved(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), link["path"]))
        target = target.removeprefix("notebooks/").replace("00_start_here", "index")
        if target not in pages:
            return link["text"]
        path = posixpath.relpath(target, posixpath.dirname(page) or ".")
        return f"[{link['text']}]({path}{link['anchor']})"

    # Jupyter keeps the capitals and punctuation of a heading in its anchor, and the site does not.
    anchor = r"(\]\(|\.ipynb)#[\w':?-]+\)"
    text = re.sub(anchor, lambda link: re.sub("[':?]", "", link[0].lower()), text)
    pattern = r"\[(?P<text>[^\[\]]+)\]\((?P<path>[\w./-]+)(?P<anchor>(#[\w-]+)?)\)"
    return re.sub(pattern, moved, text)
