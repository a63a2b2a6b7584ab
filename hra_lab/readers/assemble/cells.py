"""Merged values to Results: every cell checked, and gaps dealt with only as the user asks."""

from dataclasses import replace

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices, Mask
from hra_lab._base.failures import gaps_as_failures, place_violations
from hra_lab._base.labels import case_name
from hra_lab._base.messages import InputError, as_option, listing
from hra_lab._base.tidy_table import check_size, find_gaps, pair_cases, refuse_sparse, run_slots
from hra_lab.readers.assemble.faults import check_repeats, name_faults
from hra_lab.readers.assemble.merge import Merged
from hra_lab.readers.files import UnknownLayout
from hra_lab.results import STATISTICS, Results

Rows = Indices | slice


def fill_cells(
    merged: Merged, maximize: dict[str, bool], missing: str, notes: list[str]
) -> Results:
    """With `missing="worst"`, failures are still infinite afterwards: see `count_as_worst`."""
    case, cases = _cases(merged)
    algorithms = pd.Index(merged.names["algorithm"], name="algorithm")
    shape = (len(maximize), len(cases), len(algorithms))
    check_size(*shape, 1)  # so that positions fit 32 bits
    refuse_sparse(len(case), *shape)
    group = case * np.int32(shape[2]) + merged.codes["algorithm"]
    cell = group + merged.codes["metric"] * np.int32(shape[1] * shape[2])
    rows_of = _rows_by_kind(merged, np.array(list(maximize.values())))
    run_rows = rows_of.pop("run")
    slot = run_slots(group[run_rows], merged.codes["run"][run_rows])
    width = int(slot.max(initial=0)) + 1
    check_size(*shape, width)

    values, extras = merged.records.values, merged.records.extras
    bad = ~np.isfinite(values)
    if "std" in rows_of:
        bad[rows_of["std"]] |= values[rows_of["std"]] < 0
    values[bad] = np.inf  # from here on, infinity marks a failure

    def placed(rows: Rows, target: Indices, *more: int) -> Array:
        block = np.full((*shape, *more), np.nan)
        block.reshape(-1)[target] = values[rows]
        if block.size - np.count_nonzero(np.isnan(block)) < len(target):
            notes.append(check_repeats(merged, np.arange(len(values))[rows], target))
        return block

    run_target = cell[run_rows] * width + slot
    runs = placed(run_rows, run_target, width)
    summaries = {name: placed(rows, cell[rows]) for name, rows in rows_of.items()}
    results = _reconcile(
        Results(algorithms, cases, maximize, runs, summaries, merged.records.paired), notes
    )
    if "evaluations" in extras:
        evaluations = np.full(runs.shape, np.nan)
        evaluations.reshape(-1)[run_target] = extras["evaluations"][run_rows]
        results = replace(results, evaluations=evaluations)
    if "violation" in extras:
        places = cell * width
        places[run_rows] += slot
        results = replace(
            results, violations=place_violations(runs.shape, places, extras["violation"])
        )
    if "count" in extras:
        stated = np.full(shape, np.nan)
        np.fmax.at(stated.reshape(-1), cell, extras["count"])
        results = replace(results, stated_runs=stated)

    return _without_faults(merged, results, bad, cell[bad], missing, notes)


def _without_faults(
    merged: Merged, results: Results, bad: Mask, failed: Indices, missing: str, notes: list[str]
) -> Results:
    """`bad` marks the values that are no usable number, and `failed` numbers their cells."""
    gaps = find_gaps(results.runs, results.summaries)
    if not bad.any() and not gaps.any():
        return results
    faults = name_faults(merged, results, bad, gaps)
    if missing == "worst":
        notes.append(f"Counted as worse than any other result on the problem: {faults}")
        return replace(results, **gaps_as_failures(results.runs, results.summaries, gaps))
    if gaps.all(axis=2).any(axis=0).all():
        raise UnknownLayout(
            f"No problem has all of the metrics {listing(results.metrics)}. Choose one with "
            f"{as_option('metrics')}; or, to rank each problem by its own, put all in one column."
        )
    is_whole = ~gaps.any(axis=(1, 2))  # for each metric
    instead = ""
    if is_whole.any() and not is_whole.all():
        choice = as_option("metrics", list(results.metrics[is_whole]))
        instead = f" To rank all problems by the metrics that have no gaps, use {choice}."
    if missing == "error" and gaps.mean() >= 0.5:
        raise UnknownLayout(
            f"{faults}\nWith so many gaps, the labels are likely misread. Check them with hra-lab "
            f"inspect before you use {as_option('missing')}.{instead}"
        )
    if missing == "error":
        raise InputError(
            f"{faults}\nCorrect that, or use {as_option('missing', 'drop')} to leave those "
            f"problems out, or {as_option('missing', 'worst')} to count the gaps as failures."
            + instead
        )
    gaps.flat[failed] = True
    incomplete = gaps.any(axis=(0, 2))
    if incomplete.all():
        raise InputError(f"No problem is complete, so none would be left. {faults}")
    results = replace(results, dropped=tuple(map(case_name, results.cases[incomplete])))
    notes.append(f"Dropped as incomplete: {listing(results.dropped, 30)}.{instead} {faults}")
    metrics, _, algorithms = map(np.arange, gaps.shape)
    return results.take(metrics, np.flatnonzero(~incomplete), algorithms)


def _cases(merged: Merged) -> tuple[Indices, pd.Index]:
    problems, dimensions = (
        pd.Index(merged.names[role], name=role) for role in ("problem", "dimension")
    )
    if list(dimensions) == [""]:
        return merged.codes["problem"], problems
    return pair_cases(merged.codes["problem"], problems, merged.codes["dimension"], dimensions)


def _rows_by_kind(merged: Merged, larger: Mask) -> dict[str, Rows]:
    """The rows that hold runs, and those of each statistic; a minimum is the best or the worst."""
    if merged.names["statistic"] == ["run"]:
        return {"run": slice(None)}
    kind = np.array(merged.names["statistic"], dtype="U6")[merged.codes["statistic"]]
    is_best = (kind == "high") == larger[merged.codes["metric"]]
    kind = np.where(np.isin(kind, ["low", "high"]), np.where(is_best, "best", "worst"), kind)
    rows = {name: np.flatnonzero(kind == name) for name in ("run", *STATISTICS)}
    return {name: found for name, found in rows.items() if len(found) or name == "run"}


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
