"""The weather of one case."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Weather:
    """Weather in SI units. It has no direction: in a case's frame the wind blows along +x."""

    wind_speed: float
    """m/s at `wind_height`."""
    wind_height: float = 10.0
    temperature: float = 288.15
    """K."""
    water_temperature: float = 288.15
    """K. `Case.surface_temperature` chooses between this and the ground's."""
    humidity: float = 0.5
    """Relative, 0 to 1."""
    stability: str = "D"
    """Pasquill class, A to F."""
    pressure: float = 101325.0
    roughness: float = 0.01
    obukhov_length: float | None = None
    """m, when measured; otherwise a model derives it from the stability class."""
    ground_temperature: float | None = None
    """K. None stands for the air's."""
