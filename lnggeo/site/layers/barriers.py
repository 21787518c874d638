"""Vapor fences and walls, which hold back a heavy cloud."""

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api import Array, Barriers
from lnggeo.site.layers.buildings import SHADOW_REACH
from lnggeo.site.layers.geometry_checks import keep_geometry_kinds
from lnggeo.site.layers.heights import no_heights_error, read_heights
from lnggeo.site.layers.vicinity import Vicinity
from lnggeo.site.readers.features import LINE, POLYGON, Features
from lnggeo.study.schema.site import RaisedLayer

TALLEST_FENCE = 30.0
"""m. The tallest vapor fences are about half of this."""


def read_barriers(features: Features, layer: RaisedLayer, vicinity: Vicinity) -> tuple[Barriers, list[str]]:
    """The barriers near the spills that have a height, and notices. A polygon stands for its outline."""
    features = vicinity.features_near(features, SHADOW_REACH)
    features = keep_geometry_kinds(features, [LINE, POLYGON], "Draw each fence or wall as a line.")
    heights, notices = read_heights(features, layer, may_be_unknown=True)
    if heights is None:
        raise no_heights_error(features, layer, "8 m")
    if len(unknown := np.unique(features.owners[np.isnan(heights)])):
        notices.append(f"Barriers without a known height are left out: {features.labels(unknown)}.")
    if len(tall := np.unique(features.owners[heights > TALLEST_FENCE])):
        notices.append(
            f"Some barriers are over {TALLEST_FENCE:g} m high, which makes their zones small: "
            f'{features.labels(tall)}. If the heights are feet, give height_unit = "ft".'
        )
    shapes, heights = features.parts[heights > 0], heights[heights > 0]
    outlines = np.where(shapely.get_dimensions(shapes) == POLYGON, shapely.boundary(shapes), shapes)
    return solid_barriers(outlines, heights), [*features.notices, *notices]


def solid_barriers(shapes: NDArray[np.object_], heights: Array) -> Barriers:
    """One for each single line of the shapes."""
    lines, owners = shapely.get_parts(shapes, return_index=True)
    return Barriers(lines=lines, heights=heights[owners], porosities=np.zeros(len(lines)))
