"""Filters on a grid of heights: they fill its holes, and take roofs off it."""

from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array
from lnggeo.api.interpolation import interpolate

WIDEST_ROOF = 250.0
"""m. Raised ground that is wider every way is taken as real."""


def fill_holes(heights: Array) -> Array:
    """Give each NaN the height of the ground around it, from ever coarser means. Some must be known.

    >>> fill_holes(np.array([[4.0, 4.0], [np.nan, 4.0]])).tolist()
    [[4.0, 4.0], [4.0, 4.0]]
    """
    if not (is_hole := np.isnan(heights)).any():
        return heights
    even = np.pad(heights, [(0, side % 2) for side in heights.shape], constant_values=np.nan)
    corners = [even[row::2, column::2] for row, column in np.ndindex(2, 2)]
    total, count = sum(map(np.nan_to_num, corners)), np.sum(np.isfinite(corners), axis=0)
    coarse = fill_holes(np.divide(total, count, out=np.full(count.shape, np.nan), where=count > 0))
    filled = heights.copy()
    filled[is_hole] = interpolate(coarse, *((index - 0.5) / 2 for index in np.nonzero(is_hole)))
    return filled


def extreme_within(values: NDArray[Any], reach: int, pick: np.ufunc) -> NDArray[Any]:
    """The least or greatest value within this many nodes each way, by `np.minimum` or `np.maximum`.

    >>> extreme_within(np.array([[1, 5, 2, 0, 0]]), 1, np.maximum).tolist()
    [[5, 5, 5, 2, 0]]
    """
    for _ in values.shape:
        values, width = np.pad(values, [(reach, reach), (0, 0)], mode="edge"), 1
        while width <= 2 * reach:
            shift = min(width, 2 * reach + 1 - width)
            values, width = pick(values[:-shift], values[shift:]), width + shift
        values = np.ascontiguousarray(values.T)
    return values


def without_roofs(heights: Array, boxes: Array, roofs: Array, spacing: float) -> Array:
    """Lower the ground at buildings to that around them, by at most their height.

    `boxes` are rows of x_min, y_min, x_max and y_max in nodes. The opening that does it takes away what is
    narrower than its window, and leaves a level or sloping plane as it is.
    """
    allowed, rounded = np.zeros(heights.shape), 2.0 ** np.ceil(np.log2(np.maximum(roofs, 4.0)))
    for roof in np.unique(rounded):
        allowed[_in_boxes(boxes[rounded == roof], heights.shape)] = roof
    is_built, lowered, reach = allowed > 0, heights, 1
    pending = is_built
    while pending.any():
        is_last = 2 * reach * spacing >= WIDEST_ROOF
        is_narrow = pending & (is_last | ~_opening(is_built, reach))
        if is_narrow.any():
            lowered = np.where(is_narrow, np.maximum(_opening(heights, reach), heights - allowed), lowered)
        pending, reach = pending & ~is_narrow, ceil(1.5 * reach)
    return lowered


def _opening(values: NDArray[Any], reach: int) -> NDArray[Any]:
    return extreme_within(extreme_within(values, reach, np.minimum), reach, np.maximum)


def _in_boxes(boxes: Array, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    first, beyond = (
        np.clip(each, 0, shape).astype(np.intp).T for each in (np.ceil(boxes[:, :2]), boxes[:, 2:] + 1)
    )
    corners = np.zeros((shape[0] + 1, shape[1] + 1), np.int32)
    for x, y, sign in ((first, first, 1), (first, beyond, -1), (beyond, first, -1), (beyond, beyond, 1)):
        np.add.at(corners, (x[0], y[1]), sign)
    return np.asarray(corners.cumsum(axis=0).cumsum(axis=1)[:-1, :-1] > 0)
