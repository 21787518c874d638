"""Heat on terrain, against the ray tracer."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.plugins.pool_fire.scenes import CIRCLE, SHAPES, at, facing, run_on, unit_vectors, view_factors
from tests.plugins.radiation.ray_tracer import Prism, trace

LEVELS = {"case": {"levels": (0.004,)}}
"""Of view factors. Terrain is followed as far as the lowest level can reach."""


def ashore(heights):
    """Level around the pool."""
    return lambda x, y: heights(x, y) * np.clip((np.hypot(x, y) - 45) / 20, 0, 1)


GROUNDS = {
    "ridge": ashore(lambda x, y: 18 * np.exp(-(((x - 0.3 * y - 100) / 25) ** 2))),
    "knolls": ashore(lambda x, y: 9 * (1 + np.sin(x / 17) * np.cos(y / 23))),
    "mountain": ashore(lambda x, y: 0.5 * np.maximum(np.hypot(x, y) - 60, 0)),
    "cliff": lambda x, y: 25 * np.clip((np.abs(x) - 70) / 8, 0, 1),
    "polder": ashore(lambda x, y: -0.2 * np.maximum(np.abs(x) - 80, 0)),
}


@pytest.mark.parametrize("name", GROUNDS)
def test_hills_match_ray_tracing(name):
    ground, random = GROUNDS[name], np.random.default_rng(1)
    shape = SHAPES["shore"] if name == "mountain" else CIRCLE
    fire, flame = view_factors(shape, 70, 35, terrain=ground, **LEVELS)
    flat, _ = view_factors(shape, 70, 35, **LEVELS)
    distance, angle = random.uniform(90, 240, 6), random.uniform(-0.7, 0.7, 6) + np.pi * (np.arange(6) > 3)
    points = np.column_stack([distance * np.cos(angle), distance * np.sin(angle), np.tile([0.0, 1.5], 3)])
    for (x, y, z), normal in zip(points, unit_vectors(6, seed=2), strict=True):
        eye, slack = (x, y, z + ground(x, y)), 0.005 * at(flat, (x, y, z))[0]
        expected = trace(flame, eye, count=6000, ground=ground)
        assert at(fire, (x, y, z)) == pytest.approx(expected, rel=0.03, abs=slack)
        expected = trace(flame, eye, normal, count=6000, ground=ground)
        assert facing(fire, (x, y, z), normal) == pytest.approx(expected, rel=0.03, abs=slack)
    assert at(fire, *points) != pytest.approx(at(flat, *points), rel=0.1)


def test_buildings_stand_on_the_ground_and_a_slope_looks_over_them():
    def terraces(x, y):
        return np.interp(x, [50, 60, 100, 140], [0, 6, 6, 40]) + 0 * y

    block = Prism(shapely.box(70, -60, 90, 60), 0, 25)
    fire, flame = view_factors(CIRCLE, 50, 0, buildings=[block], terrain=terraces, **LEVELS)
    flat, _ = view_factors(CIRCLE, 50, 0, buildings=[block], **LEVELS)
    for x in (120.0, 138.0):
        eye, raised = (x, 5, terraces(x, 0) + 1), replace(block, bottom=6, top=31)
        expected = trace(flame, eye, buildings=[raised], count=10_000, ground=terraces)
        assert at(fire, (x, 5, 1)) == pytest.approx(expected, rel=0.03)
    assert at(flat, (138, 5, 1)) < at(fire, (138, 5, 1)) / 3


def test_ground_that_falls_away_from_a_pool_is_not_sheltered_by_its_underside():
    fire, _ = view_factors(CIRCLE, 50, 0, terrain=lambda x, y: -0.15 * x, **LEVELS)
    x = np.linspace(20.01, 40, 50)
    assert fire.evaluate(x, 0 * x, 0 * x).min() > 0.14
    assert any("taken to be level" in notice for notice in fire.notices)


def test_a_point_source_reaches_up_a_slope_by_the_slant_distance():
    flat, sloping = (run_on(CIRCLE, "point_source", terrain=each) for each in (None, lambda x, y: 0.75 * x))
    assert at(sloping, (160, 0, 0)) == pytest.approx(at(flat, (200, 0, 0)))
