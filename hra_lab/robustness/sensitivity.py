"""How a ranking depends on its weights."""

from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.labels import match_names
from hra_lab._base.messages import InputError, UnsupportedError, check_choice
from hra_lab._base.weights import resolve_weights
from hra_lab.methods.hra import choose_measures
from hra_lab.methods.registry import Method, options_of, rank
from hra_lab.robustness.samples import (
    Data,
    RankSamples,
    check_sampling,
    rank_all,
    summarise,
    unpacked,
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
    check_sampling(samples, level)
    data, options = unpacked(data, method, options)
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
    return summarise(actual, rank_all(method, trials, samples, "varying weights", progress), level)


def weight_sweep(
    data: Data, method: str | Method, kind: str, name: Any, *, points: int = 21, **options: Any
) -> pd.DataFrame:
    """Ranks as the weight of one criterion goes from 0 to 1, the others keeping their ratios."""
    data, options = unpacked(data, method, options)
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
    return rank_all(method, trials, points, "", progress=False).set_axis(shares)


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


def _keyword(kind: str) -> str:
    return "weights" if kind == "criterion" else f"{kind}_weights"


def _current_weights(kind: str, labels: pd.Index, options: dict[str, Any]) -> pd.Series:
    given = options.get(_keyword(kind))
    if isinstance(given, list | tuple | np.ndarray):
        given = pd.Series(given, labels)
    return pd.Series(resolve_weights(kind, given, labels), labels)
