"""A case's values everywhere, for a reader who points at the map.

Each release point's footprint is sampled in its own frame. The reader then takes the worst over release
points and directions as `worst_at_receptors` does, so that an envelope is as sharp as its footprints.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from lnggeo.api import Array, Box
from lnggeo.api.runs import expand_runs
from lnggeo.engine.consequence.directional_footprints import DirectionalFootprints
from lnggeo.engine.consequence.hazard_zones import runner_of
from lnggeo.engine.fields.quadtree import Quadtree, SamplingLimits, sample_quadtree
from lnggeo.engine.geometry import contour
from lnggeo.engine.geometry.shapes import Pose
from lnggeo.engine.planning.placed_scenario import PlacedScenario
from lnggeo.engine.planning.plan import PlannedCase
from lnggeo.study.model_specs import ModelSpec

FLOOR = 0.1
"""Of the lowest level: the least value that is told."""
FOR_THE_STUDY_WIND = SamplingLimits(depth=11, samples=80_000)
FOR_ANOTHER_WIND = SamplingLimits(depth=10, samples=25_000)
FOR_A_ROUTE = SamplingLimits(depth=8, samples=8_000)
"""Along a route, where the site shapes each release point's footprint in its own way."""
ENLARGEMENTS = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class ValueTree:
    """The sampled values of one release point, and where they lie."""

    release_point: int
    tree: Quadtree
    pose: Pose
    """Of the tree's frame."""
    covers_all_directions: bool
    """The tree stands for every wind direction."""
    pool_value: float


def least_value_shown(spec: ModelSpec) -> float:
    return FLOOR * spec.levels[-1].value


def sample_release_points(planned: PlannedCase, release_points: range) -> list[ValueTree]:
    """Return a tree for each of these release points. Those with one footprint share its samples."""
    assert planned.conditions
    runner = runner_of(planned)
    trees: dict[int, Quadtree] = {}
    fields = []
    for release_point in release_points:
        footprints = DirectionalFootprints.at(runner, release_point, planned.conditions.wind_from)
        if not footprints.first.rotates_with_wind:
            limits = FOR_THE_STUDY_WIND if planned.spill.route.is_point else FOR_A_ROUTE
            fields.append(
                place_tree(footprints, release_point, sample_footprints(planned.spill, footprints, limits))
            )
            continue
        if (key := id(footprints.first.footprint)) not in trees:
            trees[key] = sample_footprints(planned.spill, footprints, FOR_THE_STUDY_WIND)
        fields.append(place_tree(footprints, release_point, trees[key]))
    return fields


def place_tree(footprints: DirectionalFootprints, release_point: int, tree: Quadtree) -> ValueTree:
    """Set a tree down where these footprints lie."""
    first = footprints.first
    return ValueTree(
        release_point=release_point,
        tree=tree,
        pose=first.pose,
        covers_all_directions=footprints.covers_all_directions,
        pool_value=first.footprint.pool_value,
    )


def sample_footprints(
    spill: PlacedScenario, footprints: DirectionalFootprints, limits: SamplingLimits
) -> Quadtree:
    """Sample the worst of these footprints, in the frame of the first."""
    first, floor = footprints.first, least_value_shown(footprints.first.spec)
    field: contour.Field = first.field
    box = first.footprint.bounds(floor)
    if len(footprints.placed) > 1:
        field = _worst_over_directions(footprints)
        box = Box.around(max(np.abs(placed.footprint.bounds(floor)).max() for placed in footprints.placed))
    box = _box_holding(field, box, floor)
    features = np.array([[0.0, 0.0, box.reach / 100]])
    if first.has_obstacles:
        features = np.concatenate([features, _wall_points(spill, first.pose, box.reach)])
    return sample_quadtree(field, box, floor, limits, features)


def _worst_over_directions(footprints: DirectionalFootprints) -> contour.Field:
    """Return the field of the worst wind direction at each point, in the first footprint's frame."""
    pose = footprints.first.pose

    def field(x: Array, y: Array) -> Array:
        return footprints.worst_values(*pose.from_case(x, y))

    return field


def _box_holding(field: contour.Field, box: Box, floor: float) -> Box:
    """Grow a box until its rim is below `floor`: a model's own bounds are only a start."""
    box = Box.enclosing([box, Box.around(1.0)])
    for _ in range(ENLARGEMENTS):
        rim = shapely.get_coordinates(shapely.box(*box).segmentize(box.reach / 16))
        if field(rim[:, 0].copy(), rim[:, 1].copy()).max() <= floor:
            break
        box = Box(*(2 * edge for edge in box))
    return box


def _wall_points(spill: PlacedScenario, pose: Pose, radius: float) -> Array:
    """Points along every wall, each with the length of shadow to look for."""
    around, near = spill.site.obstacles_around(pose.east, pose.north, radius)
    sizes = 2 * np.maximum(np.minimum(around.heights, np.sqrt(shapely.area(around.outlines))), 2.0)
    owners = np.repeat(np.arange(len(around)), np.diff(around.walls.spans).ravel())
    is_near = np.isin(owners, near)
    edges, sizes = pose.points_into_case(around.walls.edges[is_near]), sizes[owners[is_near]]
    starts, runs = edges[:, :2], edges[:, 2:] - edges[:, :2]
    counts = np.ceil(np.hypot(*runs.T) / sizes).astype(np.intp)
    edge, place = expand_runs(counts)
    shares = place / counts[edge]
    return np.column_stack([starts[edge] + shares[:, None] * runs[edge], sizes[edge]])
