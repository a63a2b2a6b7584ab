"""The last cell of a notebook in JupyterLite, where there is no Papermill and no file manager."""

import json
import time
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from IPython.utils.capture import capture_output

from hra_lab._base.labels import as_names
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.export.folders import list_path, publish, unchanged_outputs
from hra_lab.export.writing import zipped
from hra_lab.notebooks.exhibits import Shown, say
from hra_lab.notebooks.html import page

REPORT_CELLS = "report-cells.json"  # of your_data.ipynb; site/wheels.py packs them for the browser


def download(job: str, namespace: dict[str, Any]) -> Shown:
    """Zip what this notebook has written into `out`, and link to that. A report gains its page.

    `namespace["began"]` is the time at which the settings cell last ran; site/lite_cells.py adds
    that line. Files from before that time are not offered, since they may be of other results.
    """
    if namespace["out"] is None:
        return say('To download the tables and figures, set out to "results", and run all cells.')
    out = Path(namespace["out"])
    listed = list_path(out, job)
    if not listed.exists() or listed.stat().st_mtime < namespace["began"]:
        return say("This run has written no files. Look for an error above, and run all cells.")
    files = {}
    for path, writer in unchanged_outputs(out).items():
        if writer == job:
            files[path.relative_to(out).as_posix()] = path.read_bytes()
    offered = {"report.html": _report_page(namespace)} if job == "report" else {}
    offered[f"{job}.zip"] = zipped(files | offered)
    publish(out, f"{job}-download", offered)
    links = [
        f'<p><a href="{quote(str(out / name))}" download="{name}">Download {escape(name)}</a></p>'
        for name in offered
    ]
    origin = say(*_inputs_in_words(namespace["data"]))
    text = f"Download {', '.join(offered)} from {out}.\n{origin.text}"
    return Shown(text, "".join(links) + origin.html)


def _inputs_in_words(data: object) -> list[str]:
    """A sentence for each input file, with the time at which it was saved.

    An old time shows the user that a corrected file has landed in another folder.
    """
    names = as_names(data) if isinstance(data, str | list) else []
    lines = []
    for path in filter(Path.is_file, map(Path, names)):
        saved = time.strftime("%d %B at %H:%M", time.localtime(path.stat().st_mtime))
        lines.append(f"Made from {path}, which was saved here on {saved}.")
    return lines


def _report_page(namespace: dict[str, Any]) -> bytes:
    """Python cannot read what the notebook shows, so the report's sections run once more."""
    cells = json.loads((NOTEBOOKS / REPORT_CELLS).read_bytes())
    for cell in cells:
        if cell["cell_type"] == "code":
            with capture_output() as captured:
                exec(cell["source"], namespace | {"out": None})  # the files are written already
            cell["outputs"] = [vars(output) for output in captured.outputs]
    return page({"cells": cells}, "Ranking report").encode()
