"""The layer on its staggered grid: gas in the cells, and velocities on the faces between them.

Cells are numbered across the wind first, so cell k has its neighbors at k ± 1 in y and k ± `width` in x.
`faces[0, k]` is its upwind face, and `faces[1, k]` the one on its right.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lnggeo_plugins.compiled import subroutine

Records = NDArray[Any]
Record = Any

RIM = 2
"""Rows of cells around the grid that hold no gas. What flows into them has left."""

GAS_FIELDS = (
    "mass",  # kg/m2 of the mixture, taken at the concentration on the ground
    "gas",  # kg/m2
    "enthalpy",  # J/m2 over that at the air's temperature
    "mass_change",  # by the flow, until the next step takes it up; and likewise the two below
    "gas_change",
    "enthalpy_change",
    "air_added",  # through the top in this step, kg/m2
    "vapor_added",
    "depth",  # the effective depth, m; 0 in a dry cell
    "weight",  # over that of the air it displaces, N/m2
    "convection",  # the cube of the velocity at which the surface's heat stirs it, m3/s3
    "buoyancy",  # reduced gravity times depth, m2/s2
    "top",  # the height up to which the wind can push the layer, m
    "wind",  # at which a passive layer this deep would move, m/s
    "friction",  # (u* / wind) squared
    "thinning",  # S_z ** -shape, by which the concentration falls with height
    "arrival",  # when the lowest level first came, s; 0 for not yet
)
GROUND_FIELDS = (
    "bed",  # m
    "shelter",  # the share of the wind that a wake takes away
    "wake",  # the velocity of its eddies, m/s
    "spread",  # the diffusivity across the wind over the wind, m
)
CELL = np.dtype(
    [*((name, float) for name in (*GAS_FIELDS, *GROUND_FIELDS)), ("surface", np.intp)], align=True
)

FLOW_FIELDS = (
    "velocity",  # m/s
    "next_velocity",
    "flux",  # the kg/m2 that crossed it in the last step
    "front",  # the air that the layer's edge displaces, m3/m2/s
)
FACE = np.dtype(
    [*((name, float) for name in FLOW_FIELDS), ("crest", float), ("is_wall", np.bool_)], align=True
)


class Layer(NamedTuple):
    """All that changes as the cloud moves."""

    cells: Records
    faces: Records
    width: int
    cell_size: float
    wet: NDArray[np.intp]
    """For each row across the wind, its first cell with gas and one past its last."""
    active: NDArray[np.intp]
    """Likewise, with their neighbors. No other cell is visited."""


def empty_layer(bed: NDArray[np.float64], cell_size: float) -> Layer:
    """A layer with no gas, on a bed that is indexed by x and then y."""
    length, width = bed.shape
    cells, faces = np.zeros(bed.size, CELL), np.zeros((2, bed.size), FACE)
    cells["bed"] = bed.ravel()
    for axis in (0, 1):
        faces["crest"][axis] = np.maximum(bed, np.roll(bed, 1, axis)).ravel()
    active = np.tile([RIM - 1, width - RIM + 1], (length, 1))
    return Layer(cells, faces, width, float(cell_size), np.zeros_like(active), active)


@subroutine
def passing_share(cell: Record, face: Record) -> float:
    """The share of a cell's depth that can get over a face."""
    head: float = cell.top - face.crest
    if cell.depth == 0.0 or head <= 0.0:
        return 0.0
    return 1.0 if head >= cell.depth else head / float(cell.depth)
