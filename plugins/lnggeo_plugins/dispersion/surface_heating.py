"""The heat that a cloud takes from the water or ground beneath it."""

from lnggeo_plugins.compiled import subroutine
from lnggeo_plugins.dispersion.atmosphere import AmbientAir
from lnggeo_plugins.dispersion.convection import forced_convection, free_convection
from lnggeo_plugins.dispersion.mixture import SourceGas


@subroutine
def heat_transfer_coefficient(
    air: AmbientAir,
    gas: SourceGas,
    gas_fraction: float,
    density: float,
    capacity: float,
    temperature_difference: float,
    depth: float,
) -> float:
    """Compute the heat transfer from the surface to a cloud, by free or forced convection if that is greater.

    Parameters
    ----------
    air : AmbientAir
        The ambient air, from `ambient_air`, with a wind above zero.
    gas : SourceGas
        The pure vapor, from `source_gas`.
    gas_fraction : float
        Mass fraction of the gas in the mixture, 0 to 1.
    density : float
        Density of the cloud in kg/m3, above zero.
    capacity : float
        Heat capacity of the cloud in J/kg/K, above zero.
    temperature_difference : float
        Temperature of the surface less that of the cloud in K. At zero or less, no heat flows.
    depth : float
        Depth of the cloud's layer in m, zero or more.

    Returns
    -------
    float
        Heat transfer coefficient in W/m2/K.

    References
    ----------
    DEGADIS 2.1 (Spicer and Havens 1989, EPA-450/4-89-019), as coded in the degadisx package. The example is
    worked by hand.

    Examples
    --------
    >>> from lnggeo.api import Fuel, Weather
    >>> from lnggeo_plugins.dispersion.atmosphere import ambient_air
    >>> from lnggeo_plugins.dispersion.mixture import source_gas
    >>> weather = Weather(wind_speed=3.0, stability="D")
    >>> air, gas = ambient_air(weather), source_gas(Fuel(), weather)
    >>> methane = {"gas_fraction": 1.0, "density": 1.751, "capacity": 2080.0}
    >>> round(heat_transfer_coefficient(air, gas, **methane, temperature_difference=183.0, depth=2.0))
    53
    """
    if temperature_difference <= 0.0:
        return 0.0
    wind = air.wind_scale * max(depth / 2.0, air.roughness) ** (air.shape - 1.0)
    free = free_convection(air, gas, gas_fraction, density, temperature_difference)
    return max(free, forced_convection(air, density, capacity, wind))
