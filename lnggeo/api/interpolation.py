"""Linear interpolation in an array. Importing scipy's would take longer than most runs spend here."""

from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lnggeo.api.footprint import Array


def interpolate(values: NDArray[Any], *places: Array) -> Array:
    """The values at fractional indices, one array for each axis. Beyond an end they are those of the end.

    >>> interpolate(np.array([[0.0, 2.0], [4.0, 6.0]]), np.array([0.5, 3.0]), np.array([0.25, 0.0])).tolist()
    [2.5, 4.0]
    """
    flat, corner, steps = values.ravel(), np.intp(0), []
    for axis, (place, count) in enumerate(zip(places, values.shape, strict=True)):
        if count > 1:
            place, stride = np.clip(place, 0, count - 1), prod(values.shape[axis + 1 :])
            below = np.minimum(place.astype(np.intp), count - 2)
            corner = corner + stride * below
            steps.append((stride, place - below))

    def blend(corner: Any, steps: list[tuple[int, Array]]) -> Array:
        if not steps:
            return np.asarray(flat.take(corner), dtype=float)
        (stride, share), *others = steps
        low = blend(corner, others)
        return low + share * (blend(corner + stride, others) - low)

    return blend(corner, steps)


def places_among(nodes: Array, points: Array) -> Array:
    """The fractional indices of points among rising nodes."""
    return np.interp(points, nodes, np.arange(len(nodes)))


def resample(values: NDArray[Any], *axes: tuple[Array, Array]) -> NDArray[Any]:
    """An array on other nodes, in its own precision. Each axis comes as its nodes and those wanted.

    >>> resample(np.array([0.0, 4.0]), (np.array([0.0, 2.0]), np.array([0.5, 3.0]))).tolist()
    [1.0, 4.0]
    """
    for nodes, wanted in axes:
        weights = np.maximum(1 - np.abs(places_among(nodes, wanted) - np.arange(len(nodes))[:, None]), 0.0)
        values = np.tensordot(values, weights.astype(values.dtype), (0, 0))
    return values
