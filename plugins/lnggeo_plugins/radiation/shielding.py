"""Finds the walls and the ground that may hide part of a flame from a receptor.

Most stand clearly in front of the flame, and only their skyline matters. The few beside, under or within it
are listed, for their shadows depend on depth.
"""

from math import atan2, copysign, inf, pi, sqrt

import numpy as np

from lnggeo.api import Array
from lnggeo_plugins.compiled import subroutine
from lnggeo_plugins.radiation.hills import raise_skyline_to_hills
from lnggeo_plugins.radiation.obstacle_index import (
    HIGHEST,
    NEARNESS,
    OUTERMOST,
    RADIUS,
    SECTORS,
    TOP,
    ObstacleIndex,
    X,
    Y,
)
from lnggeo_plugins.radiation.patches import Patches, Vector, get_corner
from lnggeo_plugins.radiation.skyline import (
    SIDEWAYS,
    Heading,
    is_above_skyline,
    lowest_of_skyline,
    project_edge,
    raise_skyline,
    to_view_frame,
    write_segment,
)

ShieldingBuffers = tuple[Array, Array]
"""Room for a skyline, and for close walls with their rises."""
Window = tuple[float, float, float, float]

ALL_HIDDEN = -1
SKYLINE_PIECES = 2000


def allocate_shielding(obstacle_index: ObstacleIndex) -> ShieldingBuffers:
    return np.empty((4, SKYLINE_PIECES)), np.empty((len(obstacle_index.edges), 5))


@subroutine
def heading_to_flame(at: Vector, center: tuple[float, float]) -> Heading:
    """The unit vector toward the flame's center."""
    x, y = center[0] - at[0], center[1] - at[1]
    distance = sqrt(x * x + y * y)
    return (x / distance, y / distance) if distance > 0 else (1.0, 0.0)


@subroutine
def _flame_extent(patches: Patches, count: int, heading: Heading, lean: float) -> tuple[Window, Vector]:
    """The flame's ranges of u and of v; then how far ahead it begins and ends, and its lowest z.

    It begins where it would at the receptor's level.
    """
    corners, sides, _ = patches
    begin, end, foot, tip, nose, tail, low = SIDEWAYS, -SIDEWAYS, SIDEWAYS, -inf, inf, 0.0, inf
    for patch in range(count):
        for k in range(sides[patch]):
            x, y, z = to_view_frame(get_corner(corners, patch, k), heading)
            nose, tail, low = min(nose, x - lean * z), max(tail, x), min(low, z)
            if x > 0:
                begin, end, foot, tip = min(begin, y / x), max(end, y / x), min(foot, z / x), max(tip, z / x)
            else:
                begin, end, foot, tip = -inf, inf, -inf, inf
    return (max(begin, -SIDEWAYS), min(end, SIDEWAYS), max(foot, -SIDEWAYS), tip), (nose, tail, low)


@subroutine
def _is_inside_obstacle(walls: Array, first: int, last: int, x: float, y: float) -> bool:
    inside = False
    for wall in range(first, last):
        ax, ay, bx, by = walls[wall, 0] - x, walls[wall, 1] - y, walls[wall, 2] - x, walls[wall, 3] - y
        inside ^= (ay > 0) != (by > 0) and (ax * by > ay * bx) == (by > ay)
    return inside


@subroutine
def members_before(obstacle_index: ObstacleIndex, at: Vector) -> tuple[int, int]:
    """The range of the members that may stand between the flame and a point."""
    x, y = at[0] - obstacle_index.center[0], at[1] - obstacle_index.center[1]
    distance, sector = sqrt(x * x + y * y), min(int((atan2(y, x) + pi) * (SECTORS / 2 / pi)), SECTORS - 1)
    first, beyond = obstacle_index.first_member[sector], obstacle_index.first_member[sector + 1]
    last = first
    while last < beyond:
        middle = (last + beyond) // 2
        if obstacle_index.members[middle, NEARNESS] > distance:
            beyond = middle
        else:
            last = middle + 1
    return first, last


