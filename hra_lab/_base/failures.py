"""Count failed and infeasible runs as worse than any result.

The arrays are those of `Results`, in which infinity marks a failure for now. Infeasible runs follow
the feasibility rule: they come after all feasible runs, in the order of their violation.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from hra_lab._base.arrays import Array, Indices, Mask, divide, run_statistics


def place_violations(shape: tuple[int, ...], places: Indices, amounts: Array) -> Array | None:
    """The violations in an array like the runs, or None if all are feasible.

    That of a cell's summaries stands in the place of its first run.
    """
    if not (amounts > 0).any():
        return None
    violations = np.zeros(shape)
    np.fmax.at(violations.reshape(-1), places, amounts)
    return violations


def gaps_as_failures(runs: Array, summaries: Mapping[str, Array], gaps: Mask) -> dict[str, Any]:
    """The fields of `Results` in which the runs, or else the summaries, of these cells failed."""
    counts = (~np.isnan(runs)).sum(axis=-1)
    with_runs = (counts > 0).any(axis=1, keepdims=True) | (not summaries)
    fullest = counts.sum(axis=0).argmax(axis=1)  # for each case, an algorithm
    its_runs = np.take_along_axis(runs, fullest[None, :, None, None], 2)
    slots = ~np.isnan(its_runs).all(axis=0)
    runs = np.where((gaps & with_runs)[..., None] & slots, np.inf, runs)
    without_runs = gaps & np.isnan(runs).all(axis=-1)
    summaries = {
        name: np.where(without_runs & np.isnan(values), np.inf, values)
        for name, values in summaries.items()
    }
    return {"runs": runs, "summaries": summaries}


def fill_with_worst(
    runs: Array, summaries: Mapping[str, Array], signs: Array, violations: Array | None
) -> dict[str, Any]:
    """The fields of `Results` that change when each failed or infeasible run gets a value."""
    summaries = dict(summaries)
    steps = np.ones((1, 1, 1, 1))
    if violations is not None:
        steps = 1 + _shares_by_violation(violations)
        runs = np.where((violations > 0) & ~np.isnan(runs), np.inf, runs)
        for name, values in summaries.items():
            summaries[name] = np.where((violations[..., 0] > 0) & ~np.isnan(values), np.inf, values)

    failed_runs = np.isinf(runs)
    failed_summaries = {name: np.isinf(values) for name, values in summaries.items()}
    filled = failed_runs.sum(axis=-1) + sum(failed_summaries.values())
    if not filled.any():
        return {}
    total = sum(~np.isnan(values) for values in summaries.values()) + (~np.isnan(runs)).sum(axis=-1)
    located = [values for name, values in summaries.items() if name != "std"]
    every_value = np.concatenate([runs.reshape(*filled.shape[:2], -1), *located], axis=2)
    penalty = signs[..., None] * _worse_than_all(signs * every_value, steps)
    runs = np.where(failed_runs, penalty, runs)
    for name in summaries.keys() - {"std"}:
        summaries[name] = np.where(failed_summaries[name], penalty[..., 0], summaries[name])

    # Failing every time must not look like perfect steadiness.
    std = summaries.get("std", np.full(filled.shape, np.nan))
    hopeless = (failed_runs | np.isnan(runs)).all(axis=-1) & (failed_runs.sum(axis=-1) > 1)
    if "mean" in summaries and "std" in summaries:
        hopeless |= failed_summaries["mean"]
    hopeless |= np.isinf(std)
    if hopeless.any():
        spread = np.where(np.isnan(std), run_statistics(runs)["std"], std)
        summaries["std"] = np.where(hopeless, _worse_than_all(spread)[..., 0], std)
        failed_summaries["std"] = hopeless
    return {
        "runs": runs,
        "summaries": summaries,
        "filled": divide(filled, total),
        "filled_summaries": failed_summaries,
    }


def _shares_by_violation(violations: Array) -> Array:
    """From 0 to 1 by the order of a case's violations, so that their unit does not matter.

    A run without a violation gets 1, so that it is the very last if it has failed.
    """
    by_case = pd.DataFrame(violations.reshape(-1, violations[0, 0].size))
    order = by_case[by_case > 0].rank(axis="columns", method="dense")
    shares = order.div(order.max(axis="columns") + 1, axis="index").fillna(1)
    return shares.to_numpy().reshape(violations.shape)


def _worse_than_all(costs: Array, steps: Array | int = 1) -> Array:
    """For each metric and case, costs above all finite ones by `steps` times their range."""
    costs = costs[..., None]
    known = np.isfinite(costs)
    low = costs.min(axis=2, keepdims=True, where=known, initial=np.inf)
    high = costs.max(axis=2, keepdims=True, where=known, initial=-np.inf)
    low, high = (np.where(known.any(axis=2, keepdims=True), end, 0) for end in (low, high))
    with np.errstate(over="ignore"):
        margin = np.maximum(high - low, np.abs(high) * 1e-3)
        return np.minimum(high + steps * np.where(margin > 0, margin, 1), np.finfo(float).max)
