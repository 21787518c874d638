"""The height of the ground, as its files give it."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from lnggeo.api import Array
from lnggeo.site.raster import Raster
from lnggeo.site.readers.features import Bounds


@dataclass(frozen=True, eq=False)
class Terrain:
    tiles: tuple[Raster, ...]
    """Meters above the sea. Where tiles overlap, the first with data counts."""
    water_level: float | None = None
    """If the study gives it."""

    @property
    def bounds(self) -> Bounds:
        """In longitude and latitude, on the spills' side of the 180th meridian."""
        west, south, east, north = zip(*(tile.bounds for tile in self.tiles), strict=True)
        return min(west), min(south), max(east), max(north)

    @property
    def cell_size(self) -> float:
        """The longer side of a cell of the finest tile, m."""
        return min(max(tile.cell_sides) for tile in self.tiles)

    def heights_at(self, lon: ArrayLike, lat: ArrayLike) -> Array:
        """Meters, bilinear between the cells' centers, also across seams; NaN in a cell without data."""
        lon, lat = np.broadcast_arrays(np.asarray(lon, dtype=float), np.asarray(lat, dtype=float))
        shape, lon, lat = lon.shape, lon.ravel(), lat.ravel()
        sums, weights, has_data = np.zeros(lon.size), np.zeros(lon.size), np.zeros(lon.size, dtype=bool)
        pending = np.ones(lon.size, dtype=bool)
        for tile in self.tiles:
            _, south, _, north = tile.bounds
            at = np.flatnonzero(pending & (np.abs(lat - (south + north) / 2) <= north - south))
            column, row = tile.place.to_cells(lon[at], lat[at])
            rows, columns = tile.values.shape
            near = (column > -0.5) & (column < columns + 0.5) & (row > -0.5) & (row < rows + 0.5)
            at, column, row = at[near], column[near], row[near]
            total, weight = _weighted_neighbors(tile, column, row)
            has_data[at] |= ~np.isnan(tile.values_in(column, row))
            # A tile that has all four neighbors needs no other. At a seam, each gives those that it has.
            is_whole = weight > 1 - 1e-9
            sums[at] = total + np.where(is_whole, 0, sums[at])
            weights[at] = weight + np.where(is_whole, 0, weights[at])
            pending[at[is_whole]] = False
        heights: Array = np.divide(sums, weights, out=np.full(lon.size, np.nan), where=has_data)
        return heights.reshape(shape)


def _weighted_neighbors(tile: Raster, column: Array, row: Array) -> tuple[Array, Array]:
    """The bilinear sum over those of the four nearest cells that have data, and the sum of their weights."""
    (left, across), (top, down) = np.divmod(column - 0.5, 1), np.divmod(row - 0.5, 1)
    total, weight = np.zeros(len(column)), np.zeros(len(column))
    for right, below in product((0, 1), repeat=2):
        value = tile.values_in(left + right, top + below)
        share = (across if right else 1 - across) * (down if below else 1 - down) * ~np.isnan(value)
        total += share * np.nan_to_num(value)
        weight += share
    return total, weight
