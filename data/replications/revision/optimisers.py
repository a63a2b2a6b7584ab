"""An adaptive differential evolution whose components can be turned off, and three rivals.

Each searches [-5, 5]^n until the function that it is given raises an exception.
"""

from collections.abc import Callable
from functools import partial

import cma
import numpy as np
from scipy.optimize import differential_evolution, dual_annealing

from data.replications.revision.functions import Function


def my_de(
    f: Function,
    n: int,
    budget: int,
    rng: np.random.Generator,
    adapt: bool = True,
    archive: bool = True,
    shrink: bool = True,
) -> None:
    """DE/current-to-pbest/1/bin, with JADE's adaptation and archive, and L-SHADE's shrinking."""
    first_size = 10 * n
    x = rng.uniform(-5, 5, (first_size, n))
    y = np.array([f(point) for point in x])
    used = first_size
    replaced = np.empty((0, n))
    mean_scale = mean_rate = 0.5
    while True:
        size = round(first_size - (first_size - 4) * used / budget) if shrink else first_size
        best_first = np.argsort(y)[:size]
        x, y = x[best_first], y[best_first]

        scale = np.clip(mean_scale + 0.1 * rng.standard_cauchy(size), 0.05, 1)
        rate = np.clip(rng.normal(mean_rate, 0.1, size), 0, 1)
        good = x[rng.integers(max(2, size // 10), size=size)]
        pool = np.vstack([x, replaced])
        difference = rng.permutation(x) - rng.choice(pool, size)
        mutants = x + scale[:, None] * (good - x + difference)
        crosses = rng.random(x.shape) < rate[:, None]
        crosses[np.arange(size), rng.integers(n, size=size)] = True
        trials = np.clip(np.where(crosses, mutants, x), -5, 5)
        values = np.array([f(point) for point in trials])
        used += size

        wins = values < y
        if archive:
            replaced = rng.permutation(np.vstack([replaced, x[wins]]))[:size]
        if adapt and wins.any():
            mean_scale += 0.1 * ((scale[wins] ** 2).sum() / scale[wins].sum() - mean_scale)
            mean_rate += 0.1 * (rate[wins].mean() - mean_rate)
        x[wins], y[wins] = trials[wins], values[wins]


def cma_es(f: Function, n: int, budget: int, rng: np.random.Generator) -> None:
    options = {"bounds": [-5, 5], "seed": int(rng.integers(1, 2**31)), "verbose": -9}
    cma.CMAEvolutionStrategy(rng.uniform(-4, 4, n), 2, options).optimize(f)


def plain_de(f: Function, n: int, budget: int, rng: np.random.Generator) -> None:
    differential_evolution(f, [(-5, 5)] * n, tol=0, polish=False, rng=rng)


def annealing(f: Function, n: int, budget: int, rng: np.random.Generator) -> None:
    dual_annealing(f, [(-5, 5)] * n, rng=rng)


OPTIMISERS: dict[str, Callable[..., None]] = {
    "MyDE": my_de,
    "MyDE-noAdapt": partial(my_de, adapt=False),
    "MyDE-noArchive": partial(my_de, archive=False),
    "MyDE-noShrink": partial(my_de, shrink=False),
    "CMA-ES": cma_es,
    "DE": plain_de,
    "annealing": annealing,
}
