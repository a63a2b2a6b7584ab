"""The notebooks and the manual as a static site."""

from importlib.util import find_spec
from pathlib import Path

from hra_lab._base.messages import notify
from hra_lab.export.folders import publish
from hra_lab.export.writing import check_folder
from hra_lab.site.lite import add_lite, check_lite
from hra_lab.site.plain import plain_files
from hra_lab.site.sources import notebooks_of_site


def build_site(
    out: Path, solutions: bool = False, lite: bool = False, pyodide: Path | None = None
) -> None:
    """`lite` adds JupyterLite. So does `pyodide`, a folder that is then served with the site."""
    check_folder(out)
    if lite or pyodide:
        check_lite(pyodide)
    notebooks = notebooks_of_site(solutions)
    if all(map(find_spec, ["sphinx", "myst_nb", "numpydoc", "sphinx_book_theme"])):
        from hra_lab.site.book import book_files

        files = book_files(notebooks)
    else:
        notify("These are the notebooks alone. For the manual and search, install hra-lab[site].")
        files = plain_files(notebooks)
    if lite or pyodide:
        add_lite(files, solutions, pyodide)
    publish(out, "site", files)
