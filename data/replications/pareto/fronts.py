"""Samples of the MaF problems' Pareto fronts."""

from math import comb

import numpy as np
from pymoo.util.ref_dirs import get_reference_directions
from scipy.spatial.distance import cdist
from scipy.stats import qmc

from .maf import Array, corners, sphere, with_redundant_objectives


def directions(m: int, most: int) -> Array:
    """At most `most` even points on the simplex, with an inner layer if all lie on its boundary."""

    def finest(room: int) -> int:
        return max((h for h in range(1, 200) if comb(h + m - 1, m - 1) <= room), default=0)

    outer = get_reference_directions("das-dennis", m, n_partitions=finest(most))
    inner = finest(most - len(outer))
    if finest(most) >= m or not inner:
        return outer
    layer = get_reference_directions("das-dennis", m, n_partitions=inner, scaling=0.5)
    return np.vstack([outer, layer])


def reference_front(name: str, m: int, size: int) -> Array:
    simplex = directions(m, size)
    unit = simplex / np.linalg.norm(simplex, axis=1, keepdims=True)
    cube = qmc.Halton(m - 1, rng=0).random(size)
    index = np.arange(1, m + 1)
    match name:
        case "MaF1":
            return 1 - simplex
        case "MaF2":
            return sphere(cube / 2 + 0.25)
        case "MaF3":
            squares = simplex**2
            return (
                squares
                / (simplex[:, :-1].sum(1) + squares[:, -1])[:, None] ** np.r_[np.full(m - 1, 2), 1]
            )
        case "MaF4":
            return (1 - unit) * 2.0**index
        case "MaF5":
            return unit * 2.0 ** index[::-1]
        case "MaF6":
            return sphere(np.column_stack([np.linspace(0, 1, size), np.full((size, m - 2), 0.5)]))
        case "MaF7":
            return _dtlz7_front(cube)
        case "MaF8":
            return cdist(_inside_polygon(m, size), corners(m))
        case "MaF10":
            return _convex_front(simplex, mixed_last=True) * 2 * index
        case "MaF11":
            return _wfg2_front(simplex) * 2 * index
        case "MaF13":
            three = directions(3, size)
            return with_redundant_objectives(three / np.linalg.norm(three, axis=1)[:, None], m)
        case "MaF14":
            return simplex
        case "MaF15":
            return 1 - unit
        case "MaF12":
            return unit * 2 * index
    raise ValueError(f"{name} is not implemented")


def _dtlz7_front(cube: Array) -> Array:
    """Each free objective lies in [0, 0.2514] or [0.6316, 0.8594]."""
    first_end, second_start, second_end = 0.251412, 0.631627, 0.859401
    along = cube * (first_end + second_end - second_start)
    free = np.where(along <= first_end, along, along - first_end + second_start)
    last = 2 * (cube.shape[1] + 1) - (free * (1 + np.sin(3 * np.pi * free))).sum(axis=1)
    return np.column_stack([free, last])


def _inside_polygon(m: int, size: int) -> Array:
    points = 2 * qmc.Halton(2, rng=0).random(size) - 1
    midpoints = (corners(m) + np.roll(corners(m), 1, axis=0)) / 2
    return points[(points @ midpoints.T <= (midpoints**2).sum(axis=1)).all(axis=1)]


def _wfg2_front(simplex: Array) -> Array:
    """A convex front in the first objectives, carried along the non-dominated parts of the last."""
    x = np.linspace(1e-6, 1, 100_001)
    last, carried = 1 - x * np.cos(5 * np.pi * x) ** 2, 1 - np.cos(x * np.pi / 2)
    optimal = np.flatnonzero(last <= np.minimum.accumulate(last))
    inner = _convex_front(simplex[:, :-1], mixed_last=False)
    wanted = simplex[:, :-1].sum(axis=1) / inner.sum(axis=1) / np.maximum(simplex[:, -1], 1e-30)
    ratios = carried[optimal] / np.maximum(last[optimal], 1e-30)
    chosen = optimal[np.searchsorted(ratios, wanted).clip(max=len(optimal) - 1)]
    return np.unique(np.column_stack([inner * carried[chosen, None], last[chosen]]), axis=0)


def _convex_front(simplex: Array, mixed_last: bool) -> Array:
    """Where each direction meets WFG's convex shape, by bisection one position at a time."""
    rays = np.maximum(simplex, 1e-9)
    front = np.ones((len(rays), 1))
    for j in range(1, rays.shape[1]):
        wanted = front.sum(axis=1) * rays[:, j] / rays[:, :j].sum(axis=1)
        low, high = np.zeros(len(rays)), np.ones(len(rays))
        for _ in range(50):
            x = (low + high) / 2
            carried = 1 - np.cos(x * np.pi / 2)
            mixed = 1 - x + np.sin(10 * np.pi * x) / (10 * np.pi)
            closing = mixed if mixed_last and j == rays.shape[1] - 1 else 1 - np.sin(x * np.pi / 2)
            too_low = closing > wanted * carried
            low, high = np.where(too_low, x, low), np.where(too_low, high, x)
        front = np.column_stack([front * carried[:, None], closing])
    return front
