"""The outlines of obstacles as plain arrays. A town's are turned and searched far faster in that form."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api.footprint import Array
from lnggeo.api.runs import Indices, expand_runs


class Walls(NamedTuple):
    """The walls of some obstacles, in m."""

    edges: Array
    """Rows of x0, y0, x1, y1, with the obstacle on their right."""
    spans: NDArray[np.intp]
    """For each obstacle, its first edge and one past its last."""
    centers: Array
    """Rows of x and y, of a circle that holds each obstacle."""
    radii: Array
    """Of those circles. An empty outline has NaN."""

    @classmethod
    def of(cls, outlines: NDArray[np.object_]) -> "Walls":
        (edges, owners), bounds = polygon_edges(outlines), shapely.bounds(outlines)
        centers = (bounds[:, :2] + bounds[:, 2:]) / 2
        spans = np.searchsorted(owners, np.arange(len(outlines))[:, None] + (0, 1))
        return cls(edges, spans, centers, np.hypot(*(bounds[:, 2:] - centers).T))

    def of_obstacles(self, numbers: NDArray[np.intp]) -> "Walls":
        """Those of some of the obstacles. The others' edges stay, unused, for that spares a copy."""
        spans, centers = self.spans.take(numbers, axis=0), self.centers.take(numbers, axis=0)
        return Walls(self.edges, spans, centers, self.radii[numbers])

    def used_edges(self) -> tuple[Array, Indices]:
        """The edges that belong to these obstacles, and the obstacle of each."""
        owners, offsets = expand_runs(self.spans[:, 1] - self.spans[:, 0])
        return self.edges[self.spans[owners, 0] + offsets], owners


def polygon_edges(polygons: NDArray[np.object_]) -> tuple[Array, NDArray[np.intp]]:
    """All edges of some polygons, with the inside on their right, and the polygon that each belongs to."""
    # A polygon with no holes stands for its own ring: building rings is the slowest step for many buildings.
    holes = shapely.get_num_interior_rings(polygons)
    polygon = np.repeat(np.arange(len(polygons)), holes + 1)
    rings = polygons[polygon]
    rings[holes[polygon] > 0] = shapely.get_rings(polygons[holes > 0])
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    first, counts = np.flatnonzero(ring[1:] == ring[:-1]), np.bincount(ring, minlength=len(rings))
    ring, (x, y) = ring[first], corners.T
    turning = np.bincount(ring, (x[first] - x[first + 1]) * (y[first] + y[first + 1]), len(rings))
    is_hole = np.append(False, polygon[1:] == polygon[:-1])
    # A ring that runs the wrong way is read from its far end.
    mirror = (2 * np.cumsum(counts) - counts - 1)[ring]
    backward = ((turning > 0) != is_hole)[ring]
    start = np.where(backward, mirror - first, first)
    end = np.where(backward, start - 1, start + 1)
    return np.hstack([corners[start], corners[end]]), polygon[ring]
