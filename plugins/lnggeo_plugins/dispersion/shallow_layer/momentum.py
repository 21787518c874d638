"""The velocity on each face, from gravity, the wind, the ground's friction and the air at the layer's edge.

The scheme is upwind on a staggered grid, after Stelling and Duinmeijer (2003), with the drags implicit.
"""

from math import sqrt

from lnggeo_plugins.compiled import inlined, subroutine
from lnggeo_plugins.dispersion.shallow_layer.layer import RIM, Layer, Record, Records, passing_share
from lnggeo_plugins.dispersion.shallow_layer.physics import Physics

WEIR = (2 / 3) ** 1.5
"""The flow over a crest is this times the root of the reduced gravity, times the head to the power 1.5."""


@subroutine
def accelerate_layer(layer: Layer, physics: Physics, step: float) -> None:
    """Write each face's `next_velocity`."""
    cells, faces, width, size, _, active = layer
    for row in range(RIM, len(active) - RIM + 1):
        for k in range(row * width + active[row, 0], row * width + active[row, 1]):
            _accelerate_face(cells, faces, physics, k, (0, width, 1), size, step)
            _accelerate_face(cells, faces, physics, k, (1, 1, width), size, step)


@inlined
def _accelerate_face(
    cells: Records,
    faces: Records,
    physics: Physics,
    k: int,
    way: tuple[int, int, int],
    size: float,
    step: float,
) -> None:
    """`way` is the face's axis, and the steps in k along and across it."""
    axis, along, across = way
    face, before, after = faces[axis, k], cells[k - along], cells[k]
    if before.depth + after.depth == 0.0:
        return
    mass, share = (before.mass + after.mass) / 2, before.mass / (before.mass + after.mass)
    density = 2 * mass / (before.depth + after.depth)
    wind = after.wind + share * (before.wind - after.wind)
    friction = after.friction + share * (before.friction - after.friction)
    wind_along, wind_across = (wind, 0.0) if axis == 0 else (0.0, wind)
    sides = (
        faces[1 - axis, k - along],
        faces[1 - axis, k],
        faces[1 - axis, k - along + across],
        faces[1 - axis, k + across],
    )
    u, v = face.velocity, (sides[0].velocity + sides[1].velocity + sides[2].velocity + sides[3].velocity) / 4

    face.front = 0.0
    if not face.is_wall:
        rise = (
            _rise(cells[k - along - across], before, sides[0])
            + _rise(cells[k - across], after, sides[1])
            + _rise(before, cells[k - along + across], sides[2])
            + _rise(after, cells[k + across], sides[3])
        ) / 4
        pushing = (wind_along - u) * (after.depth - before.depth) + (wind_across - v) * rise
        face.front = max(pushing, 0.0) / size

    # What came in brings its own velocity. Only the mass that was here before keeps the old one.
    behind, ahead = faces[axis, k - along], faces[axis, k + along]
    from_behind, from_ahead = max(behind.flux + face.flux, 0.0) / 2, max(-face.flux - ahead.flux, 0.0) / 2
    from_right = max(sides[0].flux + sides[1].flux, 0.0) / 2
    from_left = max(-sides[2].flux - sides[3].flux, 0.0) / 2
    air = (before.air_added + after.air_added) / 2
    added = from_behind + from_ahead + from_right + from_left + air
    added += (before.vapor_added + after.vapor_added) / 2
    kept, edge_drag = max(mass - added, 0.0), step * physics.front_drag * physics.air_density * face.front
    shape = physics.surfaces[after.surface].shape
    # The wind's pull is implicit too, or it would fling a thin layer at rest far past the wind's own speed.
    pull = step * friction * physics.air_density * wind
    momentum = (
        (kept + pull) * u
        + from_behind * behind.velocity
        + from_ahead * ahead.velocity
        + from_right * faces[axis, k - across].velocity
        + from_left * faces[axis, k + across].velocity
        + (air * shape + edge_drag + pull) * wind_along
        + step * mass * _gravity(before, after, face) / size
    )
    u = momentum / (kept + pull + added + edge_drag + step * friction * density * sqrt(u * u + v * v))

    source = before if u > 0.0 else after
    passing = passing_share(source, face)
    if passing == 0.0:
        u = 0.0  # Or a lake at rest would slosh.
    elif face.is_wall:
        critical = WEIR * sqrt(source.buoyancy * passing) + wind
        u = min(max(u, -critical), critical)
    face.next_velocity = u


@subroutine
def _rise(before: Record, after: Record, between: Record) -> float:
    return 0.0 if between.is_wall else float(after.depth - before.depth)


@inlined
def _gravity(before: Record, after: Record, face: Record) -> float:
    """The acceleration by the layer's weight, times the cell's size.

    This form balances a lake, and keeps the whole force of a slope on a layer thinner than the bed's step.
    """
    if not face.is_wall:
        pressure = after.buoyancy * after.depth - before.buoyancy * before.depth
        slope = (before.buoyancy + after.buoyancy) * (after.bed - before.bed)
        return float(-(pressure + slope) / (before.depth + after.depth))
    first, second = (
        max(before.bed + before.depth - face.crest, 0.0),
        max(after.bed + after.depth - face.crest, 0.0),
    )
    pressure = after.buoyancy / after.depth * second**2 if second else 0.0
    pressure -= before.buoyancy / before.depth * first**2 if first else 0.0
    return float(-pressure / (first + second)) if first + second else 0.0
