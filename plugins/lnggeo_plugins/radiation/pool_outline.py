"""A pool's outline, reduced to what a flame needs: a few edges, and an effective width."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, sin, sqrt
from typing import TypeAlias

import numpy as np
import shapely

from lnggeo.api import Array
from lnggeo.api.walls import polygon_edges

Shape: TypeAlias = shapely.Polygon | shapely.MultiPolygon

ROUND_SIDES = 48
"""A regular polygon with this many sides is never more than 0.15 % wider or narrower than its circle."""
EDGE_TOLERANCE = 0.002
"""How far a simplified edge may stray, as a share of the pool's hydraulic diameter."""
THIN_RING, FAT_RING = 0.1, 0.3
"""A pool that covers under the first share of all that it surrounds burns as a trench, and one that covers
over the second as a single fire. This is a judgement: no source covers rings."""


@dataclass(frozen=True, kw_only=True, eq=False)
class PoolOutline:
    """The edges and measures of a pool, in m."""

    edges: Array
    """Rows of x0, y0, x1, y1, ring after ring, with the pool on their right."""
    simplified: Shape
    """The shape that has those edges."""
    area: float
    width: float
    """The size that the correlations take: a circle's diameter, a trench's short side."""
    fetch: float
    """The pool's mean extent along the wind."""
    center: tuple[float, float]
    convex: bool

    def stretch_downwind(self, shift: float) -> "PoolOutline":
        """The ground that it passes over in a move along +x: a dragged flame's base."""
        if shift < EDGE_TOLERANCE * self.width:
            return self
        corners, move = self.edges[:, :2], np.array([shift, 0.0])
        if self.convex:
            base = shapely.multipoints(np.vstack([corners, corners + move])).convex_hull
        else:
            # With the pool on their right, the edges that face downwind are those that run toward -y.
            leading = self.edges[self.edges[:, 3] < self.edges[:, 1]]
            runs = np.split(leading, np.flatnonzero((leading[1:, :2] != leading[:-1, 2:]).any(axis=1)) + 1)
            lines = [np.vstack([run[:, :2], run[-1:, 2:]]) for run in runs]
            bands = [shapely.Polygon(np.vstack([line, line[::-1] + move])) for line in lines]
            base = shapely.union_all([self.simplified, *bands])
        edges, center = (
            polygon_edges(shapely.get_parts(base))[0],
            (self.center[0] + shift / 2, self.center[1]),
        )
        return replace(self, edges=edges, simplified=base, area=base.area, center=center)

    @property
    def aspect_ratio(self) -> float:
        """Length over width of the rectangle with this area and width; 1 for anything rounder."""
        return max(1.0, self.area / self.width**2)

    @property
    def squareness(self) -> float:
        """Rises smoothly from 0 for a circle to 1 for a square or anything longer."""
        return smoothstep(self.area / self.width**2, pi / 4, 1.0)

    @cached_property
    def radius(self) -> float:
        """The radius of the circle about `center` that holds the outline."""
        return float(np.hypot(self.edges[:, 0] - self.center[0], self.edges[:, 1] - self.center[1]).max())

    @cached_property
    def hull(self) -> "PoolOutline":
        hull = self.simplified.convex_hull
        return replace(
            self, edges=polygon_edges(np.array([hull]))[0], simplified=hull, area=hull.area, convex=True
        )

    @cached_property
    def inner_edges(self) -> Array:
        """The edges off the convex hull: only they can have more of the pool beyond them."""
        hull = shapely.multipoints(self.edges[:, :2]).convex_hull
        middles = shapely.points((self.edges[:, :2] + self.edges[:, 2:]) / 2)
        return np.asarray(self.edges[shapely.distance(hull.exterior, middles) > 1e-9 * self.radius])


def smoothstep(value: float, start: float, end: float) -> float:
    """0 at `start` and 1 at `end`, level beyond both, and smooth between.

    >>> smoothstep(0.5, 0.0, 2.0), smoothstep(0.0, 2.0, 1.0)
    (0.15625, 1.0)
    """
    share = min(1.0, max(0.0, (value - start) / (end - start)))
    return share**2 * (3 - 2 * share)


def _unit_circle() -> Array:
    """The edges of a regular polygon with the area of a unit circle."""
    angles = np.linspace(0, -2 * pi, ROUND_SIDES, endpoint=False)
    corners = np.column_stack([np.cos(angles), np.sin(angles)])
    equal_area = sqrt(2 * pi / (ROUND_SIDES * sin(2 * pi / ROUND_SIDES)))
    return np.asarray(equal_area * np.hstack([corners, np.roll(corners, -1, axis=0)]))


UNIT_CIRCLE = _unit_circle()


def build_outline(shape: Shape) -> PoolOutline:
    """The outline of any pool.

    >>> round(build_outline(shapely.box(0, 0, 100, 4)).width, 2)
    4.0
    """
    area, perimeter, centroid = shape.area, shape.length, shape.centroid
    center = (centroid.x, centroid.y)
    diameter = sqrt(4 * area / pi)
    radius = np.hypot(*(shapely.get_coordinates(shape) - center).T).max()
    if perimeter < 1.0005 * pi * diameter and radius < 1.001 * diameter / 2:
        edges = UNIT_CIRCLE * (diameter / 2) + (center + center)
        return PoolOutline(
            edges=edges,
            simplified=shape,
            area=area,
            width=diameter,
            fetch=diameter,
            center=center,
            convex=True,
        )
    tolerance = EDGE_TOLERANCE * 4 * area / perimeter
    simplified = _simplify_keeping_area(shape, tolerance)
    hull = simplified.convex_hull
    convex = hull.area < simplified.area * (1 + 1e-9)
    width = inscribed_diameter(simplified, tolerance)
    if not convex:
        # A flame closes over a pile or a thin mole, but not over the yard inside a bent trench.
        solidity = simplified.area / hull.area
        width += solidity**4 * (inscribed_diameter(hull, tolerance) - width)
        if (whole := fill_holes(simplified)) is not simplified:
            # A ring of fire around a tank burns as one, unless it is a mere gutter.
            closed = min(inscribed_diameter(whole, tolerance), diameter)
            width += smoothstep(simplified.area / whole.area, THIN_RING, FAT_RING) * max(closed - width, 0.0)
    _, y_min, _, y_max = shape.bounds
    return PoolOutline(
        edges=polygon_edges(shapely.get_parts(simplified))[0],
        simplified=simplified,
        area=area,
        width=min(width, diameter),
        fetch=area / (y_max - y_min),
        center=center,
        convex=convex,
    )


def _simplify_keeping_area(shape: Shape, tolerance: float) -> Shape:
    """Fewer edges around the same area: cutting corners alone would shrink every flame a little."""
    simplified = shape.simplify(tolerance, preserve_topology=False)
    lost = shape.area - simplified.area
    if abs(lost) < 1e-4 * shape.area:
        return simplified
    return simplified.buffer(lost / simplified.length, join_style="mitre")


def fill_holes(shape: Shape) -> Shape:
    """The shape itself, if it has none."""
    parts = shapely.get_parts(shape)
    if not shapely.get_num_interior_rings(parts).any():
        return shape
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(parts)))


def inscribed_diameter(shape: Shape, tolerance: float) -> float:
    return float(2 * shapely.maximum_inscribed_circle(shape, tolerance).length)
