"""The four kinds of release, in SI units."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class TankBreach:
    """Each of `tanks` tanks drains `volume` through a hole of its own, from `head` above that hole."""

    hole_area: float
    volume: float
    head: float
    discharge_coefficient: float = 0.6
    tanks: int = 1
    outflow: Literal["falling", "constant"] = "falling"
    """Whether the flow falls with the head, or is held at its first rate until the volume is spilled."""


@dataclass(frozen=True, kw_only=True)
class SteadyLeak:
    """`rate` kg/s for `duration` s."""

    rate: float
    duration: float


@dataclass(frozen=True, kw_only=True)
class SuddenSpill:
    """`volume` m3 of liquid at once."""

    volume: float


@dataclass(frozen=True, kw_only=True)
class KnownPool:
    """A pool with the area of a circle of `diameter` m. With no `duration` it lasts indefinitely."""

    diameter: float
    duration: float | None = None


Release = TankBreach | SteadyLeak | SuddenSpill | KnownPool
