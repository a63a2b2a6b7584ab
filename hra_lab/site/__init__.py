"""The notebooks and the manual as a static site."""

from importlib.util import find_spec
from pathlib import Path

from hra_lab._base.messages import notify
from hra_lab.export.writing import check_folder, write_files
from hra_lab.site.sources import notebooks_of_site


def build_site(out: Path, solutions: bool = False) -> None:
    check_folder(out)
    notebooks = notebooks_of_site(solutions)
    if all(map(find_spec, ["sphinx", "myst_nb", "numpydoc", "sphinx_book_theme"])):
        from hra_lab.site.book import book_files

        write_files(out, book_files(notebooks))
        return
    from hra_lab.site.plain import plain_files

    notify("These are the notebooks alone. For the manual and search, install hra-lab[site].")
    write_files(out, plain_files(notebooks))
