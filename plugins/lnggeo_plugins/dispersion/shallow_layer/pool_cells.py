"""Shares the pool's vapor among the cells that it wets, as it grows and shrinks."""

from functools import cached_property
from math import ceil, inf, pi

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api import Array, Box, Surroundings
from lnggeo.api.cell_coverage import covered_cells
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from lnggeo_plugins.dispersion.shallow_layer.stepping import Inflow
from lnggeo_plugins.dispersion.vapor_source import VaporSource

SIZES = 8
"""Outlines of the pool, evenly spaced in radius. Between two, the vapor is shared by both."""


class PoolCells:
    """A vapor source on a lattice."""

    def __init__(self, source: VaporSource, site: Surroundings, cell_size: float) -> None:
        self.source, self._site, self._cell_size = source, site, cell_size
        self._radius = float(source.radius.max())
        self._count = min(SIZES, ceil(2 * self._radius / cell_size))
        self.outline = self._outline(self._count)
        self.lattice = Lattice.around(Box(*self.outline.bounds), cell_size).widened(1)
        self._shares: dict[int, Array] = {}

    def released_by(self, time: float) -> float:
        """The kg of vapor so far."""
        times, rates = self.source.time, self.source.rate
        row = min(int(np.searchsorted(times, time, side="right")), len(times)) - 1
        since = min(time, times[-1]) - times[row]
        return float(self._released[row] + since * (rates[row] + np.interp(time, times, rates)) / 2)

    def inflow(self, start: float, end: float, grid: Lattice) -> tuple[Inflow, float]:
        """The mean flow of vapor between two times, into each cell and in all, kg/s."""
        rate = (self.released_by(end) - self.released_by(start)) / (end - start)
        radius = np.interp((start + min(end, self.source.time[-1])) / 2, self.source.time, self.source.radius)
        smaller, share = divmod(min(max(self._count * radius / self._radius, 1.0), self._count), 1)
        shares = self._shares_of(int(smaller))
        if share:
            shares = (1 - share) * shares + share * self._shares_of(int(smaller) + 1)
        wetted = np.nonzero(shares * rate > 0)
        rows, columns = (
            each + place.start for each, place in zip(wetted, self.lattice.within(grid), strict=True)
        )
        return Inflow(rows * grid.shape[1] + columns, rate * shares[wetted] / self._cell_size**2), rate

    @cached_property
    def _released(self) -> Array:
        return self.source.released

    def _outline(self, size: int) -> shapely.Geometry:
        area = pi * (self._radius * size / self._count) ** 2
        # The same area as the footprint reports, so that the site works that outline out once.
        is_largest = abs(area / self.source.pool.max_area - 1) < 1e-9
        return self._site.pool_shape(self.source.pool.max_area if is_largest else area)

    def _shares_of(self, size: int) -> Array:
        if size not in self._shares:
            outline = self._outline(size)
            in_cells = shapely.transform(outline, self.lattice.in_cells)
            columns, rows, cover = covered_cells(in_cells, *self.lattice.shape[::-1])
            shares = np.zeros(self.lattice.shape)
            shares[rows, columns] = cover
            if not shares.any():  # Too small a part of any cell to count.
                shares[tuple(shapely.get_coordinates(in_cells)[0].astype(int))] = 1.0
            if outline.area <= 1.001 * self._site.max_pool_area < inf and (shares * self._is_held).any():
                is_full = outline.area > 0.999 * self._site.max_pool_area
                shares[:] = self._is_held * (np.sign(shares) if is_full else shares)
            self._shares[size] = shares / shares.sum()
        return self._shares[size]

    @cached_property
    def _is_held(self) -> NDArray[np.bool_]:
        """The cells on the inner side of an impoundment's wall, or none if it is too narrow to hold most."""
        floor = self._site.pool_shape(self._site.max_pool_area)
        is_wide = floor.area / floor.length > self._cell_size / 2
        inside = shapely.contains_xy(floor, *self.lattice.centers()) & is_wide
        return np.asarray(inside).reshape(self.lattice.shape)
