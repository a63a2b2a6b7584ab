"""Words for repeated, unusable and missing cells, with their files and places."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from hra_lab._base.arrays import Indices, Mask
from hra_lab._base.labels import case_name
from hra_lab._base.messages import counted, listing
from hra_lab.readers.assemble.merge import Merged
from hra_lab.results import Results

MOST_NAMED = 12  # faults in one message


def name_repeats(merged: Merged, rows: Indices, target: Indices) -> str:
    _, first, inverse = np.unique(target, return_index=True, return_inverse=True)
    again = np.flatnonzero(first[inverse] != np.arange(len(rows)))
    lines = (
        f"{_describe(merged, rows[i])}: {merged.locate(rows[first[inverse[i]]])}, and "
        f"{merged.locate(rows[i])}"
        for i in again
    )
    return (
        f"{counted(len(again), 'repeated cell')}:{_bullets(lines, len(again))}\n"
        "Remove the repeats, or say what tells them apart; hra-lab inspect shows each column's "
        "role."
    )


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


def name_faults(merged: Merged, results: Results, bad: Mask, gaps: Mask) -> str:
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
