"""A solid flame: its base, sheared downwind, and how much of it a surface sees."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import cos, sin, tan

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array, Box
from lnggeo.api.threads import share_rows
from lnggeo_plugins.radiation.kernel import (
    SURFACE_TOLERANCE,
    KernelBuffers,
    fill_path_lengths,
    reduce_view_factors,
)
from lnggeo_plugins.radiation.obstacle_index import ObstacleIndex
from lnggeo_plugins.radiation.patches import Prism, allocate_patches
from lnggeo_plugins.radiation.pool_outline import PoolOutline
from lnggeo_plugins.radiation.shielding import allocate_shielding
from lnggeo_plugins.radiation.sightlines import update_outline_distances

PATH_BANDS = (0.0, 0.1, 0.3, 0.6, 1.0)
"""Where a flame is cut, as shares of its length, to find the mean path to its surface."""
SPARE_PATCHES = 8000
HULL_EXCESS = 0.03
"""A flame is taken as its convex hull where that can add no more than this share to its silhouette."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Flame:
    """Its sides and top radiate evenly. Its underside is the pool, and does not."""

    outline: PoolOutline
    """Of its base: the pool, stretched by drag."""
    length: float
    tilt: float = 0.0
    """Radians from the vertical, toward +x."""
    elevation: float = 0.0
    clear_fraction: float = 1.0
    """The share of its length, from the base, that radiates at full power."""
    smoky_power_ratio: float = 1.0
    """The share of that power which the rest radiates."""

    @property
    def height(self) -> float:
        return self.length * cos(self.tilt)

    @property
    def bounding_circle(self) -> tuple[tuple[float, float], float]:
        """The center and radius of a circle that holds the flame's plan."""
        (x, y), lean = self.outline.center, self.length * sin(self.tilt)
        return (x + lean / 2, y), self.outline.radius + lean / 2

    @cached_property
    def plan_bounds(self) -> Box:
        """The box that holds the flame's plan."""
        x_min, y_min = self.outline.edges[:, :2].min(axis=0).tolist()
        x_max, y_max = self.outline.edges[:, :2].max(axis=0).tolist()
        return Box(x_min, y_min, x_max + self.length * sin(self.tilt), y_max)

    def distance_to_base(self, x: Array, y: Array) -> Array:
        """Level distance to the edge of the flame's base: negative within it."""
        squares, inside = np.full(len(x), np.inf), np.zeros(len(x), bool)
        update_outline_distances(self.outline.edges, x, y, squares, inside)
        return np.asarray(np.sqrt(squares) * (1 - 2 * inside))

    def covers(self, x: Array, y: Array, among: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Which of some points lie within the outline of the base."""
        center_x, center_y = self.outline.center
        covered = among & (
            (x - center_x) ** 2 + (y - center_y) ** 2 <= (self.outline.radius + SURFACE_TOLERANCE) ** 2
        )
        covered[covered] = self.distance_to_base(x[covered], y[covered]) <= SURFACE_TOLERANCE
        return covered

    def view_factor(
        self,
        x: Array,
        y: Array,
        z: Array,
        normals: Array | None = None,
        obstacle_index: ObstacleIndex | None = None,
    ) -> Array:
        """The view factor of surfaces with these normals, or of the best surfaces. It is 1 inside the flame.

        `obstacle_index` is built about `bounding_circle`. Obstacles can only lower the view factor.
        """
        if not (as_hull := self._looks_convex(x, y, z)).any():
            return self._exact_view_factor(x, y, z, normals, obstacle_index)
        view = np.empty(len(x))
        for flame, rows in ((replace(self, outline=self.outline.hull), as_hull), (self, ~as_hull)):
            facing = None if normals is None else normals[rows]
            view[rows] = flame._exact_view_factor(x[rows], y[rows], z[rows], facing, obstacle_index)
        return view

    def _looks_convex(self, x: Array, y: Array, z: Array) -> NDArray[np.bool_]:
        """Points on distant hills, above the top, to which the pool's bays hardly show. Those are slow."""
        outline, rise = self.outline, z - self.elevation
        if outline.convex or outline.simplified.geom_type != "Polygon" or not (rise > self.height).any():
            return np.zeros(len(x), bool)
        (center_x, center_y), radius = self.bounding_circle
        bays, distance = (
            outline.hull.area - outline.simplified.area,
            np.hypot(x - center_x, y - center_y) - radius,
        )
        return np.asarray(
            (rise > self.height) & (bays * rise < HULL_EXCESS * outline.width * self.height * distance)
        )

    def _exact_view_factor(
        self, x: Array, y: Array, z: Array, normals: Array | None, obstacle_index: ObstacleIndex | None
    ) -> Array:
        points, convex, prism = self._unsheared_points(x, y, z), self.outline.convex, self._prism((0.0, 1.0))
        normals = np.zeros_like(points) if normals is None else normals
        level = (points[:, 2] >= -SURFACE_TOLERANCE) & (points[:, 2] <= self.height + SURFACE_TOLERANCE)
        screens = None if convex or level.all() else self.outline.inner_edges
        inside = self.covers(points[:, 0], y, level)
        (center_x, center_y), radius = self.bounding_circle
        along, across = x - center_x, y - center_y
        near = along**2 + across**2 < 4 * radius**2 + self.height**2

        view = np.where(inside, 0.0, 1.0)
        places = np.column_stack([x, y, z]) if obstacle_index else points
        spare = 0 if screens is None and not obstacle_index else SPARE_PATCHES

        def reduce(slices: Iterator[slice]) -> None:
            buffers = self._allocate_buffers(prism, spare)
            shielding = obstacle_index and allocate_shielding(obstacle_index)
            for rows in slices:
                scene = prism, convex, points[rows], normals[rows], near[rows], buffers, screens
                reduce_view_factors(*scene, None, view[rows])
                if obstacle_index and shielding:
                    reduce_view_factors(*scene, (obstacle_index, places[rows], shielding), view[rows])

        if obstacle_index:
            share_rows(reduce, len(x))
        else:
            reduce(iter([slice(None)]))
        view[inside] = 1.0
        return view

    def mean_path_length(self, x: Array, y: Array, z: Array) -> Array:
        """The mean distance to the flame's visible surface, m, each part weighted by the heat it sends."""
        prism, paths = self._prism(PATH_BANDS), np.empty(len(x))
        fill_path_lengths(
            prism,
            self.outline.convex,
            self._unsheared_points(x, y, z),
            self._allocate_buffers(prism, 0),
            paths,
        )
        return paths

    def _unsheared_points(self, x: Array, y: Array, z: Array) -> Array:
        """Rows of points with the shear undone, and z from the flame's base."""
        rise = z - self.elevation
        return np.column_stack([x - tan(self.tilt) * rise, y, rise])

    def _prism(self, cuts: tuple[float, ...]) -> Prism:
        """The flame as the kernel takes it, cut into bands at these fractions of its length."""
        bands = [
            (
                low * self.height,
                high * self.height,
                1.0 if high <= self.clear_fraction else self.smoky_power_ratio,
            )
            for low, high in pairwise(sorted({*cuts, self.clear_fraction}))
        ]
        return self.outline.edges, tan(self.tilt), np.array(bands)

    def _allocate_buffers(self, prism: Prism, spare: int) -> KernelBuffers:
        rows = 4 * len(self.outline.edges)
        patches = allocate_patches(rows * (2 * len(prism[2]) + 1) + spare)
        return np.empty((2 * rows, 4)), np.empty((rows, 6)), np.empty((rows, 2), np.intp), patches
