"""The radiation kernel: from a flame and a point to the share of the sky that the flame fills.

Points are given with the flame's shear undone, and z from its base.
"""

from math import sqrt

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array
from lnggeo_plugins.compiled import compiled
from lnggeo_plugins.radiation.obstacle_index import ObstacleIndex
from lnggeo_plugins.radiation.patches import Patches, Prism, dot, write_flame_patches
from lnggeo_plugins.radiation.shadows import hide_behind_flame, hide_behind_walls
from lnggeo_plugins.radiation.shielding import (
    ALL_HIDDEN,
    ShieldingBuffers,
    find_shielding_walls,
    heading_to_flame,
    members_before,
)
from lnggeo_plugins.radiation.sightlines import Indices, merge_faces, remove_hidden_edges, write_facing_edges
from lnggeo_plugins.radiation.skyline import hide_below_skyline
from lnggeo_plugins.radiation.view_factor import (
    SEARCH_STARTS,
    extends_outside_cone,
    maximum_view_factor,
    mean_patch_distance,
    vector_view_factor,
)

KernelBuffers = tuple[Array, Array, Indices, Patches]
"""Working arrays for the visible faces, their spans and chains, and the patches."""

SURFACE_TOLERANCE = 1e-6
"""Points this near the flame, m, count as inside it."""
HIDDEN_RESIDUE = 1e-4
"""The share of a view factor that may be left when all of it is hidden."""


@compiled
def reduce_view_factors(
    prism: Prism,
    convex: bool,
    points: Array,
    normals: Array,
    near: NDArray[np.bool_],
    buffers: KernelBuffers,
    screens: Array | None,
    obstacles: tuple[ObstacleIndex, Array, ShieldingBuffers] | None,
    view: Array,
) -> None:
    """Lower `view` to the view factor at each point. A normal of zero faces the best way.

    Only from a `near` point may the flame spread over more than 60 degrees. `screens` are edges whose faces
    may hide parts of the flame from points above or below it. `obstacles` holds their index, the points as
    they were before the shear was undone, and room to work in. numba compiles no step whose argument is None.
    """
    edges, shear, bands = prism
    faces, spans, chains, patches = buffers
    # Two parts of a flame over 120 degrees apart give more to a surface that faces just one of them.
    single = convex and obstacles is None and len(bands) == 1
    least_cosine, starts = (0.0, 0) if single else (0.5, SEARCH_STARTS)
    if obstacles is not None:  # Within the loop, counting the references would take a tenth of the time.
        obstacle_index, places, shielding_buffers = obstacles
        skyline, close_walls = shielding_buffers
        has_hills = len(obstacle_index.hills.heights) > 0
    for row in range(len(points)):
        if view[row] <= 0:
            continue
        if obstacles is not None:
            place = (places[row, 0], places[row, 1], places[row, 2])
            among = members_before(obstacle_index, place)
            if among[0] == among[1] and not has_hills:
                continue
        at = (points[row, 0], points[row, 1], points[row, 2])
        level = -SURFACE_TOLERANCE <= at[2] <= bands[-1, 1] + SURFACE_TOLERANCE
        shown = write_facing_edges(edges, at[0], at[1], faces)
        if level and not convex:
            shown = remove_hidden_edges(faces, shown, spans, chains)
        if obstacles is not None and level:
            shown = merge_faces(faces, shown)
        count = write_flame_patches(faces, shown, prism, at, not (level or convex), patches)

        if obstacles is not None:
            pieces, walls = find_shielding_walls(
                obstacle_index, among, place, patches, count, shear, shielding_buffers
            )
            if pieces == ALL_HIDDEN:
                view[row] = 0.0
                continue
            if not pieces and not walls:
                continue
            if walls:
                count = write_flame_patches(faces, shown, prism, at, True, patches)
                count = hide_behind_walls(patches, count, close_walls, walls)
        if screens is not None and not level:
            count = hide_behind_flame(patches, count, prism, screens, at)
        uncanceled = count
        if obstacles is not None:
            heading = heading_to_flame(place, obstacle_index.center)
            count = hide_below_skyline(skyline, pieces, heading, patches, count)

        normal = (normals[row, 0], normals[row, 1], normals[row, 2])
        vector = vector_view_factor(patches, 0, count, normal)
        seen = dot(vector, normal)
        if dot(normal, normal) == 0:
            seen = sqrt(dot(vector, vector))
            hidden = convex and seen < HIDDEN_RESIDUE * view[row]
            if near[row] and not hidden and extends_outside_cone(patches, uncanceled, vector, least_cosine):
                seen = maximum_view_factor(patches, count, vector, starts)
        if obstacles is not None and seen < HIDDEN_RESIDUE * view[row]:
            seen = 0.0
        view[row] = max(0.0, min(view[row], seen))


@compiled
def fill_path_lengths(
    prism: Prism, convex: bool, points: Array, buffers: KernelBuffers, paths: Array
) -> None:
    """The mean distance from each point to the faces of the flame that it sees."""
    edges, _, bands = prism
    faces, spans, chains, patches = buffers
    for row in range(len(points)):
        at = (points[row, 0], points[row, 1], points[row, 2])
        shown = write_facing_edges(edges, at[0], at[1], faces)
        if not convex and -SURFACE_TOLERANCE <= at[2] <= bands[-1, 1] + SURFACE_TOLERANCE:
            shown = remove_hidden_edges(faces, shown, spans, chains)
        shown = merge_faces(faces, shown)
        paths[row] = mean_patch_distance(patches, write_flame_patches(faces, shown, prism, at, True, patches))
