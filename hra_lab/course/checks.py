"""Exercises that check themselves. Answers and hints are in data/course/checks.toml."""

import tomllib
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hra_lab.locations import DATA
from hra_lab.messages import check_choice


class Feedback(NamedTuple):
    correct: bool
    message: str

    def __repr__(self) -> str:
        return self.message

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.message)


@cache
def exercises() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA / "course" / "checks.toml").read_text("utf-8"))


def check(exercise: str, answer: Any) -> Feedback:
    """Never raises on an answer, so that a notebook with open exercises runs to its end."""
    check_choice("exercise", exercise, exercises())
    entry = exercises()[exercise]
    if answer is ... or answer is None:
        return Feedback(False, f"Exercise {exercise} is not answered yet.")
    if _matches(answer, entry["answer"], entry):
        return Feedback(True, f"Correct. {entry['lesson']}")
    slips = (
        slip["hint"] for slip in entry.get("slips", []) if _matches(answer, slip["answer"], entry)
    )
    return Feedback(False, f"Not yet. {next(slips, entry['hint'])}")


def _matches(answer: Any, expected: Any, entry: dict[str, Any]) -> bool:
    if isinstance(expected, list):
        if (
            not isinstance(answer, list | tuple | set | np.ndarray | pd.Index | pd.Series)
            or getattr(answer, "ndim", 1) != 1
        ):
            return False
        given = list(answer)
        if entry.get("any_order"):
            given, expected = (
                sorted(items, key=lambda item: str(item).casefold()) for items in (given, expected)
            )
        return len(given) == len(expected) and all(
            _matches(*pair, entry) for pair in zip(given, expected, strict=True)
        )
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().casefold() == expected.casefold()
    is_number = isinstance(answer, int | float | np.number) and not isinstance(answer, bool)
    return is_number and bool(abs(answer - expected) <= entry.get("within", 1e-9))
