"""Run the paper notebooks, and publish their outputs only if all of them succeed."""

import inspect
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from joblib import Parallel, delayed

from hra_lab._base.messages import InputError, as_option, check_choice, notify
from hra_lab.datasets import cec2017_workbooks
from hra_lab.datasets.locations import NOTEBOOKS, ROOT
from hra_lab.export import to_csv
from hra_lab.export.writing import check_folder, files_under, write_files
from hra_lab.notebooks.kernel import running_kernel
from hra_lab.notebooks.paper import read_ledger
from hra_lab.notebooks.parameters import check_parameters
from hra_lab.notebooks.runner import declared_in, execute, notebook_bytes, read_notebook
from hra_lab.readers import read_results

PAPERS = ("hra", "hellinger-topsis", "dsc-ensemble", "dsc-promethee", "pareto-ranking")
PAGES = ("00_start_here.ipynb", "ledger.ipynb")  # which show the ledger


def check_request(papers: Iterable[str], out: Path, parameters: Mapping[str, Any]) -> list[str]:
    """The papers to run."""
    chosen = list(dict.fromkeys(papers)) or list(PAPERS)
    for paper in chosen:
        check_choice("paper", paper, PAPERS)
    check_folder(out)
    if parameters and ("out" in parameters or out.resolve() == ROOT.resolve()):
        raise InputError(
            f"Give a rerun a folder of its own with {as_option('out')}, so the papers' outputs "
            "stay."
        )
    for paper in chosen:
        check_parameters(
            declared_in(read_notebook(NOTEBOOKS / "papers" / f"{paper}.ipynb")), parameters
        )
    for name in parameters.get("read_options") or {}:
        check_choice("reading option", name, list(inspect.signature(read_results).parameters)[1:])
    return chosen


def reproduce(
    papers: Iterable[str], out: Path, parameters: Mapping[str, Any] | None = None, startup: str = ""
) -> pd.DataFrame:
    """Write `out/notebooks` and `out/figures`, and return the ledger. No papers means all.

    Each paper's kernel first runs the code `startup`.
    """
    chosen = check_request(papers, out, parameters or {})
    if cec2017_workbooks() is None:
        os.environ["HRA_LAB_OFFLINE"] = "1"  # so that each notebook does not try again
        if "hra" in chosen and "data" not in (parameters or {}):
            notify(
                "The CEC 2017 workbooks are not here, so HRA starts from the printed Tables I-IV "
                "and marks them quoted."
            )

    # A finding holds for the usual parameters alone, and `paper-only` cells for the usual data.
    left_out = ["finding"] if parameters else []
    if parameters and parameters.get("data"):
        left_out.append("paper-only")

    with tempfile.TemporaryDirectory() as scratch:
        figures = Path(scratch, "figures")

        def run(paper: str) -> bytes:
            path = NOTEBOOKS / "papers" / f"{paper}.ipynb"
            with running_kernel(startup) as kernel:
                hidden = {"out": str(figures)}
                notebook = execute(path, parameters, hidden, kernel=kernel, without=left_out)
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
            [read_ledger(part) for part in parts if part.exists()], ignore_index=True
        )
        write_files(figures, {"ledger.csv": to_csv(ledger).encode()})
        pages = Parallel(n_jobs=-1, prefer="threads")(
            delayed(execute)(NOTEBOOKS / name, hidden={"figures": str(figures)}) for name in PAGES
        )
        files |= {
            f"notebooks/{name}": notebook_bytes(page)
            for name, page in zip(PAGES, pages, strict=True)
        }
        files |= {f"figures/{name}": content for name, content in files_under(figures).items()}
    write_files(out, files)
    return ledger
