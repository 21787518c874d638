"""A lit cloud burns back to its pool. The pool fire then kills those whom the flash fire spared."""

from dataclasses import replace

import numpy as np

from lnggeo.api import Array
from lnggeo.climate.classes import DIRECTIONS
from lnggeo.engine.chance.ensemble import Ensemble
from lnggeo.engine.chance.polar import Values, added
from lnggeo.engine.geometry import turned
from lnggeo.engine.receptors import Targets, seen_by
from lnggeo.engine.solver import Placed, Solver

NO_HINTS = (np.empty(0), np.empty(0))
WITHIN_A_BIN = np.radians((np.arange(20) - 9.5) / 20 * 360 / DIRECTIONS)
"""Turns of the wind that fill one bin of direction."""


def cloud_at(ensemble: Ensemble, solver: Solver, stop: int, wind_from: float) -> Placed:
    """The very cloud that the flash fire's own tally counts."""
    if not (here := ensemble.cloud_stops[stop]).turns:
        return solver.at(stop, wind_from)
    pose = replace(here.pose, angle=solver.spill.downwind(stop, wind_from))
    return replace(solver.in_the_open(stop, here.stretch), pose=pose, pool=here.pool)


def split_deaths(
    ensemble: Ensemble, fire: Placed, cloud: Placed, offset: float, in_fire: Values
) -> tuple[Values, Values]:
    """On the fire's rings: the chance of death in the pool fire alone, and in either fire."""

    def field(distance: Array, angle: Array) -> Array:
        east, north = turned(distance, np.zeros_like(distance), fire.pose.angle - angle - offset)
        return cloud.values(east + fire.pose.east, north + fire.pose.north)

    apart = float(np.hypot(*(cloud.pose.origin - fire.pose.origin)))
    reach = cloud.footprint.bounds(ensemble.cloud_levels[0]).reach + apart
    in_flash = _deaths(cloud, ensemble.rings.sample(field, reach, ensemble.cloud_levels, NO_HINTS))
    alone, shared = in_fire.copy(), min(len(in_fire), len(in_flash))
    alone[:shared] *= 1 - in_flash[:shared]
    return alone, added(alone[None].copy(), in_flash[None].astype(np.float32))[0]


def spared(cloud: Placed, targets: Targets, shifts: Array, turns: Array | float) -> Array:
    """The chance of surviving the flash fire, by try and target.

    A single try stands for its bin of direction, over which the flash fire's tally spreads a turning cloud.
    """
    people = replace(targets, facing=np.full(len(targets), np.nan))
    if fills_bin := cloud.turns and np.ndim(turns) == 0 and len(shifts) == 1:
        turns = WITHIN_A_BIN[:, None]
    deaths = _deaths(cloud, seen_by(cloud, people, shifts[:, None], turns)[0])
    return 1 - (deaths.mean(axis=0, keepdims=True) if fills_bin else deaths)


def _deaths(cloud: Placed, values: Array | Values) -> Array:
    assert cloud.footprint.lethality
    return np.reshape(cloud.footprint.lethality(values.astype(float).ravel()), values.shape)
