"""How one model sees a climate."""

from dataclasses import replace

import numpy as np

from lnggeo.api import Array, Weather
from lnggeo.climate.classes import Hours, WeatherClass
from lnggeo.climate.climate import Climate
from lnggeo.engine.plan import Job
from lnggeo.engine.reach import reach_toward
from lnggeo.engine.solver import Solver

CALM = 0.5
"""m/s. About the least that a cup anemometer records, and so the most that a calm hour can hide."""
BEARINGS = {0.0: 1, 10.0: 1, 45.0: 2, 180.0: 4}
"""From downwind, and their weights. The reach along these rays tells a footprint's length, width and back.

The back is round, so it passes a point in many winds at once, and makes a larger step in the chance.
"""


def hours_of(job: Job, climate: Climate) -> Hours:
    ranges = (each for hazard in job.hazards for each in hazard.model.ranges)
    needed = [each.low for each in ranges if each.required and each.quantity == "wind_speed"]
    if job.spill.surface == "land":
        climate = replace(climate, water_temperature=climate.temperature)
    return Hours(climate, least_wind=max(CALM, *needed) if max(needed, default=0) > 0 else 0.0)


def calm_notices(job: Job, hours: Hours) -> list[str]:
    if not (share := hours.climate.weight[hours.climate.wind_speed < hours.least_wind].sum()):
        return []
    return [
        f"{job.hazard.name} needs a wind, so the {share:.1%} of the time that is calmer is computed at "
        f"{hours.least_wind:g} m/s. A calm counts toward every direction."
    ]


def classes_of(job: Job, hours: Hours, count: int) -> list[WeatherClass]:
    jobs = [replace(job, hazard=hazard) for hazard in job.hazards]
    return hours.classes(lambda weather: np.concatenate([_response(each, weather) for each in jobs]), count)


def downwind_reach(job: Job, weather: Weather) -> Array:
    """Of each level, in the open."""
    return _reaches(job, weather, [level.value for level in job.hazard.levels], (0.0,))


def _response(job: Job, weather: Weather) -> Array:
    levels = list({job.hazard.levels[0].value, job.hazard.levels[-1].value})
    reaches = _reaches(job, weather, levels, tuple(BEARINGS))
    weights: Array = np.tile(list(BEARINGS.values()), len(levels))
    # The offset keeps a zone that shrinks to nothing from outweighing all the others.
    return weights * np.log(reaches + 0.05 * float(reaches.max()) + 0.01)


def _reaches(job: Job, weather: Weather, levels: list[float], bearings: tuple[float, ...]) -> Array:
    footprint = Solver(job.spill, job.hazard, weather).in_the_open(0).footprint
    height = job.hazard.height
    return np.array(
        [reach_toward(footprint, level, bearing, height) for level in levels for bearing in bearings]
    )
