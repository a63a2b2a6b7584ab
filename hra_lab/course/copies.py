"""The students' and the lecturer's copy of the course, from one source."""

import ast
from pathlib import Path

from nbformat import NotebookNode

from hra_lab.locations import NOTEBOOKS
from hra_lab.messages import InputError, listing
from hra_lab.notebooks.runner import notebook_bytes, read_notebook, tagged
from hra_lab.writing import write_files


def write_course(out: Path, solutions: bool = False, overwrite: bool = False) -> list[str]:
    files = {}
    for path in sorted((NOTEBOOKS / "course").glob("*.ipynb")):
        notebook = read_notebook(path)
        files[path.name] = notebook_bytes(notebook if solutions else _without_solutions(notebook))
    if out.resolve() == (NOTEBOOKS / "course").resolve():
        raise InputError(f"{out} is the course's source. Choose another --out.")
    changed = [
        name
        for name in files
        if (out / name).is_file() and (out / name).read_bytes() != files[name]
    ]
    if changed and not overwrite:
        raise InputError(
            f"{out} holds other versions of {listing(changed)}, perhaps with answers. --overwrite "
            "replaces them."
        )
    write_files(out, files)
    return list(files)


def _without_solutions(notebook: NotebookNode) -> NotebookNode:
    """A solution ends by assigning the answer, and its check is the next cell."""
    for cell, following in zip(notebook.cells, notebook.cells[1:], strict=False):
        if tagged(cell, "solution"):
            last = ast.parse(cell.source).body[-1]
            assert isinstance(last, ast.Assign)
            cell.source = f"{ast.unparse(last.targets[0])} = ...  # your answer"
            cell.metadata["tags"] = ["exercise"]
            for emptied in (cell, following):
                emptied.outputs, emptied.execution_count = [], None
    return notebook
