"""Array arithmetic that stays finite from 1e-300 to 1e300."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


def divide(top: Any, bottom: Any, otherwise: float = 0.0) -> Array:
    """top / bottom, and `otherwise` where bottom is zero."""
    result = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise, dtype=float)
    return np.divide(top, bottom, out=result, where=np.asarray(bottom) != 0)


def binary_scale(magnitude: Array) -> Array:
    """A power of two near each magnitude. Dividing by it is exact, and makes squares safe."""
    return np.ldexp(1.0, np.frexp(magnitude)[1] - 1)


def norm(values: Array, axis: int) -> Array:
    """The Euclidean norm along an axis."""
    scale = binary_scale(np.abs(values).max(axis=axis, keepdims=True))
    return np.sqrt(((values / scale) ** 2).sum(axis=axis)) * scale.squeeze(axis)


def run_statistics(runs: Array) -> dict[str, Array]:
    """Five statistics along the last axis, where NaN is padding.

    The runs are sorted first, so their order cannot reach even the last bit. The deviation is
    the sample's: NaN for a single run and exactly zero for equal ones.
    """
    ordered = np.sort(runs, axis=-1)
    absent = np.isnan(ordered)
    count = (~absent).sum(axis=-1)

    def at(position: Indices) -> Array:
        return np.take_along_axis(ordered, position[..., None], axis=-1)[..., 0]

    low, high = ordered[..., 0], at(count - 1)
    median = at((count - 1) // 2) / 2 + at(count // 2) / 2
    scale = binary_scale(np.maximum(np.abs(low), np.abs(high)))
    scaled = ordered / scale[..., None]
    scaled[absent] = 0
    # The leading bits add up exactly, so equal sums give equal means.
    leading = (scaled + 2.0**26) - 2.0**26
    total = leading.sum(axis=-1) + (scaled - leading).sum(axis=-1)
    mean = np.where(low == high, low / scale, divide(total, count, np.nan))
    scaled -= mean[..., None]
    scaled[absent] = 0
    variance = divide(np.einsum("...r,...r->...", scaled, scaled), count - 1, np.nan)
    return {
        "low": low,
        "high": high,
        "median": median,
        "mean": mean * scale,
        "std": np.sqrt(np.where(count > 1, variance, np.nan)) * scale,
    }


def run_quantiles(runs: Array, shares: list[float]) -> Array:
    """NumPy's linear quantiles along the last axis, where NaN is padding; one for each share."""
    ordered = np.sort(runs, axis=-1)
    at = np.maximum((~np.isnan(ordered)).sum(axis=-1, keepdims=True) - 1, 0) * np.array(shares)
    below, above = (
        np.take_along_axis(ordered, end(at).astype(int), -1) for end in (np.floor, np.ceil)
    )
    return np.moveaxis(below + (above - below) * (at % 1), -1, 0)
