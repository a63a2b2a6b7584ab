"""How much each alternative is preferred to all others, and they to it, without all the pairs.

Each function takes one criterion's costs in ascending order, and returns those two sums.
"""

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab.ranking import VALUE_NOISE

BLOCK_CELLS = 60_000  # pairs held at once, so that they stay in the processor's cache


def step_sums(costs: Array, threshold: float) -> tuple[Array, Array]:
    """For a preference that jumps to 1 beyond `threshold`."""
    m = len(costs)
    with np.errstate(over="ignore", invalid="ignore"):
        reach = costs + threshold
        reach += VALUE_NOISE * np.maximum(np.abs(costs), np.abs(reach))
    not_beaten = costs.searchsorted(reach, "right")
    beaten_by = np.bincount(not_beaten, minlength=m + 1)[:m].cumsum()
    return (m - not_beaten).astype(float), beaten_by.astype(float)


def ramp_sums(costs: Array, q: float, p: float) -> tuple[Array, Array]:
    """For a preference that rises in a line from 0 at `q` to 1 at `p`.

    It is a difference of two hinges. The sum of the hinges at all costs is linear between them,
    so running sums give it there, and interpolation everywhere else.
    """
    m, start = len(costs), q / p
    # In units of p, and with wide gaps closed up, so that an outlier costs the sums no digits.
    x = np.zeros(m + 1)
    with np.errstate(over="ignore"):
        np.minimum((costs[1:] - costs[:-1]) / p, 2).cumsum(out=x[1:m])
    x[m] = x[m - 1] + 2
    hinges = np.zeros(m + 1)
    ((x[1:] - x[:-1]) * np.arange(1, m + 1)).cumsum(out=hinges[1:])

    def at(shift: float) -> Array:
        return np.interp(x[:m] + shift, x, hinges) if shift else hinges[:m]

    return m - (at(1) - at(start)) / (1 - start), (at(-start) - at(-1)) / (1 - start)


def gaussian_sums(costs: Array, s: float) -> tuple[Array, Array]:
    """This needs the pairs, but only those in ascending order."""
    m = len(costs)
    over, under, rows = np.zeros(m), np.zeros(m), max(1, BLOCK_CELLS // m)
    with np.errstate(over="ignore"):
        for first in range(0, m, rows):
            block = costs[first:] - costs[first : first + rows, None]
            block /= s
            np.clip(block, 0, 30, out=block)
            block *= block
            block *= -0.5
            np.exp(block, out=block)
            over[first : first + rows] = block.shape[1] - block.sum(axis=1)
            under[first:] += block.shape[0] - block.sum(axis=0)
    return over, under
