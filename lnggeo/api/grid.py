"""The footprint of a model that computes on a grid."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lnggeo.api.footprint import Array, Box, Footprint, Timeline
from lnggeo.api.interpolation import interpolate, places_among

RISK_IS_CUT_OFF = "The hazard can still kill at the edge of the model's grid, so risk from it is too low."
LEAST_LETHALITY = 1e-5


def grid_footprint(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    values: ArrayLike,
    *,
    arrivals: tuple[float, ArrayLike] | None = None,
    frames: tuple[ArrayLike, ArrayLike] | None = None,
    lethal_from: float | None = None,
    **more: Any,
) -> Footprint:
    """Make a footprint from values on a rectangular grid in the case's frame.

    It holds plain arrays, so it can come back from a worker and be kept in the cache on disk. Between nodes
    the values are interpolated linearly. Beside the grid they are zero, and a notice tells the user if that
    cuts a zone. Above and below it they are those of the nearest layer.

    Parameters
    ----------
    x, y : array_like
        Nodes along the wind and to its left, in m from the spill: rising, and at least two of each.
    z : array_like
        Heights of the layers above the ground in m: rising, and at least one.
    values : array_like
        In the model's unit, finite and not negative, with the shape ``(len(x), len(y), len(z))``. With one
        layer, ``(len(x), len(y))`` will do.
    arrivals : tuple of float and array_like, optional
        A level, and when it first reaches each node of x and y, in s; NaN for never. Receptors at or above
        the level get an `arrival_time_s`.
    frames : tuple of array_like, optional
        For the time slider: two or more rising times in s, and the values then at the case's height, with
        the shape ``(len(times), m, n)``. Their m by n nodes are spread evenly over the grid.
    lethal_from : float, optional
        The value from which death is certain, and below which it is nil. It stands for `lethality`.
    **more
        Any other fields of `Footprint`, such as `facts`, `notices` and `pool_area`.

    Returns
    -------
    Footprint

    Examples
    --------
    >>> footprint = grid_footprint([0, 100], [-50, 50], [0], [[8, 8], [0, 0]])
    >>> footprint.evaluate(np.array([25.0, 150.0]), np.zeros(2), np.zeros(2)).tolist()
    [6.0, 0.0]
    """
    axes = _axis("x", x, 2), _axis("y", y, 2), _axis("z", z, 1)
    nodes, shape = _values("values", values), tuple(map(len, axes))
    if shape not in (nodes.shape, (*nodes.shape, 1)):
        raise ValueError(f"values has the shape {nodes.shape}, and not {shape} for x, y and z")
    first = arrivals and (float(arrivals[0]), np.array(arrivals[1], dtype=np.float32))
    if first and first[1].shape != shape[:2]:
        raise ValueError(f"arrivals has the shape {first[1].shape}, and not {shape[:2]} for x and y")
    shown = frames and (_axis("the frames' times", frames[0], 2), _values("frames", frames[1]))
    if shown and (shown[1].ndim != 3 or len(shown[1]) != len(shown[0])):
        raise ValueError(f"frames has the shape {shown[1].shape}, and not ({len(shown[0])}, m, n)")
    grid = Grid(*axes, nodes.reshape(shape), first, shown, lethal_from)
    return Footprint(**grid.functions | more)


@dataclass(frozen=True, eq=False)
class Grid:
    """The `evaluate` of a `grid_footprint`, with the arguments that made it."""

    x: Array
    y: Array
    z: Array
    values: NDArray[Any]
    arrivals: tuple[float, NDArray[np.float32]] | None = None
    frames: tuple[Array, NDArray[Any]] | None = None
    lethal_from: float | None = None

    @property
    def functions(self) -> dict[str, Any]:
        """The fields of a `Footprint` that follow from it."""
        return {
            "evaluate": self,
            "bounds": self.bounds,
            "details": self.arrivals and self._details,
            "timeline": self.frames and Timeline(end=float(self.frames[0][-1]), evaluate=self.at_time),
            "lethality": None if self.lethal_from is None else self._lethality,
        }

    def __call__(self, x: Array, y: Array, z: Array) -> Array:
        x, y, z = np.broadcast_arrays(x, y, z)
        found, inside = np.zeros(x.shape), self._holds(x, y)
        places = map(places_among, (self.x, self.y, self.z), (x[inside], y[inside], z[inside]))
        found[inside] = interpolate(self.values, *places)
        return found

    def at_time(self, time: float, x: Array, y: Array, z: Array) -> Array:
        """The frames are coarser than the grid, so they are held to its values."""
        assert self.frames
        times, frames = self.frames
        places = (
            (points - nodes[0]) / (nodes[-1] - nodes[0]) * (count - 1)
            for points, nodes, count in zip((x, y), (self.x, self.y), frames.shape[1:], strict=True)
        )
        shown = interpolate(frames, places_among(times, np.full(x.shape, time)), *places)
        return np.asarray(np.minimum(shown, self(x, y, z)))

    def _details(self, x: Array, y: Array, z: Array, values: Array) -> dict[str, Array]:
        """Where the level comes from the pool's own value, it is there from the start."""
        assert self.arrivals
        (level, times), places = self.arrivals, (places_among(self.x, x), places_among(self.y, y))
        total, share = (interpolate(each, *places) for each in (np.nan_to_num(times), np.isfinite(times)))
        return {"arrival_time_s": np.where(values >= level, total / np.maximum(share, 1e-300), np.nan)}

    def _lethality(self, values: Array) -> Array:
        return np.asarray(values >= (self.lethal_from or 0.0), dtype=float)

    def _holds(self, x: Array, y: Array) -> NDArray[np.bool_]:
        return np.asarray((x >= self.x[0]) & (x <= self.x[-1]) & (y >= self.y[0]) & (y <= self.y[-1]))

    def bounds(self, level: float) -> Box:
        """Return the box of the cells that have a corner at or above a level; of all, if none has."""
        reached = self.values.max(axis=2) >= level
        (x_min, x_max), (y_min, y_max) = (
            _span(self.x, reached.any(axis=1)),
            _span(self.y, reached.any(axis=0)),
        )
        return Box(x_min, y_min, x_max, y_max)

    def notices(
        self, level: float, height: float, unit: str, lethality: Callable[[Array], Array] | None
    ) -> list[str]:
        """Say where the grid is too small for the zone of a level at a height, or for risk."""
        notices = []
        x, y = np.meshgrid(self.x, self.y, indexing="ij")
        rim = np.pad(np.zeros((len(self.x) - 2, len(self.y) - 2), dtype=bool), 1, constant_values=True)
        at_edge = self(x[rim], y[rim], np.full(rim.sum(), height))
        if at_edge.max() >= level:
            amount = f"{level:.4g} {unit}".strip()
            notices.append(
                f"{amount} is still reached at the edge of the model's grid, so its zone is cut off there "
                "and too small."
            )
        if lethality and np.max(lethality(at_edge)) >= LEAST_LETHALITY:
            notices.append(RISK_IS_CUT_OFF)
        if height > self.z[-1]:
            notices.append(
                f"The model's grid ends {self.z[-1]:g} m above the ground, so the zones at {height:g} m are "
                "those of its top."
            )
        return notices


def _axis(name: str, written: ArrayLike, fewest: int) -> Array:
    nodes = np.array(written, dtype=float, ndmin=1)
    if nodes.ndim > 1 or len(nodes) < fewest or not np.isfinite(nodes).all() or (np.diff(nodes) <= 0).any():
        raise ValueError(f"{name} must be a one-dimensional array of {fewest} or more rising numbers")
    return nodes


def _values(name: str, written: ArrayLike) -> NDArray[Any]:
    """Narrow floats stay narrow, for a climate keeps hundreds of grids."""
    values = np.array(written)
    values = values if values.dtype.kind == "f" else values.astype(float)
    if not np.isfinite(values).all() or (values < 0).any():
        raise ValueError(f"{name} must be finite, and not negative")
    return values


def _span(nodes: Array, reached: Any) -> tuple[float, float]:
    inside = np.flatnonzero(reached) if reached.any() else np.arange(len(nodes))
    return float(nodes[max(inside[0] - 1, 0)]), float(nodes[min(inside[-1] + 1, len(nodes) - 1)])
