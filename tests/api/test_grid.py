import pickle

import numpy as np
import pytest

from lnggeo.api import Case, Level, Model, SuddenSpill, Weather, grid_footprint

X, Y, Z = np.array([0.0, 10, 30, 60]), np.array([-5.0, 0, 5]), np.array([0.0, 4])
PLANE = 100 + X[:, None, None] + 2 * Y[:, None] - 3 * Z


def test_a_plane_is_read_back_exactly_and_survives_pickling():
    footprint = pickle.loads(pickle.dumps(grid_footprint(X, Y, Z, PLANE, facts={"cells": 24})))
    x, y, z = np.random.default_rng(1).uniform([0, -5, 0], [60, 5, 4], (50, 3)).T
    assert footprint.evaluate(x, y, z) == pytest.approx(100 + x + 2 * y - 3 * z)
    assert footprint.facts == {"cells": 24}


def test_it_is_zero_beside_the_grid_and_its_top_layer_above():
    values = grid_footprint(X, Y, Z, PLANE).evaluate(*np.array([[61.0, 0, 0], [10, -6, 0], [10, 0, 9]]).T)
    assert values.tolist() == [0, 0, 98]


def test_bounds_hold_every_cell_that_touches_the_level():
    values = np.zeros((4, 3))
    values[1, 1] = 8
    assert grid_footprint(X, Y, 0, values).bounds(5) == (0, -5, 30, 5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((X, Y, Z, PLANE.T), "shape"),
        ((X[::-1], Y, Z, PLANE), "x must be"),
        ((X, [0], Z, PLANE[:, :1]), "y must be"),
        ((X, Y, Z, PLANE * np.nan), "finite"),
        ((X, Y, Z, -PLANE), "not negative"),
    ],
)
def test_what_cannot_be_a_field_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        grid_footprint(*arguments)


@pytest.mark.parametrize(
    ("level", "height", "words"), [(170, 0, ["cut off"]), (171, 0, []), (171, 5, ["those of its top"])]
)
def test_a_grid_too_small_for_a_zone_is_told(level, height, words):
    model = Model(
        name="plane",
        hazard="toy",
        unit="",
        levels=[Level(level)],
        compute=lambda _: grid_footprint(X, Y, Z, PLANE),
    )
    notices = model.run(
        Case(release=SuddenSpill(volume=1), weather=Weather(wind_speed=1), height=height)
    ).notices
    assert len(notices) == len(words)
    assert all(word in notice for word, notice in zip(words, notices, strict=True))


def test_arrivals_frames_and_a_lethal_value_are_plain_arrays():
    footprint = grid_footprint(
        [0, 100, 200],
        [-50, 50],
        0,
        [[8, 8], [8, 8], [0, 0]],
        arrivals=(4, [[10, 10], [30, 30], [np.nan, np.nan]]),
        frames=([0, 60], [np.zeros((2, 2)), np.full((2, 2), 6)]),
        lethal_from=5,
    )
    x, y, z = np.array([50.0, 125, 175]), np.zeros(3), np.zeros(3)
    values = footprint.evaluate(x, y, z)
    assert footprint.details(x, y, z, values)["arrival_time_s"] == pytest.approx(
        [20, 30, np.nan], nan_ok=True
    )
    assert footprint.timeline.evaluate(30.0, x, y, z).tolist() == [3, 3, 2]
    assert (footprint.timeline.end, footprint.lethality(values).tolist()) == (60, [1, 1, 0])
