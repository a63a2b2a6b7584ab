"""From the entrants' archives to a table of indicator values."""

import re
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import hra_lab as hl
from hra_lab._base.arrays import Array
from hra_lab._base.messages import listing
from hra_lab.indicators import FrontKey
from hra_lab.indicators.convergence import HV_MARGIN
from hra_lab.indicators.table import Case

from ..jobs import run_all, save_runs, seed_for

FILE_NAMES = "<algorithm>_MaF<number>_M<objectives>_<run>.txt"
SAMPLES_AT_ONCE = 50_000
# Dominated points are dropped after this many corners. Doing so after every corner is slower.
THINNING = (1, 4, 16, 64)


def cases_of(settings: dict[str, Any]) -> list[Case]:
    problems = [f"MaF{number}" for number in range(1, settings["problems"] + 1)]
    return list(product(problems, settings["objectives"]))


def read_archive(path: Path, entrant: str, settings: dict[str, Any]) -> dict[FrontKey, Array]:
    """One entrant's final populations. They may lie at any depth, but all must be there, once."""
    runs = range(1, settings["runs"] + 1)
    expected = {(*case, run) for case, run in product(cases_of(settings), runs)}
    layout = (
        f"Expected {len(expected)} files named {FILE_NAMES}, in any folders, with runs from 1. "
        f"To go on without this entrant, use --without {entrant}."
    )
    try:
        sets = hl.read_fronts(path)
    except hl.InputError as error:
        cause = str(error).partition("These layouts")[0]  # only one of them serves here
        raise hl.InputError(f"{path}: {' '.join(cause.split()).rstrip('.')}. {layout}") from None
    if len(names := sorted({key.algorithm.upper() for key in sets})) > 1:
        raise hl.InputError(f"{path} holds several algorithms: {listing(names)}. {layout}")

    found = {}
    for key, points in sets.items():
        problem = re.sub(r"(?i)^maf0*", "MaF", key.problem)
        label = (problem, key.objectives, int(key.run) if key.run.isdigit() else key.run)
        if label not in expected:
            raise hl.InputError(f"{path} has an unknown {name_of_run(*label)}. {layout}")
        if label in found:
            raise hl.InputError(f"{path} has {name_of_run(*label)} twice. {layout}")
        found[label] = points
    if missing := sorted(expected - set(found)):
        which = listing(name_of_run(*label) for label in missing)
        raise hl.InputError(f"{path} lacks {len(missing)} of its runs: {which}. {layout}")
    fronts = {}
    for (problem, objectives, run), points in found.items():
        fronts[FrontKey(entrant, problem, objectives, str(run))] = points
    return fronts


def name_of_run(problem: str, objectives: int, run: object) -> str:
    return f"run {run} on {problem} with {objectives} objectives"


def sampled_hypervolume(points: Array, reference: Array, samples: int, seed: int) -> float:
    """The volume of a box around the set, times the share of random points there that it dominates.

    The scale is that of `hl.indicator("HV", ...)`, whose value this estimates.
    """
    origin = np.minimum(0, reference.min(axis=0))
    scaled = (points - origin) / (HV_MARGIN * (reference.max(axis=0) - origin))
    inside = scaled[(scaled < 1).all(axis=1)]
    if not len(inside):
        return 0.0
    low = inside.min(axis=0)
    corners = (inside - low) / (1 - low)  # the box is now the unit cube
    largest_first = corners[np.argsort(-(1 - corners).prod(axis=1))].astype(np.float32)

    generator = np.random.default_rng(seed)
    missed = 0
    for start in range(0, samples, SAMPLES_AT_ONCE):
        shape = (len(low), min(SAMPLES_AT_ONCE, samples - start))
        missed += count_undominated(generator.random(shape, np.float32), largest_first)
    return float((1 - low).prod() * (1 - missed / samples))


def count_undominated(sample: np.ndarray, corners: np.ndarray) -> int:
    """How many points (the columns of `sample`) no corner (a row of `corners`) dominates."""
    is_free = np.ones(sample.shape[1], dtype=bool)
    for number, corner in enumerate(corners, 1):
        is_free &= (sample < corner[:, None]).any(axis=0)
        if number in THINNING:
            sample = sample.compress(is_free, axis=1)
            is_free = np.ones(sample.shape[1], dtype=bool)
    return int(is_free.sum())


def measure_runs(
    sets: list[Array], reference: Array, indicators: list[str], samples: int, seeds: list[int]
) -> Array:
    """A row for each run: its indicators, and then its HV from a sample of its own."""
    rows = []
    for points, seed in zip(sets, seeds, strict=True):
        row = [hl.indicator(name, points, reference) for name in indicators]
        rows.append([*row, sampled_hypervolume(points, reference, samples, seed)])
    return np.array(rows)


def measure(
    fronts: Mapping[FrontKey, Array],
    references: Mapping[Case, Array],
    settings: dict[str, Any],
    cache: Path,
) -> pd.DataFrame:
    """The long table, on every core. One job is one entrant's runs on one case."""
    entrants = dict.fromkeys(key.algorithm for key in fronts)
    runs = [str(run) for run in range(1, settings["runs"] + 1)]
    keys, jobs = [], []
    for entrant, (problem, objectives) in product(entrants, cases_of(settings)):
        own = [FrontKey(entrant, problem, objectives, run) for run in runs]
        keys += own
        jobs.append(
            {
                "sets": [fronts[key] for key in own],
                "reference": references[problem, objectives],
                "indicators": settings["indicators"],
                "samples": settings["hv_samples"],
                "seeds": [seed_for(settings["seed"], *key) for key in own],
            }
        )
    values = np.vstack(run_all(measure_runs, jobs, cache))
    index = pd.MultiIndex.from_tuples(keys, names=["algorithm", "problem", "dimension", "run"])
    columns = pd.Index([*settings["indicators"], "sampled HV"], name="metric")
    return pd.DataFrame(values, index, columns).stack(future_stack=True).reset_index(name="value")


def save_values(table: pd.DataFrame, folder: Path) -> None:
    """The ten indicators in one file, and the sampled HV in another."""
    is_sampled = table["metric"] == "sampled HV"
    save_runs(table[~is_sampled], folder / "runs.csv.gz")
    save_runs(table[is_sampled].assign(metric="HV"), folder / "sampled-hv.csv.gz")
