"""What happens within a cell: the surface warms the layer, and air mixes down into it."""

from math import sqrt

from lnggeo_plugins.compiled import inlined, subroutine
from lnggeo_plugins.constants import GRAVITY
from lnggeo_plugins.dispersion.shallow_layer.layer import RIM, Layer, Record, Records
from lnggeo_plugins.dispersion.shallow_layer.physics import Physics, look_up_mixture

Sides = tuple[Record, Record, Record, Record]


@subroutine
def mix_layer(layer: Layer, physics: Physics, step: float) -> tuple[float, float]:
    """Take up the last step's flow, mix each cell, and note which are wet.

    Returns the gas that left the grid and that of cells too thin to keep, each in kg per m2 of one cell.
    """
    cells, faces, width, _, wet, active = layer
    left = dropped = 0.0
    for row in range(RIM - 1, len(wet) - RIM + 1):
        first, last = width, 0
        for column in range(active[row, 0], active[row, 1]):
            k = row * width + column
            cell = cells[k]
            cell.mass += cell.mass_change
            cell.gas += cell.gas_change
            cell.enthalpy += cell.enthalpy_change
            cell.mass_change = cell.gas_change = cell.enthalpy_change = 0.0
            if not (RIM <= row < len(wet) - RIM and RIM <= column < width - RIM):
                left += _empty_cell(cell, faces, k, width)
            elif not (cell.mass > 0.0 and cell.gas > (0.0 if cell.vapor_added else physics.least_gas)):
                dropped += _empty_cell(cell, faces, k, width)
            else:
                _warm_cell(cell, physics, step)
                first, last = min(first, column), column + 1
        # Three short loops take half the time of a long one, for the processor can overlap their turns.
        for k in range(row * width + first, row * width + last):
            if cells[k].depth > 0.0:
                _entrain_air(cells[k], _sides(faces, k, width), physics, step)
        for k in range(row * width + first, row * width + last):
            if cells[k].depth > 0.0:
                _find_wind(cells[k], physics.surfaces[cells[k].surface])
        wet[row, 0], wet[row, 1] = first, last
    for row in range(RIM - 1, len(wet) - RIM + 1):
        active[row, 0] = min(wet[row - 1, 0], wet[row, 0] - 1, wet[row + 1, 0])
        active[row, 1] = max(wet[row - 1, 1], wet[row, 1] + 1, wet[row + 1, 1])
    return left, dropped


@inlined
def _sides(faces: Records, k: int, width: int) -> Sides:
    return faces[0, k], faces[0, k + width], faces[1, k], faces[1, k + 1]


@inlined
def _empty_cell(cell: Record, faces: Records, k: int, width: int) -> float:
    gas: float = cell.gas
    cell.mass = cell.gas = cell.enthalpy = 0.0
    if cell.depth > 0.0:
        cell.depth = cell.buoyancy = cell.air_added = cell.wind = 0.0
        # No step may visit these faces again.
        for face in _sides(faces, k, width):
            face.velocity = face.next_velocity = face.flux = face.front = 0.0
    return gas


@inlined
def _warm_cell(cell: Record, physics: Physics, step: float) -> None:
    """Find its depth and weight. The surface warms it outside the pool, at most to the air's enthalpy."""
    cell.mass = min(cell.mass, cell.gas / physics.least_fraction)
    fraction = cell.gas / cell.mass
    coldness = cell.enthalpy / (cell.gas * physics.gas_enthalpy)
    density, free, forced, most, lift = look_up_mixture(physics.mixtures, cell.surface, fraction, coldness)
    cell.depth = cell.mass / density
    cell.weight = GRAVITY * max(density - physics.air_density, 0.0) * cell.depth
    cell.convection = 0.0
    if cell.vapor_added == 0.0 and cell.enthalpy < 0.0:
        flux = max(free, forced / cell.wind) if cell.wind > 0.0 else free
        heat = min(flux * step, most * cell.mass, -cell.enthalpy)
        cell.enthalpy += heat
        cell.convection = lift * cell.depth * heat / step


@inlined
def _entrain_air(cell: Record, sides: Sides, physics: Physics, step: float) -> None:
    """Through the top, as stirring overcomes the layering; and at an edge that pushes into the air."""
    surface, (west, east, south, north) = physics.surfaces[cell.surface], sides
    slip = ((west.velocity + east.velocity) / 2 - cell.wind) ** 2 + (
        (south.velocity + north.velocity) / 2
    ) ** 2
    stirring = surface.friction_velocity**2 + cell.wake**2 + physics.shear_mixing**2 * slip
    if cell.convection > 0.0:
        stirring += 0.25 * cell.convection ** (2 / 3)
    top = edge = 0.0
    if stirring > 0.0 and cell.gas > 1.01 * physics.least_fraction * cell.mass:
        layering = cell.weight / physics.air_density
        top = surface.entrainment * stirring * sqrt(stirring) / (0.88 * stirring + 0.11 * layering)
        if layering > surface.friction_velocity**2:
            edge = physics.edge_entrainment * (west.front + east.front + south.front + north.front) / 4
    # The momentum of the edge's air is in the front's drag.
    cell.air_added = physics.air_density * top * step
    cell.mass += physics.air_density * (top + edge) * step
    cell.depth += (top + edge) * step
    cell.buoyancy = cell.weight * cell.depth / cell.mass


@inlined
def _find_wind(cell: Record, surface: Record) -> None:
    scale = max(cell.depth, surface.least_depth) / surface.depth_ratio
    profile = scale ** (surface.shape - 1.0)
    cell.wind = surface.wind_scale * profile * (1.0 - cell.shelter)
    cell.friction = surface.friction / (profile * profile)
    cell.thinning = 1.0 / (scale * profile)
    cell.top = cell.bed + cell.depth + cell.wind**2 * cell.depth / (2.0 * cell.buoyancy + 1e-30)
