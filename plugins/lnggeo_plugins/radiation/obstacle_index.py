"""Sorts obstacles by the bearings from which they can stand between a receptor and a flame."""

from math import pi
from typing import NamedTuple

import numpy as np

from lnggeo.api import Array, Obstacles
from lnggeo_plugins.radiation.hills import Hills
from lnggeo_plugins.radiation.sightlines import Indices

SECTORS = 64
X, Y, RADIUS, TOP, NEARNESS, OUTERMOST, HIGHEST = range(7)
"""The columns of `ObstacleIndex.members`."""


class ObstacleIndex(NamedTuple):
    """Obstacles about a flame, by bearing and distance from the center of the circle that holds its plan."""

    center: tuple[float, float]
    edges: Array
    members: Array
    """The obstacles that matter from each sector of bearings, nearest first.

    A row holds one's circle, its top, and how far out a receptor must be for it to matter; then the greatest
    distance and the highest top of it and all before it in the sector.
    """
    spans: Indices
    """Of each member's edges."""
    first_member: Indices
    """Of each sector, and one past the last."""
    hills: Hills


def index_obstacles(
    obstacles: Obstacles,
    numbers: Indices,
    top: Array,
    hills: Hills,
    center: tuple[float, float],
    radius: float,
) -> ObstacleIndex:
    """Index some obstacles, with their tops above the spill, about the circle that holds a flame's plan."""
    edges, spans, centers, size = obstacles.walls.of_obstacles(numbers)
    x, y = centers.T
    along, across = x - center[0], y - center[1]
    distance = np.sqrt(along * along + across * across)
    # Every line of sight from one bearing lies in a strip as wide as the flame's circle.
    clear = distance > radius + size
    spread = np.arcsin((radius + size) / np.maximum(distance, radius + size))
    nearness = np.where(clear, distance - size, 0.0)
    first, last = np.floor((np.arctan2(across, along) + pi + [-spread, spread]) * (SECTORS / 2 / pi))
    counts = np.where(clear, last - first + 1, SECTORS).astype(np.intp)

    order = np.argsort(nearness)
    member = np.repeat(order, counts[order])
    # An obstacle's rows are in a run, so counting on through all rows gives each its own sectors in turn.
    start = first[order].astype(np.intp) + counts[order] - np.cumsum(counts[order])
    sector = ((np.repeat(start, counts[order]) + np.arange(len(member))) % SECTORS).astype(np.uint8)
    by_sector = np.argsort(sector, kind="stable")
    member, first_member = member[by_sector], np.searchsorted(sector[by_sector], np.arange(SECTORS + 1))

    members = np.column_stack([x, y, size, top, nearness, distance + size, top]).take(member, axis=0)
    for in_sector in np.split(members[:, OUTERMOST:], first_member[1:-1]):
        np.maximum.accumulate(in_sector, out=in_sector)
    return ObstacleIndex(center, edges, members, spans.take(member, axis=0), first_member, hills)
