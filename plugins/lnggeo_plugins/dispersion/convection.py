"""The two terms of `surface_heating.heat_transfer_coefficient`, each in W/m2/K."""

from lnggeo_plugins.compiled import subroutine
from lnggeo_plugins.dispersion.atmosphere import AmbientAir
from lnggeo_plugins.dispersion.mixture import SourceGas


@subroutine
def free_convection(
    air: AmbientAir, gas: SourceGas, gas_fraction: float, density: float, temperature_difference: float
) -> float:
    kilomoles = density * (gas_fraction / gas.molar_mass + (1.0 - gas_fraction) / air.molar_mass) / 1000.0
    coefficient: float = 18.0 * (kilomoles * kilomoles * temperature_difference) ** (1.0 / 3.0)
    return coefficient


@subroutine
def forced_convection(air: AmbientAir, density: float, capacity: float, wind: float) -> float:
    """`wind` is that halfway up the layer."""
    coefficient: float = 1.22 * density * capacity * air.friction_velocity**2.0 / wind
    return coefficient
