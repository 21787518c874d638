"""What a case's zones hold that its model ignores, or that the terrain does not tell."""

from collections.abc import Sequence

import numpy as np
import shapely

from lnggeo.api import Array, Model
from lnggeo.engine.geometry.shapes import Area
from lnggeo.engine.geometry.zones import Zone
from lnggeo.engine.planning.placed_scenario import PlacedScenario
from lnggeo.site.ground import Ground
from lnggeo.study.model_specs import ModelSpec

SAMPLES = 80
"""Along each side of a zone's box."""
UNEVEN = 2.0
"""m between the lowest and the highest ground. A heavy cloud is a few meters deep."""


def ground_notices(
    spill: PlacedScenario, spec: ModelSpec, zones: Sequence[Zone], is_shaped: bool
) -> list[str]:
    """`is_shaped` says that the site played a part in the zones."""
    if not zones:
        return []
    zone, model = max(zones, key=lambda each: each.area).local, spec.model
    if model.on_rough_ground:
        return _ignored_ground_notices(spill, model, zone)
    follows_terrain = is_shaped and not model.round_source and "terrain" in (model.uses or ["terrain"])
    return _doubt_notices(spill.ground, zone) if spill.ground and follows_terrain else []


def _ignored_ground_notices(spill: PlacedScenario, model: Model, zone: Area) -> list[str]:
    heights, ignored = spill.ground.heights_at(*_points_in(zone)) if spill.ground else np.zeros(1), []
    if (rise := np.fmax.reduce(heights) - np.fmin.reduce(heights)) >= UNEVEN:
        ignored.append(f"terrain that rises {rise:,.0f} m")
    if shapely.intersects(spill.barriers.lines, zone).any():
        ignored.append("barriers")
    if not ignored:
        return []
    return [
        f"The zones hold {' and '.join(ignored)}, which {model.name} ignores. The real cloud may go "
        f"elsewhere, and farther along a shore or a valley. For that, use {model.on_rough_ground}."
    ]


def _doubt_notices(ground: Ground, zone: Area) -> list[str]:
    notices = []
    if unknown := np.isnan(ground.heights_at(*_points_in(zone))).mean():
        notices.append(
            f"The terrain has no heights for {max(unknown, 0.01):.0%} of the zones' "
            "area. The ground there is filled in from around it, and nothing there casts or gets a shadow."
        )
    level, is_guess = ground.water_level
    if is_guess:
        notices.append(
            f"The water's surface is taken to lie at {level:,.1f} m, but the terrain and the coast do not "
            "make that sure. If it is the bed, or the banks, give the terrain's water_level."
        )
    return notices


def _points_in(zone: Area) -> tuple[Array, Array]:
    """Evenly spread. A zone too thin to hold any gets one."""
    x_min, y_min, x_max, y_max = zone.bounds
    east, north = np.meshgrid(np.linspace(x_min, x_max, SAMPLES), np.linspace(y_min, y_max, SAMPLES))
    inside, one = shapely.contains_xy(zone, east, north), zone.representative_point()
    return np.append(east[inside], one.x), np.append(north[inside], one.y)
