"""Several runs on one lattice as one grid, which the cache on disk can keep."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array
from lnggeo.api.grid import Grid
from lnggeo.api.interpolation import resample

FRAME_NODES = (128, 96)
"""The most that a frame has, in x and y. The map's time slider draws with fewer."""

Pick = Callable[[Array, Array], Array]


def combine_grids(grids: Sequence[Grid], pick: Pick, pick_time: Pick) -> Grid:
    """The grids share their heights and their spacing, and each has arrivals and frames."""
    first, spacing = grids[0], grids[0].x[1] - grids[0].x[0]
    x, y = (
        spacing * np.arange(round(nodes.min() / spacing), round(nodes.max() / spacing) + 1)
        for nodes in (np.concatenate([each.x for each in grids]), np.concatenate([each.y for each in grids]))
    )

    def spread(grid: Grid, values: NDArray[Any], outside: float) -> NDArray[Any]:
        whole = np.full((len(x), len(y), *values.shape[2:]), outside, values.dtype)
        row, column = round((grid.x[0] - x[0]) / spacing), round((grid.y[0] - y[0]) / spacing)
        whole[row : row + len(grid.x), column : column + len(grid.y)] = values
        return whole

    assert first.arrivals
    arrivals = reduce(pick_time, [spread(each, each.arrivals[1], np.nan) for each in grids if each.arrivals])
    times = max((each.frames[0] for each in grids if each.frames), key=lambda times: times[-1])
    nodes = [
        np.linspace(axis[0], axis[-1], min(len(axis), most))
        for axis, most in zip((x, y), FRAME_NODES, strict=True)
    ]
    return Grid(
        x,
        y,
        first.z,
        reduce(pick, [spread(each, each.values, 0.0) for each in grids]),
        (first.arrivals[0], arrivals.astype(np.float32)),
        (times, reduce(pick, [_frames_at(each, times, *nodes) for each in grids]).astype(np.float16)),
        first.lethal_from,
    )


def _frames_at(grid: Grid, times: Array, x: Array, y: Array) -> Array:
    """A grid's frames at other times and nodes."""
    assert grid.frames
    own_times, frames = grid.frames[0], grid.frames[1].astype(np.float32)
    own_x, own_y = (
        np.linspace(axis[0], axis[-1], count)
        for axis, count in zip((grid.x, grid.y), frames.shape[1:], strict=True)
    )
    return resample(frames, (own_times, times), (own_x, x), (own_y, y))
