"""Runs one model in one weather, and sets its footprint down at any stop, in any wind direction."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, inf, pi, sqrt

import numpy as np
import shapely

from lnggeo.api import Array, Box, Case, Footprint, KnownPool, Obstacles, Substrate, Surroundings, Weather
from lnggeo.api.case import round_pool
from lnggeo.engine.geometry import NOWHERE, Geometry, Pose
from lnggeo.engine.long_pools import (
    MOST_STRETCH,
    Arm,
    arms_of,
    gathering_arms,
    stretch_of,
    widened,
    with_arms,
)
from lnggeo.engine.spill import Ground, Spill
from lnggeo.study.hazards import Hazard

STRETCH_STEP = 0.25
"""Along a route a pool's stretch is rounded up to this, so that many stops share one footprint."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Placed:
    """A footprint in its scenario's frame."""

    footprint: Footprint
    hazard: Hazard
    pose: Pose
    pool: Geometry
    turns: bool
    """In another wind direction it is this footprint turned about the pose's origin, with the same pool."""
    is_open: bool
    """Neither shore nor buildings play any part."""
    has_obstacles: bool = False
    elevation: float = 0.0
    """Of the pool."""

    def field(self, x: Array, y: Array, z: Array | None = None, normals: Array | None = None) -> Array:
        """The model's values at points of the case's frame. A row of NaN in `normals` faces the worst way."""
        z = np.full_like(x, self.hazard.height) if z is None else z
        values = np.array(self.footprint.evaluate(x, y, z), dtype=float) if len(x) else np.empty(0)
        if (
            normals is not None
            and self.footprint.evaluate_facing
            and (fixed := ~np.isnan(normals[:, 0])).any()
        ):
            values[fixed] = self.footprint.evaluate_facing(x[fixed], y[fixed], z[fixed], normals[fixed])
        if values.shape != x.shape or not np.isfinite(values).all():
            raise ValueError("the model did not give one finite value for each point")
        return values

    def with_pool(self, values: Array, east: Array, north: Array, z: Array | float = 0.0) -> Array:
        if not self.footprint.pool_value:
            return values
        over_pool = shapely.intersects_xy(self.pool, east, north) & (
            z <= max(self.hazard.height, self.elevation)
        )
        return np.where(over_pool, np.maximum(values, self.footprint.pool_value), values)

    def values(self, east: Array, north: Array) -> Array:
        """At points of the scenario's frame, at the hazard's height."""
        return self.with_pool(self.field(*self.pose.into_case(east, north)), east, north)

    def box(self, level: float) -> Box:
        """Holds the zone of a level, pool and all, in the scenario's frame."""
        corners = self.pose.geometry_from_case(shapely.box(*self.footprint.bounds(level)))
        return Box.enclosing(Box(*part.bounds) for part in (corners, self.pool) if not part.is_empty)

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(self.footprint.notices)


@dataclass
class _OpenRun:
    """A run in the open, and the most that the model asked about its surroundings.

    Wherever the site would have given the same answers, the run holds as it is.
    """

    area_asked: float = 0.0
    radius_asked: float = 0.0

    def pool_shape(self, area: float) -> Geometry:
        self.area_asked = max(self.area_asked, area)
        return round_pool(area)

    def obstacles(self, radius: float) -> Obstacles:
        self.radius_asked = max(self.radius_asked, radius)
        return Obstacles()


