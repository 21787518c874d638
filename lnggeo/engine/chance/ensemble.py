"""One scenario and model over many weathers: what is settled before the bulk of the computing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array, Footprint, Weather
from lnggeo.climate.classes import WeatherClass, direction_shares
from lnggeo.climate.climate import Climate
from lnggeo.engine.assumptions import assumptions_of
from lnggeo.engine.chance.hours import calm_notices, classes_of, downwind_reach, hours_of
from lnggeo.engine.chance.polar import Rings
from lnggeo.engine.footprints import notices_of
from lnggeo.engine.geometry import Geometry, Pose, thinness
from lnggeo.engine.plan import Job
from lnggeo.engine.reach import reach_toward
from lnggeo.engine.route import Spots
from lnggeo.engine.solver import Placed, Solver, threshold
from lnggeo.study.study import CLIMATE, Conditions

Real = TypeVar("Real", np.float32, np.float64)

CLASSES_AT_A_PLACE, CLASSES_ON_A_LONG_ROUTE = 320, 64
"""A class is one step in the chance. Moving the spill farther than its hazard reaches smooths the steps."""
DEATH_CHANCES = (1e-5, 0.02, 0.5)
"""Below the first, the chance of death is taken as none. The field is sampled finely about each."""
SPOTS_IN_A_REACH = 20
FEWEST_SPOTS, MOST_SPOTS = 200, 4000
VERY_THIN = 50


@dataclass(frozen=True, eq=False)
class Stop:
    """A stop as it is in the typical weather, with the wind from the north."""

    pose: Pose
    pool: Geometry
    turns: bool
    stretch: float
    """By which a round source is widened. 0 along a route, where the spills beside it cover a pool's ends."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Ensemble:
    job: Job
    typical: Weather
    classes: tuple[WeatherClass, ...]
    stops: tuple[Stop, ...]
    spots: Spots
    rings: Rings
    deadly_levels: tuple[float, ...]
    """Empty unless risk is wanted, and the model gives a chance of death."""
    cloud_levels: tuple[float, ...]
    """The deadly levels of the job's cloud, if it has one."""
    cloud_stops: tuple[Stop, ...]
    """As that cloud's own ensemble has them, so that both agree on whom it reaches."""
    over_pool: Array
    """Each layer's value on the pool. The layers are the levels, then any chance of death."""
    is_open: bool
    notices: tuple[str, ...]
    assumptions: tuple[str, ...] = ()

    @cached_property
    def origins(self) -> Array:
        """For each spot, the point about which its footprint turns."""
        offsets = np.array([stop.pose.origin for stop in self.stops]) - self.job.spill.route.stops
        origins: Array = self.spots.points + offsets[self.spots.stops]
        return origins

    def solver(self, weather: Weather) -> Solver:
        return Solver(self.job.spill, self.job.hazard, weather, self.deadly_levels[:1])

    def reach(self, placed: Placed) -> float:
        """The distance beyond which a footprint adds to no layer."""
        levels = (placed.hazard.levels[-1].value, *self.deadly_levels[:1])
        return max(placed.footprint.bounds(level).reach for level in levels)

    def layers(self, placed: Placed, severities: NDArray[Real]) -> NDArray[Real]:
        return layers_of(self.job, placed.footprint, severities, bool(self.deadly_levels))

    def cloud_solver(self, weather: Weather) -> Solver | None:
        if not (self.job.cloud and self.cloud_levels):
            return None
        return Solver(self.job.spill, self.job.cloud, weather, self.cloud_levels[:1])


def over_climate(job: Job, climate: Climate, for_risk: bool) -> Ensemble:
    hours = hours_of(job, climate)
    extremes = [hours.typical(wind_speed=speed) for speed in hours.quantiles("wind_speed", (0, 1))]
    ensemble = _laid_out(job, [hours.typical(), *extremes], for_risk)
    west, south, east, north = job.spill.route.geometry.bounds
    is_long = np.hypot(east - west, north - south) > downwind_reach(job, ensemble.typical).max()
    count = CLASSES_ON_A_LONG_ROUTE if is_long else CLASSES_AT_A_PLACE
    notices = (*calm_notices(job, hours), *ensemble.notices)
    is_drawn = job.weather_name == CLIMATE
    return replace(
        ensemble,
        classes=tuple(classes_of(job, hours, count)),
        notices=notices,
        assumptions=assumptions_of(job, ensemble.typical, climate.stated) if is_drawn else (),
    )


def over_weathers(job: Job, weathers: Sequence[Conditions]) -> Ensemble:
    """For risk, with each named weather equally likely."""

    def shares(wind_from: float | None) -> Array:
        sector = 360.0 if wind_from is None else 0.0
        return direction_shares(*np.array([[wind_from or 0.0], [sector], [1 / len(weathers)]]))

    classes = tuple(WeatherClass(each.weather, shares(each.wind_from)) for each in weathers)
    return replace(_laid_out(job, [each.weather for each in weathers], for_risk=True), classes=classes)


