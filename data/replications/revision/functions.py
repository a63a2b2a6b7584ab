"""Ten classic functions for [-5, 5]^n. Each has its minimum, 0, at the origin."""

from collections.abc import Callable

import numpy as np

from hra_lab._base.arrays import Array

Function = Callable[[Array], float]


def ackley(x: Array) -> float:
    bowl = 20 - 20 * np.exp(-0.2 * np.sqrt(np.mean(x**2)))
    return bowl + np.e - np.exp(np.mean(np.cos(2 * np.pi * x)))


def griewank(x: Array) -> float:
    z = 120 * x  # its usual domain is [-600, 600]
    return 1 + float(z @ z) / 4000 - np.prod(np.cos(z / np.sqrt(np.arange(1, len(z) + 1))))


def zakharov(x: Array) -> float:
    tilt = 0.5 * np.arange(1, len(x) + 1) @ x
    return float(x @ x + tilt**2 + tilt**4)


FUNCTIONS: dict[str, Function] = {
    "Ackley": ackley,
    "Alpine": lambda x: np.abs(x * np.sin(x) + 0.1 * x).sum(),
    "Ellipsoid": lambda x: float(np.logspace(0, 6, len(x)) @ x**2),
    "Griewank": griewank,
    "Rastrigin": lambda x: (x**2 + 10 - 10 * np.cos(2 * np.pi * x)).sum(),
    "Rosenbrock": lambda x: (100 * (x[1:] + 1 - (x[:-1] + 1) ** 2) ** 2 + x[:-1] ** 2).sum(),
    "Schwefel 1.2": lambda x: (np.cumsum(x) ** 2).sum(),
    "Sphere": lambda x: float(x @ x),
    "Step": lambda x: (np.round(10 * x) ** 2).sum(),
    "Zakharov": zakharov,
}
