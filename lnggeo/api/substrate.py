"""The ground under a spill on land."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Substrate:
    """How the ground conducts heat. The defaults are dense concrete."""

    name: str = "concrete"
    conductivity: float = 1.3
    """W/m/K."""
    diffusivity: float = 5.9e-7
    """m2/s."""
