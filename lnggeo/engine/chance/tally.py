"""The bulk of the computing: footprints weighed by how often their weather and wind direction occur.

Where a footprint only turns with the wind, one run stands for all directions, and for all stops like it.
Where the site shapes it, weathers and directions are drawn evenly and run one by one.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby
from math import pi, sqrt

import numpy as np

from lnggeo.api import Array
from lnggeo.climate.classes import DIRECTIONS, GOLDEN, direction_at
from lnggeo.engine.chance.at_receptors import layers_seen, no_chances, spot_groups, turned_at_receptors
from lnggeo.engine.chance.burn_back import cloud_at, split_deaths
from lnggeo.engine.chance.casualties import LADDER, Crowd
from lnggeo.engine.chance.ensemble import Ensemble
from lnggeo.engine.chance.polar import Values, added
from lnggeo.engine.geometry import NOWHERE, rim_points
from lnggeo.engine.receptors import Targets
from lnggeo.engine.solver import Placed, severity, threshold
from lnggeo.engine.zones import distinct

CLASSES_A_TASK = 16
DRAWS_A_TASK = 90
DRAWS_AT_A_POINT, DRAWS_ON_A_ROUTE, FEWEST_DRAWS_AT_A_STOP = 720, 1200, 8


@dataclass(frozen=True, eq=False)
class Tally:
    """Sums over some of the weathers, at some of the stops."""

    stops: tuple[int, ...]
    tables: Values
    """Of a spill at one of these stops, by layer, ring and bearing."""
    at_receptors: Array
    """By layer and receptor, weighed by these stops' share of the spills."""
    casualties: Array
    """The chance of each rung of `LADDER` or more, weighed likewise."""
    notices: tuple[str, ...]

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.stops,
            added(self.tables.copy(), other.tables.copy()),
            self.at_receptors + other.at_receptors,
            self.casualties + other.casualties,
            distinct([*self.notices, *other.notices]),
        )


def pieces_of_work(ensemble: Ensemble) -> Iterator[Callable[[], Tally]]:
    """They do not depend on the number of workers, and so neither do the results.

    The long ones come first, because a run judges from its first tasks whether to start more processes.
    """
    alike: dict[float, list[int]] = {}
    for index, stop in enumerate(ensemble.stops):
        if stop.turns:
            alike.setdefault(ensemble.job.spill.ground(index).max_area, []).append(index)
    for stops in alike.values():
        for first in range(0, len(ensemble.classes), CLASSES_A_TASK):
            yield partial(
                _turning, ensemble, tuple(stops), range(len(ensemble.classes))[first : first + CLASSES_A_TASK]
            )
    for index, stop in enumerate(ensemble.stops):
        if not stop.turns and (ensemble.spots.stops == index).any():
            draws = _draws(ensemble, index)
            for first in range(0, len(draws), DRAWS_A_TASK):
                yield partial(_shaped, ensemble, index, draws[first : first + DRAWS_A_TASK])


def summed(tallies: Sequence[Tally]) -> list[Tally]:
    """One for each set of stops."""
    totals: dict[tuple[int, ...], Tally] = {}
    for tally in tallies:
        totals[tally.stops] = totals[tally.stops] + tally if tally.stops in totals else tally
    return list(totals.values())


