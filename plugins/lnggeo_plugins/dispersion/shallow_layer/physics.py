"""The constants of the layer's equations, and `dense_gas`'s air and mixture as tables."""

from collections.abc import Sequence
from math import gamma
from typing import NamedTuple

import numpy as np

from lnggeo.api import Array
from lnggeo_plugins.compiled import compiled, inlined
from lnggeo_plugins.constants import GRAVITY
from lnggeo_plugins.dispersion.atmosphere import VON_KARMAN, AmbientAir
from lnggeo_plugins.dispersion.convection import forced_convection, free_convection
from lnggeo_plugins.dispersion.entrainment import LAYER_DEPTH_RATIO
from lnggeo_plugins.dispersion.mixture import SourceGas, mixture_state
from lnggeo_plugins.dispersion.shallow_layer.layer import Records

FRONT_DRAG = 0.5
"""A front at a Froude number of 1.15 needs 0.38. Centered differences lose a part of it."""
EDGE_ENTRAINMENT, SHEAR_MIXING = 0.3, 0.15
"""Half of DEGADIS's mixing at the edge, and a third of TWODEE's by shear: each stands for the same slumping.

With the first alone the result does not settle as the cells shrink. The second narrows a cloud.
"""
FRACTIONS, COLDNESSES = 256, 64

SURFACE = np.dtype(
    [
        ("wind_scale", float),  # a passive layer moves at this times S_z ** (shape - 1)
        ("shape", float),
        ("depth_ratio", float),
        ("friction", float),  # (u* / wind_scale) squared
        ("friction_velocity", float),
        ("entrainment", float),  # von Karman's constant times the shape
        ("least_depth", float),  # below which the wind is taken not to fall further
    ]
)
MIXTURE = np.dtype(
    [
        ("density", float),
        ("free_heat", float),  # W/m2 from the surface by free convection
        ("forced_heat", float),  # by forced convection, times the layer's wind
        ("most_heat", float),  # J/kg that would warm it to the surface's temperature
        ("lift", float),  # the flux of buoyancy for each W/m2
    ]
)


class Physics(NamedTuple):
    """What the layer's equations need of the weather and the fuel."""

    surfaces: Records
    """The wind over each kind of surface."""
    mixtures: Records
    """By surface, the root of the gas's mass fraction, and the share of its cold that the gas still has."""
    air_density: float
    gas_enthalpy: float
    least_fraction: float
    """By mass. A cell gets no leaner than this, for it would only grow deep and fast."""
    least_gas: float
    """kg/m2. A cell with less is emptied."""
    front_drag: float = FRONT_DRAG
    edge_entrainment: float = EDGE_ENTRAINMENT
    shear_mixing: float = SHEAR_MIXING


def physics_of(
    airs: Sequence[AmbientAir], gas: SourceGas, lowest_fraction: float, cell_size: float
) -> Physics:
    """`airs` are the same air over each surface. The lowest level is given as a fraction by mass."""
    surfaces, mixtures = np.zeros(len(airs), SURFACE), np.zeros((len(airs), FRACTIONS, COLDNESSES), MIXTURE)
    for number, air in enumerate(airs):
        scale = air.wind_scale / gamma(1 / air.shape)
        surfaces[number] = (
            *(scale, air.shape, air.depth_ratio, (air.friction_velocity / scale) ** 2),
            *(air.friction_velocity, VON_KARMAN * air.shape, air.roughness),
        )
        # Forced convection feels the wind halfway up the mixed layer, which is this many times the layer's.
        faster = air.wind_scale / scale * (LAYER_DEPTH_RATIO * air.depth_ratio / 2) ** (air.shape - 1)
        _fill_mixtures(air, gas, faster, mixtures[number])
    return Physics(
        surfaces=surfaces,
        mixtures=mixtures,
        air_density=airs[0].density,
        gas_enthalpy=gas.enthalpy,
        least_fraction=lowest_fraction / 30,
        least_gas=1e-5 * lowest_fraction * min(cell_size, 50.0),
    )


@compiled
def _fill_mixtures(air: AmbientAir, gas: SourceGas, faster: float, table: Array) -> None:
    for row in range(FRACTIONS):
        fraction = (row / (FRACTIONS - 1)) ** 2
        for column in range(COLDNESSES):
            enthalpy = fraction * gas.enthalpy * column / (COLDNESSES - 1)
            temperature, density, capacity = mixture_state(air, gas, fraction, enthalpy)
            colder, entry = max(air.surface_temperature - temperature, 0.0), table[row, column]
            entry.density = density
            entry.free_heat = colder * free_convection(air, gas, fraction, density, colder)
            entry.forced_heat = colder * forced_convection(air, density, capacity, faster)
            entry.most_heat = colder * capacity
            entry.lift = GRAVITY / (density * capacity * temperature)


@inlined
def look_up_mixture(
    mixtures: Records, surface: int, fraction: float, coldness: float
) -> tuple[float, float, float, float, float]:
    """The fields of `MIXTURE`, interpolated."""
    down, across = np.sqrt(_share(fraction)) * (FRACTIONS - 1), _share(coldness) * (COLDNESSES - 1)
    row, column = min(int(down), FRACTIONS - 2), min(int(across), COLDNESSES - 2)
    down, across = down - row, across - column
    a, b = mixtures[surface, row, column], mixtures[surface, row, column + 1]
    c, d = mixtures[surface, row + 1, column], mixtures[surface, row + 1, column + 1]
    wa, wb, wc, wd = (1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across
    return (
        wa * a.density + wb * b.density + wc * c.density + wd * d.density,
        wa * a.free_heat + wb * b.free_heat + wc * c.free_heat + wd * d.free_heat,
        wa * a.forced_heat + wb * b.forced_heat + wc * c.forced_heat + wd * d.forced_heat,
        wa * a.most_heat + wb * b.most_heat + wc * c.most_heat + wd * d.most_heat,
        a.lift,
    )


@inlined
def _share(value: float) -> float:
    """From 0 to 1 even for NaN, so that a run that blows up still reads within the table."""
    return min(value, 1.0) if value > 0.0 else 0.0
