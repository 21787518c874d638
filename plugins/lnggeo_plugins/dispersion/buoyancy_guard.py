"""The guard against a cloud that humid air or a warm surface makes buoyant.

The heat of its fog, or of water warmer than the air, can make an LNG cloud lighter than air, and the DEGADIS
equations then mix it away within a fraction of the distance. No trial shows that at the scale of a ship. So
the cloud is also run without that heat, and the higher value counts.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from lnggeo.api import Case, Footprint
from lnggeo_plugins.dispersion.combined_runs import lfl_distance, upper_envelope
from lnggeo_plugins.source_term.assumptions import with_weather

GUARDED_HUMIDITY = 0.5
"""That of the fixed weather in 49 CFR 193.2059, and of the published cases."""
NOTICEABLE = 1.05


def guarded_cases(case: Case, on_both_surfaces: bool = False) -> list[Case]:
    """The case with its humidity held to 50 %, its surface to the air's temperature, and both.

    Some fog or some warmth can also lengthen a cloud, so holding both alone would not cover the other two.
    """
    weather = case.weather
    humidities = dict.fromkeys([weather.humidity, min(weather.humidity, GUARDED_HUMIDITY)])
    given = (case.surface_temperature, case.surface_temperature)
    if on_both_surfaces:
        given = (weather.water_temperature, weather.ground_temperature or weather.temperature)
    surfaces = dict.fromkeys([given, tuple(min(each, weather.temperature) for each in given)])
    return [
        with_weather(case, humidity=humidity, water_temperature=water, ground_temperature=ground)
        for humidity, (water, ground) in product(humidities, surfaces)
    ][1:]


def apply_buoyancy_guard(
    case: Case, disperse: Callable[[Case], Footprint], on_both_surfaces: bool = False
) -> Footprint:
    """The footprint that the case's `buoyancy` asks for. `disperse` keeps the pool of the true weather."""
    plain = disperse(case)
    if not (others := guarded_cases(case, on_both_surfaces)):
        return plain
    guarded = upper_envelope([plain, *map(disperse, others)])
    if case.options["buoyancy"] == "guarded":
        return replace(guarded, facts={**guarded.facts, "unguarded_lfl_distance_m": lfl_distance(plain)})
    if lfl_distance(guarded) <= NOTICEABLE * lfl_distance(plain):
        return plain
    notice = (
        f'With buoyancy = "full", fog or a warm surface lifts this cloud, and its LFL ends at '
        f"{lfl_distance(plain):,.0f} m. No trial shows that at this scale. The default, "
        f'"guarded", reaches {lfl_distance(guarded):,.0f} m.'
    )
    return replace(plain, notices=(*plain.notices, notice))
