"""`britter_mcquaid`: a cloud's reach from the workbook's curves, as a check on `dense_gas`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf, sqrt

import numpy as np

from lnggeo.api import Array, Box, Case, Footprint
from lnggeo_plugins.constants import GRAVITY
from lnggeo_plugins.dispersion.atmosphere import ambient_air, dimensionless_wind_profile
from lnggeo_plugins.dispersion.britter_mcquaid_curves import (
    MIN_CONCENTRATION,
    PLUME,
    PUFF,
    dimensionless_distance,
    plume_density_parameter,
    puff_density_parameter,
)
from lnggeo_plugins.dispersion.estimates import estimate_footprint
from lnggeo_plugins.dispersion.mixture import ConcentrationScale, source_gas
from lnggeo_plugins.dispersion.vapor_source import VaporSource, flat_ground_notices, vapor_source
from lnggeo_plugins.harm.flash_fire import flash_fire_lethality

CONTINUOUS, INSTANTANEOUS = 2.5, 0.6
"""A release is a plume where wind speed * duration / distance is above the first, a puff below the second."""
SHARES = np.geomspace(1, 1e-7, 22)
"""Of a release's flow or volume, at which lesser releases are tried."""
LONGEST_PUFF = 1e5
FADING = 10.0
LOG_CONCENTRATIONS = -np.geomspace(1e-6, 30, 1500)
LEAST_GRAVITY = 1e-6


@dataclass(frozen=True, kw_only=True)
class ReleaseScales:
    """A release in the workbook's terms."""

    wind_speed: float
    """At 10 m."""
    reduced_gravity: float
    flow: float
    """m3/s of cold vapor, at its peak."""
    volume: float
    pool_radius: float

    @property
    def plume_length(self) -> float:
        """The length scale of a plume, sqrt(q / u), m."""
        return sqrt(self.flow / self.wind_speed)

    @property
    def buoyancy_length(self) -> float:
        """The length q g0 / u**3 that scales a plume's spread by gravity, m."""
        return self.flow * self.reduced_gravity / self.wind_speed**3

    @property
    def plume_parameter(self) -> float:
        return plume_density_parameter(self.reduced_gravity, self.flow, self.wind_speed)

    @property
    def puff_parameter(self) -> float:
        return puff_density_parameter(self.reduced_gravity, self.volume, self.wind_speed)

    @property
    def upwind_reach(self) -> float:
        """How far the workbook's plume spreads upwind, m: at least to the pool's edge."""
        return max(self.plume_length / 2, self.pool_radius) + 2 * self.buoyancy_length

    def half_width(self, x: Array) -> Array:
        """The half-width of the workbook's plume at distances downwind, m: at least the pool's radius."""
        at_source = max(self.plume_length, self.pool_radius) + 8 * self.buoyancy_length
        spread: Array = 2.5 * np.cbrt(self.buoyancy_length * np.maximum(x, 0.0) ** 2)
        return at_source + spread

    def downwind_distances(self, concentration: Array) -> Array:
        """The farther of the plume and the puff, joined so that a faster or longer release makes no cliff.

        The workbook ends a plume at u T / 0.6. Here that end is the reach of the slower release whose plume
        just holds, and it fades into the puff as the release gets `FADING` times briefer than that.
        """
        plume, puff = (
            self.duration_limited_plume_distance(concentration),
            self.duration_limited_puff_distance(concentration),
        )
        briefness = np.log(plume * INSTANTANEOUS / self.wind_travel_distance) if self.volume < inf else 0.0
        share = np.clip(1 - briefness / np.log(FADING), 0.0, 1.0)
        distances: Array = np.maximum(puff * (plume / puff) ** share, puff)
        return distances

    @property
    def wind_travel_distance(self) -> float:
        """u T, how far the wind travels during the release."""
        return self.wind_speed * self.volume / self.flow

    def duration_limited_plume_distance(self, concentration: Array) -> Array:
        """The plume, or if the release is too brief for one, that of its volume spilled slowly enough."""
        if self.volume == inf:
            return self.plume_distance(concentration)
        slower = [replace(self, flow=self.flow * share) for share in SHARES.tolist()]
        ends = np.array([[each.wind_travel_distance / INSTANTANEOUS] for each in slower])
        return _first_distance_within_limit(
            np.array([each.plume_distance(concentration) for each in slower]), ends
        )

    def duration_limited_puff_distance(self, concentration: Array) -> Array:
        """The puff, or if the release is too long for one, that of as much of its start as makes a puff."""
        volume = min(self.volume, self.flow * LONGEST_PUFF)
        briefer = [replace(self, volume=volume * share) for share in SHARES.tolist()]
        starts = np.array([[each.wind_travel_distance / CONTINUOUS] for each in briefer])
        puffs = np.array([each.puff_distance(concentration) for each in briefer])
        return _first_distance_within_limit(puffs, starts, from_below=True)

    def plume_distance(self, concentration: Array) -> Array:
        return self.plume_length * dimensionless_distance(PLUME, self.plume_parameter, concentration)

    def puff_distance(self, concentration: Array) -> Array:
        distance: Array = self.volume ** (1 / 3) * dimensionless_distance(
            PUFF, self.puff_parameter, concentration
        )
        return distance


