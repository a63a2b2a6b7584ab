"""Many approximation sets to one long table of indicator values, in parallel."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import moocore
import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from hra_lab._base.arrays import Array
from hra_lab._base.labels import as_names
from hra_lab._base.messages import InputError, as_option, check_choice, counted, listing, notify
from hra_lab.indicators.catalogue import INDICATORS, as_front, indicator, look_up
from hra_lab.indicators.convergence import dominated_volume

SETS_PER_TASK = 20

Case = tuple[str, int]  # a problem at a number of objectives


class FrontKey(NamedTuple):
    algorithm: str
    problem: str
    objectives: int
    run: str


def indicator_table(
    fronts: Mapping[FrontKey, Array],
    references: Mapping[Case, Array] | None = None,
    names: Iterable[str] | None = None,
    *,
    missing_reference: str = "error",
    normalize: bool = False,
    form: str | None = None,
    jobs: int = -1,
    progress: bool = True,
) -> pd.DataFrame:
    """The plain long table of indicator values, with the objective count as `dimension`.

    Without `references`, a problem's reference front is the non-dominated union of its runs.
    Where they lack a problem, `missing_reference` says: "error", use the "union", or "drop" it.
    `normalize` is the DSC papers' procedure: scale every objective to [0, 1] over all runs of a
    problem, and take HV from (1, ..., 1). The work goes to joblib's active back end.
    """
    chosen = list(dict.fromkeys(look_up(name).name for name in as_names(names) or INDICATORS))
    cases: dict[Case, dict[FrontKey, Array]] = defaultdict(dict)
    for key, front in fronts.items():
        cases[key.problem, key.objectives][key] = as_front(front, _describe(key))
    cases = _with_references(cases, references, missing_reference, chosen)
    _warn_of_repeats(cases)

    tasks = []
    for case, sets in cases.items():
        reference = references.get(case) if references else None
        items, target = _on_one_scale(sets, reference, normalize)
        tasks += [
            delayed(_measure)(items[start : start + SETS_PER_TASK], target, chosen, normalize, form)
            for start in range(0, len(items), SETS_PER_TASK)
        ]
    rows = []
    with tqdm(
        desc="indicators", total=sum(map(len, cases.values())), unit="set", disable=not progress
    ) as bar:
        for finished in Parallel(n_jobs=jobs, return_as="generator")(tasks):
            rows += finished
            bar.update(len(finished) // len(chosen))
    table = pd.DataFrame(
        rows, columns=["algorithm", "problem", "dimension", "run", "metric", "value"]
    )
    if len(undefined := table["metric"][table["value"].isna()].value_counts()):
        notify(
            "Some sets are too small or too flat for an indicator, and get NaN: "
            + listing(f"{name} for {counted(count, 'set')}" for name, count in undefined.items())
            + (
                f". Rank with {as_option('missing', 'worst', of='read_results')}, or leave those "
                f"indicators out with {as_option('metrics', of='read_results')}."
            )
        )
    return table


def _describe(key: FrontKey) -> str:
    return f"{key.algorithm} on {key.problem} ({key.objectives} objectives), run {key.run}"


def _with_references(
    cases: dict[Case, dict[FrontKey, Array]],
    references: Mapping[Case, Array] | None,
    missing: str,
    names: list[str],
) -> dict[Case, dict[FrontKey, Array]]:
    check_choice("value of missing_reference", missing, ["error", "union", "drop"])
    absent = [case for case in cases if case not in (references or {})]
    if not absent:
        return cases
    which = listing(f"{problem} at {objectives} objectives" for problem, objectives in absent)
    if references is None or missing == "union":
        where = "" if references is None else f" of {which}"
        notify(f"The reference front{where} is the non-dominated union of all runs.")
        if "C" in names:
            notify("Against that union C is always 1, since it weakly dominates every run.")
        return cases
    if missing == "error" or len(absent) == len(cases):
        raise InputError(
            f"No reference front for {which}. Add one, or use "
            f"{as_option('missing_reference', 'union')} or "
            f"{as_option('missing_reference', 'drop')}."
        )
    notify(f"Dropped for lack of a reference front: {which}.")
    return {case: sets for case, sets in cases.items() if case not in absent}


def _warn_of_repeats(cases: Mapping[Case, Mapping[FrontKey, Array]]) -> None:
    """Point order is ignored. One line for each algorithm, objective count and number of runs."""
    findings: Counter[tuple[str, int, int, int]] = Counter()
    for (_, objectives), sets in cases.items():
        contents = defaultdict(list)
        for key, front in sets.items():
            contents[key.algorithm].append(front[np.lexsort(front.T)].tobytes())
        findings.update(
            (algorithm, objectives, len(runs), len(set(runs)))
            for algorithm, runs in contents.items()
            if len(set(runs)) < len(runs)
        )
    for (algorithm, objectives, runs, distinct), problems in sorted(findings.items()):
        notify(
            f"Repeated runs: {algorithm} has only {distinct} distinct sets in {runs} runs at "
            f"{objectives} objectives, on {counted(problems, 'problem')}."
        )


def _on_one_scale(
    sets: Mapping[FrontKey, Array], reference: Array | None, normalize: bool
) -> tuple[list[tuple[FrontKey, Array]], Array]:
    union = np.vstack(list(sets.values()))
    target = (
        moocore.filter_dominated(union)
        if reference is None
        else as_front(reference, "A reference front")
    )
    if not normalize:
        return list(sets.items()), target
    low, span = union.min(axis=0), np.ptp(union, axis=0)
    span[span == 0] = 1
    return [(key, (front - low) / span) for key, front in sets.items()], (target - low) / span


def _measure(
    sets: list[tuple[FrontKey, Array]],
    reference: Array,
    names: list[str],
    normalized: bool,
    form: str | None,
) -> list[tuple[object, ...]]:
    def value(name: str, front: Array) -> float:
        if normalized and name == "HV":
            return dominated_volume(front)
        return indicator(name, front, reference, form)

    distinct = {front.tobytes(): front for _, front in sets}
    values = {(same, name): value(name, f) for same, f in distinct.items() for name in names}
    return [(*key, name, values[front.tobytes(), name]) for key, front in sets for name in names]
