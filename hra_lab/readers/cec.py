"""Results of the CEC bound-constrained competitions, 2017 to 2022, as entrants send them.

`<algorithm>_<function>_<dimension>.txt` has a row for each checkpoint and a column for each run.
`<anything>_<dimension>.txt` has a row for each function: best, worst, median, mean and std.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hra_lab.arrays import Array
from hra_lab.messages import InputError
from hra_lab.readers.files import File
from hra_lab.readers.fragment import Fragment, Labels, Reading, labels_of, one_label
from hra_lab.readers.matrix import Matrix
from hra_lab.readers.vocabulary import words_of
from hra_lab.results import STATISTICS

RUNS_NAME = re.compile(r"(?P<name>.+?)_+F?(?P<first>\d+)_+D?(?P<second>\d+)D?", re.IGNORECASE)
SUMMARY_NAME = re.compile(r"(?P<name>.*?)_*D?(?P<dimension>\d+)D?", re.IGNORECASE)
# CEC 2021 runs every function under eight combinations of bias, shift and rotation.
VARIANT = re.compile(
    r"(?P<name>.+?)_\(?(?P<variant>[01]{3}|basic|(?:_?(?:bias|shift|rot|rotation))+)\)?",
    re.IGNORECASE,
)
CHECKPOINTS = (14, 16, 17)
USUAL_DIMENSIONS = {2, 5, 10, 15, 20, 30, 40, 50, 100}
GENERIC_WORDS = "result results stat stats statistics summary basics table dim".split()


@dataclass(frozen=True)
class Entry:
    file: File
    matrix: Matrix

    @property
    def folder(self) -> str:
        return str(self.file.path.parent)


def read_competition(entries: list[Entry], reading: Reading) -> list[Fragment]:
    by_name: dict[str, list[tuple[Entry, int, int]]] = defaultdict(list)
    summaries = []
    for entry in entries:
        named = RUNS_NAME.fullmatch(entry.file.path.stem)
        if _is_summary(entry.matrix.values) and not (
            named and len(entry.matrix.values) in CHECKPOINTS
        ):
            summaries.append(entry)
        elif named:
            by_name[named["name"]].append((entry, int(named["first"]), int(named["second"])))
        else:
            raise InputError(
                f"{entry.file.name} has five columns, but they are not best, worst, median, mean "
                "and std."
            )
    variants = {name: match for name in by_name if (match := VARIANT.fullmatch(name))}
    shared = Counter(match["name"] for match in variants.values())
    fragments = []
    for name, files in by_name.items():
        split = variants.get(name)
        if split and shared[split["name"]] > 1:
            fragments += _read_runs(split["name"], f" ({split['variant']})", files, reading)
        else:
            fragments += _read_runs(name, "", files, reading)

    with_runs = {(entry.folder, name) for name, files in by_name.items() for entry, _, _ in files}
    for entry in summaries:
        stem = entry.file.path.stem
        if any(
            folder == entry.folder and (name in stem or _is_generic(stem))
            for folder, name in with_runs
        ):
            reading.leave_out(entry.file.name, "a summary of runs that were read")
        else:
            fragments.append(_read_summary(entry, reading))
    return fragments


def could_belong(file: File) -> Callable[[Array], bool] | None:
    """If the name is a competition file's, a test of whether the numbers' shape is too."""
    if RUNS_NAME.fullmatch(file.path.stem):
        return lambda values: True
    if SUMMARY_NAME.fullmatch(file.path.stem):
        return lambda values: values.shape[1] == 5 or _is_summary(values)
    return None


def _is_summary(values: Array) -> bool:
    numbered = (
        values.shape[1] == 6 and (np.diff(values[:, 0]) > 0).all() and not (values[:, 0] % 1).any()
    )
    if values.shape[1] != 5 and not numbered:
        return False
    best, worst, median, mean, _ = values[:, -5:].T
    slack = 1e-3 * np.abs(worst) + 1e-8
    return not (
        (best > np.minimum(median, mean) + slack) | (worst < np.maximum(median, mean) - slack)
    ).any()


def _is_generic(stem: str) -> bool:
    return all(word in GENERIC_WORDS or re.fullmatch(r"d?\d+d?", word) for word in words_of(stem))


def _read_runs(
    algorithm: str, variant: str, files: list[tuple[Entry, int, int]], reading: Reading
) -> list[Fragment]:
    firsts, seconds = ({file[i] for file in files} for i in (1, 2))
    swapped = firsts <= USUAL_DIMENSIONS and not seconds <= USUAL_DIMENSIONS
    if swapped:
        reading.notes.append(f"{algorithm}'s file names give the dimension before the function.")
    matrices = [_upright(entry.matrix) for entry, _, _ in files]
    height = Counter(len(matrix.values) for matrix in matrices).most_common(1)[0][0]
    for (entry, _, _), matrix in zip(files, matrices, strict=True):
        if len(matrix.values) != height:
            raise InputError(
                f"{entry.file.name} has {len(matrix.values)} rows, but {algorithm}'s other files "
                f"have {height}."
            )
    final = height - 1
    if height == 17 and all(_are_evaluation_counts(matrix.values[-1]) for matrix in matrices):
        final -= 1
        reading.notes.append(
            "In files of 17 rows, the last counts evaluations and the 16th is the final error."
        )
    fragments = []
    for (entry, first, second), matrix in zip(files, matrices, strict=True):
        if _rises(matrix.values[max(final - 1, 0) : final + 1]) and height not in (14, 16):
            raise InputError(
                f"{entry.file.name}: the values rise in row {final + 1}, so it cannot be the final "
                "error. Expected a row for each checkpoint and a column for each run."
            )
        function, dimension = (second, first) if swapped else (first, second)
        width = matrix.values.shape[1]
        labels = {
            "algorithm": one_label(algorithm),
            "problem": one_label(f"F{function}{variant}"),
            "dimension": one_label(dimension),
            "run": Labels(np.arange(width), [str(run + 1) for run in range(width)]),
        }
        fragments.append(
            Fragment(entry.file.name, labels, matrix.values[final], matrix.locator(final * width))
        )
    return fragments


def _rises(rows: Array) -> bool:
    return bool(len(rows) > 1 and (rows[1:] > rows[:-1] + 1e-8).mean() > 0.25)


def _are_evaluation_counts(row: Array) -> bool:
    known = row[np.isfinite(row)]
    return bool(not (known % 1).any() and (known >= 0).all())


def _upright(matrix: Matrix) -> Matrix:
    """Some entrants put runs in rows, or send one column of final errors."""
    rows, columns = matrix.values.shape
    sideways = (
        rows not in CHECKPOINTS and columns in CHECKPOINTS and not _rises(matrix.values.T[:14])
    )
    return matrix.transposed() if sideways or (columns == 1 and rows not in CHECKPOINTS) else matrix


def _read_summary(entry: Entry, reading: Reading) -> Fragment:
    values, path = entry.matrix.values, entry.file.path
    named = SUMMARY_NAME.fullmatch(path.stem)
    assert named is not None  # could_belong saw to that
    algorithm = named["name"]
    if _is_generic(path.stem):
        folders = [part for part in path.parts[:-1] if not _is_generic(part)]
        algorithm = folders[-1] if folders else algorithm or path.stem
        reading.notes.append(
            f"Summary files name no algorithm, so theirs is called {algorithm}; --rename "
            f"{algorithm}=NAME changes that."
        )
    functions = values[:, 0].astype(int) if values.shape[1] == 6 else np.arange(1, len(values) + 1)
    if values.shape[1] == 5 and len(values) == 29:
        functions[1:] += 1
        reading.notes.append(f"{algorithm}'s summaries have 29 rows, taken as F1 and F3 to F30.")
    labels = {
        "algorithm": one_label(algorithm),
        "problem": labels_of(f"F{function}" for function in np.repeat(functions, 5)),
        "dimension": one_label(int(named["dimension"])),
        "statistic": labels_of(STATISTICS * len(values)),
    }
    place, skipped = entry.matrix.locator(0), values.shape[1] - 5
    return Fragment(
        entry.file.name, labels, values[:, -5:].ravel(), lambda i: place(i + skipped * (i // 5 + 1))
    )
