"""The site on the grid: the bed, its surface, and the walls and buildings with their wakes."""

from dataclasses import dataclass
from math import inf

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api import Array, Barriers, Surroundings
from lnggeo.api.cell_coverage import cover_and_height
from lnggeo.api.relief import relief_within
from lnggeo_plugins.dispersion.atmosphere import LATERAL_EXPONENT, AmbientAir
from lnggeo_plugins.dispersion.shallow_layer.lattice import OFF_CENTER, Lattice
from lnggeo_plugins.dispersion.shallow_layer.layer import Layer, empty_layer

SOLID = 0.75
"""A cell is a building if buildings cover this share of it. With less, streets let the gas through."""
WAKE_LENGTH, WAKE_SHELTER, WAKE_EDDIES = 10.0, 0.7, 0.15
"""A wake fades over this many heights, takes this share of the wind, and stirs at this share of the wind at
its top. All three are estimates, and no trial but Falcon tests them."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Ground:
    """Arrays by x and then y. Heights are in m, and those of a raised pool's cloud count from the pool."""

    lattice: Lattice
    terrain: Array
    buildings: Array
    walls: Array
    """Above the bed, on the faces of each axis."""
    is_other_surface: NDArray[np.bool_]
    """Land around a spill on water, or water around a spill on land."""

    @classmethod
    def of(
        cls, site: Surroundings, lattice: Lattice, pool: shapely.Geometry, liquid_depth: float
    ) -> "Ground":
        """`pool` is the largest outline. In an impoundment the liquid takes room from the vapor."""
        (x, y), shape = lattice.centers(), lattice.shape
        terrain = np.zeros(shape)
        if relief := relief_within(site.terrain, lattice.reach):
            highest, lowest = relief.highest(x, y), relief.lowest(x, y)
            # Ground in doubt is not lowered below the spill, for a trench would hold the cloud back.
            terrain = np.where(np.isnan(lowest), highest, np.maximum(lowest, np.minimum(highest, 0.0)))
            terrain = terrain.reshape(shape)
        walls = _wall_heights(site.barriers(lattice.reach), lattice) - site.pool_elevation
        if liquid_depth and (walls > 0).any():
            is_flooded = shapely.contains_xy(site.pool_shape(site.max_pool_area), x, y).reshape(shape)
            terrain = terrain + liquid_depth * is_flooded
            for axis in (0, 1):
                walls[axis] -= liquid_depth * (is_flooded | np.roll(is_flooded, 1, axis))
        is_other = site.is_land(x, y) != (site.surface == "land") if site.is_land else np.zeros(len(x), bool)
        return cls(
            lattice=lattice,
            terrain=terrain,
            buildings=np.maximum(_building_heights(site, lattice, pool) - site.pool_elevation, 0.0),
            walls=np.maximum(walls, 0.0),
            is_other_surface=is_other.reshape(shape),
        )

    def empty_layer(self, airs: tuple[AmbientAir, ...]) -> Layer:
        """`airs` are over the spill's own surface, and then over the other."""
        layer, x = empty_layer(self.terrain + self.buildings, self.lattice.cell_size), self.lattice.x
        cells, faces = layer.cells.reshape(self.terrain.shape), layer.faces.reshape(self.walls.shape)
        for axis in (0, 1):
            top = np.maximum(self.terrain, np.roll(self.terrain, 1, axis)) + self.walls[axis]
            by_building = self.buildings != np.roll(self.buildings, 1, axis)
            faces["is_wall"][axis] = (self.walls[axis] > 0) | by_building
            faces["crest"][axis] = np.maximum(faces["crest"][axis], top)
        cells["surface"] = self.is_other_surface * (len(airs) - 1)
        # The diffusivity that makes a passive plume as wide as sigma_y = factor * x ** exponent.
        growth = LATERAL_EXPONENT * np.maximum(x, 0.0) ** (2 * LATERAL_EXPONENT - 1)
        cells["spread"] = airs[0].lateral_factor ** 2 * growth[:, None]
        cells["shelter"], cells["wake"] = self._wakes(airs[0])
        return layer

    def _wakes(self, air: AmbientAir) -> tuple[Array, Array]:
        """The shelter and the eddies behind each wall that stands across the wind, and each building."""
        heights = np.maximum(self.walls[0], np.roll(self.buildings, 1, 0) - self.buildings)
        shelter, eddies = np.zeros((2, *heights.shape))
        if not heights.any():
            return shelter, eddies
        strength, height = np.zeros(heights.shape[1]), np.full(heights.shape[1], inf)
        for row, here in enumerate(heights):
            # A low wall does not cut short the wake of a high one before it.
            is_stronger = (here > 0) & (here >= np.sqrt(strength) * np.where(strength > 0, height, 0.0))
            strength, height = np.where(is_stronger, 1.0, strength), np.where(is_stronger, here, height)
            fading = self.lattice.cell_size / (WAKE_LENGTH * height)
            in_cell = strength * np.exp(-fading / 2) * (self.buildings[row] == 0)
            shelter[row] = WAKE_SHELTER * in_cell
            at_top = air.wind_scale * np.where(strength > 0, height, 0.0) ** (air.shape - 1)
            eddies[row] = WAKE_EDDIES * in_cell * at_top
            strength = strength * np.exp(-fading)
        return shelter, eddies


