"""Population from rasters that count the people in each cell, as WorldPop and GHSL publish them."""

import re
from itertools import combinations
from math import isinf
from pathlib import Path

import numpy as np
import shapely

from lnggeo.api.cell_coverage import covered_cells
from lnggeo.parsing.column_entries import toml_line
from lnggeo.parsing.problems import input_error
from lnggeo.parsing.reading import ColumnUse
from lnggeo.site.layers.raster_checks import clear_codes, describe_edge, describe_gaps, missed_error
from lnggeo.site.layers.vicinity import REACH, Vicinity
from lnggeo.site.raster import Raster
from lnggeo.site.readers.rasters.tiles import RasterRequest, Tile, Tiles, blaming, read_tiles
from lnggeo.site.site import Population
from lnggeo.study.schema import site as schema

IS_COUNT = {"count": "[people]"}
"""The `columns` by which a study says that a raster does count people."""
NO_COUNT = re.compile(
    r"densit[yé]|(?<![a-z])(popden|(pop)?dens|pd|pph|smod|built|dem|hgt|ghs_land)(?![a-z])"
    r"|(per|/)[ _]?(sq\w*|km|ha|hectare|acre)(?![a-z])|km[ ^]?(-?2|²)(?!\d)",
    re.IGNORECASE,
)
"""WorldPop's densities are pd and pph. GHSL publishes classes and areas on the grid of its counts."""
GHSL_NO_DATA = -200
CROWDED = 500_000.0
"""People per km², several times the density of the most crowded districts."""
COMPARED_CELLS = 20_000


def read_population_raster(
    path: Path, layer: schema.Population, vicinity: Vicinity
) -> tuple[Population, Tiles, list[ColumnUse], list[str]]:
    """The population near the spills, what it was read from and in which unit, and notices."""
    if layer.count or layer.columns not in ({}, IS_COUNT):
        raise input_error("A raster has no columns to choose or scale.", "Remove count and columns.")
    box = vicinity.window(REACH)
    assert box
    found = read_tiles([path], RasterRequest(box=box, layer=layer.layer, crs=layer.crs))
    if not found.tiles:
        raise missed_error(found, vicinity, REACH)
    notices, rasters = list(found.notices), [tile.raster for tile in found.tiles]
    for tile in found.tiles:
        with blaming(tile.source):
            notices += clear_codes(tile.raster, [GHSL_NO_DATA]) + _check_counts(tile, bool(layer.columns))
    for first, second in combinations(found.tiles, 2):
        notices += _check_overlap(first, second)
    if edge := describe_edge(rasters, vicinity, REACH):
        notices.append(f"{edge}. Nobody is counted beyond its edge.")
    if gaps := describe_gaps(rasters):
        notices.append(f"{gaps}, and count nobody. A country's raster has none across its borders.")
    total = sum(float(np.nansum(each.values, dtype=float)) for each in rasters)
    if not total:
        notices.append(f"It holds nobody within {REACH / 1000:g} km of a spill.")
    tiles = tuple(map(_gathered_inside_cut, rasters))
    population = Population(np.empty(0, dtype=object), np.empty(0), tiles)
    use = ColumnUse("count", "band 1", "people per cell", "study" if layer.columns else "assumed")
    return population, found, [use], list(dict.fromkeys(notices))


def _check_counts(tile: Tile, is_declared: bool) -> list[str]:
    """Refuse what is no count of people. Gives notices."""
    values, (width, height) = tile.raster.values, tile.raster.cell_sides
    declare = "If it does count the people in each cell, write in [site]:" + toml_line("columns", IS_COUNT)
    said = f"{tile.source.name} {tile.band.description} {tile.band.unit}"
    if not is_declared and (word := NO_COUNT.search(said)):
        raise input_error(
            f"{word[0]!r} in its name or description suggests a density or another quantity.",
            f"Give a raster of counts, such as WorldPop's ppp or GHS-POP. {declare}",
        )
    if (lowest := np.fmin.reduce(values, axis=None)) < 0:
        raise input_error(
            f"A cell holds {lowest:.6g} people.",
            "If that is a code for no data, declare it in the file, as with gdal_translate -a_nodata.",
        )
    most = np.fmax.reduce(values, axis=None)
    if not is_declared and most > CROWDED * max(width * height / 1e6, 0.01):
        return [
            f"A cell of {width:,.0f} by {height:,.0f} m holds {most:,.0f} people. "
            f"The raster may be a density, which would count too many. {declare}"
        ]
    return []


def _check_overlap(first: Tile, second: Tile) -> list[str]:
    """Tiles and countries add up. Years and versions do not. Gives notices."""
    if first.source == second.source or not shapely.box(*first.raster.bounds).intersects(
        shapely.box(*second.raster.bounds)
    ):
        return []
    shared = max(_share_in(first.raster, second.raster), _share_in(second.raster, first.raster))
    both = f"{first.source.name!r} and {second.source.name!r} count people in the same places"
    if shared > 0.5:
        raise input_error(f"{both}.", f'Keep one, or choose it, as in layer = "{first.source.name}".')
    return [f"{both}, where they were added up."] * (shared > 0)


def _share_in(raster: Raster, other: Raster) -> float:
    """The share of a raster's peopled cells in which another has people too."""
    cells = np.flatnonzero(raster.values > 0)
    row, column = np.divmod(cells[:: len(cells) // COMPARED_CELLS + 1], raster.values.shape[1])
    there = other.values_in(*other.place.to_cells(*raster.place.to_lonlat(column + 0.5, row + 0.5)))
    return int(np.count_nonzero(there > 0)) / max(len(there), 1)


def _gathered_inside_cut(raster: Raster) -> Raster:
    """A cell on the edge of a map of the world has all its people in the part that is on the globe."""
    (west, east), (_, south, _, north) = raster.place.side, raster.bounds
    if isinf(west):
        return raster
    globe = shapely.box(west, max(south - 1, -90), east, min(north + 1, 90)).segmentize(0.002)
    row, column, share = covered_cells(
        shapely.transform(globe, raster.place.to_cells, interleaved=False), *raster.values.shape
    )
    values = raster.values.copy()
    values[row, column] /= share
    return Raster(values, raster.place)
