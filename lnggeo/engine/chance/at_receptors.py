"""Chances at receptors. They are evaluated directly, as each has its own height and facing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, sqrt

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api import Array
from lnggeo.climate.classes import GOLDEN, direction_at
from lnggeo.engine.chance.burn_back import spared
from lnggeo.engine.chance.ensemble import Ensemble
from lnggeo.engine.geometry import NOWHERE
from lnggeo.engine.receptors import Targets, seen_by
from lnggeo.engine.solver import Placed, severity

TRIES_AT_A_RECEPTOR = 30_000
MOST_DIRECTIONS = 1500
POINTS_AT_ONCE = 500_000
SPOTS_AT_ONCE = 400


@dataclass(frozen=True, eq=False)
class SpotGroup:
    """The spots of a few neighboring stops, which are evaluated together."""

    spots: NDArray[np.intp]
    angles: Array
    """For each spot, of its footprint in a wind from the north."""
    distances: Array
    """From each receptor to the nearest spot's origin."""
    on_pool: NDArray[np.bool_]
    """By spot and receptor: whether the real pool lies under it."""


def no_chances(ensemble: Ensemble, targets: Targets) -> Array:
    """Zeros, by layer and receptor."""
    return np.zeros((len(ensemble.over_pool), len(targets)))


def spot_groups(ensemble: Ensemble, stops: Sequence[int], targets: Targets) -> list[SpotGroup]:
    spots, job = ensemble.spots, ensemble.job
    low = targets.height <= max(job.hazard.height, job.spill.elevation)
    mine = np.flatnonzero(np.isin(spots.stops, stops)) if len(targets) else np.empty(0, np.intp)
    size = max(min(SPOTS_AT_ONCE, POINTS_AT_ONCE // max(len(targets), 1)), 1)
    groups = []
    for chosen in (mine[first : first + size] for first in range(0, len(mine), size)):
        own = [ensemble.stops[stop] for stop in spots.stops[chosen]]
        shifts = spots.points[chosen] - job.spill.route.stops[spots.stops[chosen]]
        pools = np.array([stop.pool for stop in own], dtype=object)[:, None]
        shapely.prepare(pools)
        east, north = ensemble.origins[chosen].T[:, :, None]
        groups.append(
            SpotGroup(
                spots=chosen,
                angles=np.array([stop.pose.angle for stop in own]),
                distances=np.hypot(targets.east - east, targets.north - north).min(axis=0),
                on_pool=low
                & shapely.intersects_xy(pools, targets.east - shifts[:, :1], targets.north - shifts[:, 1:]),
            )
        )
    return groups


def turned_at_receptors(
    ensemble: Ensemble, group: SpotGroup, index: int, placed: Placed, cloud: Placed | None, targets: Targets
) -> Array:
    """By layer and receptor, in one class of weather, from a footprint that turns with the wind."""
    weather, spots, mine = ensemble.classes[index], ensemble.spots, group.spots
    chances = no_chances(ensemble, targets)
    near = np.flatnonzero((group.distances < ensemble.reach(placed)) | group.on_pool.any(axis=0))
    if not len(near):
        return chances
    count = min(ceil(TRIES_AT_A_RECEPTOR / len(ensemble.classes) / len(spots.shares)), MOST_DIRECTIONS)
    quantiles = (np.arange(count) + (mine[:, None] + index * sqrt(2)) * GOLDEN % 1).ravel() / count
    turns = np.repeat(group.angles, count) - np.radians(direction_at(weather.shares, quantiles))
    origins = np.repeat(ensemble.origins[mine], count, axis=0)
    weights = np.repeat(spots.shares[mine], count) * weather.weight / count
    # The real pool does not turn with the footprint, so it is added apart.
    bare = replace(placed, pool=NOWHERE)
    for batch in np.array_split(near, min(ceil(len(near) * len(turns) / POINTS_AT_ONCE), len(near))):
        seen = layers_seen(ensemble, bare, cloud, targets[batch], origins, turns[:, None])
        if (on_pool := group.on_pool[:, batch]).any():
            seen = np.maximum(seen, ensemble.over_pool[:, None, None] * np.repeat(on_pool, count, axis=0))
        chances[:, batch] += weights @ seen
    return chances


def layers_seen(
    ensemble: Ensemble,
    placed: Placed,
    cloud: Placed | None,
    targets: Targets,
    shifts: Array,
    turns: Array | float,
) -> Array:
    """By layer, try and target."""

    def layers_at(points: Targets) -> Array:
        values, _, _ = seen_by(placed, points, shifts[:, None], turns)
        return ensemble.layers(placed, severity(placed.hazard, values))

    layers = layers_at(targets)
    if ensemble.deadly_levels and len(fixed := np.flatnonzero(~np.isnan(targets.facing))):
        # A wall may face away from a fire, but a person there is burned on one side or another.
        layers[-1][:, fixed] = layers_at(replace(targets[fixed], facing=np.full(len(fixed), np.nan)))[-1]
    if cloud:
        layers[-1] *= spared(cloud, targets, shifts, turns)
    return layers
