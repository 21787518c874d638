"""How the page and the print maps rank streets and place names, and when each rank is drawn.

A scale is in meters to a pixel of a screen, so a greater one shows more ground.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.export.presentation import palette
from lnggeo.site.site import DrawnLayer, Site


@dataclass(frozen=True)
class RoadRank:
    kinds: str
    width: float
    """m."""
    least_width: float
    """Pixels."""
    drawn_to: float
    """The greatest scale at which it is drawn."""
    named_to: float
    color: str = palette.ROAD
    edge: str | None = palette.ROAD_EDGE
    """None for a path, which is a thin dashed line."""


@dataclass(frozen=True)
class PlaceRank:
    kinds: str
    size: float
    """Of its letters, in pixels."""
    named_to: float
    weight: str = "normal"
    style: str = "normal"


OTHER = "*"
"""Among the kinds of the rank that takes those that no rank lists."""
ROAD_RANKS = (
    RoadRank("motorway trunk", 11, 2.2, 500, 9, edge=palette.MAIN_ROAD_EDGE),
    RoadRank("primary", 9, 1.8, 150, 7, edge=palette.MAIN_ROAD_EDGE),
    RoadRank("secondary tertiary motorway_link trunk_link primary_link", 7.5, 1.4, 50, 5),
    RoadRank(f"residential unclassified living_street {OTHER}", 6, 0.9, 18, 3.5),
    RoadRank("service pedestrian busway raceway escape", 3.5, 0.7, 6, 1.8),
    RoadRank(
        "footway path steps track cycleway bridleway corridor platform construction proposed",
        *(0, 0.8, 3, 1),
        color=palette.PATH,
        edge=None,
    ),
)
PLACE_RANKS = (
    PlaceRank("city", 15, 2_000, weight="bold"),
    PlaceRank("town borough", 13, 300, weight="bold"),
    PlaceRank(f"village island {OTHER}", 12, 80, weight="bold"),
    PlaceRank("suburb quarter", 11.5, 14, weight="bold"),
    PlaceRank("neighbourhood hamlet", 11.5, 9),
    PlaceRank("locality islet isolated_dwelling farm square city_block plot", 11, 7, style="italic"),
)
PIER_WIDTH = 3.0
"""m, of a pier that is given as a line."""
OUTLINED_TO = 3.0
"""At a greater scale, the outlines of a town's buildings would merge into a dark mass."""
FEW_BUILDINGS = 500
"""So few are a terminal's own, and keep their outlines at any scale."""
STREET_NAME_SIZE = 10.5
STRAIGHT = 4.5
"""Pixels. A street's name lies on a stretch that strays no farther than this from a straight line."""
BUILDING_KEY = "Building that can cast a shadow"
BUILDING_WITHOUT_HEIGHT_KEY = "Building with no height: no shadow"


Rank = TypeVar("Rank", RoadRank, PlaceRank)


def by_rank(layer: DrawnLayer, ranks: Sequence[Rank]) -> list[tuple[Rank, DrawnLayer]]:
    """Return the ranks that a layer has, the most important first, each with its features."""
    known = {kind: number for number, rank in enumerate(ranks) for kind in rank.kinds.split()}
    numbers = [known.get(kind, known[OTHER]) for kind in layer.kinds]
    return [(ranks[n], select(layer, np.flatnonzero(np.equal(numbers, n)))) for n in sorted(set(numbers))]


def join_streets(roads: DrawnLayer) -> DrawnLayer:
    """Join the pieces of one name and kind that meet end to end, so that the name has room on them."""
    streets: dict[tuple[str, str], list[int]] = {}
    for row, street in enumerate(zip(roads.names, roads.kinds, strict=True)):
        # Unnamed pieces are many, and nothing is written on them.
        streets.setdefault(street if street[0] else ("", str(row)), []).append(row)
    shapes = roads.shapes.copy()
    for first, *others in streets.values():
        if others:
            shapes[first] = shapely.line_merge(shapely.multilinestrings(shapes[[first, *others]]))
    firsts = np.array([rows[0] for rows in streets.values()], dtype=np.intp)
    lines, owners = shapely.get_parts(shapes[firsts], return_index=True)
    return replace(select(roads, firsts[owners]), shapes=lines)


def select(layer: DrawnLayer, rows: NDArray[np.intp]) -> DrawnLayer:
    names, kinds = (tuple(texts[row] for row in rows.tolist()) for texts in (layer.names, layer.kinds))
    return DrawnLayer(layer.shapes[rows], names, kinds)


def what_shields(site: Site) -> str:
    """What a site has that can cast a shadow, in words; empty for nothing."""
    return " and ".join(["buildings"] * bool(len(site.buildings)) + ["hills"] * bool(site.terrain))
