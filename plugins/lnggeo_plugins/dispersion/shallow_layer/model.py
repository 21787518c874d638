"""`shallow_layer`, from a case to its footprint."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from math import inf, sqrt

import numpy as np

from lnggeo.api import Box, Case, Footprint, Surroundings, Weather
from lnggeo_plugins.constants import GRAVITY
from lnggeo_plugins.dispersion.atmosphere import AmbientAir, ambient_air, dimensionless_wind_profile
from lnggeo_plugins.dispersion.buoyancy_guard import apply_buoyancy_guard, guarded_cases
from lnggeo_plugins.dispersion.estimates import SEA_ROUGHNESS, estimate_footprint
from lnggeo_plugins.dispersion.mixture import source_gas
from lnggeo_plugins.dispersion.rpt_puff import source_with_puff
from lnggeo_plugins.dispersion.shallow_layer.cloud_on_grid import CloudOnGrid
from lnggeo_plugins.dispersion.shallow_layer.footprint import (
    CELLS_ACROSS_A_POOL,
    cloud_footprint,
    peak_heights,
)
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.history import History
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from lnggeo_plugins.dispersion.shallow_layer.physics import physics_of
from lnggeo_plugins.dispersion.shallow_layer.pool_cells import PoolCells
from lnggeo_plugins.dispersion.shallow_layer.simulation import MARGIN, check_size, follow_cloud

ALOFT = 60.0
"""m. Land and water have the same wind at this height."""
CELLS_ALONG, MOST_CELLS_ALONG = 110, 220
"""Of the lowest level's zone. It gets more than the first only so that the pool is resolved."""
CELLS_ACROSS_A_FENCED_POOL, MOST_CELLS_ACROSS_A_POOL = 10, 30
MOST_CELL_STEPS = 6e7
SMALLEST_CELL = 0.2
"""m."""


def shallow_layer_footprint(case: Case) -> Footprint:
    # One size of cell for all runs, so that they lie on one lattice.
    size = case.options["cell_size"] or _choose_cell_size(case)
    return estimate_footprint(case, partial(_guarded_footprint, cell_size=float(size)))


def _choose_cell_size(case: Case) -> float:
    """Measure the cloud by a coarse run in the open, so that every wind gets the same cells."""
    source, lowest = source_with_puff(case), min(*case.levels, 50 * case.fuel.lower_flammable_limit)
    density, diameter = source_gas(case.fuel, case.weather).density, 2 * float(source.radius.max())
    # Britter and McQuaid's lengths of a plume and a puff. A cloud reaches 2.5 % within some 150 of the first.
    plume = sqrt(source.peak_rate / density / case.weather.wind_speed)
    puff = float(source.released[-1] / density) ** (1 / 3)
    coarse = max(min(4 * plume, puff) * max(2.5 / lowest, 1.0) ** 0.7, diameter / 10, 3 * SMALLEST_CELL)
    site = Surroundings(surface=case.surroundings.surface)
    in_the_open = replace([case, *guarded_cases(case)][-1], surroundings=site, height=0.0, levels=(lowest,))
    pool = PoolCells(source, site, coarse)
    footprint = _footprint(in_the_open, pool, lambda lattice: Ground.of(site, lattice, pool.outline, 0.0))
    is_reached = footprint.evaluate(*np.zeros((3, 1)))[0] >= lowest
    box = footprint.bounds(lowest) if is_reached else Box.around(diameter / 2)
    length = box.x_max - box.x_min
    # Coarse cells overstate what a fence holds back.
    across = (
        CELLS_ACROSS_A_FENCED_POOL if len(case.surroundings.barriers(length)) else CELLS_ACROSS_A_POOL + 0.2
    )
    size = min(length / CELLS_ALONG, diameter / across)
    # Halving the cells takes eight times the work.
    affordable = coarse * (float(footprint.facts["cell_steps"] or 0) / MOST_CELL_STEPS) ** (1 / 3)
    least = max(length / MOST_CELLS_ALONG, diameter / MOST_CELLS_ACROSS_A_POOL, affordable, SMALLEST_CELL)
    return float(f"{max(size, least):.2g}")


def _guarded_footprint(case: Case, boiling: float, cell_size: float) -> Footprint:
    pool = PoolCells(source_with_puff(case, boiling), case.surroundings, cell_size)
    liquid_depth = float(pool.source.pool.facts.get("liquid_depth_m") or 0.0)

    @lru_cache
    def ground_on(lattice: Lattice) -> Ground:
        return Ground.of(case.surroundings, lattice, pool.outline, liquid_depth)

    run = partial(_footprint, pool=pool, ground_on=ground_on)
    return apply_buoyancy_guard(case, run, on_both_surfaces=case.surroundings.is_land is not None)


def _footprint(case: Case, pool: PoolCells, ground_on: Callable[[Lattice], Ground]) -> Footprint:
    """The footprint of one run in one weather."""
    airs, gas = _airs(case), source_gas(case.fuel, case.weather)
    history, lattice = History(case, airs[0], gas), pool.lattice.widened(2 * MARGIN)
    check_size(lattice)
    physics = physics_of(airs, gas, 2 * history.followed_fraction, lattice.cell_size)
    cloud = CloudOnGrid(ground_on(lattice), airs, physics, peak_heights(case), history.arrival_fraction)
    has_cleared = follow_cloud(cloud, pool, history, ground_on, _first_step(case, pool))
    return cloud_footprint(case, pool, cloud, history, has_cleared, airs[0], gas)


def _first_step(case: Case, pool: PoolCells) -> float:
    """Brief enough for the wind, for the waves of a layer as deep as a cell, and for the pool's growth."""
    size = pool.lattice.cell_size
    return float(
        min(0.3 * size / (case.weather.wind_speed + sqrt(GRAVITY * size)), pool.source.time[-1] / 200)
    )


def _airs(case: Case) -> tuple[AmbientAir, ...]:
    """The air over the spill's own surface, and over the other if the site tells them apart."""
    weather, on_water = case.weather, case.surroundings.surface == "water"
    over_water, over_land = (
        _weather_over(weather, case.options[f"{name}_roughness"] or roughness, temperature)
        for name, roughness, temperature in (
            ("water", min(weather.roughness, inf if on_water else SEA_ROUGHNESS), weather.water_temperature),
            ("land", weather.roughness, weather.ground_temperature or weather.temperature),
        )
    )
    weathers = (over_water, over_land) if on_water else (over_land, over_water)
    count = 2 if case.surroundings.is_land else 1
    return tuple(ambient_air(each, case.options["averaging_time"]) for each in weathers[:count])


def _weather_over(weather: Weather, roughness: float, temperature: float) -> Weather:
    """The weather over another surface, under the same wind aloft."""
    other = replace(weather, roughness=roughness, water_temperature=temperature)
    heights = np.array([weather.wind_height, max(ALOFT, weather.wind_height)])
    (low, high), (other_low, other_high) = (
        dimensionless_wind_profile(each, heights) for each in (weather, other)
    )
    return replace(other, wind_speed=float(weather.wind_speed * high / low * other_low / other_high))
