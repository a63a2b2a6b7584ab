"""Eighteen moving versions of the constrained problem g24. They are ours, not Nguyen's G24 set."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
UPPER = np.array([3.0, 4.0])

# steady: g24's own slope; turning: the slope rotates; orbiting: a bowl circles the box's centre.
# lifting: the constraints move along x2; sliding: along x1; swelling: they stretch along x2.
PROBLEMS = [
    "-".join(parts)
    for parts in product(
        ["steady", "turning", "orbiting"], ["lifting", "sliding", "swelling"], ["slow", "fast"]
    )
]


@dataclass(frozen=True)
class Landscape:
    """One problem in one period. In period 0 the `steady` problems are g24 itself."""

    problem: str
    period: int

    @property
    def phase(self) -> float:
        return self.period * (0.3 if self.problem.endswith("slow") else 1.3)

    @property
    def centre(self) -> Array:
        return UPPER / 2 + np.array([np.cos(self.phase), 1.5 * np.sin(self.phase)])

    @property
    def slope(self) -> Array:
        angle = np.pi / 4 + (self.phase if "turning" in self.problem else 0)
        return -np.sqrt(2) * np.array([np.cos(angle), np.sin(angle)])

    def cost(self, x: Array) -> Array:
        if "orbiting" in self.problem:
            return ((x - self.centre) ** 2).sum(axis=-1)
        return (x * self.slope).sum(axis=-1)

    def ceiling(self, x1: Array) -> Array:
        """g24's two constraints both say that x2 stays below a quartic in x1."""
        swing = np.sin(self.phase)
        u = x1 - (0.5 * swing if "sliding" in self.problem else 0)
        height = np.minimum(2 * (u * (u - 2)) ** 2 + 2, 4 * ((u - 1) * (u - 3)) ** 2)
        if "lifting" in self.problem:
            return height + swing
        return height * (1 + 0.6 * swing) if "swelling" in self.problem else height

    def violation(self, x: Array) -> Array:
        return np.maximum(x[..., 1] - self.ceiling(x[..., 0]), 0)

    def worst_cost(self) -> float:
        return float(self.cost(np.array(list(product([0, 1], [0, 1]))) * UPPER).max())


@cache
def optimum(landscape: Landscape) -> float:
    """The best x2 follows from x1, so a zooming grid over x1 finds the optimum."""
    wanted = UPPER[1] if landscape.slope[1] < 0 else 0
    if "orbiting" in landscape.problem:
        wanted = landscape.centre[1]
    low, high = 0.0, UPPER[0]
    for _ in range(2):
        x1 = np.linspace(low, high, 100_001)
        ceiling = landscape.ceiling(x1)
        points = np.column_stack([x1, np.minimum(wanted, ceiling)])
        costs = np.where(ceiling >= 0, landscape.cost(points), np.inf)
        best = int(costs.argmin())
        low, high = x1[max(best - 1, 0)], x1[min(best + 1, len(x1) - 1)]
    return float(costs[best])
