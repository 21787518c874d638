"""A case's values everywhere, for a reader who points at the map.

Each stop's footprint is sampled in its own frame. The reader then takes the worst over stops and directions
as `receptors.read` does, so that an envelope is as sharp as the footprints that it stands for.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from lnggeo.api import Array, Box
from lnggeo.engine import contour
from lnggeo.engine.fan import Fan, peak_between_directions
from lnggeo.engine.geometry import Pose, turned
from lnggeo.engine.plan import Job
from lnggeo.engine.solver import Solver
from lnggeo.engine.spill import Spill
from lnggeo.engine.views.quadtree import Effort, Quadtree, sample
from lnggeo.study.hazards import Hazard

FLOOR = 0.1
"""Of the lowest level: the least value that is told."""
MAIN = Effort(depth=11, samples=80_000)
ONE_OF_FEW = Effort(depth=10, samples=25_000)
ONE_OF_MANY = Effort(depth=8, samples=8_000)
"""Along a route, where the site shapes each stop's footprint in its own way."""
ENLARGEMENTS = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class StopField:
    stop: int
    tree: Quadtree
    pose: Pose
    """Of the tree's frame."""
    spins: bool
    """The tree stands for every wind direction."""
    pool_value: float


def floor_of(hazard: Hazard) -> float:
    return FLOOR * hazard.levels[-1].value


def sample_stops(job: Job, stops: range) -> list[StopField]:
    assert job.conditions
    solver = Solver(job.spill, job.hazard, job.conditions.weather)
    trees: dict[int, Quadtree] = {}
    fields = []
    for stop in stops:
        fan = Fan.at(solver, stop, job.conditions.wind_from)
        if not fan.first.turns:
            effort = MAIN if job.spill.route.is_point else ONE_OF_MANY
            fields.append(stop_field(fan, stop, sample_fan(job.spill, fan, effort)))
            continue
        if (key := id(fan.first.footprint)) not in trees:
            trees[key] = sample_fan(job.spill, fan, MAIN)
        fields.append(stop_field(fan, stop, trees[key]))
    return fields


def stop_field(fan: Fan, stop: int, tree: Quadtree) -> StopField:
    first = fan.first
    return StopField(
        stop=stop, tree=tree, pose=first.pose, spins=fan.spins, pool_value=first.footprint.pool_value
    )


def sample_fan(spill: Spill, fan: Fan, effort: Effort) -> Quadtree:
    """In the frame of the fan's first footprint."""
    first, floor = fan.first, floor_of(fan.first.hazard)
    field: contour.Field = first.field
    box = first.footprint.bounds(floor)
    if len(fan.placed) > 1:
        field = _worst_direction(fan)
        box = Box.around(max(np.abs(placed.footprint.bounds(floor)).max() for placed in fan.placed))
    box = _holding(field, box, floor)
    features = np.array([[0.0, 0.0, box.reach / 100]])
    if first.has_obstacles:
        features = np.concatenate([features, _buildings(spill, first.pose, box.reach)])
    return sample(field, box, floor, effort, features)


def _worst_direction(fan: Fan) -> contour.Field:
    pose = fan.first.pose

    def field(x: Array, y: Array) -> Array:
        east, north = np.add(turned(x, y, pose.angle), pose.origin[:, None])
        return peak_between_directions(np.array([placed.values(east, north) for placed in fan.placed]))

    return field


def _holding(field: contour.Field, box: Box, floor: float) -> Box:
    """A model's own bounds are only a start, as they are for its zones."""
    box = Box.enclosing([box, Box.around(1.0)])
    for _ in range(ENLARGEMENTS):
        rim = shapely.get_coordinates(shapely.box(*box).segmentize(box.reach / 16))
        if field(rim[:, 0].copy(), rim[:, 1].copy()).max() <= floor:
            break
        box = Box(*(2 * edge for edge in box))
    return box


def _buildings(spill: Spill, pose: Pose, radius: float) -> Array:
    """Points along every wall, each with the length of shadow to look for."""
    near = spill.site.obstacles_near(pose.east, pose.north, radius)
    sizes = np.maximum(np.minimum(near.heights, np.sqrt(shapely.area(near.outlines))), 2.0)
    walls = pose.geometry_into_case(shapely.segmentize(near.outlines, 2 * sizes))
    points, owners = shapely.get_coordinates(walls, return_index=True)
    return np.column_stack([points, 2 * sizes[owners]])
