"""While a notebook is being marked, its answers go to a file, one line each.

The marker judges them outside the notebook's process, which so never holds a private answer.
"""

import json
import sys
from pathlib import Path
from typing import Any

from hra_lab.course.answers import as_plain

_marking: dict[str, Any] = {}


def begin(path: str, calls: dict[str, Any]) -> None:
    """`calls` has the arguments for each exercise that asks for a function."""
    from unittest.mock import AsyncMock  # here, since every lesson imports this file

    _marking.update(path=Path(path), calls=calls)
    # The browser's installers have nothing to do here.
    sys.modules["piplite"] = sys.modules["micropip"] = AsyncMock()


def record(exercise: str, answer: Any) -> None:
    if _marking:
        _write(exercise, {"problem": "does not finish"})  # stays, if the student's function hangs
        _write(exercise, as_plain(answer, _marking["calls"].get(exercise)))


def _write(exercise: str, answer: Any) -> None:
    with _marking["path"].open("a", encoding="utf-8") as stream:
        stream.write(json.dumps([exercise, answer]) + "\n")


def last_answers(path: Path) -> dict[str, Any]:
    """A line that the time limit cut short is left out."""
    lines = path.read_text("utf-8").split("\n")[:-1] if path.exists() else []
    return dict(map(json.loads, lines))
