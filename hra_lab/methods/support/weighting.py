"""The weights of problems, dimensions and metrics."""

import numpy as np

from hra_lab._base.arrays import Array
from hra_lab._base.messages import InputError
from hra_lab._base.weights import Weights, resolve_weights
from hra_lab.results import Results


def dimension_shares(results: Results, dimension_weights: Weights) -> Array:
    if len(results.dimensions):
        return resolve_weights("dimension", dimension_weights, results.dimensions)
    if dimension_weights is not None:
        raise InputError("Dimension weights were given, but the results have no dimensions.")
    return np.ones(1)


def case_weights(results: Results, problem_weights: Weights, dimension_weights: Weights) -> Array:
    """For each case, its problem's weight times its dimension's, scaled so that the mean is 1."""
    weights = resolve_weights("problem", problem_weights, results.problems)[results.problem_of_case]
    weights = weights * dimension_shares(results, dimension_weights)[results.dimension_of_case]
    if not weights.any():
        raise InputError("Every problem has a weight of zero at every dimension.")
    weights = weights / weights.max()
    return weights / weights.mean()
