"""Terrain: rasters of heights, brought to meters and checked."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from lnggeo.parsing.problems import InputError, input_error, list_first_few
from lnggeo.parsing.reading import ColumnUse, Origin
from lnggeo.parsing.units import parse_quantity
from lnggeo.site.layers.raster_checks import clear_codes, describe_edge, describe_gaps, missed_error
from lnggeo.site.layers.vicinity import Vicinity
from lnggeo.site.readers.rasters.tiles import RasterRequest, Tile, Tiles, blaming, read_tiles
from lnggeo.site.terrain import Terrain
from lnggeo.study.schema import site as schema

RELIEF_REACH = 20_000.0
NEAR = 1_000.0
"""m. Terrain that ends nearer to a spill gets a notice."""
MOST_CELLS = 8_000_000
"""Enough for cells of 1 second at any port."""
LOWEST, HIGHEST = -11_000.0, 9_000.0
"""m. The deepest trench and the highest peak."""
SPELLINGS = {"us survey foot": "survey_foot", "us-ft": "survey_foot", "ftus": "survey_foot"}
NO_RELIEF = "Where there is no data no relief is drawn, and the models fill the ground in from around it."


def read_terrain(
    path: Path, layer: schema.Terrain, vicinity: Vicinity
) -> tuple[Terrain, Tiles, list[ColumnUse], list[str]]:
    """The terrain near the spills, what it was read from and in which units, and notices."""
    box = vicinity.window(RELIEF_REACH)
    assert box
    found = read_tiles([path], RasterRequest(box=box, layer=layer.layer, crs=layer.crs, thin_to=MOST_CELLS))
    if not found.tiles:
        raise missed_error(found, vicinity, RELIEF_REACH)
    terrain, uses, notices = terrain_from(found, layer.height_unit)
    if lacking := ". ".join(
        filter(None, [describe_edge(terrain.tiles, vicinity, NEAR), describe_gaps(terrain.tiles)])
    ):
        notices.append(f"{lacking}. {NO_RELIEF}")
    return replace(terrain, water_level=layer.water_level), found, uses, notices


def terrain_from(found: Tiles, unit: str | None = None) -> tuple[Terrain, list[ColumnUse], list[str]]:
    """The tiles in meters, finest first; the units that they were in; and notices."""
    _check_distinct(found.tiles)
    uses, notices = [], list(found.notices)
    for tile in found.tiles:
        with blaming(tile.source):
            use, of_tile = _convert_to_meters(tile, unit)
        uses.append(use)
        notices += of_tile
    rasters = [tile.raster for tile in found.tiles if not np.isnan(tile.raster.values).all()]
    if not rasters:
        raise input_error(
            "No cell near the spills has data.", "Give terrain that covers the port.", file=found.files[0]
        )
    terrain = Terrain(tuple(sorted(rasters, key=lambda each: np.prod(each.cell_sides))))
    if found.is_thinned:
        notices.append(
            f"It has more cells than are kept, and was thinned to cells of {terrain.cell_size:.3g} m."
        )
    return terrain, uses, list(dict.fromkeys(notices))


def _convert_to_meters(tile: Tile, written: str | None) -> tuple[ColumnUse, list[str]]:
    """In place."""
    values, notices = tile.raster.values, clear_codes(tile.raster, [9999, 99999])
    unit, origin = _unit_of_heights(tile, written)
    values *= _meters_per(unit)
    lowest, highest = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    if lowest < LOWEST or highest > HIGHEST:
        raise input_error(
            f"Its heights run from {lowest:,.6g} to {highest:,.6g} m, which no ground does.",
            'Give their unit, such as height_unit = "cm". If one is a code for no data, declare it in the '
            "file, as with gdal_translate -a_nodata.",
        )
    if origin == "file" and _meters_per(unit) != 1:
        notices.append(f"The file gives its heights in {unit}. They were converted to meters.")
    if origin == "assumed" and "foot" in tile.crs.axis_info[0].unit_name:
        notices.append(
            "The raster is drawn in feet, but its heights were read as meters. "
            'If they are feet, give height_unit = "ft".'
        )
    if origin == "assumed" and tile.band.is_bytes:
        notices.append(
            "It holds only whole numbers from 0 to 255, as a hillshade or another picture does. "
            'If they are heights, give height_unit = "m".'
        )
    return ColumnUse("height", "band 1", unit, origin), notices


def _unit_of_heights(tile: Tile, written: str | None) -> tuple[str, Origin]:
    if written:
        return written, "study"
    vertical = [axis.unit_name for axis in tile.crs.axis_info if axis.direction == "up"]
    if stated := tile.band.unit or "".join(vertical):
        return stated, "format" if tile.band.format == "SRTM" else "file"
    return "m", "assumed"


def _meters_per(unit: str) -> float:
    try:
        return parse_quantity(f"1 {SPELLINGS.get(unit.lower(), unit.lower())}", "m")
    except InputError as error:
        raise input_error(
            f"{unit[:50]!r} is not a unit of height.",
            'If the raster does hold heights, give their unit, such as height_unit = "m".',
        ) from error


def _check_distinct(tiles: Sequence[Tile]) -> None:
    """Publishers put masks and counts of scenes beside the heights, on the same grid."""
    by_grid: dict[object, list[Tile]] = {}
    for tile in tiles:
        by_grid.setdefault((tile.raster.place, tile.band.shape), []).append(tile)
    for first, *others in by_grid.values():
        if names := [repr(each.source.name) for each in others if each.source.name != first.source.name]:
            raise input_error(
                f"{first.source.name!r} covers the same cells as {list_first_few(names)}.",
                "Keep only the file of heights, or name it as the layer.",
                file=first.source.file,
            )
