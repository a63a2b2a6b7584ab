"""Columns that tell which runs, or which points of a front, are infeasible."""

import re
from collections.abc import Collection, Mapping
from functools import partial

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError
from hra_lab.readers.formats.grid import Body, Grid
from hra_lab.readers.formats.numbers import guess_number
from hra_lab.readers.vocabulary import letters_of, words_of

# These are looked for in a header's words, joined by spaces.
_AMOUNT = r"viol(at|s?\b)|\bvio\b|infeasibilit|maxcv|违反"
_FLAG = r"feasible|feasibility|\bfeas\b|constraints? ?(satisfied|met|ok)|可行|^fr$"
_AMBIGUOUS = r"\bcv\d*\b|^(max )?[gh]\d*( x)?$|^con(str|straint)?s? ?\d+$|^constraint$"
_SETTING = r"tol|thresh|limit|allow|weight|penalty|first|time|eval|std"

_IS_TRUE = dict.fromkeys(["true", "t", "yes", "y"], 1) | dict.fromkeys(["false", "f", "no", "n"], 0)
_IS_VIOLATED = {"infeasible": 1, "violated": 1, "feasible": 0, "satisfied": 0}
_UNSAID = ("", "na", "nan", "none", "null")  # as for a problem without constraints


def _has(header: str, pattern: str) -> bool:
    return bool(re.search(pattern, " ".join(words_of(header))))


def sounds_like_constraint(header: str) -> bool:
    return _has(header, f"{_AMOUNT}|{_FLAG}|{_AMBIGUOUS}") and not _has(header, _SETTING)


def constraint_role(header: str, cells: Collection[str], may_guess: bool = True) -> str:
    """The role of a column that `sounds_like_constraint`: "violation", "feasible" or none.

    Only if we `may_guess` does an ambiguous name count: 'cv' is also a score or a number of folds.
    """
    role = "feasible" if _has(header, _FLAG) and not _has(header, "infeas|不") else "violation"
    amounts = np.array([violation_of(cell, role) for cell in cells])
    if np.isnan(amounts).any():
        return ""
    if _has(header, _AMOUNT):
        return "violation"
    if _has(header, _FLAG):
        return role if np.isin(amounts, [0, 1]).all() else ""
    are_folds = len(amounts) > 2 and sorted(amounts) == list(range(len(amounts)))
    return role if may_guess and (amounts <= 0).any() and not are_folds else ""


def violation_of(cell: str, role: str) -> float:
    """What a cell says, as a violation. NaN if it cannot be read in that role."""
    word = letters_of(cell)
    if word in _UNSAID or word in _IS_VIOLATED:
        return _IS_VIOLATED.get(word, 0)
    number = _IS_TRUE.get(word, guess_number(cell))
    if role == "violation":
        return number
    return 1 - number if 0 <= number <= 1 else np.nan


def violations_in(grid: Grid, body: Body, columns: Mapping[int, tuple[str, str]]) -> Array:
    """Each row's violation, which is 0 if it is feasible. Each column has a header and a role."""
    total = np.zeros(len(body))
    is_feasible = np.zeros(len(body), dtype=bool)
    for j, (header, role) in columns.items():
        cells = body.labels(j)
        amounts = cells.map(partial(violation_of, role=role))
        if np.isnan(amounts).any():
            raise InputError(
                f"{grid.place(body.lines[np.isnan(amounts)][0])}, column {j + 1} must be true, "
                "false or a number. A share of feasible runs is written as 0.8 or 80%."
            )
        if role == "feasible":  # which overrules a violation within the user's tolerance
            is_feasible |= (amounts == 0) & cells.map(bool)
        # jMetal's 'overall constraint violation' is negative.
        total += np.abs(amounts) if _has(header, "overall") else np.maximum(amounts, 0)
    return np.where(is_feasible, 0, total)
