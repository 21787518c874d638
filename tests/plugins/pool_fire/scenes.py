"""Small cases for the fire tests."""

from itertools import pairwise
from math import pi, radians, sqrt

import numpy as np
import shapely
from shapely.affinity import rotate, translate

from lnggeo.api import Case, KnownPool, Obstacles, Surroundings, TankBreach, Weather, get_model
from tests.plugins.radiation.ray_tracer import Prism

BREACH = TankBreach(hole_area=5, volume=12500, head=15)
CIRCLE = shapely.Point(0, 0).buffer(20, quad_segs=32)


def _shore_cut():
    y = np.linspace(-40, 40, 120)
    x = 8 + np.cumsum(np.random.default_rng(1).normal(0, 0.5, len(y)))
    return CIRCLE.difference(shapely.Polygon([*zip(x, y, strict=True), (90, 40), (90, -40)]))


SHAPES = {
    "circle": CIRCLE,
    "trench": rotate(shapely.box(-40, -3, 40, 3), 30),
    "horseshoe": shapely.box(-25, -25, 25, 25).difference(shapely.box(-12, -14, 30, 14)),
    "ring": shapely.box(-25, -25, 25, 25).difference(shapely.Point(2, 1).buffer(16, quad_segs=4)),
    "parts": shapely.MultiPolygon(
        [shapely.box(-30, -8, -14, 8), shapely.box(5, -12, 20, 3), shapely.box(-6, 15, 6, 32)]
    ),
    "shore": _shore_cut(),
}


def run(model="sandia2011", release=BREACH, *, wind=0.0, weather=None, site=None, case=None, **options):
    weather = Weather(wind_speed=wind, **(weather or {}))
    site = Surroundings(**(site or {}))
    return get_model(model).run(
        Case(release=release, weather=weather, surroundings=site, options=options, **(case or {}))
    )


def town(count, seed, extent, tallest=30):
    """Turned boxes, anywhere: beside the flame, under it, in it and in each other."""
    random = np.random.default_rng(seed)
    corners, sizes = random.uniform(-extent, extent, (count, 2)), random.uniform(3, 18, (count, 2))
    return [
        Prism(
            rotate(shapely.box(*corner, *(corner + size)), random.uniform(0, 90)),
            0,
            random.uniform(2, tallest),
        )
        for corner, size in zip(corners, sizes, strict=True)
    ]


def obstacles_of(buildings):
    outlines = np.array([building.shape for building in buildings], dtype=object)
    return Obstacles(outlines=outlines, heights=np.array([building.top for building in buildings], float))


def run_on(shape, model="sandia2011", *, elevation=0.0, buildings=(), terrain=None, **arguments):
    """A fire that fills a shape on land. Buildings are prisms."""
    site = {
        "surface": "land",
        "pool_shape": lambda area: shape,
        "pool_elevation": elevation,
        "obstacles": lambda radius: obstacles_of(buildings),
    } | ({"terrain": terrain} if terrain else {})
    return run(model, KnownPool(diameter=sqrt(4 * shape.area / pi)), site=site, **arguments)


def view_factors(shape, length, tilt, **arguments):
    """A footprint whose values are view factors, and its flame as the ray tracer takes it."""
    fire = run_on(shape, flame_length=length, tilt=tilt, emissive_power=1.0, transmissivity=1.0, **arguments)
    return fire, prism_of(fire, shape, arguments.get("elevation", 0.0))


def prism_of(fire, shape, elevation=0.0):
    tilt = radians(fire.facts["tilt_deg"])
    top = elevation + fire.facts["flame_length_m"] * np.cos(tilt)
    return Prism(dragged(shape, fire.facts["drag_shift_m"]), elevation, top, tilt)


def dragged(shape, shift):
    """The ground that a shape passes over: itself, and the parallelogram that each of its edges sweeps."""
    if not shift:
        return shape
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]
    edges = [shapely.LineString(pair) for ring in rings for pair in pairwise(ring)]
    return shapely.union_all(
        [shape, *((edge | translate(edge, shift)).convex_hull.buffer(0) for edge in edges)]
    )


def at(fire, *points):
    return fire.evaluate(*np.array(points, dtype=float).T)


def facing(fire, point, normal):
    return fire.evaluate_facing(*np.array([point], dtype=float).T, np.array([normal], dtype=float))[0]


def unit_vectors(count, seed):
    vectors = np.random.default_rng(seed).normal(size=(count, 3))
    return vectors / np.linalg.norm(vectors, axis=1)[:, None]


def reach(fire, level):
    """The farthest ground on the downwind axis at a level."""
    x = np.linspace(0, fire.bounds(level).x_max, 4000)
    return x[fire.evaluate(x, 0 * x, 0 * x) >= level].max()


def points_outside(flame, count, seed, heights, extent=70, margin=1.0):
    """Random points at least `margin` from the flame's sides."""
    random = np.random.default_rng(seed)
    x, y = random.uniform(-extent, extent, (2, 20 * count))
    z = random.choice(heights, len(x))
    plan = shapely.points(x - (z - flame.bottom) * np.tan(flame.tilt), y)
    clear = (shapely.distance(flame.shape, plan) > margin) | (z > flame.top + margin)
    return np.column_stack([x, y, z])[clear][:count]