def _first_distance_within_limit(distances: Array, limits: Array, from_below: bool = False) -> Array:
    """In each column, the first distance that is within its limit, interpolated in logarithms between rows.

    A limit is one from above, unless it is `from_below`.
    """
    logs, columns = np.log(distances), np.arange(distances.shape[1])
    excess = (logs - np.log(limits)) * (-1 if from_below else 1)
    after = (excess <= np.maximum(excess.min(axis=0), 0.0)).argmax(axis=0)
    before = np.maximum(after - 1, 0)
    high, low = excess[before, columns], excess[after, columns]
    share = np.clip(high / np.maximum(high - low, 1e-300), 0.0, 1.0)
    crossing: Array = np.exp(logs[before, columns] + share * (logs[after, columns] - logs[before, columns]))
    return crossing


def release_scales(case: Case, source: VaporSource) -> ReleaseScales:
    """Reduce a vapor source to the flow, volume and reduced gravity that the curves take."""
    weather = case.weather
    density = source_gas(case.fuel, weather).density
    at_ten, measured = dimensionless_wind_profile(weather, np.array([10.0, weather.wind_height]))
    return ReleaseScales(
        wind_speed=float(weather.wind_speed * at_ten / measured),
        reduced_gravity=max(GRAVITY * (density / ambient_air(weather).density - 1), LEAST_GRAVITY),
        flow=source.peak_rate / density,
        volume=inf if source.pool.duration is None else float(source.released[-1]) / density,
        pool_radius=float(source.radius.max()),
    )


def britter_mcquaid_footprint(case: Case) -> Footprint:
    return estimate_footprint(case, _footprint)


def _footprint(case: Case, boiling: float) -> Footprint:
    """The footprint of one run, with the pool's boiling rate times the factor `boiling`."""
    source = vapor_source(case, boiling)
    scales = release_scales(case, source)
    concentration_scale = ConcentrationScale(
        case.weather.temperature / source_gas(case.fuel, case.weather).temperature
    )
    distances = np.maximum.accumulate(scales.downwind_distances(np.exp(LOG_CONCENTRATIONS)))

    def reach(percent: float) -> float:
        return float(
            np.interp(
                -concentration_scale.log_concentration(min(percent, 100)), -LOG_CONCENTRATIONS, distances
            )
        )

    def evaluate(x: Array, y: Array, z: Array) -> Array:
        # By distance from the source, so that no part of a zone lies farther out than its downwind tip.
        percent = concentration_scale.percent(
            np.interp(np.hypot(x, y), distances, LOG_CONCENTRATIONS, right=-inf)
        )
        return np.where((x >= -scales.upwind_reach) & (np.abs(y) <= scales.half_width(x)), percent, 0.0)

    def bounds(percent: float) -> Box:
        far = 1.02 * reach(percent) + scales.pool_radius
        side = min(1.02 * float(scales.half_width(np.array(far))), far)
        return Box(-min(1.02 * scales.upwind_reach, far), -side, far, side)

    def details(x: Array, y: Array, z: Array, values: Array) -> Mapping[str, Array]:
        """The curves hold no times. No cloud comes sooner than the wind."""
        travel = np.maximum(np.hypot(x, y) - scales.pool_radius, 0.0) / scales.wind_speed
        return {"arrival_time_s": np.where(values >= min(case.levels), travel, np.nan)}

    lfl = 100 * case.fuel.lower_flammable_limit
    is_puff = reach(lfl) > scales.wind_travel_distance / INSTANTANEOUS
    half_width = float(scales.half_width(np.array(reach(lfl))))
    return Footprint(
        evaluate=evaluate,
        bounds=bounds,
        facts={
            **source.facts,
            "lfl_distance_m": reach(lfl),
            "treated_as": "puff" if is_puff else "plume",
            "density_parameter": scales.puff_parameter if is_puff else scales.plume_parameter,
            "workbook_half_width_m": half_width,
        },
        notices=(*source.notices, *_notices(case, scales, concentration_scale, reach(lfl), half_width)),
        tables={"pool": source.pool.table()},
        pool_area=source.pool.max_area,
        pool_value=100.0,
        details=details,
        lethality=flash_fire_lethality(case.fuel),
    )


def _notices(
    case: Case,
    scales: ReleaseScales,
    concentration_scale: ConcentrationScale,
    reach: float,
    half_width: float,
) -> list[str]:
    notices = flat_ground_notices(case)
    lfl = np.exp(concentration_scale.log_concentration(np.array([100 * case.fuel.lower_flammable_limit])))
    if (slower := float(scales.duration_limited_plume_distance(lfl)[0])) > 1.05 * reach:
        notices.append(
            f"britter_mcquaid carries this brief release to its LFL at {reach:,.0f} m. By the same curves, "
            f"the same volume spilled more slowly reaches {slower:,.0f} m."
        )
    if half_width > reach:
        notices.append(
            "britter_mcquaid's width does not hold for so large a spill in this wind: it gives "
            f"{half_width:,.0f} m to each side of a flammable cloud {reach:,.0f} m long. Its zones end at "
            "their downwind distance all around. Use only that distance, and dense_gas for the shape."
        )
    if reach < 3 * scales.pool_radius:
        notices.append(
            "britter_mcquaid measures from the pool's center, and this pool is large beside its cloud. The "
            "cloud may reach farther than shown."
        )
    if min(case.levels) < (leanest := float(concentration_scale.percent(np.log(MIN_CONCENTRATION)))):
        notices.append(f"britter_mcquaid's curves end at {leanest:.2g} %. Lower levels are extrapolated.")
    if case.height > 0:
        notices.append("britter_mcquaid gives the concentration at the ground, and uses it at every height.")
    if case.options["averaging_time"] > 0:
        notices.append("averaging_time has no effect on britter_mcquaid's curves.")
    return notices
