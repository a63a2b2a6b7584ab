"""The twelve indicators by name."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hra_lab._base.arrays import Array
from hra_lab._base.directions import usual_direction
from hra_lab._base.messages import InputError, check_choice, unknown
from hra_lab.indicators import convergence, diversity

MOST_OBJECTIVES = 31  # moocore's limit
MOST_POINTS = 10_000  # PD holds all pairs of a set in memory


@dataclass(frozen=True)
class Indicator:
    name: str
    title: str
    function: Callable[..., float]
    has_forms: bool = False

    @property
    def maximize(self) -> bool:
        return bool(usual_direction(self.name))


INDICATORS = {
    entry.name: entry
    for entry in (
        Indicator("HV", "hypervolume", convergence.hypervolume),
        Indicator("GD", "generational distance", convergence.generational_distance, True),
        Indicator("IGD", "inverted GD", convergence.inverted_generational_distance, True),
        Indicator("C", "two-set coverage", convergence.coverage),
        Indicator("CPF", "coverage over the Pareto front", diversity.front_coverage),
        Indicator("DeltaP", "averaged Hausdorff distance", convergence.averaged_hausdorff, True),
        Indicator("PD", "pure diversity", diversity.pure_diversity),
        Indicator("SP", "spacing", diversity.spacing),
        Indicator("OS", "overall Pareto spread", diversity.overall_spread),
        Indicator("DM", "distribution metric", diversity.distribution_metric),
        Indicator("epsilon", "additive epsilon", convergence.additive_epsilon),
        Indicator("R2", "R2 with Tchebycheff utilities", convergence.r2),
    )
}


def look_up(name: str) -> Indicator:
    for entry in INDICATORS.values():
        if entry.name.casefold() == name.casefold():
            return entry
    raise unknown("indicator", name, INDICATORS)


def as_front(points: ArrayLike, label: str) -> Array:
    front = np.ascontiguousarray(points, dtype=float)
    if front.ndim != 2 or not len(front) or not 2 <= front.shape[1] <= MOST_OBJECTIVES:
        raise InputError(
            f"{label} needs one point a row and 2 to {MOST_OBJECTIVES} objectives in columns, "
            f"but its shape is {front.shape}."
        )
    if not np.isfinite(front).all():
        row = np.flatnonzero(~np.isfinite(front).all(axis=1))[0]
        raise InputError(f"{label}: point {row + 1} is not finite.")
    return front


def indicator(name: str, points: ArrayLike, reference: ArrayLike, form: str | None = None) -> float:
    """One indicator of the set `points` against the front `reference`; objectives are minimised.

    `form` ("mean" or "paper") selects how GD, IGD and DeltaP average their distances.
    """
    entry = look_up(name)
    check_choice("form", form, [None, "mean", "paper"])
    front, target = as_front(points, "The set"), as_front(reference, "The reference front")
    if front.shape[1] != target.shape[1]:
        raise InputError(
            f"The set has {front.shape[1]} objectives and the reference front {target.shape[1]}."
        )
    if entry.name == "PD" and len(front) > MOST_POINTS:
        raise InputError(f"PD takes at most {MOST_POINTS:,} points; the set has {len(front):,}.")
    return entry.function(front, target, *([form] if form and entry.has_forms else []))
