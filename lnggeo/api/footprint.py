"""What a model returns: a hazard that can be evaluated anywhere in the case's frame."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import hypot
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

Table = Mapping[str, Sequence[float] | Array]
"""Columns of equal length. Each name ends in its unit: `time_s`, `pool_diameter_m`."""


class Box(NamedTuple):
    """A rectangle in a case's frame, m."""

    x_min: float
    y_min: float
    x_max: float
    y_max: float

    @classmethod
    def around(cls, radius: float) -> "Box":
        """The square that holds a circle about the origin."""
        return cls(-radius, -radius, radius, radius)

    @classmethod
    def enclosing(cls, boxes: Iterable["Box"]) -> "Box":
        """The least box that holds them all."""
        x_min, y_min, x_max, y_max = zip(*boxes, strict=True)
        return cls(min(x_min), min(y_min), max(x_max), max(y_max))

    @property
    def reach(self) -> float:
        """Distance from the origin to the farthest corner."""
        return hypot(max(-self.x_min, self.x_max), max(-self.y_min, self.y_max))


@dataclass(frozen=True, kw_only=True)
class Timeline:
    """A hazard that moves, from the start of the spill until `end` s."""

    end: float
    evaluate: Callable[[float, Array, Array, Array], Array]
    """The values at one time and at points x, y, z."""


@dataclass(frozen=True, kw_only=True)
class Footprint:
    """A hazard field. Points come as one-dimensional arrays x, y and z of equal length."""

    evaluate: Callable[[Array, Array, Array], Array]
    """The worst value at each point over time and orientation, in the model's unit: finite, not negative."""
    bounds: Callable[[float], Box]
    """A box that holds all points at the case's height at or above a level. Generous is fine."""
    facts: Mapping[str, float | str | bool | None] = field(default_factory=dict)
    """Results worth reporting. Each name ends in its unit: `flame_length_m`, `duration_s`."""
    notices: Sequence[str] = ()
    """Sentences that the user must see. The core adds those that follow from the `Model` record."""
    tables: Mapping[str, Table] = field(default_factory=dict)
    """Histories and profiles. The one named `pool` has `time_s` and `pool_diameter_m`."""
    pool_area: float = 0.0
    """The pool's area at its largest, m2. A model that uses `pool_shape` must report it."""
    pool_value: float = 0.0
    """The least value anywhere over that pool, at the case's height. The core applies it."""
    evaluate_facing: Callable[[Array, Array, Array, Array], Array] | None = None
    """As `evaluate`, for surfaces with given unit normals, shape (n, 3)."""
    details: Callable[[Array, Array, Array, Array], Mapping[str, Array]] | None = None
    """More columns for receptors, from x, y, z and the values there: `arrival_time_s`. NaN means never."""
    timeline: Timeline | None = None
    lethality: Callable[[Array], Array] | None = None
    """The chance of death of a person outdoors at each value, never falling as it rises. Risk needs it."""
