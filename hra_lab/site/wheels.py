"""Wheels for the browser, packed from what is installed here, so that no network is needed."""

import json
from importlib.metadata import distribution
from pathlib import Path

import hra_lab
from hra_lab.datasets.locations import DATA, NOTEBOOKS
from hra_lab.export.writing import files_under, zipped
from hra_lab.notebooks.browser import REPORT_CELLS
from hra_lab.notebooks.runner import read_notebook, tagged

# Pure Python libraries that Pyodide lacks. ipywidgets must match the site's own widget manager.
LIBRARIES = ["comm", "ipywidgets", "mistune", "openpyxl", "et_xmlfile", "pooch", "seaborn"]


def browser_wheels() -> dict[str, bytes]:
    """By their path in JupyterLite's source folder."""
    contents = {"hra_lab": _own_files()}
    for name in LIBRARIES:
        paths = distribution(name).files or []
        contents[name] = {str(p): p.read_binary() for p in paths if p.suffix != ".pyc"}
    wheels = {}
    for name, files in contents.items():
        wheels[f"pypi/{name}-{distribution(name).version}-py3-none-any.whl"] = zipped(files)
    return wheels


def _own_files() -> dict[str, bytes]:
    """The package and its data, without the notebooks, since those hold the solutions."""
    files = {}
    for name, content in files_under(Path(hra_lab.__file__).parent).items():
        if not name.startswith("bundled/") and not name.endswith(".pyc"):
            files[f"hra_lab/{name}"] = content
    for name, content in files_under(DATA).items():
        if not name.endswith((".py", ".pyc")):
            files[f"hra_lab/bundled/data/{name}"] = content
    files[f"hra_lab/bundled/notebooks/{REPORT_CELLS}"] = _report_cells()
    installed = distribution("hra_lab")
    info = f"hra_lab-{installed.version}.dist-info"
    for name in ("METADATA", "WHEEL", "licenses/LICENSE"):
        files[f"{info}/{name}"] = str(installed.read_text(name)).encode()
    files[f"{info}/RECORD"] = "".join(f"{name},,\n" for name in files).encode()
    return files


def _report_cells() -> bytes:
    """The report's title and its sections, without the cells that set it up."""
    title, _parameters, _analysis, *sections = read_notebook(NOTEBOOKS / "your_data.ipynb").cells
    cells = [cell | {"outputs": []} for cell in sections if not tagged(cell, "notebook-only")]
    return json.dumps([title, *cells]).encode()
