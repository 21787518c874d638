"""Counts the people of rasters in a local frame. Those of a cell are spread evenly over it."""

from collections.abc import Sequence
from math import ceil, isinf

import numpy as np
import shapely

from lnggeo.api import Array
from lnggeo.api.cell_coverage import covered_cells
from lnggeo.site.frame import Frame
from lnggeo.site.plane import polygons_of
from lnggeo.site.raster import Georeference, Raster

LONGEST_EDGE = 200.0
"""m. An edge this long bows by millimeters in another projection."""


class GriddedPeople:
    def __init__(self, frame: Frame, tiles: Sequence[Raster]) -> None:
        self._frame, self._tiles = frame, tiles

    def count(self, area: shapely.Geometry) -> float:
        lonlat = self._in_lonlat(area)
        return float(sum(_people_inside(tile, lonlat, 1, 1)[2].sum() for tile in self._tiles))

    def as_points(self, area: shapely.Geometry, spacing: float) -> tuple[Array, Array, Array]:
        """The people in an area, with a point for each cell, or for each of its parts of about `spacing`."""
        lonlat, points = self._in_lonlat(area), [np.empty((3, 0))]
        for tile in self._tiles:
            across, down = (ceil(side / spacing) for side in tile.cell_sides)
            column, row, people = _people_inside(tile, lonlat, across, down)
            lon, lat = tile.place.to_lonlat(column, row)
            # On the edge of a map of the world, a part's middle may lie beyond it.
            if (placed := np.isfinite(lon)).any():
                people *= people.sum() / people[placed].sum()
                points.append(np.array([*self._frame.project(lon[placed], lat[placed]), people[placed]]))
        east, north, people = np.concatenate(points, axis=1)
        return east, north, people

    def _in_lonlat(self, area: shapely.Geometry) -> shapely.Geometry:
        return self._frame.to_lonlat(shapely.MultiPolygon(list(polygons_of(area))).segmentize(LONGEST_EDGE))


def _people_inside(tile: Raster, area: shapely.Geometry, across: int, down: int) -> tuple[Array, ...]:
    """With each cell cut into parts, the column, row and people of those that the area covers."""
    rows, columns = tile.values.shape
    parts = tile.place.regridded(0, 0, 1 / across, 1 / down)
    row, column, share = covered_cells(_in_cells(parts, area), rows * down, columns * across)
    people = tile.values[row // down, column // across] * share / (across * down)
    peopled = people > 0
    return (column[peopled] + 0.5) / across, (row[peopled] + 0.5) / down, people[peopled]


def _in_cells(place: Georeference, area: shapely.Geometry) -> shapely.Geometry:
    if not (isinf(place.side[0]) or area.is_empty):
        turn = 360 * round((place.meridian - area.bounds[0]) / 360)
        area = shapely.clip_by_rect(area, place.side[0] - turn, -90, place.side[1] - turn, 90)
        area = area.segmentize(LONGEST_EDGE / 111_000)
    return shapely.transform(area, place.to_cells, interleaved=False)
