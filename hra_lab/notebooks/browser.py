"""The last cell of a notebook in JupyterLite, where there is no Papermill and no file manager."""

import json
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from IPython.utils.capture import capture_output

from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.export.folders import publish, unchanged_outputs
from hra_lab.export.writing import zipped
from hra_lab.notebooks.exhibits import Shown, say
from hra_lab.notebooks.html import page

REPORT_CELLS = "report-cells.json"  # of your_data.ipynb; site/wheels.py packs them for the browser


def download(job: str, namespace: dict[str, Any]) -> Shown:
    """Zip what this notebook has written into `out`, and link to that. A report gains its page."""
    if namespace["out"] is None:
        return say('To download the tables and figures, set out to "results", and run all cells.')
    out = Path(namespace["out"])
    files = {}
    for path, writer in unchanged_outputs(out).items():
        if writer == job:
            files[path.relative_to(out).as_posix()] = path.read_bytes()
    if not files:
        return say(f"Nothing has been written to {out} yet. Run all cells, and look for an error.")
    offered = {"report.html": _report_page(namespace)} if job == "report" else {}
    offered[f"{job}.zip"] = zipped(files | offered)
    publish(out, f"{job}-download", offered)
    links = [
        f'<p><a href="{quote(str(out / name))}" download="{name}">Download {escape(name)}</a></p>'
        for name in offered
    ]
    return Shown(f"Download {', '.join(offered)} from {out}.", "".join(links))


def _report_page(namespace: dict[str, Any]) -> bytes:
    """Python cannot read what the notebook shows, so the report's sections run once more."""
    cells = json.loads((NOTEBOOKS / REPORT_CELLS).read_bytes())
    for cell in cells:
        if cell["cell_type"] == "code":
            with capture_output() as captured:
                exec(cell["source"], namespace | {"out": None})  # the files are written already
            cell["outputs"] = [vars(output) for output in captured.outputs]
    return page({"cells": cells}, "Ranking report").encode()
