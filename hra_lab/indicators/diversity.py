"""How a set S spreads over a reference front R. Equation numbers are as in `convergence`."""

from functools import lru_cache

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from hra_lab._base.arrays import Array


def pure_diversity(points: Array, reference: Array) -> float:
    """Eqs. 11-12 under the L0.1 distance, by a greedy order of removal: a lower bound.

    Some best order begins with one of the two closest points. We take the one that is more
    crowded by the rest, where the exact recursion tries both.
    """
    distinct = np.unique(points, axis=0)
    distance = cdist(distinct, distinct, "minkowski", p=0.1)
    np.fill_diagonal(distance, np.inf)
    total = 0.0
    for _ in range(len(distinct) - 1):
        pair = list(np.unravel_index(distance.argmin(), distance.shape))
        total += distance[pair[0], pair[1]]
        _, crowded = min(zip(np.sort(distance[pair]).tolist(), pair, strict=True))
        distance[crowded] = distance[:, crowded] = np.inf
    return float(total)


def spacing(points: Array, reference: Array) -> float:
    """Eq. 13. Undefined (NaN) for a single point."""
    if len(points) < 2:
        return np.nan
    return float(_neighbour_distance(points, norm=1).std(ddof=1))


def overall_spread(points: Array, reference: Array) -> float:
    """Eq. 14, over the objectives in which R has any extent."""
    extent = np.ptp(reference, axis=0)
    if not extent.any():
        return np.nan
    return float(np.prod(np.ptp(points, axis=0)[extent > 0] / extent[extent > 0]))


def distribution_metric(points: Array, reference: Array) -> float:
    """Eq. 15, from the gaps between neighbours along each objective in which R has any extent.

    Undefined (NaN) for fewer than three points, or where S has no extent in such an objective.
    """
    extent = np.ptp(reference, axis=0)
    gaps = np.diff(np.sort(points[:, extent > 0], axis=0), axis=0)
    if len(points) < 3 or not extent.any() or not gaps.sum(axis=0).all():
        return np.nan
    unevenness = gaps.std(axis=0, ddof=1) / gaps.mean(axis=0)
    return float((unevenness * extent[extent > 0] / gaps.sum(axis=0)).sum() / len(points))


def front_coverage(points: Array, reference: Array) -> float:
    """CPF, Eqs. 8-9: the volume that S claims on the flattened front, over the volume R claims."""
    flat, whole = _flattened(reference.tobytes(), reference.shape[1])
    if not whole:
        return np.nan
    _, nearest = KDTree(_scaled(reference, reference)).query(_scaled(points, reference))
    widest = (whole / len(points)) ** (1 / flat.shape[1])
    return _claimed_volume(flat[nearest], widest) / whole


def _scaled(points: Array, reference: Array) -> Array:
    extent = np.ptp(reference, axis=0)
    return (points - reference.min(axis=0)) / np.where(extent > 0, extent, 1)


@lru_cache(maxsize=2)
def _flattened(reference_bytes: bytes, objectives: int) -> tuple[Array, float]:
    """R in the unit cube of one dimension less, and its volume. Every run of a problem needs it."""
    reference = np.frombuffer(reference_bytes).reshape(-1, objectives)
    scaled = _scaled(reference, reference)
    plane = scaled - (scaled.sum(axis=1, keepdims=True) - 1) / objectives
    plane -= plane.min(axis=0)
    if not plane.sum(axis=1).all():
        return plane[:, 1:], 0.0
    partial_sums = np.maximum(plane / plane.sum(axis=1, keepdims=True), 1e-6).cumsum(axis=1)
    flat = (partial_sums[:, :-1] / partial_sums[:, 1:]) ** np.arange(1, objectives)
    return flat, _claimed_volume(flat, np.inf)


def _claimed_volume(flat: Array, widest: float) -> float:
    half = np.minimum(_neighbour_distance(flat, norm=np.inf), widest)[:, None] / 2
    return float((np.minimum(flat + half, 1) - np.maximum(flat - half, 0)).prod(axis=1).sum())


def _neighbour_distance(points: Array, norm: float) -> Array:
    return KDTree(points).query(points, k=2, p=norm)[0][:, 1]
