"""Invented hand-ins, and a quick way to mark them."""

import io
import sys
import zipfile
from contextlib import chdir
from unittest import mock

import nbformat
import pandas as pd
from helpers import invoke
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hra_lab.course import grading, recording


def notebook(*answers, lost=()):
    cells = [new_markdown_cell(text) for text in lost]
    cells.append(new_code_cell("from hra_lab.course import submit"))
    cells += [new_code_cell(f"submit('8.{n}', {answer})") for n, answer in answers]
    return nbformat.writes(new_notebook(cells=cells)).encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _run_cells(setup, sources, folder, seconds):
    with chdir(folder):
        try:
            exec("\n".join([setup, *sources]), {})
        except FileNotFoundError:
            return "FileNotFoundError"
    return "ran"


def graded(*arguments):
    """The marks by student, and the notices.

    The cells run in this process, which is quicker. test_grading.py uses real kernels.
    """
    with (
        mock.patch.object(grading, "run_cells", _run_cells),
        mock.patch.object(grading, "Parallel", lambda **_: lambda js: [f(*a) for f, a, _ in js]),
        mock.patch.object(recording, "_marking", {}),
    ):
        done = invoke("grade", *arguments)
    for installer in ("piplite", "micropip"):
        sys.modules.pop(installer, None)
    assert done.exit_code == 0, done.output
    table = pd.read_csv(io.StringIO(done.stdout), dtype=str, keep_default_na=False)
    return table.set_index("student"), done.stderr
