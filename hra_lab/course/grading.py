"""Run handed-in notebooks, and mark what they pass to `check` and `submit`."""

import re
import tempfile
import time
import tomllib
from collections.abc import Iterable
from pathlib import Path
from queue import Empty
from typing import Any

import pandas as pd
from joblib import Parallel, delayed
from jupyter_core.utils import run_sync

from hra_lab._base.labels import natural_order
from hra_lab._base.messages import InputError, counted, notify
from hra_lab.course.checks import exercises, mark
from hra_lab.course.recording import last_answers
from hra_lab.notebooks.kernel import running_kernel
from hra_lab.notebooks.runner import read_notebook, tagged
from hra_lab.readers.files import expand

Key = dict[str, dict[str, Any]]
_FIELDS = {"answer", "within", "any_order", "calls", "lesson", "hint", "slips"}
_ASKED = re.compile(r"""\b(?:check|submit)\(\s*["']([^"']+)["']""")


def grade(
    paths: Iterable[str | Path], seconds: float = 120, answers: Path | None = None
) -> pd.DataFrame:
    """A row for each notebook. This runs the students' code, with all of your rights.

    `answers` is a file like data/course/checks.toml, which adds exercises or replaces them.
    """
    key = exercises() | (_private_key(answers) if answers else {})
    notebooks = _notebooks(paths)
    notify(f"Running {counted(len(notebooks), 'notebook')}: the students' code, with your rights.")
    rows = Parallel(n_jobs=-1, prefer="threads")(
        delayed(_marks)(path, key, seconds) for path in notebooks
    )
    table = pd.DataFrame(rows, pd.Index(map(str, notebooks), name="notebook"), dtype=object)
    first = ["marks", "out of", "status"]
    rest = sorted(natural_order(table.columns.drop(first)), key=lambda n: "answer" not in key[n])
    return table[[*first, *rest]].map(lambda cell: "" if pd.isna(cell) else cell)


def _private_key(path: Path) -> Key:
    try:
        key = tomllib.loads(path.read_text("utf-8-sig"))
    except ValueError as error:
        raise InputError(f"{path} is not TOML: {error}") from error
    for name, entry in key.items():
        if not isinstance(entry, dict) or entry.keys() - _FIELDS:
            raise InputError(
                f'{path}, at {name}: an exercise starts with its name in quotes, as ["8.1"], and '
                f"may have {', '.join(sorted(_FIELDS))}."
            )
        if "calls" in entry and pd.Series(entry.get("answer", [])).size != len(entry["calls"]):
            raise InputError(f"{path}, at {name}: `answer` needs one entry for each of `calls`.")
    return key


def _notebooks(paths: Iterable[str | Path]) -> list[Path]:
    found = [
        file
        for path in expand(paths)
        for file in (sorted(path.rglob("*.ipynb")) if path.is_dir() else [path])
        if {".ipynb_checkpoints", "__MACOSX"}.isdisjoint(file.parts)
    ]
    if not found:
        raise InputError("There is no notebook to mark.")
    return list(dict.fromkeys(found))


def _marks(path: Path, key: Key, seconds: float) -> dict[str, Any]:
    try:
        cells = [cell for cell in read_notebook(path).cells if cell.cell_type == "code"]
        sources = [cell.source for cell in cells if not tagged(cell, "install")]
    except Exception:  # nbformat raises many kinds
        return {"marks": 0, "out of": None, "status": "not a readable notebook"}
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "answers.jsonl")
        calls = {name: entry["calls"] for name, entry in key.items() if "calls" in entry}
        begin = f"__import__('hra_lab.course').course.recording.begin({str(log)!r}, {calls!r})"
        try:
            status = _run([begin, *sources], path.resolve().parent, seconds)
            given = last_answers(log)
        except Exception as error:  # one notebook must not stop the rest
            status, given = f"could not be run: {error}", {}
    # All of a lesson's exercises count, even those whose cells were deleted.
    asked = {*given, *_ASKED.findall("\n".join(sources))}
    lessons = {name.partition(".")[0] for name in asked}
    due = {name: entry for name, entry in key.items() if name.partition(".")[0] in lessons}
    marks = {n: int(mark(n, e, given.get(n)).correct) for n, e in due.items() if "answer" in e}
    texts = {n: f"“{given[n]}”" for n in due.keys() - marks.keys() if given.get(n) is not None}
    if unknown := sorted(asked - key.keys()):
        status += f"; no answer is known for {', '.join(unknown)}"
    return {"marks": sum(marks.values()), "out of": len(marks), "status": status} | marks | texts


def _run(sources: list[str], folder: Path, seconds: float) -> str:
    """Outputs are never collected, so a loop that prints costs no memory here."""
    failed = []
    with running_kernel(folder=folder) as kernel:
        client = kernel.blocking_client()
        client.start_channels(hb=False)
        try:
            client.wait_for_ready(300)
            deadline = time.monotonic() + 300
            for number, source in enumerate(sources):
                if number == 1:  # the limit starts after our own first cell
                    deadline = time.monotonic() + seconds
                sent, reply = client.execute(source, allow_stdin=False, stop_on_error=False), None
                while reply is None or reply["parent_header"].get("msg_id") != sent:
                    if time.monotonic() > deadline:
                        return f"stopped after {seconds:g} s, in code cell {number}"
                    try:
                        reply = client.get_shell_msg(timeout=0.2)
                    except Empty:
                        if not run_sync(kernel.is_alive)():
                            return f"Python died in code cell {number}"
                if reply["content"]["status"] == "error":
                    failed.append(f"{reply['content']['ename']} in code cell {number}")
        finally:
            client.stop_channels()
    return f"{counted(len(failed), 'error')}; the first is {failed[0]}" if failed else "ran"
