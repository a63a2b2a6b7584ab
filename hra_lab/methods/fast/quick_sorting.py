"""Non-dominated sorting without a table of all pairs, by moocore where that is installed.

The plain version is `non_dominated_sort(dominates(points))` in `methods.pareto`.
"""

import numpy as np

from hra_lab._base.arrays import Array, Indices


def is_possible(points: Array) -> bool:
    if points.shape[1] == 1:
        return True
    try:
        import moocore  # noqa: F401
    except ImportError:
        return False
    return True


def levels(points: Array) -> Indices:
    """The Pareto level of each row, from 1."""
    if points.shape[1] == 1:  # each distinct value is a level
        return np.unique(points[:, 0], return_inverse=True)[1] + 1
    import moocore

    return moocore.pareto_rank(points) + 1