def layers_of(job: Job, footprint: Footprint, severities: NDArray[Real], with_death: bool) -> NDArray[Real]:
    """Whether each level is reached, then the chance of death, along a new first axis."""
    layers: list[NDArray[np.bool_]] = [
        severities >= threshold(job.hazard, level.value) for level in job.hazard.levels
    ]
    if not with_death:
        return np.array(layers, dtype=severities.dtype)
    assert footprint.lethality
    deaths = np.reshape(footprint.lethality(severities.astype(float).ravel()), severities.shape)
    return np.array([*layers, np.where(deaths >= DEATH_CHANCES[0], deaths, 0)], dtype=severities.dtype)


def _laid_out(job: Job, weathers: Sequence[Weather], for_risk: bool) -> Ensemble:
    """The first weather is the typical one. The others help to tell where the site plays a part."""
    spill, hazard = job.spill, job.hazard
    footprint = Solver(spill, hazard, weathers[0]).in_the_open(0).footprint
    deadly_levels = _deadly_levels(footprint) if for_risk and not hazard.model.ranked else ()
    clouds = [Solver(spill, job.cloud, weather) for weather in weathers] if job.cloud else []
    cloud_levels: tuple[float, ...] = ()
    if clouds and deadly_levels:
        cloud = clouds[0].in_the_open(0).footprint
        # A cloud that comes from no pool has nothing to burn back to.
        deadly_levels, cloud_levels = (deadly_levels, _deadly_levels(cloud)) if cloud.pool_area else ((), ())
    solvers = [Solver(spill, hazard, weather, deadly_levels[:1]) for weather in weathers]
    stops, notices = [], []
    for stop in range(len(spill.route.stops)):
        placed, here = _stop(solvers, stop)
        # A cloud turns with its fire only if both turn about one point.
        stops.append(replace(here, turns=here.turns and all(cloud.is_open(stop) for cloud in clouds)))
        notices.append((placed.is_open and here.turns, notices_of(spill, placed)))
    reaches = [reach_toward(footprint, level.value, 0.0, hazard.height) for level in hazard.levels]
    reaches = [reach for reach in reaches if reach > 0] or [max(np.sqrt(footprint.pool_area), 1.0)]
    growth, angles = (0.0125, 720) if _needs_fine_rings(stops) else (0.025, 240)
    pool_severity = np.array([threshold(hazard, footprint.pool_value)])
    return Ensemble(
        job=job,
        typical=weathers[0],
        classes=(),
        stops=tuple(stops),
        spots=spill.route.spots(_spot_spacing(job, min(reaches))),
        rings=Rings(inner=min(reaches) / 40, growth=growth, angles=angles),
        deadly_levels=deadly_levels,
        cloud_levels=cloud_levels,
        cloud_stops=tuple(_stop(clouds, stop)[1] for stop in range(len(stops))) if cloud_levels else (),
        # The cloud has already killed whoever is on the pool.
        over_pool=layers_of(job, footprint, pool_severity, bool(deadly_levels))[:, 0] * (not cloud_levels),
        is_open=all(is_open for is_open, _ in notices),
        notices=tuple(dict.fromkeys(notice for _, at_stop in notices for notice in at_stop)),
    )


def _stop(solvers: Sequence[Solver], index: int) -> tuple[Placed, Stop]:
    placed = solvers[0].at(index, 0.0)
    turns = all(solver.turns(index) for solver in solvers)
    stretch = solvers[0].stretch(index) if solvers[0].spill.route.is_point else 0.0
    return placed, Stop(placed.pose, placed.pool, turns, stretch)


def _needs_fine_rings(stops: Sequence[Stop]) -> bool:
    """At one place they cost little if the footprint turns, and the zones of a thin pool need them."""
    return len(stops) == 1 and (stops[0].turns or thinness(stops[0].pool) > VERY_THIN)


def _deadly_levels(footprint: Footprint) -> tuple[float, ...]:
    if not footprint.lethality:
        return ()
    values = np.geomspace(1e-6, 1e9, 15_001)
    reached = np.searchsorted(footprint.lethality(values), DEATH_CHANCES)
    return tuple(dict.fromkeys(values[np.minimum(reached, len(values) - 1)].tolist()))


def _spot_spacing(job: Job, reach: float) -> float:
    """Close enough that the spots' footprints merge, within what can be summed."""
    route = job.spill.route

    def spacing_for(count: int) -> float:
        return float(np.sqrt(route.geometry.area / count) or route.geometry.length / count)

    wanted = min(reach / SPOTS_IN_A_REACH * (4 if route.is_fairway else 1), spacing_for(FEWEST_SPOTS))
    return min(max(wanted, spacing_for(MOST_SPOTS)), job.spill.scenario.step)
