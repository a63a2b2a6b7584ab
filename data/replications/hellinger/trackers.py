"""Twenty-one genetic algorithms and a particle swarm. Arrays are runs x individuals x variables."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from .landscapes import UPPER, Array, Landscape, optimum

GENETIC = [
    f"{constraints}:{scheme}"
    for constraints, scheme in product(
        ["penalty", "rules", "repair"],
        ["plain", "elite", "immig", "elite+immig", "hyper", "elite+hyper", "elite+restart"],
    )
]
SWARM = "swarm"

Settings = dict[str, Any]
Evaluated = Iterator[tuple[Landscape, Array]]


def _generations(problem: str, settings: Settings) -> Iterator[tuple[Landscape, int]]:
    """Each generation's landscape and its age. Every optimiser is told when a change happens."""
    for period, age in product(range(settings["periods"]), range(settings["generations"])):
        yield Landscape(problem, period), age


def _feasible_first(landscape: Landscape, x: Array) -> Array:
    violation = landscape.violation(x)
    return np.where(violation > 0, landscape.worst_cost() + violation, landscape.cost(x))


def _best(x: Array, fitness: Array) -> Array:
    return np.take_along_axis(x, fitness.argmin(axis=1)[:, None, None], axis=1)


def _repair(landscape: Landscape, x: Array) -> Array:
    """Bisect from each infeasible point towards the least violating member of its population."""
    violation = landscape.violation(x)
    inside, outside = np.broadcast_to(_best(x, violation), x.shape), x
    for _ in range(6):
        middle = (inside + outside) / 2
        feasible = (landscape.violation(middle) == 0)[..., None]
        inside, outside = np.where(feasible, middle, inside), np.where(feasible, outside, middle)
    return np.where((violation > 0)[..., None], inside, x)


def _breed(x: Array, fitness: Array, mutation: float, rng: Generator) -> Array:
    """Binary tournaments, a blend of two parents, and Gaussian mutation."""
    run = np.arange(len(x))[:, None]
    first, second = rng.integers(x.shape[1], size=(2, 2, *fitness.shape))
    mother, father = x[run, np.where(fitness[run, first] <= fitness[run, second], first, second)]
    children = mother + rng.uniform(-0.25, 1.25, x.shape) * (father - mother)
    noise = (rng.random(x.shape) < mutation) * rng.normal(0, 0.1, x.shape) * UPPER
    return (children + noise).clip(0, UPPER)


def _genetic(name: str, problem: str, x: Array, settings: Settings, rng: Generator) -> Evaluated:
    for landscape, age in _generations(problem, settings):
        if "restart" in name and age == 0:
            x[:, 1:] = rng.random(x[:, 1:].shape) * UPPER
        if "repair" in name:
            x = _repair(landscape, x)
        yield landscape, x
        if "penalty" in name:
            fitness = landscape.cost(x) + settings["penalty"] * landscape.violation(x)
        else:
            fitness = _feasible_first(landscape, x)
        agitated = "hyper" in name and age < settings["generations"] / 4
        elite = _best(x, fitness)
        x = _breed(x, fitness, settings["hypermutation" if agitated else "mutation"], rng)
        if "immig" in name:
            x[:, -settings["immigrants"] :] = (
                rng.random((len(x), settings["immigrants"], 2)) * UPPER
            )
        if "elite" in name:
            x[:, :1] = elite


def _swarm(problem: str, x: Array, settings: Settings, rng: Generator) -> Evaluated:
    """A constricted global-best swarm. At a change it forgets, and scatters all but its leader."""
    leader = x[:, :1]
    for landscape, age in _generations(problem, settings):
        if age == 0:
            x = np.concatenate([leader, rng.random(x[:, 1:].shape) * UPPER], axis=1)
            velocity, memory, record = np.zeros_like(x), x, np.full(x.shape[:2], np.inf)
        yield landscape, x
        fitness = _feasible_first(landscape, x)
        memory = np.where((fitness < record)[..., None], x, memory)
        record = np.minimum(record, fitness)
        leader = _best(memory, record)
        own, social = rng.random((2, *x.shape))
        velocity = 0.729 * velocity + 1.494 * (own * (memory - x) + social * (leader - x))
        x = (x + velocity).clip(0, UPPER)


def offline_errors(algorithm: str, problem: str, runs: int, settings: Settings, seed: int) -> Array:
    """The error of the best feasible point since the last change, averaged over generations.

    Until a run has a feasible point, it is charged the worst cost in the box.
    """
    rng = np.random.default_rng(seed)
    start = rng.random((runs, settings["population"], 2)) * UPPER
    if algorithm == SWARM:
        history = _swarm(problem, start, settings, rng)
    else:
        history = _genetic(algorithm, problem, start, settings, rng)
    errors, current = [], None
    for landscape, x in history:
        if landscape != current:
            current, best = landscape, np.full(runs, landscape.worst_cost())
        best = np.minimum(best, _feasible_first(landscape, x).min(axis=1))
        errors.append(best - optimum(landscape))
    return np.mean(errors, axis=0)
