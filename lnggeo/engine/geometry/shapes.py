"""Plane geometry that the engine shares."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import cos, pi, sin
from typing import Any, TypeAlias

import numpy as np
import shapely

from lnggeo.api import Array
from lnggeo.site.plane import polygons_of

Geometry: TypeAlias = shapely.Geometry
Area: TypeAlias = shapely.MultiPolygon

EMPTY_AREA = shapely.MultiPolygon()
SIMPLIFICATION = 2e-4
"""Of the width of a zone."""
RIM_POINTS = 500


def as_area(geometry: Geometry) -> Area:
    """The polygons of any geometry, made valid."""
    return shapely.MultiPolygon(list(polygons_of(geometry)))


def unite(geometries: Iterable[Geometry]) -> Area:
    return as_area(shapely.union_all(list(geometries)))


def cover(area: Area, part: Geometry) -> Area:
    """Return the union of an area and a part; the area itself if it holds the part, as a union is slow."""
    return area if area.contains(part) else unite([area, part])


def simplify_zone(area: Area) -> Area:
    if area.is_empty:
        return area
    x_min, y_min, x_max, y_max = area.bounds
    return as_area(area.simplify(SIMPLIFICATION * min(x_max - x_min, y_max - y_min)))


def thinness(area: Geometry) -> float:
    """How many times the circle around an area is larger than it."""
    return 1.0 if area.is_empty else float(pi * shapely.minimum_bounding_radius(area) ** 2 / area.area)


def rim_points(area: Geometry) -> Array:
    points: Array = shapely.get_coordinates(area.segmentize(area.length / RIM_POINTS or 1))
    return points


def translate(geometry: Geometry, offset: Array) -> Geometry:
    return shapely.transform(geometry, lambda points: points + offset)


def rotate_points(x: Array, y: Array, angle: Any) -> tuple[Array, Array]:
    """Points turned counterclockwise about the origin, by one angle in radians or an array of them."""
    return x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle)


@dataclass(frozen=True)
class Pose:
    """Where a case's frame lies in its scenario's: its origin, and the angle from east to its +x axis."""

    east: float
    north: float
    angle: float

    @property
    def origin(self) -> Array:
        return np.array([self.east, self.north])

    def into_case(self, east: Array, north: Array) -> tuple[Array, Array]:
        return rotate_points(east - self.east, north - self.north, -self.angle)

    def from_case(self, x: Array, y: Array) -> tuple[Array, Array]:
        east, north = rotate_points(x, y, self.angle)
        return east + self.east, north + self.north

    def points_into_case(self, points: Array) -> Array:
        """Turn rows that hold one or more pairs of east and north."""
        # As complex numbers they take a fifth of the time of a product of matrices.
        turned = points.view(complex) - complex(self.east, self.north)
        turned *= complex(cos(self.angle), -sin(self.angle))
        return np.asarray(turned.view(float))

    def geometry_into_case(self, geometry: Any) -> Any:
        return shapely.transform(geometry, lambda points: (points - self.origin) @ self._axes.T)

    def geometry_from_case(self, geometry: Any) -> Any:
        return shapely.transform(geometry, lambda points: points @ self._axes + self.origin)

    @property
    def _axes(self) -> Array:
        return np.array([[cos(self.angle), sin(self.angle)], [-sin(self.angle), cos(self.angle)]])
