"""The horizon that the ground makes between a receptor and a flame."""

from math import atan, ceil, cos, inf, isnan, nan, sin
from typing import NamedTuple

import numpy as np

from lnggeo.api import Array, Obstacles
from lnggeo.api.relief import STRIDE, Relief
from lnggeo_plugins.compiled import compiled, subroutine
from lnggeo_plugins.radiation.patches import Vector
from lnggeo_plugins.radiation.sightlines import Indices
from lnggeo_plugins.radiation.skyline import Heading, project_edge, raise_skyline

FEWEST_RAYS, MOST_RAYS = 7, 41
STEP = 0.7
"""Along a line of sight, in nodes."""
GRAZING = 1e-6
"""A slope. Ground that rises less above the line to the flame's foot hides nothing."""


class Hills(NamedTuple):
    """A `Relief`'s lowest ground, as the kernel takes it."""

    heights: Array
    ceilings: Array
    origin: complex
    """Of the case's frame, in nodes."""
    turn: complex
    """A meter along the case's +x, in nodes."""
    spill_height: float
    cell_size: float


NO_HILLS = Hills(np.zeros((0, 0)), np.zeros((0, 0)), 0j, 1 + 0j, 0.0, 1.0)


def hills_of(relief: Relief) -> Hills:
    grid = relief.grid
    origin = (relief.origin + complex(grid.half_width, grid.half_width)) / grid.spacing
    turn, cell_size = relief.turn / grid.spacing, max(grid.cell_size, grid.spacing)
    return Hills(grid.lowest, grid.ceilings, origin, turn, float(relief.spill_height), float(cell_size))


def foundations(hills: Hills, obstacles: Obstacles) -> Array:
    """The lowest ground at each obstacle's corners; NaN if any is not known."""
    lowest = np.empty(len(obstacles))
    _fill_foundations(hills, obstacles.walls.edges, obstacles.walls.spans, lowest)
    return lowest


@compiled
def _fill_foundations(hills: Hills, edges: Array, spans: Indices, lowest: Array) -> None:
    for obstacle in range(len(spans)):
        least = inf
        for edge in range(spans[obstacle, 0], spans[obstacle, 1]):
            height = _height_at(
                hills.heights, hills.origin + hills.turn * complex(edges[edge, 0], edges[edge, 1])
            )
            least = nan if isnan(height) or isnan(least) else min(least, height)
        lowest[obstacle] = least - hills.spill_height


@subroutine
def _height_at(heights: Array, place: complex) -> float:
    if not (0 <= place.real < len(heights) - 1 and 0 <= place.imag < len(heights) - 1):
        return nan
    row, column = int(place.real), int(place.imag)
    down, across = place.real - row, place.imag - column
    near = heights[row, column] + across * (heights[row, column + 1] - heights[row, column])
    far = heights[row + 1, column] + across * (heights[row + 1, column + 1] - heights[row + 1, column])
    return float(near + down * (far - near))


@subroutine
def raise_skyline_to_hills(
    hills: Hills,
    at: Vector,
    heading: Heading,
    window: tuple[float, float, float],
    front: tuple[float, float, float],
    skyline: Array,
    pieces: int,
) -> int:
    """Lift a skyline to the ground before a flame, and return its new number of pieces.

    `window` is the flame's range of u and its least v. `front` holds how far ahead it begins at the
    receptor's level, its lean away from the receptor, and its lowest z.
    """
    (begin, end, foot), (nose, lean, low) = window, front
    clear = nose + lean * low
    if min(clear, nose) <= 0.0:
        return pieces
    right, left = atan(begin), atan(end)
    rays = min(max(ceil((left - right) * clear / hills.cell_size) + 1, FEWEST_RAYS), MOST_RAYS)
    start, before, was_hidden = hills.origin + hills.turn * complex(at[0], at[1]), (0.0, 0.0, 0.0), False
    for ray in range(rays):
        angle = right + (left - right) * ray / (rays - 1)
        x, y = cos(angle), sin(angle)
        way, least = hills.turn * complex(*heading) * complex(x, y), foot * x + GRAZING
        slope = _horizon(
            hills, start, way, at[2] + hills.spill_height, least, (clear / max(x, 0.2), nose, lean), x
        )
        if ray and (was_hidden or slope > least):
            pieces = raise_skyline(skyline, pieces, project_edge(before, (x, y, slope)))
        before, was_hidden = (x, y, slope), slope > least
    return pieces


@subroutine
def _horizon(
    hills: Hills, start: complex, way: complex, eye: float, slope: float, front: Vector, ahead: float
) -> float:
    """The steepest slope from an eye to the ground along one way, if that is above `slope`."""
    heights, ceilings, (farthest, nose, lean) = hills.heights, hills.ceilings, front
    spacing = 1 / abs(way)
    distance, stride = STEP * spacing / 3, (STRIDE - 1) * spacing
    while distance < farthest:
        place, until = start + way * distance, min(distance + stride, farthest)
        is_on_grid = 0 <= place.real < len(heights) and 0 <= place.imag < len(heights)
        top = ceilings[int(place.real) // STRIDE, int(place.imag) // STRIDE] if is_on_grid else -inf
        if top - eye <= min(slope * distance, slope * until):
            distance = until
        while distance < until:
            rise = _height_at(heights, start + way * distance) - eye
            # Ground under a flame that leans this way may lie behind it.
            if rise > slope * distance and distance * ahead < nose + lean * rise:
                slope = rise / distance
            distance += STEP * spacing
    return slope
