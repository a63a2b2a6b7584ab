"""The row and column sums of PROMETHEE's preference index, without the table of all pairs.

The plain version is `promethee.preference_index`. Once a criterion's costs are sorted, the rivals
that an alternative beats by some margin are a stretch at the end, which can be counted at once.
"""

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab.methods.preference_functions import PreferenceFunction
from hra_lab.ranking import VALUE_NOISE, same, tie_bounds

BLOCK_CELLS = 60_000  # pairs held at once, so that they stay in the processor's cache
STEEPEST = 1e3  # p / (p - q); beyond it, running sums would lose too many digits


def preference_sums(
    costs: Array, weights: Array, functions: list[PreferenceFunction]
) -> tuple[Array, Array]:
    """How much each alternative is preferred to all others, and all others to it."""
    m = len(costs)
    over_others = np.zeros(m)
    others_over = np.zeros(m)
    for column, weight, function in zip(costs.T, weights, functions, strict=True):
        order = column.argsort()
        over, under = _sorted_sums(column.take(order), function)
        over_others += np.bincount(order, weight * over)
        others_over += np.bincount(order, weight * under)
    return over_others, others_over


def _sorted_sums(costs: Array, function: PreferenceFunction) -> tuple[Array, Array]:
    """The two sums for one criterion, whose costs are in ascending order."""
    q, p = function.q, function.p
    if function.name == "usual":
        first, after = tie_bounds(same(costs[1:], costs[:-1]))
        return (len(costs) - after).astype(float), first.astype(float)
    if function.name == "u-shape":
        return _step_sums(costs, q)
    if function.name == "level":  # half a step at q, and another half at p
        over, under = np.add(_step_sums(costs, q), _step_sums(costs, p)) / 2
        return over, under
    if function.name == "gaussian":
        return _gaussian_sums(costs, function.s)
    if p <= STEEPEST * (p - q):
        return _ramp_sums(costs, q, p)
    return _sums_in_blocks(costs, function)


def _step_sums(costs: Array, threshold: float) -> tuple[Array, Array]:
    """For a preference that jumps to 1 beyond `threshold`."""
    m = len(costs)
    with np.errstate(over="ignore", invalid="ignore"):
        reach = costs + threshold
        reach += VALUE_NOISE * np.maximum(np.abs(costs), np.abs(reach))
    not_beaten = costs.searchsorted(reach, "right")
    beaten_by = np.bincount(not_beaten, minlength=m + 1)[:m].cumsum()
    return (m - not_beaten).astype(float), beaten_by.astype(float)


def _ramp_sums(costs: Array, q: float, p: float) -> tuple[Array, Array]:
    """For a preference that rises in a line from 0 at `q` to 1 at `p`.

    That ramp is a difference of two hinges, max(0, d - q) and max(0, d - p). The sum of the
    hinges at all costs is linear between the costs, so running sums give it at each cost, and
    interpolation gives it everywhere else.
    """
    m = len(costs)
    # In units of p, and with wide gaps closed up, so that an outlier costs the sums no digits.
    x = np.zeros(m + 1)
    with np.errstate(over="ignore"):
        x[1:m] = np.minimum(np.diff(costs) / p, 2).cumsum()
    x[m] = x[m - 1] + 2
    hinges = np.zeros(m + 1)
    hinges[1:] = (np.diff(x) * np.arange(1, m + 1)).cumsum()

    def hinges_at(shift: float) -> Array:
        return np.interp(x[:m] + shift, x, hinges) if shift else hinges[:m]

    start = q / p
    over = m - (hinges_at(1) - hinges_at(start)) / (1 - start)
    under = (hinges_at(-start) - hinges_at(-1)) / (1 - start)
    return over, under


def _gaussian_sums(costs: Array, s: float) -> tuple[Array, Array]:
    """This needs the pairs, but only those in ascending order, and only a block at a time."""
    m = len(costs)
    over = np.zeros(m)
    under = np.zeros(m)
    rows = max(1, BLOCK_CELLS // m)
    with np.errstate(over="ignore"):
        for first in range(0, m, rows):
            # exp(-d² / 2s²), worked out in place.
            block = costs[first:] - costs[first : first + rows, None]
            block /= s
            np.clip(block, 0, 30, out=block)
            block *= block
            block *= -0.5
            np.exp(block, out=block)
            over[first : first + rows] = block.shape[1] - block.sum(axis=1)
            under[first:] += block.shape[0] - block.sum(axis=0)
    return over, under


def _sums_in_blocks(costs: Array, function: PreferenceFunction) -> tuple[Array, Array]:
    """For any function: all pairs, a block of rows at a time."""
    over = np.zeros(len(costs))
    under = np.zeros(len(costs))
    rows = max(1, BLOCK_CELLS // len(costs))
    for first in range(0, len(costs), rows):
        block = function.of_pairs(costs[first : first + rows], costs)
        over[first : first + rows] = block.sum(axis=1)
        under += block.sum(axis=0)
    return over, under