class Solver:
    def __init__(
        self, spill: Spill, hazard: Hazard, weather: Weather, levels: tuple[float, ...] = ()
    ) -> None:
        """`levels` are needed beyond those of the hazard."""
        self.spill, self.hazard = spill, hazard
        self.case = Case(
            release=spill.release,
            weather=weather,
            fuel=spill.fuel,
            surroundings=Surroundings(
                surface=spill.surface,
                max_pool_depth=spill.depth,
                substrate=spill.substrate or Substrate(),
                pool_elevation=spill.elevation,
            ),
            options=hazard.options,
            levels=tuple(dict.fromkeys([*(level.value for level in hazard.levels), *levels])),
            height=hazard.height,
        )
        self._open_runs: dict[float, tuple[Footprint, _OpenRun]] = {}
        self._widened: dict[tuple[int, float], Footprint] = {}
        self._arms: dict[int, list[Arm]] = {}
        self._arm_runs: dict[float, Footprint] = {}

    def in_the_open(self, stop: int, stretch: float = 0.0) -> Placed:
        """With a round pool no larger than the stop allows, at the origin, with the wind along +x.

        A round source is widened for a pool of this `stretch`.
        """
        footprint, _ = self._open_run(stop)
        return Placed(
            footprint=widened(footprint, stretch),
            hazard=self.hazard,
            pose=Pose(0, 0, 0),
            pool=round_pool(footprint.pool_area) if footprint.pool_area else NOWHERE,
            turns=True,
            is_open=True,
            elevation=self.spill.elevation,
        )

    def open_case(self, stop: int) -> Case:
        """The case that `in_the_open` runs."""
        around = replace(self.case.surroundings, max_pool_area=self.spill.ground(stop).max_area)
        return replace(self.case, surroundings=around)

    def turns(self, stop: int) -> bool:
        """`Placed.turns`, without running the model on the site."""
        return self.is_open(stop) or (self.hazard.model.round_source and self.stretch(stop) <= MOST_STRETCH)

    def stretch(self, stop: int) -> float:
        """How far the pool reaches past a model's round source, in its radii. 0 for any other model."""
        area = self._open_run(stop)[0].pool_area
        if not (area and self.hazard.model.round_source) or self.is_open(stop):
            return 0.0
        return stretch_of(self.spill.ground(stop).pool(area))

    def at(self, stop: int, wind_from: float) -> Placed:
        footprint, _ = self._open_run(stop)
        ground = self.spill.ground(stop)
        east, north = self.spill.route.stops[stop]
        pose = Pose(east, north, self.spill.downwind(stop, wind_from))
        round_source, is_open = self.hazard.model.round_source, self.is_open(stop)
        if not is_open and not round_source:
            footprint = self._run_on_site(ground, pose)
        pool = ground.pool(footprint.pool_area) if footprint.pool_area else NOWHERE
        if round_source and not is_open and not pool.is_empty:
            pose = replace(pose, east=pool.centroid.x, north=pool.centroid.y)
            footprint = self._over_pool(stop, footprint, pool, pose)
        return Placed(
            footprint=footprint,
            hazard=self.hazard,
            pose=pose,
            pool=pool,
            turns=self.turns(stop),
            is_open=is_open,
            has_obstacles=self._has_obstacles(stop),
            elevation=self.spill.elevation,
        )

    def _over_pool(self, stop: int, footprint: Footprint, pool: Geometry, pose: Pose) -> Footprint:
        """A round source's footprint, with a hazard from every part of the real pool."""
        stretch = stretch_of(pool)
        widening = stretch if self.spill.route.is_point else ceil(stretch / STRETCH_STEP) * STRETCH_STEP
        main = self._widened.setdefault((id(footprint), widening), widened(footprint, widening))
        if stretch <= MOST_STRETCH:
            return main
        if stop not in self._arms:
            self._arms[stop] = arms_of(pool)
        arms = self._arms[stop]
        arms = [*arms, *gathering_arms(pool, pose, min((arm.area for arm in arms), default=inf))]
        runs = [(arm, self._run_arm(arm.area, footprint)) for arm in arms]
        return with_arms(main, runs, pose, min(self.case.levels))

    def _run_arm(self, area: float, whole: Footprint) -> Footprint:
        if area not in self._arm_runs:
            lasts = whole.facts.get("duration_s")
            pool = KnownPool(
                diameter=sqrt(4 * area / pi), duration=lasts if isinstance(lasts, float) else None
            )
            self._arm_runs[area] = self.hazard.model.run(replace(self.case, release=pool))
        return self._arm_runs[area]

    def is_open(self, stop: int) -> bool:
        footprint, asked = self._open_run(stop)
        area = max(footprint.pool_area, asked.area_asked)
        return not self._has_obstacles(stop) and (not area or self.spill.ground(stop).is_round(area))

    def _has_obstacles(self, stop: int) -> bool:
        _, asked = self._open_run(stop)
        near = self._obstacles(self.spill.route.stops[stop], asked.radius_asked)
        return not self.hazard.model.round_source and len(near) > 0

    def _open_run(self, stop: int) -> tuple[Footprint, _OpenRun]:
        max_area = self.spill.ground(stop).max_area
        if max_area not in self._open_runs:
            asked = _OpenRun()
            self._open_runs[max_area] = self._run(max_area, asked.pool_shape, asked.obstacles), asked
        return self._open_runs[max_area]

    def _run_on_site(self, ground: Ground, pose: Pose) -> Footprint:
        def obstacles(radius: float) -> Obstacles:
            near = self._obstacles(pose.origin, radius)
            return replace(near, outlines=pose.geometry_into_case(near.outlines))

        return self._run(ground.max_area, lambda area: pose.geometry_into_case(ground.pool(area)), obstacles)

    def _run(
        self,
        max_area: float,
        pool_shape: Callable[[float], Geometry],
        obstacles: Callable[[float], Obstacles],
    ) -> Footprint:
        around = replace(
            self.case.surroundings, max_pool_area=max_area, pool_shape=pool_shape, obstacles=obstacles
        )
        return self.hazard.model.run(replace(self.case, surroundings=around))

    def _obstacles(self, center: Array, radius: float) -> Obstacles:
        if not radius or not self.spill.scenario.shielding:
            return Obstacles()
        return self.spill.site.obstacles_near(center[0], center[1], radius)


def severity(hazard: Hazard, values: Array) -> Array:
    """Values on a scale where more is worse, as ranks are not."""
    return (
        np.divide(1, values, out=np.zeros_like(values), where=values > 0) if hazard.model.ranked else values
    )


def threshold(hazard: Hazard, level: float) -> float:
    return float(severity(hazard, np.array([float(level)]))[0])