def _building_heights(site: Surroundings, lattice: Lattice, pool: shapely.Geometry) -> Array:
    """But for those that the pool touches. A tank in its dike would lift the vapor, or wall it in."""
    if not len(found := site.obstacles(lattice.reach)):
        return np.zeros(lattice.shape)
    centers, radii = lattice.in_cells(found.walls.centers), found.walls.radii[:, None] / lattice.cell_size
    near = np.flatnonzero(((centers + radii > 0) & (centers - radii < lattice.shape)).all(axis=1))
    edges, owners = found.walls.of_obstacles(near).used_edges()
    to_pool = np.hypot(*found.walls.centers[near].T) - found.walls.radii[near]
    is_close = (to_pool <= np.hypot(*shapely.get_coordinates(pool).T).max())[owners]
    close, numbers = np.unique(owners[is_close], return_inverse=True)
    hulls = (
        shapely.convex_hull(shapely.multipoints(edges[is_close, :2], indices=numbers)) if len(close) else []
    )
    stands = ~np.isin(owners, close[shapely.intersects(hulls, pool)])
    heights = found.heights[near[owners[stands]]]
    cover, height = cover_and_height(lattice.in_cells(edges[stands]), heights, lattice.shape)
    return np.where(cover >= SOLID, height.round(2), 0.0)


def _wall_heights(barriers: Barriers, lattice: Lattice) -> Array:
    """A line stands on each face between two centers that it parts, so the chain of faces has no gap.

    A porous barrier is taken to hold nothing back.
    """
    heights = np.zeros((2, *lattice.shape))
    is_solid = barriers.porosities == 0 if len(barriers.porosities) else np.ones(len(barriers), bool)
    parts, owners = shapely.get_parts(barriers.lines[is_solid], return_index=True)
    # In steps under a cell, a segment crosses each line of centers at most once.
    points, part = shapely.get_coordinates(
        shapely.segmentize(parts, lattice.cell_size / 2), return_index=True
    )
    points, is_segment = lattice.in_cells(points) - 0.5 - OFF_CENTER, part[1:] == part[:-1]
    start, end = points[:-1][is_segment], points[1:][is_segment]
    height = barriers.heights[is_solid][owners[part[1:][is_segment]]]
    for axis, other in ((0, 1), (1, 0)):
        crosses = np.floor(start[:, other]) != np.floor(end[:, other])
        p, q = start[crosses], end[crosses]
        place = np.empty_like(p)
        place[:, other] = np.floor(np.maximum(p[:, other], q[:, other]))
        share = (place[:, other] - p[:, other]) / (q[:, other] - p[:, other])
        place[:, axis] = np.floor(p[:, axis] + share * (q[:, axis] - p[:, axis])) + 1
        inside = ((place > 0) & (place < lattice.shape)).all(axis=1)
        np.maximum.at(heights[axis], tuple(place[inside].astype(np.intp).T), height[crosses][inside])
    return heights
