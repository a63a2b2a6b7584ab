"""Run the simulation of notebooks/comparison.ipynb afresh, and store the outcome of each trial.

python -m data.replications.comparison.run
"""

import tempfile
from pathlib import Path

from nbformat.v4 import new_code_cell

from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.notebooks.runner import execute, notebook_bytes, read_notebook


def main() -> None:
    stored = Path(__file__).resolve().with_name("trials.csv.gz")
    options = 'lineterminator="\\n", compression={"method": "gzip", "mtime": 0}'
    notebook = read_notebook(NOTEBOOKS / "comparison.ipynb")
    notebook.cells.append(new_code_cell(f"outcomes.to_csv({str(stored)!r}, {options})"))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "comparison.ipynb")
        path.write_bytes(notebook_bytes(notebook))
        execute(path, {"reuse": False})


if __name__ == "__main__":
    main()
