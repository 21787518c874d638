"""Where the cells lie: a part of one lattice that has a cell's center on the spill."""

from dataclasses import dataclass
from math import ceil, floor, hypot

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array, Box

OFF_CENTER = np.array([1.414e-6, 3.142e-6])
"""Of a cell. Rounding could put a center on both sides of a wall that ran exactly through it."""
GROWTH = 0.4
"""A side that the cloud nears moves out by this share of its distance from the spill."""


@dataclass(frozen=True)
class Lattice:
    """The cells from `first` up to `beyond`, each a pair of numbers in x and y."""

    cell_size: float
    first: tuple[int, int]
    beyond: tuple[int, int]

    @classmethod
    def around(cls, box: Box, cell_size: float) -> "Lattice":
        """The cells that hold a box."""
        x_min, y_min, x_max, y_max = (each / cell_size for each in box)
        return cls(cell_size, (floor(x_min), floor(y_min)), (ceil(x_max) + 1, ceil(y_max) + 1))

    @property
    def shape(self) -> tuple[int, int]:
        return self.beyond[0] - self.first[0], self.beyond[1] - self.first[1]

    @property
    def x(self) -> Array:
        return self.cell_size * np.arange(self.first[0], self.beyond[0], dtype=float)

    @property
    def y(self) -> Array:
        return self.cell_size * np.arange(self.first[1], self.beyond[1], dtype=float)

    @property
    def reach(self) -> float:
        """From the spill to the farthest corner."""
        return hypot(np.abs(self.x).max(), np.abs(self.y).max()) + self.cell_size

    def centers(self) -> tuple[Array, Array]:
        x, y = np.meshgrid(
            *(nodes + self.cell_size * off for nodes, off in zip((self.x, self.y), OFF_CENTER, strict=True)),
            indexing="ij",
        )
        return x.ravel(), y.ravel()

    def in_cells(self, points: Array) -> Array:
        """Rows of pairs of x and y, measured in cells from the grid's outer corner."""
        return np.asarray(points / self.cell_size + 0.5 - np.tile(self.first, points.shape[1] // 2))

    def widened(self, margin: int) -> "Lattice":
        (x, y), (far_x, far_y) = self.first, self.beyond
        return Lattice(self.cell_size, (x - margin, y - margin), (far_x + margin, far_y + margin))

    def part(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> "Lattice":
        """The least that holds some of its cells."""
        x, y = self.first[0] + rows, self.first[1] + columns
        return Lattice(self.cell_size, (int(x.min()), int(y.min())), (int(x.max()) + 1, int(y.max()) + 1))

    def grown_for(self, needed: "Lattice") -> "Lattice":
        """Itself if it holds another; otherwise one that does, with room to spare."""

        def end(own: int, other: int, sign: int) -> int:
            return own if sign * own >= sign * other else other + sign * ceil(GROWTH * abs(other))

        (x, y), (far_x, far_y) = (
            [end(*pair, sign) for pair in zip(own, other, strict=True)]
            for own, other, sign in ((self.first, needed.first, -1), (self.beyond, needed.beyond, 1))
        )
        return Lattice(self.cell_size, (x, y), (far_x, far_y))

    def within(self, larger: "Lattice") -> tuple[slice, slice]:
        """Its place in the arrays of one that holds it."""
        x, y = (self.first[axis] - larger.first[axis] for axis in (0, 1))
        return slice(x, x + self.shape[0]), slice(y, y + self.shape[1])
