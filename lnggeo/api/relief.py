"""The ground as a grid, for the built-in models. It is no part of the plugin contract."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Protocol, runtime_checkable

import numpy as np

from lnggeo.api.case import flat_ground
from lnggeo.api.footprint import Array
from lnggeo.api.interpolation import interpolate

LEVEL = 0.01
"""m. Ground within this of the spill's height is flat."""
SAMPLES = 801
"""Along each side of the grid on which a plain function is sampled."""
STRIDE = 8
"""Nodes by which a line of sight advances while it is well above the ground."""


@dataclass(frozen=True, eq=False)
class HeightGrid:
    """Heights in m at the nodes of a square grid, by x and then y, with the origin at its center.

    Roofs and coarse cells leave the ground's height in doubt, so it is given as a range.
    """

    spacing: float
    highest: Array
    lowest: Array
    """NaN where the data has no height. There `highest` is filled in from around."""
    cell_size: float
    """Of the data, m."""

    @property
    def half_width(self) -> float:
        return self.spacing * (len(self.highest) // 2)

    def places(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The fractional indices of points."""
        return (x + self.half_width) / self.spacing, (y + self.half_width) / self.spacing

    @cached_property
    def ceilings(self) -> Array:
        """For each block of `STRIDE` nodes, the top of the `lowest` ground in it and the blocks around."""
        count = len(self.lowest) // STRIDE + 3
        padded = np.full((STRIDE * count, STRIDE * count), -np.inf)
        padded[STRIDE:, STRIDE:][: len(self.lowest), : len(self.lowest)] = self.lowest
        tops = np.fmax.reduce(padded.reshape(count, STRIDE, count, STRIDE), axis=(1, 3), initial=-np.inf)
        return np.asarray(np.lib.stride_tricks.sliding_window_view(tops, (3, 3)).max(axis=(2, 3)))


@dataclass(frozen=True, eq=False)
class Relief:
    """A grid of heights as a case sees it: turned to its wind, and counted from the ground at its spill."""

    grid: HeightGrid
    origin: complex = 0j
    """Of the case's frame, as x + iy of the grid's."""
    turn: complex = 1 + 0j
    """The case's +x axis, likewise."""
    spill_height: float = 0.0
    casts_shadows: bool = True

    def highest(self, x: Array, y: Array) -> Array:
        return interpolate(self.grid.highest, *self._places(x, y)) - self.spill_height

    def lowest(self, x: Array, y: Array) -> Array:
        return interpolate(self.grid.lowest, *self._places(x, y)) - self.spill_height

    def is_level(self, radius: float) -> bool:
        """Whether all ground in the square around the spill is known to lie at its height."""
        grid, nodes = self.grid, radius / self.grid.spacing
        rows, columns = (
            slice(max(int(place - nodes), 0), max(ceil(place + nodes), 0) + 1)
            for place in self._places(np.array(0.0), np.array(0.0))
        )
        rises = (heights[rows, columns] - self.spill_height for heights in (grid.highest, grid.lowest))
        return all((abs(rise) <= LEVEL).all() for rise in rises)

    def _places(self, x: Array, y: Array) -> tuple[Array, Array]:
        points = self.origin + self.turn * (x + 1j * y)
        return self.grid.places(points.real, points.imag)


@runtime_checkable
class GriddedTerrain(Protocol):
    """A `Surroundings.terrain` that can hand over its grid."""

    def relief(self, radius: float) -> Relief | None: ...


def relief_within(terrain: Callable[[Array, Array], Array], radius: float) -> Relief | None:
    """The ground to at least this distance from the spill; None if it is flat."""
    if terrain is flat_ground:
        return None
    if isinstance(terrain, GriddedTerrain):
        return terrain.relief(radius)
    nodes, spacing = np.linspace(-radius, radius, SAMPLES, retstep=True)
    x, y = np.meshgrid(nodes, nodes, indexing="ij")
    heights = np.array(terrain(x.ravel(), y.ravel()), dtype=float).reshape(x.shape)
    relief = Relief(HeightGrid(float(spacing), np.nan_to_num(heights), heights, float(spacing)))
    return None if relief.is_level(radius) else relief
