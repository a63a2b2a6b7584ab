"""Run a notebook with Papermill on this interpreter, and leave no trace of when or where."""

import logging
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from papermill.translators import PythonTranslator

from hra_lab.messages import InputError, NotebookError
from hra_lab.notebooks.parameters import check_parameters

WIDGET = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


class _ThisInterpreter(AsyncKernelManager):
    """Ignores the installed kernels and the user's IPython start-up files."""

    @property
    def kernel_spec(self) -> KernelSpec:
        launch = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        private = Path(self.connection_file).parent
        return KernelSpec(
            argv=[*launch, "--HistoryManager.enabled=False", "--log-level=ERROR"],
            language="python",
            env={
                "IPYTHONDIR": str(private),
                "MPLBACKEND": "module://matplotlib_inline.backend_inline",
            },
        )

    def client(self, **options: Any) -> Any:
        self._last_client = super().client(**options)
        return self._last_client

    def close(self) -> None:
        """Papermill leaves a kernel that it was handed running."""
        if hasattr(self, "_last_client"):
            self._last_client.stop_channels()
        if self.has_kernel:
            run_sync(self.shutdown_kernel)(now=True)


def read_notebook(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def notebook_bytes(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode()


def tagged(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def execute(
    path: Path,
    parameters: Mapping[str, Any] | None = None,
    hidden: Mapping[str, Any] | None = None,
    progress: bool = False,
) -> NotebookNode:
    """The executed notebook. `hidden` parameters, such as a scratch folder, are not kept in it."""
    shown = dict(parameters or {})
    given = shown | dict(hidden or {})
    declared = "\n".join(
        cell.source for cell in read_notebook(path).cells if tagged(cell, "parameters")
    )
    check_parameters(declared, given)
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as private:
        kernel = _ThisInterpreter(connection_file=str(Path(private, "kernel.json")))
        try:
            notebook = papermill.execute_notebook(
                read_notebook(path),
                None,
                given,
                kernel_name="python3",
                language="python",
                km=kernel,
                progress_bar={"desc": path.stem, "leave": False} if progress else False,
                stderr_file=sys.stderr if progress else None,
                start_timeout=300,
            )
        except papermill.PapermillExecutionError as error:
            if error.ename in ("InputError", "UnsupportedError", "DoubtError", "NotResults"):
                raise InputError(error.evalue) from error
            raise NotebookError(
                f"{path.name} failed in cell {error.exec_count}: {error.ename}: {error.evalue}"
            ) from error
        except DeadKernelError as error:
            raise NotebookError(
                f"The Python process that ran {path.name} died, perhaps for lack of memory."
            ) from error
        finally:
            kernel.close()
    return _without_traces(notebook, shown)


def _without_traces(notebook: NotebookNode, parameters: Mapping[str, Any]) -> NotebookNode:
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.cells = [
        cell for cell in notebook.cells if parameters or not tagged(cell, "injected-parameters")
    ]
    count = 0
    for position, cell in enumerate(notebook.cells):
        if tagged(cell, "injected-parameters"):
            cell.source = PythonTranslator.codify(parameters)
        cell.id = f"cell-{position}"
        cell.metadata = nbformat.from_dict(
            {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
        )
        if cell.cell_type == "code":
            cell.execution_count = count = count + 1
            cell.outputs = _stable_outputs(cell.outputs, count)
    return notebook


def _stable_outputs(outputs: list[NotebookNode], count: int) -> list[NotebookNode]:
    """No progress bars, no widget ids, and printed text in one piece."""
    kept: list[NotebookNode] = []
    for output in outputs:
        if output.output_type == "execute_result":
            output.execution_count = count
        output.get("data", {}).pop(WIDGET, None)
        if output.get("name") == "stdout" and kept and kept[-1].get("name") == "stdout":
            kept[-1].text += output.text
        elif output.get("name") != "stderr":
            kept.append(output)
    return kept
