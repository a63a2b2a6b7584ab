"""The bootstrap: other problems of the same kind, or other runs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from hra_lab._base.arrays import Indices
from hra_lab._base.messages import InputError, UnsupportedError, check_choice
from hra_lab._base.weights import by_name, resolve_weights
from hra_lab.methods.registry import Method, rank
from hra_lab.methods.support.weighting import case_weights
from hra_lab.ranking import Ranking
from hra_lab.results import Results
from hra_lab.robustness.samples import RankSamples, check_sampling, rank_all, summarise

FEW_PROBLEMS = 10  # docs/calibration.md has the coverage of intervals from fewer


def bootstrap(
    results: Results,
    method: str | Method = "hra",
    *,
    over: str = "problems",
    samples: int = 1000,
    level: float = 0.95,
    seed: int = 0,
    progress: bool = False,
    **options: Any,
) -> RankSamples:
    """Resample `over` "problems" (each with all its dimensions) or "runs" (within each cell)."""
    check_choice("value of over", over, ["problems", "runs"])
    check_sampling(samples, level)
    if not isinstance(results, Results):
        raise InputError("The bootstrap needs Results; call read_results first.")
    actual = rank(results, method, **options)
    if over == "problems":
        return resample_problems(results, actual, method, options, samples, seed, level, progress)
    resamples = _resampled_runs(results, samples, np.random.default_rng(seed))
    trials = ((resample, options) for resample in resamples)
    return summarise(actual, rank_all(method, trials, samples, "resampling runs", progress), level)


def resample_problems(
    results: Results,
    actual: Ranking,
    method: str | Method,
    options: dict[str, Any],
    samples: int,
    seed: int,
    level: float = 0.95,
    progress: bool = False,
) -> RankSamples:
    check_sampling(samples, level)
    # A problem without weight is not part of the benchmark, so it is never drawn.
    weights = case_weights(
        results, options.get("problem_weights"), options.get("dimension_weights")
    )
    counts = np.bincount(results.problem_of_case, weights) > 0
    if (n := int(counts.sum())) < 2:
        raise UnsupportedError("Resampling problems needs two or more of them that have weight.")
    draws = np.random.default_rng(seed).multinomial(n, counts / n, samples)
    if actual.rerank is not None:
        placed = pd.DataFrame(
            actual.rerank(draws[:, results.problem_of_case].astype(float)),
            columns=results.algorithms,
        )
    else:
        trials = (_resampled_problems(results, drawn, options) for drawn in draws)
        placed = rank_all(method, trials, samples, "resampling problems", progress)
    note = (
        f"With only {n} problems, resampling understates the doubt: they are too few for an "
        "interval."
    )
    return replace(summarise(actual, placed, level), notes=(note,) * (n < FEW_PROBLEMS))


def _resampled_problems(
    results: Results, drawn: Indices, options: dict[str, Any]
) -> tuple[Results, dict[str, Any]]:
    """Each copy of a problem gets a name of its own, and options that name problems follow."""
    times = drawn[results.problem_of_case]
    cases = np.repeat(np.arange(len(times)), times)
    copy = np.arange(len(cases)) - np.repeat(times.cumsum() - times, times)
    labels = results.cases[cases].to_frame(index=False)
    renamed = labels["problem"].astype(str) + "#" + copy.astype(str)
    original = dict(zip(renamed, labels["problem"], strict=True))
    resample = results.take(
        np.arange(len(results.metrics)),
        cases,
        np.arange(len(results.algorithms)),
        case_labels=labels.assign(problem=renamed).set_index(list(labels)).index,
    )

    followed = dict(options)
    if (given := options.get("problem_weights")) is not None:
        weights = dict(
            zip(
                results.problems, by_name("problem", given, results.problems, "weight"), strict=True
            )
        )
        followed["problem_weights"] = {new: weights[old] for new, old in original.items()}
    if (given := options.get("dimension_weights")) is not None:
        shares = pd.Series(
            resolve_weights("dimension", given, results.dimensions), results.dimensions
        )
        followed["dimension_weights"] = shares[resample.dimensions]
    return resample, followed


def _resampled_runs(results: Results, samples: int, rng: Generator) -> Iterator[Results]:
    """A run's metrics stay together. Cells that hold only summary statistics stay as they are."""
    if results.run_counts.max() < 2:
        raise UnsupportedError("Resampling runs needs two or more runs for some algorithm.")
    absent = np.isnan(results.runs)
    together = results.paired and (absent == absent[0]).all()
    # Sorted by value, so that the draws do not depend on how the runs were numbered.
    order = np.lexsort(results.runs[::-1])[None] if together else np.argsort(results.runs)
    runs = np.take_along_axis(results.runs, order, axis=-1)
    used = (
        None if results.evaluations is None else np.take_along_axis(results.evaluations, order, -1)
    )
    counts = results.run_counts[: len(order), ..., None]
    padding = np.isnan(runs)
    unchanged = ("problems", "dimensions", "problem_of_case", "dimension_of_case", "run_counts")
    labels = {name: getattr(results, name) for name in unchanged}
    for _ in range(samples):
        picks = (rng.random(order.shape) * counts).astype(np.intp)
        drawn = np.where(padding, np.nan, np.take_along_axis(runs, picks, -1))
        evaluations = None if used is None else np.take_along_axis(used, picks, -1)
        resample = replace(results, runs=drawn, evaluations=evaluations)
        vars(resample).update(labels)
        yield resample
