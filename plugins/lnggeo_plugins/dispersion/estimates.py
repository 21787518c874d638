"""Low and high estimates of a cloud.

They rest on the three inputs that are least known: how fast the pool boils, how rough the surface is, and how
warm.
"""

from collections.abc import Callable
from dataclasses import replace

from lnggeo.api import Case, Footprint
from lnggeo_plugins.dispersion.combined_runs import lower_envelope, upper_envelope
from lnggeo_plugins.source_term.assumptions import with_weather

BOILING = (25 / 37, 1.0, 100 / 37)
"""Factors on a computed rate: the range of heat fluxes in ABS 2004, section 2.3.2."""
GIVEN_BOILING = (2 / 3, 1.0, 1.5)
"""Factors on a rate that the study gives."""
SEA_ROUGHNESS = 0.0002
"""m, as in the trials on water."""
ROUGHER = 10.0
COLDER = 5.0
"""K."""


def estimate_footprint(case: Case, run: Callable[[Case, float], Footprint]) -> Footprint:
    """The case's `estimate`, from a model that is `run` on a case and a factor on its boiling.

    Faster boiling gives a stronger but briefer cloud, and either may reach farther. So each estimate is the
    envelope of a few runs, the nominal one among them.
    """
    if (name := case.options["estimate"]) == "nominal":
        return run(case, 1.0)
    weather = case.weather
    if name == "high":
        varied = with_surface_warmed(with_weather(case, roughness=lowest_roughness(case)), -COLDER)
    else:
        rough = max(min(weather.roughness * ROUGHER, 0.5, weather.wind_height / 20), weather.roughness)
        varied = with_surface_warmed(with_weather(case, roughness=rough), COLDER)
    factors = BOILING if case.options["evaporation_rate"] is None else GIVEN_BOILING
    runs = [run(case, 1.0), *(run(varied, factor) for factor in factors)]
    # The notices are those of the study's own inputs.
    return replace((upper_envelope if name == "high" else lower_envelope)(runs), notices=runs[0].notices)


def lowest_roughness(case: Case) -> float:
    """The lowest roughness length that is plausible for a case's surface, m."""
    smoother = case.weather.roughness / ROUGHER
    return min(smoother, SEA_ROUGHNESS) if case.surroundings.surface == "water" else smoother


def with_surface_warmed(case: Case, change: float) -> Case:
    """The case with its water and ground warmer by `change` K."""
    water, ground = (
        case.weather.water_temperature,
        case.weather.ground_temperature or case.weather.temperature,
    )
    return with_weather(case, water_temperature=water + change, ground_temperature=ground + change)
