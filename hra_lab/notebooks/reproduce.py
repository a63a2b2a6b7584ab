"""Run the paper notebooks, and publish their outputs only if all of them succeed."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from joblib import Parallel, delayed

from hra_lab.datasets import cec2017_workbooks
from hra_lab.export import to_csv
from hra_lab.locations import NOTEBOOKS, ROOT
from hra_lab.messages import InputError, check_choice, notify
from hra_lab.notebooks.runner import execute, notebook_bytes
from hra_lab.writing import check_folder, files_under, write_files

PAPERS = ("hra", "hellinger-topsis", "dsc-ensemble", "dsc-promethee", "pareto-ranking")


def reproduce(
    papers: Iterable[str], out: Path, parameters: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """Write `out/notebooks` and `out/figures`, and return the ledger. No papers means all."""
    chosen = list(dict.fromkeys(papers)) or list(PAPERS)
    for paper in chosen:
        check_choice("paper", paper, PAPERS)
    check_folder(out)
    if parameters and ("out" in parameters or out.resolve() == ROOT.resolve()):
        raise InputError(
            "Give a rerun a folder of its own with --out, so the papers' outputs stay."
        )
    if cec2017_workbooks() is None:
        os.environ["HRA_LAB_OFFLINE"] = "1"  # so that each notebook does not try again
        if "hra" in chosen and "data" not in (parameters or {}):
            notify(
                "The CEC 2017 workbooks are not here, so HRA starts from the printed Tables I-IV "
                "and marks them quoted."
            )

    with tempfile.TemporaryDirectory() as scratch:
        figures = Path(scratch, "figures")

        def run(paper: str) -> bytes:
            notebook = execute(
                NOTEBOOKS / "papers" / f"{paper}.ipynb", parameters, {"out": str(figures)}
            )
            notify(f"Ran {paper}.")
            return notebook_bytes(notebook)

        executed = Parallel(n_jobs=-1, prefer="threads")(delayed(run)(paper) for paper in chosen)
        files = {
            f"notebooks/papers/{paper}.ipynb": content
            for paper, content in zip(chosen, executed, strict=True)
        }
        # Papers that were not run keep the rows of their last run.
        parts = [
            (figures if paper in chosen else out / "figures") / paper / "ledger.csv"
            for paper in PAPERS
        ]
        ledger = pd.concat(
            [pd.read_csv(part) for part in parts if part.exists()], ignore_index=True
        )
        write_files(figures, {"ledger.csv": to_csv(ledger).encode()})
        start_page = execute(NOTEBOOKS / "00_start_here.ipynb", hidden={"figures": str(figures)})
        files["notebooks/00_start_here.ipynb"] = notebook_bytes(start_page)
        files |= {f"figures/{name}": content for name, content in files_under(figures).items()}
    write_files(out, files)
    return ledger
