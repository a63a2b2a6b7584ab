"""Run notebooks/your_data.ipynb and publish what it made."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hra_lab._base.labels import as_names
from hra_lab._base.messages import InputError, as_option, listing, notify
from hra_lab.datasets.locations import NOTEBOOKS
from hra_lab.export.folders import LISTS, REPORT_RECORD, Output, publish_together
from hra_lab.export.writing import check_folder, files_under
from hra_lab.notebooks.html import page
from hra_lab.notebooks.kernel import Kernel
from hra_lab.notebooks.runner import execute, notebook_bytes
from hra_lab.readers.files import expand


def write_report(
    out: Path,
    parameters: Mapping[str, Any],
    progress: bool = True,
    kernel: Kernel | None = None,
) -> Path:
    """Write the report into `out`, and return its page. `parameters` are the notebook's."""
    inputs = expand(as_names(parameters.get("data")))
    check_folder(out)
    for path in inputs:
        if path.is_dir() and path.resolve() in {
            (out / part).resolve() for part in ("", "tables", "figures")
        }:
            raise InputError(
                f"The report would be written among the input in {path}. Try "
                f"{as_option('out', str(path / 'report'))}."
            )
    with tempfile.TemporaryDirectory() as scratch:
        hidden = {"out": str(Path(scratch, "out"))}
        notebook = execute(NOTEBOOKS / "your_data.ipynb", parameters, hidden, progress, kernel)
        files = files_under(Path(hidden["out"]))
    del files[f"{LISTS}/report.json"]
    files["report.html"] = page(notebook, "Ranking report").encode()
    # The notebook is a job of its own, so that it does not remove itself when it is run there.
    itself = Output(out, "report.ipynb", {"report.ipynb": notebook_bytes(notebook)})
    record = json.loads(files[REPORT_RECORD])
    names = listing(record["algorithms"], 15)
    notify(f"Read {record['understood']}.", f"Algorithms: {names}.", *record["notes"])
    publish_together(out, [Output(out, "report", files), itself], inputs)
    return out / "report.html"
