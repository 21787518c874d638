"""`shallow_layer` as a whole, on cells that are coarse enough to be quick."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from lnggeo.api import (
    Barriers,
    Case,
    KnownPool,
    Obstacles,
    SteadyLeak,
    Surroundings,
    TankBreach,
    Weather,
    get_model,
)
from lnggeo_plugins.dispersion.shallow_layer import simulation
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from tests.plugins.dispersion.cases import abs_case, at, reach

MODEL = get_model("shallow_layer")
NIGHT = Weather(wind_speed=2.0, stability="F")
LEAK = Case(release=SteadyLeak(rate=100.0, duration=200.0), weather=NIGHT, options={"cell_size": 14.0})


def leak(weather=NIGHT, options=None, **site):
    options = {**LEAK.options, **(options or {})}
    return MODEL.run(replace(LEAK, weather=weather, options=options, surroundings=Surroundings(**site)))


in_the_open = cache(leak)
abs_cloud = cache(lambda *spill: MODEL.run(abs_case(*spill)))


def fence(line, height):
    return lambda radius: Barriers(lines=np.array([line]), heights=np.array([height]), porosities=np.zeros(1))


def said(footprint, words):
    return any(words in notice for notice in footprint.notices)


@pytest.mark.parametrize("spill", [(1.0, 2.0, "F"), (5.0, 2.0, "F"), (1.0, 3.0, "D")])
def test_on_flat_water_it_reaches_about_as_far_as_dense_gas_and_keeps_its_gas(spill):
    cloud, other = abs_cloud(*spill), get_model("dense_gas").run(abs_case(*spill))
    for level in (5, 2.5):
        assert reach(cloud, level) == pytest.approx(reach(other, level), rel=0.3)
    assert cloud.facts["lfl_distance_m"] == pytest.approx(reach(cloud, 5), rel=0.01)
    assert cloud.facts["gas_lost_percent"] < 0.1
    assert not said(cloud, "cut off")


def test_halving_the_cells_moves_the_lfl_by_under_a_tenth():
    usual = abs_cloud(1.0, 2.0, "F")
    for factor in (2, 0.5):
        other = MODEL.run(abs_case(cell_size=factor * usual.facts["cell_size_m"]))
        assert reach(other, 5) == pytest.approx(reach(usual, 5), rel=0.1)


def test_times_and_flammable_mass_agree_with_the_frames():
    cloud = in_the_open()
    x, zero = np.array([100.0, 300.0, 20_000.0]), np.zeros(3)
    peaks = at(cloud, x)
    near, far, never = cloud.details(x, zero, zero, peaks)["arrival_time_s"]
    assert 100 / 3 < near < far < cloud.facts["half_lfl_clear_time_s"]
    assert np.isnan(never)
    times = np.linspace(0, cloud.timeline.end, 200)
    history = np.array([cloud.timeline.evaluate(time, x, zero, zero) for time in times])
    assert history.max(axis=0) == pytest.approx(peaks, rel=0.15)
    assert times[np.argmax(history[:, 1] >= 2.5)] == pytest.approx(far, rel=0.15)
    assert history[-1].max() < 2.5
    assert 0.2 * 20_000 < cloud.facts["flammable_mass_kg"] < 20_000
    assert max(cloud.tables["cloud"]["flammable_mass_kg"]) == pytest.approx(
        cloud.facts["flammable_mass_kg"], 0.02
    )
    assert (np.diff(at(cloud, 200, 0, [0, 1, 2.5, 10, 50])) < 0).all()


def test_a_ships_cloud_slides_down_a_cross_slope_and_stops_at_a_mountain():
    def on(terrain):
        return MODEL.run(replace(abs_case(cell_size=70.0), surroundings=Surroundings(terrain=terrain)))

    sideways = on(lambda x, y: 0.02 * y).bounds(5)
    assert -sideways.y_min > 2 * sideways.y_max
    mountain = on(lambda x, y: 0.3 * np.maximum(x - 500, 0))
    assert reach(mountain, 5) < 0.5 * reach(abs_cloud(1.0, 2.0, "F"), 5)
    assert said(mountain, "slopes of over 20 %")
    assert said(
        leak(replace(NIGHT, humidity=1.0), terrain=lambda x, y: 0.5 * np.maximum(x, 0)), "cloud climbs"
    )


def test_a_fence_thins_the_cloud_behind_it_and_says_how_unsure_that_is():
    fenced = leak(barriers=fence(shapely.box(-60, -60, 60, 60).exterior, 8.0))
    assert at(fenced, 150) < 0.8 * at(in_the_open(), 150)
    assert at(fenced, 0, 100) < 2.5 < at(in_the_open(), 60, 80)
    assert said(fenced, '"no barriers"')


@pytest.mark.parametrize("corners", [4, 5, 7, 50])
def test_a_wall_at_any_angle_has_no_gap(corners):
    # With four, the wall runs through the very centers of the cells.
    ring = shapely.LinearRing(
        np.exp(2j * np.pi * np.arange(corners) / corners).view(float).reshape(-1, 2) * 50
    )
    lattice = Lattice(10.0, (-8, -8), (9, 9))
    walls = Ground.of(Surroundings(barriers=fence(ring, 3.0)), lattice, shapely.Point(0, 0), 0.0).walls
    reached = np.zeros(lattice.shape, bool)
    reached[8, 8] = True
    for _ in range(20):
        for axis, is_open in enumerate(walls == 0):
            reached |= np.roll(reached, 1, axis) & is_open | np.roll(reached & is_open, -1, axis)
    inside, centers = reached.ravel(), lattice.centers()
    assert shapely.contains_xy(shapely.Polygon(ring).buffer(0.01), *centers)[inside].all()
    assert inside[shapely.contains_xy(shapely.Polygon(ring).buffer(-0.01), *centers)].all()


def test_a_building_parts_the_cloud_but_its_walls_are_in_the_zone():
    block = Obstacles(outlines=np.array([shapely.box(90, -22, 120, 22)]), heights=np.array([30.0]))
    cloud = leak(obstacles=lambda radius: block)
    assert at(cloud, 170) < 0.8 * at(in_the_open(), 170)
    assert at(cloud, 92) > 5
    assert said(cloud, "Buildings block")


def test_a_tank_over_the_pool_and_a_fence_below_it_hold_nothing_back():
    tank = Obstacles(outlines=np.array([shapely.Point(0, 0).buffer(70)]), heights=np.array([35.0]))
    assert reach(leak(obstacles=lambda radius: tank), 5) == reach(in_the_open(), 5)
    raised = leak(pool_elevation=35.0, barriers=fence(shapely.box(-60, -60, 60, 60).exterior, 8.0))
    assert reach(raised, 5) == reach(in_the_open(), 5)


def test_a_dike_through_the_cells_centers_holds_all_of_its_vapor():
    def diked(floor):
        return leak(
            max_pool_area=floor.area, pool_shape=lambda area: floor, barriers=fence(floor.exterior, 8.0)
        )

    on_centers, between = diked(shapely.box(-28, -28, 28, 28)), diked(shapely.box(-35, -35, 21, 21))
    assert reach(on_centers, 5) == pytest.approx(reach(between, 5), rel=0.05)


def test_rough_or_warm_land_thins_a_cloud_that_comes_ashore():
    def ashore(weather=NIGHT, **options):
        return reach(leak(weather, {"buoyancy": "full", **options}, is_land=lambda x, y: x > 100), 2.5)

    assert ashore() == pytest.approx(reach(in_the_open(), 2.5))
    assert ashore(land_roughness=0.3) < 0.8 * ashore()
    assert ashore(replace(NIGHT, ground_temperature=278.15)) > 1.05 * ashore()


def test_the_guard_keeps_a_humid_cloud_as_long_as_one_at_half_that_humidity():
    humid = leak(replace(NIGHT, humidity=1.0))
    x, y = np.meshgrid(np.linspace(-100, 1000, 50), np.linspace(-200, 200, 21))
    assert (at(humid, x, y) >= at(in_the_open(), x, y) - 1e-4).all()
    assert humid.facts["unguarded_lfl_distance_m"] < humid.facts["lfl_distance_m"]
    point = np.array([[300.0], [0.0], [0.0]])
    assert max(humid.timeline.evaluate(time, *point)[0] for time in range(0, 800, 20)) > 5


def test_vapor_comes_from_the_whole_of_a_long_pool():
    trench = shapely.box(-2, -300, 2, 300)
    case = Case(
        release=KnownPool(diameter=2 * np.sqrt(trench.area / np.pi), duration=200.0),
        weather=NIGHT,
        surroundings=Surroundings(pool_shape=lambda area: trench),
        options={"cell_size": 8.0},
    )
    middle, toward_an_end, beyond = at(MODEL.run(case), 30, [0, 240, 420])
    assert toward_an_end == pytest.approx(middle, rel=0.1)
    assert middle > 5 > 100 * beyond


def test_a_long_leak_is_held_while_steady_and_clears_when_it_ends():
    brief, long, endless = (
        MODEL.run(replace(LEAK, release=KnownPool(diameter=40.0, duration=each)))
        for each in (2e3, 36e3, None)
    )
    assert reach(long, 2.5) == pytest.approx(reach(brief, 2.5), rel=0.02)
    assert reach(endless, 2.5) == pytest.approx(reach(brief, 2.5), rel=0.05)
    assert long.facts["lfl_clear_time_s"] - 36e3 == pytest.approx(
        brief.facts["lfl_clear_time_s"] - 2e3, abs=60
    )
    assert long.facts["cell_steps"] < 1.5 * brief.facts["cell_steps"]
    assert endless.facts["lfl_clear_time_s"] is None


@pytest.mark.parametrize(
    "release", [SteadyLeak(rate=60.0, duration=2500.0), TankBreach(hole_area=0.02, volume=250.0, head=4.0)]
)
def test_skipping_steady_time_changes_no_zone(release, monkeypatch):
    skipping = MODEL.run(replace(LEAK, release=release))
    monkeypatch.setattr(simulation, "steady_until", lambda notes, source, time: time)
    whole = MODEL.run(replace(LEAK, release=release))
    assert skipping.facts["cell_steps"] < whole.facts["cell_steps"]
    for level in (5, 2.5):
        assert reach(skipping, level) == pytest.approx(reach(whole, level), rel=0.02)


def test_cells_too_small_for_memory_are_refused(monkeypatch):
    monkeypatch.setattr(simulation, "MOST_CELLS", 4000)
    with pytest.raises(RuntimeError, match="larger cell_size"):
        leak()
