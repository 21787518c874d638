"""The exact share of each cell of a grid that an area covers. It is no part of the plugin contract."""

import numpy as np
import shapely

from lnggeo.api import Array
from lnggeo.api.runs import Indices, expand_runs
from lnggeo.api.walls import polygon_edges

ROUNDING = 1e-9
LEAST_COVER = 1e-6


def covered_cells(area: shapely.Geometry, rows: int, columns: int) -> tuple[Indices, Indices, Array]:
    """The row, column and covered share of each cell that polygons, given in columns and rows, cover.

    >>> [each.tolist() for each in covered_cells(shapely.box(0.5, 1, 9, 1.5), 2, 3)]
    [[1, 1, 1], [0, 1, 2], [0.25, 0.5, 0.5]]
    """
    cells, changes, _ = _cover_changes(area_edges(area), rows, columns)
    starts, index = np.unique(cells, return_inverse=True)
    shares = np.bincount(index, changes).cumsum()[:-1]
    # From one cell with an edge in it to the next, the cover stays the same.
    run, offset = expand_runs(np.diff(starts) * (shares > ROUNDING))
    row, column = np.divmod(starts[run] + offset, columns + 2)
    inside = column < columns
    return row[inside], column[inside], shares[run[inside]]


def cover_and_height(edges: Array, heights: Array, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """The share of each cell that prisms cover, and their mean height there, both indexed by x and then y.

    The `edges` are those of `Walls`, in cells from the grid's corner, and each has its prism's height.

    >>> cover_and_height(area_edges(shapely.box(0, 0, 1.5, 1)), np.full(4, 8.0), (3, 1))[1].tolist()
    [[8.0], [8.0], [0.0]]
    """
    columns, rows = shape
    cells, changes, edge = _cover_changes(edges, rows, columns)
    cover, volume = (
        np.bincount(cells, each, rows * (columns + 2)).reshape(rows, -1).cumsum(axis=1)[:, :columns].T
        for each in (changes, changes * heights[edge])
    )
    is_covered = cover > LEAST_COVER
    return cover * is_covered, np.divide(volume, cover, out=np.zeros(shape), where=is_covered)


def area_edges(area: shapely.Geometry) -> Array:
    parts = shapely.get_parts(area)
    return polygon_edges(parts[shapely.get_type_id(parts) == shapely.GeometryType.POLYGON])[0]


def _cover_changes(edges: Array, rows: int, columns: int) -> tuple[Indices, Array, Indices]:
    """Cells of rows that are two longer, by how much the cover changes at each, and which edge does it.

    Each piece of an edge adds its signed rise to all that lies to its right, so a running sum along a row
    gives the cover.
    """
    x, y, rise, edge = _edge_pieces(edges)
    inside = (y >= 0) & (y < rows)
    (column, across), rise = np.divmod(x[inside].clip(0, columns), 1), rise[inside]
    cell = y[inside].astype(np.intp) * (columns + 2) + column.astype(np.intp)
    changes = np.concatenate([rise * (1 - across), rise * across])
    return np.concatenate([cell, cell + 1]), changes, np.tile(edge[inside], 2)


def _edge_pieces(ends: Array) -> tuple[Array, Array, Array, Indices]:
    """The middle, the rise and the edge of each piece in each cell. Outer rings run clockwise."""
    # Most of a town's walls lie within one cell, and need no cutting.
    is_cut = (np.floor(ends[:, :2]) != np.floor(ends[:, 2:])).any(axis=1)
    x0, y0, x1, y1 = ends[~is_cut].T
    x, y, rise, edge = _cut_at_cells(ends[is_cut])
    edges = np.append(np.flatnonzero(~is_cut), np.flatnonzero(is_cut)[edge])
    return np.append((x0 + x1) / 2, x), np.append((y0 + y1) / 2, y), np.append(y1 - y0, rise), edges


def _cut_at_cells(ends: Array) -> tuple[Array, Array, Array, Indices]:
    start, step = ends[:, :2], ends[:, 2:] - ends[:, :2]
    each = np.arange(len(start))
    edges, cuts = [each, each], [np.zeros(len(start)), np.ones(len(start))]
    for first, length in zip(start.T, step.T, strict=True):
        low, high = np.floor(np.sort([first, first + length], axis=0))
        crossing, offset = expand_runs((high - low).astype(np.intp))
        edges.append(crossing)
        cuts.append((low[crossing] + 1 + offset - first[crossing]) / length[crossing])
    edge, cut = np.concatenate(edges), np.concatenate(cuts)
    order = np.lexsort([cut, edge])
    edge, cut = edge[order], cut[order]
    is_piece = edge[1:] == edge[:-1]
    edge, before, after = edge[1:][is_piece], cut[:-1][is_piece], cut[1:][is_piece]
    x, y = start[edge].T + step[edge].T * (before + after) / 2
    return x, y, step[edge, 1] * (after - before), edge
