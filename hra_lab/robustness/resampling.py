"""How sure a ranking is: under resampling, other weights, and the removal of algorithms.

Everything here works with any method: a name, or a function that returns a Ranking.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.random import Generator
from tqdm import tqdm

from hra_lab.arrays import Indices
from hra_lab.directions import match_names
from hra_lab.export import to_html
from hra_lab.messages import InputError, UnsupportedError, check_choice, quiet
from hra_lab.methods.hra import choose_measures
from hra_lab.methods.registry import Method, options_of, rank
from hra_lab.ranking import Ranking
from hra_lab.results import Results
from hra_lab.weights import by_name, resolve_weights

Data: TypeAlias = Results | pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class RankSamples:
    """Rankings under perturbation.

    table: the actual `rank`, an interval from `low` to `high`, and the chance of being `first`,
        in which a tie for first place is shared.
    samples: one row of ranks for each perturbation.
    """

    table: pd.DataFrame
    samples: pd.DataFrame

    def __repr__(self) -> str:
        return repr(self.table)

    def _repr_html_(self) -> str:
        return to_html(self.table, digits=3)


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
    _check_sampling(samples, level)
    if not isinstance(results, Results):
        raise InputError("The bootstrap needs Results; call read_results first.")
    actual, rng = rank(results, method, **options), np.random.default_rng(seed)
    if over == "runs":
        trials = ((resample, options) for resample in _resampled_runs(results, samples, rng))
    else:
        n = len(results.problems)
        if n < 2:
            raise UnsupportedError("Resampling problems needs two or more of them.")
        # A problem without weight is not part of the benchmark, so it is never drawn.
        counts = resolve_weights("problem", options.get("problem_weights"), results.problems) > 0
        draws = rng.multinomial(counts.sum(), counts / counts.sum(), samples)
        if actual.rerank is not None:
            placed = actual.rerank(draws[:, results.problem_of_case].astype(float))
            return _summarise(actual, pd.DataFrame(placed, columns=results.algorithms), level)
        trials = (_resampled_problems(results, drawn, options) for drawn in draws)
    return _summarise(
        actual, _rank_all(method, trials, samples, f"resampling {over}", progress), level
    )


def weight_sensitivity(
    data: Data,
    method: str | Method = "hra",
    *,
    over: Any = None,
    concentration: float = 1.0,
    samples: int = 500,
    level: float = 0.95,
    seed: int = 0,
    progress: bool = False,
    **options: Any,
) -> RankSamples:
    """Draw weights at random around those in `options`, or around equal ones.

    `over` picks from "problem", "dimension", "measure" and "metric" ("criterion" for a decision
    matrix); by default all that the method has. With a `concentration` of 1 and equal weights,
    every weighting is equally likely; a larger one stays closer.
    """
    _check_sampling(samples, level)
    if not concentration > 0:
        raise InputError(f"concentration must be above 0; it is {concentration!r}.")
    available = weight_levels(data, method, **options)
    chosen = match_names("kind of weight", over, list(available)) or list(available)
    if not chosen:
        raise UnsupportedError("There are no weights to vary: no level has two or more criteria.")
    actual, rng = rank(data, method, **options), np.random.default_rng(seed)
    centres = {kind: _current_weights(kind, available[kind], options) for kind in chosen}

    def drawn(centre: pd.Series) -> pd.Series:
        return pd.Series(rng.dirichlet(concentration * len(centre) * centre), centre.index)

    trials = (
        (data, options | {_keyword(kind): drawn(centre) for kind, centre in centres.items()})
        for _ in range(samples)
    )
    return _summarise(
        actual, _rank_all(method, trials, samples, "varying weights", progress), level
    )


def weight_sweep(
    data: Data, method: str | Method, kind: str, name: Any, *, points: int = 21, **options: Any
) -> pd.DataFrame:
    """Ranks as the weight of one criterion goes from 0 to 1, the others keeping their ratios."""
    available = weight_levels(data, method, **options)
    check_choice("kind of weight", kind, available)
    current = _current_weights(kind, available[kind], options)
    labels = current.index.astype(str)
    alone = pd.Series(1.0 * labels.isin(match_names(kind, name, list(labels))), current.index)
    others = current * (1 - alone) if (current * (1 - alone)).any() else 1 - alone
    shares = pd.Index(np.linspace(0, 1, points), name=f"weight of {name}")
    trials = (
        (data, options | {_keyword(kind): share * alone + (1 - share) * others / others.sum()})
        for share in shares
    )
    return _rank_all(method, trials, points, "", progress=False).set_axis(shares)


def weight_levels(data: Data, method: str | Method, **options: Any) -> dict[str, pd.Index]:
    """The kinds of weight that `method` takes on `data`, each with its two or more criteria."""
    accepted = options_of(method)
    if isinstance(data, pd.DataFrame):
        levels = {"criterion": data.columns}
    else:
        levels = {"problem": data.problems, "dimension": data.dimensions, "metric": data.metrics}
        if "measure_weights" in accepted:
            levels["measure"] = pd.Index(choose_measures(data, options.get("measures"))[0])
    return {
        kind: labels
        for kind, labels in levels.items()
        if len(labels) > 1 and _keyword(kind) in accepted
    }


def rank_reversals(
    data: Data, method: str | Method = "hra", *, progress: bool = False, **options: Any
) -> pd.DataFrame:
    """One row wherever removing one algorithm lets a `winner` pass a `loser` that was ahead."""
    before = rank(data, method, **options).table["rank"]
    removals = list(before.index) if len(before) > 2 else []
    trials = (
        (data.drop(index=name) if isinstance(data, pd.DataFrame) else data.without(name), options)
        for name in removals
    )
    outcomes = _rank_all(method, trials, len(removals), "removing algorithms", progress)
    was_behind = before.to_numpy()[:, None] > before.to_numpy()
    rows = [
        (removed, before.index[winner], before.index[loser])
        for removed, after in zip(
            removals, outcomes.reindex(columns=before.index).to_numpy(), strict=True
        )
        for winner, loser in np.argwhere(was_behind & (after[:, None] < after))
    ]
    return pd.DataFrame(rows, columns=["removed", "winner", "loser"])


def _keyword(kind: str) -> str:
    return "weights" if kind == "criterion" else f"{kind}_weights"


def _current_weights(kind: str, labels: pd.Index, options: dict[str, Any]) -> pd.Series:
    given = options.get(_keyword(kind))
    if isinstance(given, list | tuple | np.ndarray):
        given = pd.Series(given, labels)
    return pd.Series(resolve_weights(kind, given, labels), labels)


def _check_sampling(samples: int, level: float) -> None:
    if not isinstance(samples, int | np.integer) or samples < 1:
        raise InputError(f"samples must be a whole number from 1 up; it is {samples!r}.")
    if not 0 < level < 1:
        raise InputError(f"level must lie between 0 and 1; it is {level!r}.")


def _rank_all(
    method: str | Method,
    trials: Iterable[tuple[Data, dict[str, Any]]],
    total: int,
    title: str,
    progress: bool,
) -> pd.DataFrame:
    with quiet():
        rows = [
            rank(data, method, **options).table["rank"].to_dict()
            for data, options in tqdm(trials, title, total, disable=not progress, delay=2)
        ]
    return pd.DataFrame(rows)


def _summarise(actual: Ranking, samples: pd.DataFrame, level: float) -> RankSamples:
    samples = samples[actual.table.index].astype(int).rename_axis(columns=actual.table.index.name)
    tail = round((1 - level) / 2, 12)
    low, high = np.quantile(samples, [tail, 1 - tail], axis=0, method="inverted_cdf")
    first = samples.to_numpy() == 1
    chance = (first / first.sum(axis=1, keepdims=True)).mean(axis=0)
    return RankSamples(actual.table[["rank"]].assign(low=low, high=high, first=chance), samples)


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
    counts = results.run_counts[: len(order), ..., None]
    padding = np.isnan(runs)
    for _ in range(samples):
        picks = (rng.random(order.shape) * counts).astype(np.intp)
        yield replace(results, runs=np.where(padding, np.nan, np.take_along_axis(runs, picks, -1)))
