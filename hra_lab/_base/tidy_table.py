"""A tidy table to the arrays of `Results`. Nothing is guessed, and each fault is named by row."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices, Mask
from hra_lab._base.checks import is_number
from hra_lab._base.directions import stated_directions
from hra_lab._base.failures import place_violations
from hra_lab._base.labels import case_name, natural_order
from hra_lab._base.messages import InputError, listing

STATISTICS = ("best", "worst", "median", "mean", "std")
REQUIRED = ("algorithm", "problem", "value")
OPTIONAL = ("dimension", "metric", "statistic", "run", "violation")
MOST_VALUES = 100_000_000  # algorithms x problems x dimensions x metrics x the most runs
MOST_SPARSE_CELLS = 5_000_000


def unpack(table: pd.DataFrame, maximize: object) -> dict[str, Any]:
    """The fields of `Results` that a tidy table gives."""
    _check_columns(table)
    values = _numbers(table, "value")
    algorithm, algorithms = _labels(table, "algorithm")
    metric, metrics = _labels(table, "metric", default="value")
    case, cases = _cases(table)
    directions = _directions(maximize, list(metrics))

    shape = (len(metrics), len(cases), len(algorithms))
    check_size(*shape, 1)
    refuse_sparse(len(table), *shape)
    cell = np.ravel_multi_index((metric, case, algorithm), shape)
    kind, kinds = _labels(table, "statistic", default="run")
    known = kinds.isin(["run", *STATISTICS])
    _refuse(table, ~known[kind], f"A statistic is one of run, {listing(STATISTICS)}")
    statistic = pd.Categorical.from_codes(kind, kinds)

    is_run = statistic == "run"
    group = case * len(algorithms) + algorithm
    slot = np.zeros(len(table), dtype=int)
    slot[is_run] = run_slots(group[is_run], _run_numbers(table, is_run))
    most_runs = slot.max() + 1
    check_size(*shape, most_runs)
    place = np.ravel_multi_index((cell, kind, slot), (np.prod(shape), len(kinds), most_runs))
    _refuse_repeats(table, place)

    runs = np.full((*shape, most_runs), np.nan)
    runs[metric[is_run], case[is_run], algorithm[is_run], slot[is_run]] = values[is_run]
    has_runs = ~np.isnan(runs).all(axis=-1).ravel()[cell]
    summaries = {}
    for name in STATISTICS:
        rows = statistic == name
        if name == "std":  # it may stand beside runs, as it does once failures count as worst
            _refuse(table, rows & (values < 0), "A standard deviation cannot be negative")
        else:
            _refuse(table, rows & has_runs, f"Give the runs or their {name}, not both")
        if rows.any():
            summaries[name] = np.full(shape, np.nan)
            summaries[name].flat[cell[rows]] = values[rows]

    _refuse_gaps(runs, summaries, metrics, cases, algorithms)
    violations = None
    if "violation" in table:
        amounts = _numbers(table, "violation")
        violations = place_violations(runs.shape, cell * most_runs + slot, amounts)
    return {
        "algorithms": algorithms,
        "cases": cases,
        "maximize": directions,
        "runs": runs,
        "summaries": summaries,
        "violations": violations,
    }


def check_size(metrics: int, cases: int, algorithms: int, runs: int) -> None:
    size = metrics * cases * algorithms * runs
    if size > MOST_VALUES:
        raise InputError(
            f"The results are too large: {algorithms:,} algorithms x {cases:,} problems x "
            f"{metrics:,} metrics x {runs:,} runs is {size:,} values, and the limit is "
            f"{MOST_VALUES:,}."
        )


def refuse_sparse(values: int, metrics: int, cases: int, algorithms: int) -> None:
    """Refuse a large table that is nearly all gaps, before its arrays fill the memory."""
    cells = metrics * cases * algorithms
    if cells > max(MOST_SPARSE_CELLS, 10 * values):
        raise InputError(
            f"At least {cells - values:,} missing cells: {algorithms:,} algorithms on {cases:,} "
            f"problems have only {values:,} values. Do the columns hold the right labels?"
        )


def run_slots(group: Indices, run: Indices) -> Indices:
    """A position on the run axis for each numbered run. A group is an algorithm on a case.

    Usually that is the number itself. Labels such as seeds, which differ in every group, would
    leave most positions empty, so each group's runs then count from 0.
    """
    labels = np.int64(run.max(initial=0)) + 1
    if not len(run) or labels <= 2 * len(run) / (group.max() + 1):
        return run
    distinct, which = np.unique(group * labels + run, return_inverse=True)
    owner = distinct // labels
    return (np.arange(len(distinct)) - np.searchsorted(owner, owner))[which]


def find_gaps(runs: Array, summaries: Mapping[str, Array]) -> Mask:
    """Cells with no runs that lack a result, or a statistic that the algorithm has elsewhere."""
    given = {name: ~np.isnan(values) for name, values in summaries.items()}
    gaps = np.ones(runs.shape[:-1], dtype=bool)
    for name in given.keys() - {"std"}:
        gaps &= ~given[name]
    for known in given.values():
        gaps |= ~known & known.any(axis=1, keepdims=True)
    return gaps & np.isnan(runs).all(axis=-1)


def _check_columns(table: pd.DataFrame) -> None:
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"from_table takes a DataFrame, not {type(table).__name__}.")
    expected = f"A tidy table has the columns {listing(REQUIRED)}, and perhaps {listing(OPTIONAL)}."
    in_index = [name for name in table.index.names if name in REQUIRED + OPTIONAL]
    if set(in_index) - set(table.columns):
        raise InputError(f"{expected} Call reset_index() to make a column of {listing(in_index)}.")
    absent = [name for name in REQUIRED if name not in list(table.columns)]
    if absent:
        raise InputError(
            f"{expected} This one lacks {listing(absent)}; it has {listing(table.columns, 12)}."
        )
    others = [name for name in table.columns if name not in REQUIRED + OPTIONAL]
    if others:
        raise InputError(
            f"{expected} This one also has {listing(map(repr, others))}. Rename that, or leave it "
            f"out with drop(columns={others!r})."
        )
    if table.columns.has_duplicates:
        raise InputError(
            f"The column {listing(table.columns[table.columns.duplicated()])} is there twice."
        )
    if table.empty:
        raise InputError("The table has no rows.")


def _numbers(table: pd.DataFrame, name: str) -> Array:
    column = table[name]
    if column.dtype.kind in "iufb":
        values = column.to_numpy(float, na_value=np.nan)
    else:  # text is not read, since '1,500' could be either of two numbers
        values = np.array([cell if is_number(cell) else np.nan for cell in column], dtype=float)
    _refuse(table, ~np.isfinite(values), f"Every {name} must be a finite int or float")
    return values


def _labels(table: pd.DataFrame, name: str, default: str = "") -> tuple[Indices, pd.Index]:
    """For each row the position of its label, and the labels as text in natural order."""
    if name not in table:
        return np.zeros(len(table), dtype=int), pd.Index([default], name=name)
    codes, distinct = _factorize(table, name)
    texts = distinct.to_flat_index().to_series().astype(str)
    if name == "dimension":  # pandas easily turns whole numbers into floats
        texts = texts.str.removesuffix(".0")
    is_blank = np.isin(codes, np.flatnonzero(texts.str.strip() == ""))
    _refuse(table, (codes < 0) | is_blank, f"The {name} is missing")
    labels = pd.Index(natural_order(set(texts)), name=name)
    return labels.get_indexer(texts)[codes], labels


def _run_numbers(table: pd.DataFrame, is_run: Mask) -> Indices:
    """For the rows that hold a run, a number from 0 that follows the order of their labels."""
    if "run" not in table:
        return np.zeros(is_run.sum(), dtype=int)
    codes, _ = _factorize(table, "run", sort=True)
    _refuse(table, is_run & (codes < 0), "The run is missing")
    return np.unique(codes[is_run], return_inverse=True)[1]


def _factorize(table: pd.DataFrame, name: str, sort: bool = False) -> tuple[Indices, pd.Index]:
    """A column's distinct labels, and each row's position among them; -1 for a missing one."""
    try:
        return pd.factorize(table[name], sort=sort)
    except TypeError as error:
        raise InputError(f"The column {name} must hold names or numbers: {error}.") from error


def _cases(table: pd.DataFrame) -> tuple[Indices, pd.Index]:
    """For each row the position of its case, and the cases that occur."""
    problem, problems = _labels(table, "problem")
    if "dimension" not in table:
        return problem, problems
    dimension, dimensions = _labels(table, "dimension")
    if all(re.fullmatch("0|[1-9][0-9]{0,14}", label) for label in dimensions):
        dimensions = dimensions.astype(int)
    return pair_cases(problem, problems, dimension, dimensions)


def pair_cases(
    problem: Indices, problems: pd.Index, dimension: Indices, dimensions: pd.Index
) -> tuple[Indices, pd.Index]:
    """Each row's position among the cases, and the cases: the pairs that occur.

    `problem` and `dimension` are each row's position in `problems` and in `dimensions`.
    """
    # With millions of rows, memory sets the pace, so positions are kept to 32 bits.
    check_size(1, len(problems) * len(dimensions), 1, 1)
    pair = problem * np.int32(len(dimensions)) + dimension
    occurs = np.zeros(len(problems) * len(dimensions), dtype=bool)
    occurs[pair] = True
    pairs = np.flatnonzero(occurs)
    case_of_pair = np.cumsum(occurs, dtype=np.int32) - 1
    levels = [problems[pairs // len(dimensions)], dimensions[pairs % len(dimensions)]]
    return case_of_pair[pair], pd.MultiIndex.from_arrays(levels)


def _directions(maximize: object, metrics: list[str]) -> dict[str, bool]:
    if maximize is None:
        raise InputError("Is larger better? maximize is True, False, or the names of metrics.")
    maximised, minimised = stated_directions("metric", metrics, maximize)
    unstated = [name for name in metrics if name not in maximised + minimised]
    if unstated and isinstance(maximize, Mapping):
        raise InputError(f"maximize needs True or False for the metric {listing(unstated)}.")
    return {name: name in maximised for name in metrics}


def _refuse(table: pd.DataFrame, faulty: Mask, why: str) -> None:
    rows = np.flatnonzero(faulty)
    if len(rows):
        shown = [_row_text(table, row) for row in rows[:3]]
        more = f"; and {len(rows) - 3:,} more" if len(rows) > 3 else ""
        raise InputError(f"{why}. See {'; '.join(shown)}{more}.")


def _refuse_repeats(table: pd.DataFrame, place: Indices) -> None:
    """No two rows may ask for the same `place` in the arrays."""
    repeats = pd.Series(place).duplicated().to_numpy()
    if repeats.any():
        second = repeats.argmax()
        first = (place == place[second]).argmax()
        advice = "" if "run" in table else " If they are runs, number them in a column 'run'."
        raise InputError(
            f"The labels of {_row_text(table, first)} are repeated in {_row_text(table, second)}. "
            f"Repeats in all: {repeats.sum():,}.{advice}"
        )


def _refuse_gaps(
    runs: Array,
    summaries: dict[str, Array],
    metrics: pd.Index,
    cases: pd.Index,
    algorithms: pd.Index,
) -> None:
    gaps = np.argwhere(find_gaps(runs, summaries))
    shown = []
    for metric, case, algorithm in gaps[:5]:
        text = f"{algorithms[algorithm]} on {case_name(cases[case])}"
        if len(metrics) > 1:
            text += f" by {metrics[metric]}"
        given = [
            name for name in summaries if not np.isnan(summaries[name][metric, case, algorithm])
        ]
        if given:
            text += f", which has only its {listing(given)}"
        shown.append(text)
    if shown:
        more = f"; and {len(gaps) - 5:,} more" if len(gaps) > 5 else ""
        raise InputError(
            f"Rows are missing for {'; '.join(shown)}{more}. Every algorithm needs a result on "
            "every problem: add the rows, or leave that problem or algorithm out."
        )


def _row_text(table: pd.DataFrame, position: int) -> str:
    """A row by its label in the index, or by its position where labels repeat, with its cells."""
    cells = table.iloc[[position]].to_dict("records")[0]
    content = ", ".join(f"{column} {cell!r}" for column, cell in cells.items())
    if table.index.is_unique:
        return f"row {table.index[position]} ({content})"
    return f"the row at position {position} ({content})"
