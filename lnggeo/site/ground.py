"""The terrain as the models get it: in meters, with level water, and as a range where it is in doubt.

Only the lowest ground that the data allows may hide a fire or hold back a cloud. docs/terrain.md says why.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import ceil, log2

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api import Array
from lnggeo.api.interpolation import interpolate, resample
from lnggeo.api.relief import HeightGrid
from lnggeo.site.frame import Frame
from lnggeo.site.height_filters import extreme_within, fill_holes, without_roofs
from lnggeo.site.terrain import Terrain

Mask = NDArray[np.bool_]

MOST_NODES = 400
"""From a grid's center to its edge."""
SMALLEST, LARGEST = 256.0, 65_536.0
"""m, the half-widths of grids."""
PROJECTED_EVERY = 16
"""Nodes. Longitudes and latitudes between them are interpolated."""
SEABED = -1.0
"""m. Lower ground under a spill on water is the bed of the sea."""
LEVEL_WATER = 0.5
LOW_BANK = 10.0
HIGH_QUAY = 6.0
FLOOR_QUANTILE = 0.1
"""Of an impoundment's heights, which may include its wall and its tank."""


@dataclass(frozen=True, eq=False)
class _Window:
    grid: HeightGrid
    roofless: Array


@dataclass(frozen=True, eq=False)
class Ground:
    """Takes meters of `frame`, and gives heights in the terrain's own datum."""

    frame: Frame
    terrain: Terrain
    coast: Callable[[Array, Array], tuple[Mask, Mask]] | None
    """Whether points are in the coast data's water, and whether they lie beyond that data."""
    spill: tuple[float, float]
    """The water nearest to it sets the level of all."""
    is_afloat: bool
    buildings: Callable[[], tuple[Array, Array]]
    """Their bounds in longitude and latitude, and the most that each can be high."""

    def grid(self, half_width: float) -> HeightGrid:
        """At least this wide about the frame's center. Sizes double, so that few are made."""
        return self._window(half_width).grid

    def heights_at(self, east: Array, north: Array) -> Array:
        """As the data has them, with the water level; NaN where it has none."""
        return self._with_level_water(self._data_at(east, north), east, north)[0]

    def floor_height(self, place: shapely.Geometry, elevation: float, half_width: float) -> float:
        """That of the ground under a pool at a point or in an impoundment, on the grid of this width.

        Holes are filled differently on each grid. A raised pool may lie on a roof that the terrain includes.
        """
        window = self._window(max(half_width, *map(abs, place.bounds)))

        def low_ground(area: shapely.Geometry) -> float:
            x_min, y_min, x_max, y_max = area.bounds
            east, north = np.mgrid[x_min:x_max:25j, y_min:y_max:25j].reshape(2, -1)
            if (inside := shapely.intersects_xy(area, east, north)).any():
                east, north = east[inside], north[inside]
            if self._is_water(self._data_at(east, north), east, north)[0].all():
                return self.water_level[0]
            return float(
                np.quantile(interpolate(window.roofless, *window.grid.places(east, north)), FLOOR_QUANTILE)
            )

        floor = low_ground(place)
        if not elevation:
            return floor
        around = place.buffer(2 * max(window.grid.cell_size, window.grid.spacing)) - place
        return min(floor, max(low_ground(around), floor - elevation))

    @cached_property
    def water_level(self) -> tuple[float, bool]:
        """The height of the water nearest the spill, and whether that is a guess."""
        if self.terrain.water_level is not None:
            return self.terrain.water_level, False
        for reach in max(5 * self.terrain.cell_size, 150.0) * 3.0 ** np.arange(5):
            east, north = np.mgrid[-reach:reach:61j, -reach:reach:61j] + np.reshape(self.spill, (2, 1, 1))
            heights = self._data_at(east, north)
            is_water = self._is_water(heights, east, north)[0]
            is_bank = extreme_within(is_water, 6, np.maximum) & ~is_water
            if is_bank.any():
                return _water_level(*(heights[each & ~np.isnan(heights)] for each in (is_water, is_bank)))
        if self.is_afloat and not self.coast and not is_water.any():
            return self._at_spill, abs(self._at_spill) > -SEABED
        return _water_level(heights[is_water & ~np.isnan(heights)], np.empty(0))

    def _data_at(self, east: Array, north: Array) -> Array:
        return self.terrain.heights_at(*self.frame.unproject(east, north))

    @cached_property
    def _windows(self) -> dict[float, _Window]:
        return {}

    @cached_property
    def _at_spill(self) -> float:
        return float(self._data_at(*np.array(self.spill)))

    def _is_water(self, heights: Array, east: Array, north: Array) -> tuple[Mask, Mask]:
        """And where it may be, for all that the coast data says. With none, the spill shows what water is."""
        if self.coast:
            return self.coast(east, north)
        is_water = np.zeros(heights.shape, bool)
        if self.is_afloat and np.isnan(self._at_spill):
            is_water = np.isnan(heights)
        elif self.is_afloat and self._at_spill < (self.terrain.water_level or 0.0) + SEABED:
            is_water = heights < (self.terrain.water_level or 0.0)
        return is_water, np.zeros(heights.shape, bool)

    def _with_level_water(self, heights: Array, east: Array, north: Array) -> tuple[Array, Mask]:
        (is_water, is_unmapped), level = self._is_water(heights, east, north), self.water_level[0]
        is_water = is_water | is_unmapped & (heights <= level)
        return np.where(is_water, level, heights), is_water

    def _window(self, half_width: float) -> _Window:
        cell = self.terrain.cell_size
        half_width = 2.0 ** ceil(log2(min(max(half_width, SMALLEST, 30 * cell), LARGEST)))
        if half_width not in self._windows:
            self._windows[half_width] = self._make_window(half_width, max(cell / 2, half_width / MOST_NODES))
        return self._windows[half_width]

    def _make_window(self, half_width: float, spacing: float) -> _Window:
        count, cell = ceil(half_width / spacing), self.terrain.cell_size
        nodes = spacing * np.arange(-count, count + 1, dtype=np.float64)
        east, north = np.meshgrid(nodes, nodes, indexing="ij")
        heights, is_water = self._with_level_water(self.terrain.heights_at(*self._lonlat(nodes)), east, north)
        # A cell at the shore blends the bed and the quay, or the quay and the cliff behind it.
        level, nodes_a_cell, is_hole = self.water_level[0], ceil(cell / spacing), np.isnan(heights)
        at_shore = extreme_within(is_water, nodes_a_cell, np.maximum)
        heights = np.where(
            at_shore & ~is_water & ~is_hole, extreme_within(heights, nodes_a_cell, np.fmax), heights
        )
        highest = np.zeros(heights.shape) if is_hole.all() else fill_holes(heights)

        bounds, roofs = self.buildings()
        corners = np.hstack([np.transpose(self.frame.project(*bounds[:, end : end + 2].T)) for end in (0, 2)])
        boxes = (corners + max(cell, spacing) * np.array([-1, -1, 1, 1])) / spacing + count
        roofless = np.where(is_water, level, without_roofs(highest, boxes, roofs, spacing))
        lowest = np.where(is_hole, np.nan, np.where(at_shore, level, roofless))
        return _Window(HeightGrid(spacing, highest, lowest, cell), roofless)

    def _lonlat(self, nodes: Array) -> list[Array]:
        few = np.linspace(nodes[0], nodes[-1], len(nodes) // PROJECTED_EVERY + 2)
        coarse = self.frame.unproject(*np.meshgrid(few, few, indexing="ij"))
        return [resample(each, (few, nodes), (few, nodes)) for each in coarse]


def _water_level(on_water: Array, on_banks: Array) -> tuple[float, bool]:
    """From the data's heights there. Water may be mapped as its surface, as its bed, or not at all."""
    bank = float(np.quantile(on_banks, FLOOR_QUANTILE)) if len(on_banks) else 0.0
    if len(on_water):
        low = float(np.quantile(on_water, 0.25, method="lower"))
        if low <= 0 and (not len(on_banks) or np.quantile(on_banks, 0.75) >= 0):
            return 0.0, False
        if (np.abs(on_water - low) <= LEVEL_WATER).mean() >= 0.25:
            return low, len(on_banks) > 0 and bank - low > HIGH_QUAY
    # Too high a level only flattens the shore. Too low a level would raise a cliff that casts a shadow.
    return (0.0, False) if abs(bank) <= LOW_BANK else (bank, True)