def _turning(ensemble: Ensemble, stops: tuple[int, ...], classes: range) -> Tally:
    angles, targets = ensemble.rings.angles, Targets.of_receptors(ensemble.job.spill)
    crowd, groups = Crowd(ensemble, stops), spot_groups(ensemble, stops, targets)
    spectra, at_receptors, casualties = None, no_chances(ensemble, targets), np.zeros(len(LADDER))
    notices: list[str] = []
    for index in classes:
        weather = ensemble.classes[index]
        placed = ensemble.solver(weather.weather).in_the_open(stops[0], ensemble.stops[stops[0]].stretch)
        of_cloud = ensemble.cloud_solver(weather.weather)
        cloud = of_cloud.in_the_open(stops[0]) if of_cloud else None
        layers, deaths = _sampled(ensemble, placed, cloud, 0.0)
        spectrum = np.fft.rfft(layers)
        # From bins of where the wind comes from to the table's bins of where it goes.
        finer = DIRECTIONS // angles
        toward = np.roll(weather.shares, DIRECTIONS // 2 + finer // 2).reshape(angles, finer).sum(axis=1)
        spectra = added(spectra, spectrum * np.fft.rfft(toward))
        casualties += crowd.in_every_direction(np.fft.rfft(deaths) if cloud else spectrum[-1], toward)
        placed = replace(placed, footprint=replace(placed.footprint, bounds=cache(placed.footprint.bounds)))
        for spots in groups:
            at_receptors += turned_at_receptors(ensemble, spots, index, placed, cloud, targets)
        notices += placed.notices
    assert spectra is not None
    tables = np.fft.irfft(spectra, angles).astype(np.float32)
    # The transforms leave rounding noise where there is nothing.
    tables[tables < 1e-6 * tables.max(axis=2, keepdims=True)] = 0
    return Tally(stops, tables, at_receptors, casualties, distinct(notices))


def _draws(ensemble: Ensemble, stop: int) -> list[tuple[int, int, float]]:
    """Class, bin of direction and weight. A lattice spreads them evenly, here and over nearby stops."""
    classes, stops = ensemble.classes, len(ensemble.stops)
    count = min(max(DRAWS_ON_A_ROUTE // stops, FEWEST_DRAWS_AT_A_STOP), DRAWS_AT_A_POINT)
    if sum(np.count_nonzero(each.shares) for each in classes) <= count:
        return [
            (index, direction, each.shares[direction])
            for index, each in enumerate(classes)
            for direction in np.flatnonzero(each.shares).tolist()
        ]
    by_speed = np.argsort([each.weather.wind_speed for each in classes], kind="stable")
    ends = np.cumsum([classes[index].weight for index in by_speed])
    chosen = by_speed[
        np.searchsorted(ends, (np.arange(count) + (0.5 + stop * sqrt(2)) % 1) / count * ends[-1])
    ]
    draws = []
    for index in np.unique(chosen).tolist():
        turns = np.flatnonzero(chosen == index)
        quantiles = (np.arange(len(turns)) + (0.5 + (stop * count + turns[0]) * GOLDEN) % 1) / len(turns)
        bins = (
            np.rint(direction_at(classes[index].shares, quantiles) / 360 * DIRECTIONS).astype(int)
            % DIRECTIONS
        )
        directions, times = np.unique(bins, return_counts=True)
        draws += [
            (index, int(direction), int(n) / count) for direction, n in zip(directions, times, strict=True)
        ]
    return draws


def _shaped(ensemble: Ensemble, stop: int, draws: Sequence[tuple[int, int, float]]) -> Tally:
    spill, spots, angles = ensemble.job.spill, ensemble.spots, ensemble.rings.angles
    targets, crowd, mine = Targets.of_receptors(spill), Crowd(ensemble, (stop,)), spots.stops == stop
    shifts = spots.points[mine] - spill.route.stops[stop]
    tables, at_receptors, casualties = None, no_chances(ensemble, targets), np.zeros(len(LADDER))
    notices: list[str] = []
    for index, group in groupby(draws, key=lambda draw: draw[0]):
        weather = ensemble.classes[index].weather
        solver, of_cloud = ensemble.solver(weather), ensemble.cloud_solver(weather)
        for _, direction, weight in group:
            wind_from = 360 * direction / DIRECTIONS
            placed = solver.at(stop, wind_from)
            cloud = cloud_at(ensemble, of_cloud, stop, wind_from) if of_cloud else None
            toward = (direction / DIRECTIONS + 0.5) * angles
            offset = (round(toward) - toward) * 2 * pi / angles
            sampled = _sampled(ensemble, placed, cloud, offset)
            layers, deaths = (np.roll(each, round(toward), axis=-1) for each in sampled)
            tables = added(tables, np.float32(weight) * layers)
            casualties += weight * crowd.in_one_direction(deaths)
            if len(targets):
                seen = layers_seen(ensemble, placed, cloud, targets, shifts, 0.0)
                at_receptors += weight * spots.shares[mine] @ seen
            notices += placed.notices
    assert tables is not None
    return Tally((stop,), tables, at_receptors, casualties, distinct(notices))


def _sampled(
    ensemble: Ensemble, placed: Placed, cloud: Placed | None, offset: float
) -> tuple[Values, Values]:
    """The layers on rings whose first column lies `offset` clockwise from downwind, and all the deaths.

    A fire that a cloud lights has in its last layer only the deaths that it adds to the cloud's.
    """

    def field(distance: Array, angle: Array) -> Array:
        x, y = distance * np.cos(angle + offset), -distance * np.sin(angle + offset)
        return severity(placed.hazard, placed.field(x, y))

    levels = [
        *(threshold(placed.hazard, level.value) for level in placed.hazard.levels),
        *ensemble.deadly_levels,
    ]
    # The zones of a trench may be thinner than the first grid.
    x, y = placed.pose.into_case(*rim_points(NOWHERE if placed.turns else placed.pool).T)
    hints = np.hypot(x, y), np.arctan2(-y, x) - offset
    severities = ensemble.rings.sample(field, ensemble.reach(placed), levels, hints)
    layers = ensemble.layers(placed, severities)
    if not cloud:
        return layers, layers[-1]
    layers[-1], deaths = split_deaths(ensemble, placed, cloud, offset, layers[-1])
    return layers, deaths
