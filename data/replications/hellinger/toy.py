"""The three-by-four toy case: three simple optimisers on four classic functions."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[np.float64]
Function = Callable[[Array], Array]
BOUND = 5.0


def _ackley(x: Array) -> Array:
    funnel = 20 * np.exp(-0.2 * np.sqrt((x**2).mean(-1)))
    return 20 + np.e - funnel - np.exp(np.cos(2 * np.pi * x).mean(-1))


FUNCTIONS: dict[str, Function] = {
    "Ackley": _ackley,
    "Rastrigin": lambda x: (x**2 + 10 - 10 * np.cos(2 * np.pi * x)).sum(-1),
    "Rosenbrock": lambda x: (
        100 * (x[..., 1:] - x[..., :-1] ** 2) ** 2 + (x[..., :-1] - 1) ** 2
    ).sum(-1),
    "Sphere": lambda x: (x**2).sum(-1),
}


def _one_plus_one(x: Array, rng: Generator) -> Array:
    return x + rng.normal(0, 0.3, x.shape)


def _differential(x: Array, rng: Generator) -> Array:
    base, plus, minus = (x[:, rng.permutation(x.shape[1])] for _ in range(3))
    return np.where(rng.random(x.shape) < 0.5, base + 0.5 * (plus - minus), x)


def _random(x: Array, rng: Generator) -> Array:
    return rng.uniform(-BOUND, BOUND, x.shape)


# Each proposes one trial for each member of its population; the better of the two stays.
OPTIMISERS = {
    "hill climber": (1, _one_plus_one),
    "differential evolution": (20, _differential),
    "random search": (20, _random),
}


def final_errors(
    algorithm: str, problem: str, runs: int, variables: int, evaluations: int, seed: int
) -> Array:
    rng, function = np.random.default_rng(seed), FUNCTIONS[problem]
    size, propose = OPTIMISERS[algorithm]
    x = rng.uniform(-BOUND, BOUND, (runs, size, variables))
    cost = function(x)
    for _ in range(evaluations // size - 1):
        trial = propose(x, rng).clip(-BOUND, BOUND)
        trial_cost = function(trial)
        x = np.where((trial_cost < cost)[..., None], trial, x)
        cost = np.minimum(cost, trial_cost)
    return cost.min(axis=1)
