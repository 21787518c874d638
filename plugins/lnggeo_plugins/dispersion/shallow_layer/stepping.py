"""Advances the layer in time, and keeps the highest concentration that each cell has seen."""

from math import ceil, inf, log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array
from lnggeo_plugins.compiled import compiled, subroutine
from lnggeo_plugins.dispersion.shallow_layer.layer import RIM, Layer
from lnggeo_plugins.dispersion.shallow_layer.mixing import mix_layer
from lnggeo_plugins.dispersion.shallow_layer.momentum import accelerate_layer
from lnggeo_plugins.dispersion.shallow_layer.physics import Physics
from lnggeo_plugins.dispersion.shallow_layer.transport import move_layer

COURANT_NUMBER = 0.7
STEP_GROWTH = 1.2


class Inflow(NamedTuple):
    """The pool's vapor."""

    cells: NDArray[np.intp]
    fluxes: Array
    """kg/m2/s into each."""


class Peaks(NamedTuple):
    """The worst that the cloud has done so far."""

    logarithms: NDArray[np.float32]
    """Of the gas's mass fraction, by cell and height."""
    lifts: NDArray[np.float32]
    """Each height to the power of the profile's shape, by surface."""
    arrival_fraction: float
    """On the ground, at which the cloud has arrived."""


@compiled
def advance(
    layer: Layer, physics: Physics, inflow: Inflow, peaks: Peaks, span: tuple[float, float, float], steps: int
) -> tuple[float, float, float, float, int]:
    """Take this many steps at most. `span` holds the time now, the most to add to it, and the first step.

    Returns the time that has passed, the next step, the kg of gas that left the grid, the kg that were
    dropped, and the wet cells summed over the steps. A named tuple would crash numba on a Ctrl-C.
    """
    cells, _, width, size, _, active = layer
    start, duration, allowed = span
    elapsed = left = dropped = 0.0
    cell_steps = 0
    for _ in range(steps):
        remaining = duration - elapsed
        step = remaining / ceil(remaining / allowed)
        for number, k in enumerate(inflow.cells):
            cell, (row, column) = cells[k], divmod(k, width)
            cell.vapor_added = inflow.fluxes[number] * step
            cell.mass += cell.vapor_added
            cell.gas += cell.vapor_added
            cell.enthalpy += cell.vapor_added * physics.gas_enthalpy
            active[row, 0], active[row, 1] = min(active[row, 0], column), max(active[row, 1], column + 1)
        off_grid, thin = mix_layer(layer, physics, step)
        elapsed, left, dropped = elapsed + step, left + off_grid * size**2, dropped + thin * size**2
        cell_steps += _raise_peaks(layer, peaks, 2 * physics.least_fraction, start + elapsed)
        accelerate_layer(layer, physics, step)
        fastest = move_layer(layer, step)
        allowed = min(COURANT_NUMBER * size / fastest if fastest else inf, STEP_GROWTH * allowed)
        if step == remaining:
            elapsed = duration
            break
        if not allowed > 0.0:
            break
    for k in inflow.cells:
        cells[k].vapor_added = 0.0
    return elapsed, allowed, left, dropped, cell_steps


@subroutine
def _raise_peaks(layer: Layer, peaks: Peaks, least_fraction: float, time: float) -> int:
    """Returns the number of wet cells."""
    cells, _, width, _, wet, _ = layer
    logarithms, lifts, arrival_fraction = peaks
    count = 0
    for row in range(RIM, len(wet) - RIM):
        for k in range(row * width + wet[row, 0], row * width + wet[row, 1]):
            cell = cells[k]
            count += cell.depth > 0.0
            if cell.gas <= least_fraction * cell.mass:
                continue
            if cell.arrival == 0.0 and cell.gas >= arrival_fraction * cell.mass:
                cell.arrival = time
            on_ground, thinning = np.float32(log(cell.gas / cell.mass)), np.float32(cell.thinning)
            surface = cell.surface
            for height in range(lifts.shape[1]):
                logarithms[k, height] = max(
                    logarithms[k, height], on_ground - thinning * lifts[surface, height]
                )
    return count
