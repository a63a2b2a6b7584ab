"""Merged values to Results: every cell checked, and gaps dealt with only as the user asks."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from hra_lab.arrays import Array, Indices, Mask, run_statistics
from hra_lab.labels import case_name
from hra_lab.messages import InputError, counted, listing
from hra_lab.readers.merge import Merged
from hra_lab.results import STATISTICS, Results

MOST_VALUES = 100_000_000  # algorithms x problems x dimensions x metrics x the most runs
MOST_NAMED = 12  # faults in one message


def assemble(merged: Merged, maximize: dict[str, bool], missing: str, notes: list[str]) -> Results:
    cases, case = _cases(merged)
    algorithms = pd.Index(merged.names["algorithm"], name="algorithm")
    shape = (len(maximize), len(cases), len(algorithms))
    cell = (merged.codes["metric"] * shape[1] + case) * shape[2] + merged.codes["algorithm"]
    rows_of = _rows_by_kind(merged, np.array(list(maximize.values())))
    run_rows = rows_of.pop("run")
    slot = _run_slots(
        (case * shape[2] + merged.codes["algorithm"])[run_rows], merged.codes["run"][run_rows]
    )
    width = int(slot.max(initial=0)) + 1
    if (size := np.prod(shape, dtype=float) * width) > MOST_VALUES:
        raise InputError(
            f"The results are too large: {shape[2]:,} algorithms x {shape[1]:,} problems x "
            f"{shape[0]:,} metrics "
            f"x {width:,} runs is {size:,.0f} values, and the limit is {MOST_VALUES:,}."
        )

    bad = ~np.isfinite(merged.values)
    if "std" in rows_of:
        bad[rows_of["std"]] |= merged.values[rows_of["std"]] < 0
    values = np.where(bad, np.inf, merged.values)  # from here on, infinity marks a failure
    runs = _place(merged, values, run_rows, cell[run_rows] * width + slot, (*shape, width))
    summaries = {
        name: _place(merged, values, rows, cell[rows], shape) for name, rows in rows_of.items()
    }
    paired = all(fragment.paired for fragment in merged.fragments)
    results = _reconcile(Results(algorithms, cases, maximize, runs, summaries, paired), notes)

    gaps = _gaps(results)
    if not bad.any() and not gaps.any():
        return results
    faults = _name_faults(merged, results, bad, gaps)
    failed = gaps.copy()
    failed.flat[cell[bad]] = True
    if missing == "error":
        raise InputError(
            f"{faults}\nCorrect that, or use --missing drop to leave those problems out, or "
            "--missing worst to count the gaps as failures (in Python, missing='drop' or 'worst')."
        )
    if missing == "worst":
        notes.append(f"Counted as worse than any other result on the problem: {faults}")
        return _count_as_worst(results, gaps)
    incomplete = failed.any(axis=(0, 2))
    if incomplete.all():
        raise InputError(f"No problem is complete, so none would be left. {faults}")
    notes.append(
        f"Dropped as incomplete: {listing(map(case_name, cases[incomplete]), 30)}. {faults}"
    )
    return results.take(np.arange(shape[0]), np.flatnonzero(~incomplete), np.arange(shape[2]))


def _cases(merged: Merged) -> tuple[pd.Index, Indices]:
    problems, dimensions = (
        pd.Index(merged.names["problem"], name="problem"),
        merged.names["dimension"],
    )
    if dimensions == [""]:
        return problems, merged.codes["problem"]
    case, used = pd.factorize(
        merged.codes["problem"] * len(dimensions) + merged.codes["dimension"], sort=True
    )
    parts = [problems[used // len(dimensions)], pd.Index(dimensions)[used % len(dimensions)]]
    return pd.MultiIndex.from_arrays(parts, names=["problem", "dimension"]), case


def _rows_by_kind(merged: Merged, larger: Mask) -> dict[str, Indices]:
    """The rows that hold runs, and those of each statistic; a minimum is the best or the worst."""
    if merged.names["statistic"] == ["run"]:
        return {"run": np.arange(len(merged.values))}
    kind = np.array(merged.names["statistic"], dtype="U6")[merged.codes["statistic"]]
    is_best = (kind == "high") == larger[merged.codes["metric"]]
    kind = np.where(np.isin(kind, ["low", "high"]), np.where(is_best, "best", "worst"), kind)
    rows = {name: np.flatnonzero(kind == name) for name in ("run", *STATISTICS)}
    return {name: found for name, found in rows.items() if len(found) or name == "run"}


def _run_slots(cell: Indices, run: Indices) -> Indices:
    """A position on the run axis. Labels such as seeds, which differ everywhere, are packed."""
    if not len(run) or run.max() < 2 * len(run) / (cell.max() + 1):
        return run
    distinct, inverse = np.unique(cell * (run.max() + 1) + run, return_inverse=True)
    owner = distinct // (run.max() + 1)
    return (np.arange(len(distinct)) - np.searchsorted(owner, owner))[inverse]


def _bullets(lines: Iterable[str], total: int) -> str:
    shown = [f"\n  {line}" for line in islice(lines, MOST_NAMED)]
    return "".join(shown) + (f"\n  and {total - len(shown):,} more" if total > len(shown) else "")


def _describe(merged: Merged, row: int) -> str:
    label = {role: merged.names[role][codes[row]] for role, codes in merged.codes.items()}
    case = (label["problem"], label["dimension"]) if label["dimension"] != "" else label["problem"]
    metric = f", {label['metric']}" if len(merged.names["metric"]) > 1 else ""
    run = (
        f", run {label['run']}"
        if label["statistic"] == "run" and len(merged.names["run"]) > 1
        else ""
    )
    return f"{label['algorithm']} on {case_name(case)}{metric}{run}"


def _place(
    merged: Merged, values: Array, rows: Indices, target: Indices, shape: tuple[int, ...]
) -> Array:
    block = np.full(shape, np.nan)
    block.reshape(-1)[target] = values[rows]
    if (~np.isnan(block)).sum() < len(rows):
        _, first, inverse = np.unique(target, return_index=True, return_inverse=True)
        again = np.flatnonzero(first[inverse] != np.arange(len(rows)))
        lines = (
            f"{_describe(merged, rows[i])}: {merged.locate(rows[first[inverse[i]]])}, and "
            f"{merged.locate(rows[i])}"
            for i in again
        )
        raise InputError(
            f"{counted(len(again), 'repeated cell')}:{_bullets(lines, len(again))}\n"
            "Remove the repeats, or tell them apart with a run, dimension or metric column."
        )
    return block


def _reconcile(results: Results, notes: list[str]) -> Results:
    """Where a cell has both runs and statistics, keep one of the two."""
    if not results.summaries:
        return results
    runs, summaries, counts = results.runs.copy(), dict(results.summaries), results.run_counts
    unknown = np.full(counts.shape, np.nan)
    mean = summaries.get("mean", unknown)
    total = np.nansum(runs / np.maximum(counts, 1)[..., None], axis=-1)
    # One number beside a deviation is a mean.
    if (single := (counts == 1) & np.isnan(mean) & ~np.isnan(summaries.get("std", unknown))).any():
        summaries["mean"], runs[single] = np.where(single, total, mean), np.nan
    twice = (counts > 0) & ~single & ~np.isnan(list(summaries.values())).all(axis=0)
    if (clash := twice & ~np.isnan(mean) & ~np.isclose(total, mean, rtol=0.01, atol=0)).any():
        raise InputError(
            "Runs and their mean are both given, and disagree, for "
            f"{results.describe_cells(clash)}."
        )
    if twice.any():
        notes.append(
            f"Both runs and statistics are given for {results.describe_cells(twice)}; the runs "
            "are used."
        )
    summaries = {name: np.where(twice, np.nan, values) for name, values in summaries.items()}
    return replace(
        results, runs=runs, summaries={k: v for k, v in summaries.items() if not np.isnan(v).all()}
    )


def _gaps(results: Results) -> Mask:
    """Cells with no runs that lack a result, or a statistic that the algorithm has elsewhere."""
    given = {name: ~np.isnan(values) for name, values in results.summaries.items()}
    gaps = np.ones(results.run_counts.shape, dtype=bool)
    for name in given.keys() - {"std"}:
        gaps &= ~given[name]
    for known in given.values():
        gaps |= ~known & known.any(axis=1, keepdims=True)
    return gaps & (results.run_counts == 0)


def _name_faults(merged: Merged, results: Results, bad: Mask, gaps: Mask) -> str:
    def name_gap(metric: int, case: int, algorithm: int) -> str:
        lacking = [
            name for name, v in results.summaries.items() if np.isnan(v[metric, case, algorithm])
        ]
        what = listing(lacking) if len(lacking) < len(results.summaries) else "result"
        of = f" of {results.metrics[metric]}" if len(results.metrics) > 1 else ""
        elsewhere = merged.source(int((merged.codes["algorithm"] == algorithm).argmax()))
        name = results.algorithms[algorithm]
        return (
            f"{name} has no {what}{of} for {case_name(results.cases[case])} (it has results in "
            f"{elsewhere})"
        )

    parts = []
    if bad.any():
        rows = map(int, np.flatnonzero(bad))
        lines = (f"{merged.locate(row)} ({_describe(merged, row)})" for row in rows)
        parts.append(
            f"{counted(int(bad.sum()), 'cell')} without a usable "
            f"number:{_bullets(lines, bad.sum())}"
        )
    if gaps.any():
        lines = (name_gap(*gap) for gap in np.argwhere(gaps))
        parts.append(f"{counted(int(gaps.sum()), 'missing cell')}:{_bullets(lines, gaps.sum())}")
    return "\n".join(parts)


def _beyond(costs: Array) -> Array:
    """For each metric and case, a cost above all finite ones by as much as they span."""
    known = np.isfinite(costs)
    low = costs.min(axis=2, keepdims=True, where=known, initial=np.inf)
    high = costs.max(axis=2, keepdims=True, where=known, initial=-np.inf)
    low, high = (np.where(known.any(axis=2, keepdims=True), end, 0) for end in (low, high))
    with np.errstate(over="ignore"):
        margin = np.maximum(high - low, np.abs(high) * 1e-3)
        return np.minimum(high + np.where(margin > 0, margin, 1), np.finfo(float).max)


def _count_as_worst(results: Results, gaps: Mask) -> Results:
    signs, shape = results.signs, gaps.shape
    located = [values for name, values in results.summaries.items() if name != "std"]
    penalty = signs * _beyond(
        signs * np.concatenate([results.runs.reshape(*shape[:2], -1), *located], axis=2)
    )
    with_runs = (results.run_counts > 0).any(axis=1, keepdims=True) | (not results.summaries)
    fullest = np.take_along_axis(
        results.runs, results.run_counts.sum(axis=0).argmax(axis=1)[None, :, None, None], 2
    )
    slots = ~np.isnan(fullest).all(axis=0)
    failed_runs = np.isinf(results.runs) | ((gaps & with_runs)[..., None] & slots)
    runs = np.where(failed_runs, penalty[..., None], results.runs)
    summaries = {}
    for name, values in results.summaries.items():
        absent = gaps & np.isnan(values) & np.isnan(runs).all(axis=-1)
        summaries[name] = np.where(
            np.isinf(values) | absent, np.inf if name == "std" else penalty, values
        )

    # Failing every time must not look like perfect steadiness.
    std = summaries.get("std", np.full(shape, np.nan))
    hopeless = (failed_runs | np.isnan(runs)).all(axis=-1) & (failed_runs.sum(axis=-1) > 1)
    if "mean" in results.summaries:
        hopeless |= np.isinf(results.summaries["mean"]) & ("std" in summaries)
    if (hopeless := hopeless | np.isinf(std)).any():
        spread = np.where(np.isnan(std), run_statistics(runs)["std"], std)
        summaries["std"] = np.where(hopeless, _beyond(spread), std)
    return replace(results, runs=runs, summaries=summaries)