@subroutine
def find_shielding_walls(
    obstacle_index: ObstacleIndex,
    among: tuple[int, int],
    at: Vector,
    patches: Patches,
    count: int,
    shear: float,
    shielding_buffers: ShieldingBuffers,
) -> tuple[int, int]:
    """Write the skyline and the list of close walls, and return the length of each.

    The skyline's is `ALL_HIDDEN` if it is wholly above the flame. A building never shades a point within it.
    """
    center, walls, members, spans, _, hills = obstacle_index
    skyline, close = shielding_buffers
    (x, y, z), heading = at, heading_to_flame(at, center)
    distance, lean = (center[0] - x) * heading[0] + (center[1] - y) * heading[1], shear * heading[0]
    (begin, end, foot, tip), (nose, tail, low) = _flame_extent(patches, count, heading, lean)
    overhead = end - begin >= SIDEWAYS
    secants = sqrt(1 + begin * begin), sqrt(1 + end * end)
    write_segment(skyline, 0, (begin, end, foot, 0.0))
    pieces, listed, lowest = 1, 0, foot
    # From the point inward, so that near obstacles rule most of the others out.
    for member in range(among[1] - 1, among[0] - 1, -1):
        radius, rise = members[member, RADIUS], members[member, TOP] - z
        cx, cy, _ = to_view_frame((members[member, X] - x, members[member, Y] - y, 0.0), heading)
        if not (overhead | (cy - end * cx < radius * secants[1]) & (begin * cx - cy < radius * secants[0])):
            continue
        outermost, highest = members[member, OUTERMOST], members[member, HIGHEST] - z
        if outermost < distance and highest <= lowest * (distance - copysign(outermost, highest)):
            break  # All that are left stay below the skyline.
        if cx > radius:
            near, far = 1 / (cx - radius), 1 / (cx + radius)
            right, left = cy - radius, cy + radius
            top = max(rise * near, rise * far)
            cover = (min(right * near, right * far), max(left * near, left * far), top, 0.0)
            if top <= lowest or cx - radius > tail or not is_above_skyline(skyline, pieces, cover):
                continue
        elif abs(cy) <= radius and _is_inside_obstacle(walls, spans[member, 0], spans[member, 1], x, y):
            continue
        # Only the flame below the roof can come between the two, unless it leans over the receptor.
        high = rise if nose > 0 else max(rise, 0.0)
        clear = nose + min(lean * low, lean * high) if max(rise, 0.0) > low else inf
        for wall in range(spans[member, 0], spans[member, 1]):
            ax, ay, bx, by = walls[wall, 0] - x, walls[wall, 1] - y, walls[wall, 2] - x, walls[wall, 3] - y
            if ax * by <= ay * bx:
                if rise > 0:
                    continue
                ax, ay, bx, by = bx, by, ax, ay  # Seen from above, the roof's far edge makes the skyline.
            p, q = to_view_frame((ax, ay, rise), heading), to_view_frame((bx, by, rise), heading)
            if max(p[0], q[0]) < clear and (min(p[0], q[0]) > 0 or not overhead):
                pieces = raise_skyline(skyline, pieces, project_edge(p, q))
            elif overhead or is_above_skyline(skyline, pieces, project_edge(p, q)):
                close[listed, 0], close[listed, 1], close[listed, 2], close[listed, 3] = ax, ay, bx, by
                close[listed, 4] = rise
                listed += 1
        lowest = lowest_of_skyline(skyline, pieces)
        if lowest >= tip:
            return ALL_HIDDEN, 0
    if len(hills.heights):
        pieces = raise_skyline_to_hills(
            hills, at, heading, (begin, end, foot), (nose, lean, low), skyline, pieces
        )
        if lowest_of_skyline(skyline, pieces) >= tip:
            return ALL_HIDDEN, 0
    raised = pieces > 1 or skyline[2, 0] != foot
    return (pieces if raised else 0), listed
