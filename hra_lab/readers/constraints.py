"""Columns that tell which runs, or which points of a front, are infeasible."""

from collections.abc import Iterable, Mapping

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError
from hra_lab.readers.formats.grid import Body, Grid
from hra_lab.readers.formats.numbers import guess_number
from hra_lab.readers.vocabulary import is_kind, letters_of

_WORDS = dict.fromkeys("true t yes y feasible violated".split(), 1.0)
_WORDS |= dict.fromkeys("false f no n infeasible satisfied".split(), 0.0)
_UNSAID = ("", "na", "nan", "none", "null")  # as for a problem without constraints


def constraint_role(header: str) -> str:
    """The role that a header suggests: "violation", "feasible" or none."""
    if is_kind(header, "violation", "likely violation"):
        return "violation"
    return "feasible" if is_kind(header, "feasible", "feasible share") else ""


def number_in(cell: str) -> float:
    """True is 1 and False is 0. NaN stands for anything else that is no number."""
    return _WORDS.get(letters_of(cell), guess_number(cell))


def unreadable(cells: Iterable[str]) -> list[str]:
    return [c for c in cells if np.isnan(number_in(c)) and letters_of(c) not in _UNSAID]


def violations_in(grid: Grid, body: Body, roles: Mapping[int, str], per_run: bool = True) -> Array:
    """Each row's violation, which is 0 if it is feasible. `roles` is by the column's position.

    Unless a row is one run, a share of feasible runs is short of feasible by the rest.
    """
    total = np.zeros(len(body))
    is_feasible = np.zeros(len(body), dtype=bool)
    for j, role in roles.items():
        labels = body.labels(j)
        cells = labels.map(str)
        for line in body.lines[np.isin(cells, unreadable(labels.names))]:
            raise InputError(f"{grid.place(line)}, column {j + 1} must be a number, true or false.")
        numbers = labels.map(number_in)
        if role == "feasible":
            shares = numbers / (100 if (numbers > 1).any() else 1)
            # That overrules a violation within the user's tolerance.
            is_feasible |= shares > 0 if per_run else shares == 1
            numbers = 1 - shares
        total += np.fmax(numbers, 0)
    return np.where(is_feasible, 0, total)
