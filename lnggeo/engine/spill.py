"""A scenario laid out on its site, in meters about its own center."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import inf, pi, sqrt
from typing import Protocol

import numpy as np
import shapely

from lnggeo.api import Array, Fuel, Release, Substrate, Surface
from lnggeo.api.case import round_pool
from lnggeo.engine.geometry import Geometry, as_area, shifted
from lnggeo.engine.route import Route
from lnggeo.engine.zones import Surveyor
from lnggeo.site.frame import Frame
from lnggeo.site.local import LocalSite
from lnggeo.site.site import Receptor
from lnggeo.study.hazards import Hazard
from lnggeo.study.study import Scenario

NEARLY_WIDEST = 0.75


class Ground(Protocol):
    """What holds a pool at one stop."""

    @property
    def max_area(self) -> float: ...

    def is_round(self, area: float) -> bool: ...

    def pool(self, area: float) -> Geometry: ...


@dataclass(frozen=True, eq=False)
class OpenLand:
    center: Array
    max_area = inf

    def is_round(self, area: float) -> bool:
        return True

    def pool(self, area: float) -> Geometry:
        return shifted(round_pool(area), self.center)


@dataclass(frozen=True)
class Dike:
    """An impoundment about its centroid. A pool grows from `source`, and past the wall if it overflows."""

    outline: Geometry
    _pools: dict[float, Geometry] = field(default_factory=dict, compare=False, repr=False)

    @property
    def max_area(self) -> float:
        return float(self.outline.area)

    @cached_property
    def source(self) -> Array:
        """The centroid, unless the floor is much wider elsewhere: a trench drains to its sump."""
        widest = shapely.maximum_inscribed_circle(self.outline, self.max_area / self.outline.length / 50)
        if self.outline.contains(shapely.Point(0, 0).buffer(NEARLY_WIDEST * widest.length)):
            return np.zeros(2)
        return np.asarray(shapely.get_coordinates(widest)[0])

    def is_round(self, area: float) -> bool:
        return not self.source.any() and bool(self.outline.contains(round_pool(area)))

    def pool(self, area: float) -> Geometry:
        if area not in self._pools:
            self._pools[area] = self._wetted(area)
        return self._pools[area]

    def _wetted(self, area: float) -> Geometry:
        if area > 1.001 * self.max_area:
            return _grown_to(area, self.outline.buffer, sqrt(area / pi))
        if area >= 0.999 * self.max_area:
            return self.outline
        if self.is_round(area):
            return round_pool(area)
        farthest = 1.01 * np.hypot(*(shapely.get_coordinates(self.outline) - self.source).T).max()
        return _grown_to(
            area, lambda radius: self.outline & shifted(round_pool(pi * radius**2), self.source), farthest
        )


def _grown_to(area: float, within: Callable[[float], Geometry], farthest: float) -> Geometry:
    """The ground within the distance that gives it this area."""
    short, long = 0.0, farthest
    for _ in range(20):
        distance = (short + long) / 2
        wetted = within(distance)
        short, long = (distance, long) if wetted.area < area else (short, distance)
    return as_area(wetted)


@dataclass(frozen=True, kw_only=True, eq=False)
class Spill:
    scenario: Scenario
    site: LocalSite
    route: Route
    release: Release
    fuel: Fuel
    surface: Surface
    hazards: tuple[Hazard, ...]
    receptors: tuple[Receptor, ...] = ()
    has_population: bool = False
    dike: Dike | None = None
    elevation: float = 0.0
    depth: float = inf
    substrate: Substrate | None = None
    """None if the study gives none."""
    notices: tuple[str, ...] = ()
    _grounds: dict[int, Ground] = field(default_factory=dict, repr=False)

    @property
    def frame(self) -> Frame:
        return self.site.frame

    @property
    def surveyor(self) -> Surveyor:
        return Surveyor(self.site, self.route, self.has_population)

    def ground(self, stop: int) -> Ground:
        if self.dike or self.surface == "land":
            return self.dike or OpenLand(self.route.stops[stop])
        if stop not in self._grounds:
            self._grounds[stop] = self.site.basin(*self.route.stops[stop])
        return self._grounds[stop]

    def north_at(self, east: Array, north: Array) -> Array:
        """The angle from the frame's east axis to true north. Off center it is not a right angle."""
        lon, lat = self.frame.unproject(east, north)
        ahead_east, ahead_north = self.frame.project(lon, lat + 1e-4)
        return np.arctan2(ahead_north - north, ahead_east - east)

    def downwind(self, stop: int, wind_from: float) -> float:
        """The angle from the frame's east axis to where the wind blows."""
        return float(self.north_at(*self.route.stops[stop][:, None])[0] - np.radians(wind_from + 180))
