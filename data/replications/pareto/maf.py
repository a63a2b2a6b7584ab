"""The MaF problems of Cheng et al. (2017), except MaF9."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.problem import Problem
from pymoo.problems import get_problem
from scipy.spatial.distance import cdist

Array = NDArray[np.float64]


def _shape(carried: Array, closing: Array) -> Array:
    """The DTLZ pattern: objective j multiplies M - j carried factors and one closing factor."""
    ones = np.ones((len(carried), 1))
    return (np.cumprod(np.hstack([ones, carried]), axis=1) * np.hstack([closing, ones]))[:, ::-1]


def sphere(position: Array) -> Array:
    return _shape(np.cos(position * np.pi / 2), np.sin(position * np.pi / 2))


def corners(m: int) -> Array:
    angles = np.pi / 2 - 2 * np.pi * np.arange(1, m + 1) / m
    return np.column_stack([np.cos(angles), np.sin(angles)])


def objectives_of(name: str, x: Array, m: int) -> Array:
    """The problems that pymoo lacks."""
    if name == "MaF13":
        return _linked_sphere(x, m)
    if name in ("MaF14", "MaF15"):
        return _large_scale(name, x, m)
    if name == "MaF8":
        return cdist(x, corners(m))
    position, offset = x[:, : m - 1], x[:, m - 1 :] - 0.5
    bowl = (offset**2).sum(axis=1, keepdims=True)
    rugged = 100 * (offset**2 + 1 - np.cos(20 * np.pi * offset)).sum(axis=1, keepdims=True)
    powers = 2.0 ** np.arange(1, m + 1)
    match name:
        case "MaF1":
            return (1 + bowl) * (1 - _shape(position, 1 - position))
        case "MaF2":
            groups = np.split((offset / 2) ** 2, offset.shape[1] // m * np.arange(1, m), axis=1)
            bowls = np.column_stack([group.sum(axis=1) for group in groups])
            return (1 + bowls) * sphere(position / 2 + 0.25)
        case "MaF3":
            return ((1 + rugged) * sphere(position)) ** np.r_[np.full(m - 1, 4), 2]
        case "MaF4":
            return (1 + rugged) * (1 - sphere(position)) * powers
        case "MaF5":
            return (1 + bowl) * sphere(position**100) * powers[::-1]
        case "MaF6":
            squeezed = (1 + 2 * bowl * position[:, 1:]) / (2 + 2 * bowl)
            return (1 + 100 * bowl) * sphere(np.hstack([position[:, :1], squeezed]))
    raise ValueError(f"{name} is not implemented")


def with_redundant_objectives(three: Array, m: int, penalty: Array | float = 0) -> Array:
    """MaF13's objectives beyond the third are copies of one function of the first three."""
    extra = (three ** [2, 10, 10]).sum(axis=1) + penalty
    return np.column_stack([three, *[extra] * (m - 3)])


def _linked_sphere(x: Array, m: int) -> Array:
    phase = 2 * np.pi * x[:, :1] + np.arange(1, 6) * np.pi / 5
    miss = 2 * (x - 2 * x[:, 1:2] * np.sin(phase)) ** 2
    three = sphere(x[:, :2])[:, ::-1] + miss[:, [3, 4, 2]]
    return with_redundant_objectives(three, m, miss[:, 3:].mean(axis=1))


def _block_sizes(m: int) -> NDArray[np.intp]:
    """Each objective owns two equal blocks of variables, sized by the logistic map."""
    chaos = [0.1]
    for _ in range(m):
        chaos.append(3.8 * chaos[-1] * (1 - chaos[-1]))
    shares = np.array(chaos[1:]) / sum(chaos[1:])
    return np.repeat(np.ceil(np.round(shares * 20 * m) / 2), 2).astype(np.intp)


def _landscape(name: str, odd_objective: bool, z: Array) -> Array:
    if name == "MaF14" and odd_objective:  # Rastrigin
        return (z**2 + 10 - 10 * np.cos(2 * np.pi * z)).sum(axis=1)
    if name == "MaF14":  # Rosenbrock
        return (100 * (z[:, :-1] ** 2 - z[:, 1:]) ** 2 + (z[:, :-1] - 1) ** 2).sum(axis=1)
    if odd_objective:  # Griewank
        waves = np.cos(z / np.sqrt(np.arange(1, z.shape[1] + 1))).prod(axis=1)
        return (z**2).sum(axis=1) / 4000 - waves + 1
    return (z**2).sum(axis=1)


def _large_scale(name: str, x: Array, m: int) -> Array:
    position, place = x[:, : m - 1], np.arange(m, x.shape[1] + 1) / x.shape[1]
    stretch = 1 + (place if name == "MaF14" else np.cos(place * np.pi / 2))
    blocks = np.split(
        stretch * x[:, m - 1 :] - 10 * x[:, :1], _block_sizes(m).cumsum()[:-1], axis=1
    )
    costs = [_landscape(name, i % 4 < 2, z) / z.shape[1] for i, z in enumerate(blocks)]
    g = np.column_stack(costs).reshape(len(x), m, 2).mean(axis=2)
    if name == "MaF14":
        return (1 + g) * _shape(position, 1 - position)
    return (1 + g + np.pad(g[:, 1:], [(0, 0), (0, 1)])) * (1 - sphere(position))


def _bounds(name: str, m: int) -> tuple[Array, Array]:
    if name == "MaF8":
        return np.full(2, -1e4), np.full(2, 1e4)
    if name == "MaF13":
        return np.array([0.0, 0, -2, -2, -2]), np.array([1.0, 1, 2, 2, 2])
    if name in ("MaF14", "MaF15"):
        high = np.r_[np.ones(m - 1), np.full(_block_sizes(m).sum(), 10.0)]
        return 0 * high, high
    return np.zeros(m + 9), np.ones(m + 9)


class _MaF(Problem):
    def __init__(self, label: str, m: int) -> None:
        low, high = _bounds(label, m)
        super().__init__(n_var=len(low), n_obj=m, xl=low, xu=high)
        self.label = label

    def _evaluate(self, x: Array, out: dict[str, Array], *args: Any, **kwargs: Any) -> None:
        out["F"] = objectives_of(self.label, x, self.n_obj)


def problem(name: str, m: int) -> Any:
    if name == "MaF7":
        return get_problem("dtlz7", n_var=m + 19, n_obj=m)
    if wfg := {"MaF10": "wfg1", "MaF11": "wfg2", "MaF12": "wfg9"}.get(name):
        return get_problem(wfg, n_var=m + 9, n_obj=m, k=m - 1)
    return _MaF(name, m)
