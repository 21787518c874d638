"""Buildings, tanks and walls, which cast shadows from a fire."""

import numpy as np

from lnggeo.api import Obstacles
from lnggeo.site.layers.geometry_checks import keep_geometry_kinds, repair_polygons
from lnggeo.site.layers.heights import no_heights_error, parse_height, read_heights
from lnggeo.site.layers.vicinity import Vicinity
from lnggeo.site.readers.features import POLYGON, Features
from lnggeo.site.site import DrawnLayer
from lnggeo.study.schema.site import Buildings

SHADOW_REACH = 10_000.0


def read_buildings(
    features: Features, layer: Buildings, vicinity: Vicinity
) -> tuple[tuple[Obstacles, DrawnLayer], list[str]]:
    """The buildings near the spills that have a height, those that have none, and notices."""
    features = vicinity.features_near(features, SHADOW_REACH)
    features = repair_polygons(
        keep_geometry_kinds(features, [POLYGON], "Draw each building, tank or wall as a polygon.")
    )
    tops, notices = read_heights(features, layer, may_be_unknown=True)
    if tops is None and layer.default_height is None:
        raise no_heights_error(features, layer, "12 m")
    if tops is None:
        tops = np.full(len(features.parts), np.nan)
    default = None if layer.default_height is None else parse_height(layer.default_height, layer.height_unit)
    if len(unknown := np.unique(features.owners[np.isnan(tops)])):
        total = len(np.unique(features.owners))
        which = features.labels(unknown) if len(unknown) < total else f"all {total:,}"
        if default is None:
            notices.append(
                f"Buildings without a known height cast no shadow: {which}. "
                'To give them one, add a key such as default_height = "9 m".'
            )
        else:
            notices.append(f"Buildings without a known height are taken as {default:.4g} m high: {which}.")
            tops = np.nan_to_num(tops, nan=default)
    raised, blank = tops > 0, ("",) * np.count_nonzero(~(tops > 0))
    obstacles = Obstacles(outlines=features.parts[raised], heights=tops[raised])
    return (obstacles, DrawnLayer(features.parts[~raised], blank, blank)), [*features.notices, *notices]
