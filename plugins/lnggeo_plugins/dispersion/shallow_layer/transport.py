"""Moves the layer across its faces, and spreads it across the wind."""

from math import sqrt

from lnggeo_plugins.compiled import inlined, subroutine
from lnggeo_plugins.dispersion.shallow_layer.layer import RIM, Layer, Record, passing_share

WAVE_ALLOWANCE = 1.4
"""Waves run along both axes at once."""


@subroutine
def move_layer(layer: Layer, step: float) -> float:
    """Write what each cell gains and loses, and return the greatest speed of a signal, m/s."""
    cells, faces, width, size, _, active = layer
    fastest, per_speed = 0.0, step / size
    for row in range(RIM, len(active) - RIM + 1):
        for k in range(row * width + active[row, 0], row * width + active[row, 1]):
            cell, west, south = cells[k], faces[0, k], faces[1, k]
            for face in (west, south):
                face.velocity = face.next_velocity
                if face.velocity == 0.0:
                    face.flux = 0.0
            if cell.depth == 0.0:
                continue
            east, north = faces[0, k + width], faces[1, k + 1]
            to_west = max(-west.next_velocity, 0.0) * passing_share(cell, west)
            to_east = max(east.next_velocity, 0.0) * passing_share(cell, east)
            to_south = max(-south.next_velocity, 0.0) * passing_share(cell, south)
            to_north = max(north.next_velocity, 0.0) * passing_share(cell, north)
            eddies = cell.spread * cell.wind / size
            leaving = to_west + to_east + to_south + to_north + 2 * eddies
            # The step was chosen by the last velocities. A cell must still not give more than it has.
            scale = per_speed if leaving * per_speed <= 1.0 else 1.0 / leaving
            _carry(cell, cells[k - width], west, -scale * to_west)
            _carry(cell, cells[k + width], east, scale * to_east)
            _carry(cell, cells[k - 1], south, -scale * to_south)
            _carry(cell, cells[k + 1], north, scale * to_north)
            _diffuse(cell, cells[k - 1], south, scale * eddies)
            _diffuse(cell, cells[k + 1], north, scale * eddies)
            speed = max(abs(west.next_velocity), abs(east.next_velocity))
            speed += max(abs(south.next_velocity), abs(north.next_velocity))
            fastest = max(fastest, speed + WAVE_ALLOWANCE * sqrt(cell.buoyancy) + 2 * eddies)
    return fastest


@inlined
def _carry(source: Record, target: Record, face: Record, share: float) -> None:
    """Move a share of a cell, which is negative if it moves against the face's axis."""
    if share != 0.0:
        face.flux = share * source.mass
        source.mass_change -= abs(face.flux)
        target.mass_change += abs(face.flux)
        _hand_over(source, target, abs(share) * source.gas, abs(share) * source.enthalpy)


@inlined
def _diffuse(source: Record, target: Record, face: Record, rate: float) -> None:
    """Exchange this share of what can pass a face, if the source has more gas to give than the target.

    Eddies make a cloud's flanks leaner, not thinner, so the target gains depth and the source keeps its own.
    """
    given, taken = rate * passing_share(source, face), rate * passing_share(target, face)
    if given * source.gas > taken * target.gas:
        target.mass_change += max(given * source.mass - taken * target.mass, 0.0)
        gas = given * source.gas - taken * target.gas
        _hand_over(source, target, gas, given * source.enthalpy - taken * target.enthalpy)


@inlined
def _hand_over(source: Record, target: Record, gas: float, enthalpy: float) -> None:
    source.gas_change -= gas
    target.gas_change += gas
    source.enthalpy_change -= enthalpy
    target.enthalpy_change += enthalpy
