"""Whole studies on terrain and behind fences."""

import numpy as np
import pytest
import shapely
from shapely.affinity import rotate

from lnggeo.api import get_model
from lnggeo.engine.consequence.model_run import ModelRun
from lnggeo.engine.planning.plan import plan_study
from lnggeo.engine.run import count_slow_runs
from lnggeo.parsing.problems import InputError
from tests.plugins.radiation.ray_tracer import Prism, trace
from tests.ports import Port, results_of, toward

NIGHT = {"wind_speed": 2, "stability": "F", "wind_from": 270}
CLOUD = {"release": {"rate": 100, "duration": 200}, "hazards": [{"model": "shallow_layer", "cell_size": 16}]}
CALM = {"wind_speed": 0}
VIEW = {"model": "sandia2011", "flame_length": 80, "emissive_power": 200, "transmissivity": 1, "levels": [5]}
FIRE = {"release": {"pool_diameter": 60}, "hazards": [VIEW]}
FLAME = Prism(shapely.Point(0, 0).buffer(30), 0, 80)
QUAY = shapely.box(100, -3000, 3000, 3000)


@pytest.fixture
def port(tmp_path):
    return Port(tmp_path)


def heat(port, **scenario):
    return port.consequence(CALM, **FIRE | scenario).receptor_values.values


def traced(x, y, z, **scene):
    return 200 * trace(FLAME, (x, y, z), count=8000, **scene)


def said(consequence, words):
    return any(words in notice for notice in consequence.notices)


@pytest.mark.parametrize("sea_level", [0, 176])
def test_a_ridge_shades_and_its_slope_is_heated_as_the_ray_tracer_says(port, sea_level):
    def ground(x, y):
        return 25 * np.exp(-(((x - 220) / 40) ** 2)) * (x > 100)

    points = [(200, 30), (212, -40), (330, 0), (420, 50)]
    port.land(QUAY).terrain(lambda x, y: sea_level + ground(x, y), cell=4, reach=700).receptors(points)
    expected = [traced(x, y, ground(x, y), ground=ground) for x, y in points]
    assert heat(port) == pytest.approx(expected, rel=0.03)
    assert heat(port, shielding=False) == pytest.approx(
        [traced(x, y, ground(x, y)) for x, y in points], rel=0.03
    )


@pytest.mark.parametrize("cell", [4, 30])
def test_a_roof_in_the_terrain_does_not_lift_its_building_or_widen_its_shadow(port, cell):
    shed = shapely.box(150, -25, 190, 25)

    def surface(x, y):
        samples = np.linspace(-0.4, 0.4, 5) * cell
        return 3 + 20 * np.mean(
            [shapely.contains_xy(shed, x + i, y + j) for i in samples for j in samples], axis=0
        )

    points = [(300, 0), (230, 45), (400, 20)]
    port.layer("buildings", [(shed, {"height": 20})]).terrain(surface, cell, reach=720).receptors(points)
    real = np.array([traced(x, y, 0, buildings=[Prism(shed, 0, 20)]) for x, y in points])
    assert (heat(port) >= 0.98 * real).all()
    assert heat(port)[0] == pytest.approx(real[0], rel=0.03)


@pytest.mark.parametrize("at_sea", [-15, np.nan, 12], ids=["seabed", "no data", "blurred"])
def test_a_coarse_shore_shades_nothing_on_the_quay_or_the_water(port, at_sea):
    def coarse(x, y):
        """A flat quay that reads as high as the cliff behind it."""
        return np.where(x > 100, 30, np.where((x > 0) | (not at_sea > 0), at_sea, 0))

    points = [(90, 100), (130, 0), (180, 50), (-300, 0)]
    port.land(QUAY).terrain(coarse, cell=90, reach=2700).receptors(points)
    assert (heat(port) >= [0.98 * traced(x, y, 0) for x, y in points]).all()


def test_where_the_terrain_has_no_data_nothing_casts_or_gets_a_shadow(port):
    def ridge_with_holes(x, y):
        ridge = 60 * np.exp(-(((np.abs(x) - 150) / 25) ** 2))
        return np.where((np.hypot(x - 300, y) < 40) | (np.hypot(x + 150, y) < 90), np.nan, ridge)

    port.terrain(ridge_with_holes, reach=1000).receptors([(300, 0), (-300, 0), (300, 100)])
    consequence = port.consequence(CALM, **FIRE)
    in_a_hole, behind_a_hole, behind_the_ridge = consequence.receptor_values.values
    assert [in_a_hole, behind_a_hole] == pytest.approx([traced(300, 0, 0)] * 2, rel=0.03)
    assert behind_the_ridge == 0
    assert said(consequence, "The terrain has no heights for")


def test_level_terrain_changes_nothing(port):
    flat = port.receptors([(200, 0)]).consequence({"wind_speed": 5, "wind_from": 90}, **FIRE)
    level = port.terrain(lambda x, y: 7 + 0 * x, cell=100, reach=6000).consequence(
        {"wind_speed": 5, "wind_from": 90}, **FIRE
    )
    assert level.rotates_with_wind
    assert level.zones[0].local.equals(flat.zones[0].local)


def test_a_lake_without_a_surface_is_put_at_its_banks_unless_the_study_knows(port):
    def plateau(x, y):
        return np.where(x > 100, 180 + 0 * y, np.nan)

    port.land(QUAY).terrain(plateau, reach=1500).receptors([(400, 0)])
    assert said(port.consequence(CALM, **FIRE), "taken to lie at 180.0 m")
    assert heat(port) == pytest.approx(traced(400, 0, 0), rel=0.03)
    port.site["terrain"]["water_level"] = "150 m"
    assert heat(port) == pytest.approx(traced(400, 0, 30, ground=lambda x, y: 30 * (x > 100)), rel=0.05)


@pytest.mark.parametrize(
    ("heights", "is_sure"),
    [
        (lambda x, y: np.where(x > 100, -5, -6), True),
        (lambda x, y: np.where(x > 100, 26, np.where(x > -500, 25, 0)), True),
        (lambda x, y: np.where(x > 100, 178, 164), False),
    ],
    ids=["polder", "dock above the sea", "dredged lake"],
)
def test_the_water_at_the_spill_sets_the_level_or_the_doubt_is_told(port, heights, is_sure):
    consequence = port.land(QUAY).terrain(heights, reach=1500).receptors([(200, 0)]).consequence(CALM, **FIRE)
    assert said(consequence, "water_level") != is_sure
    if is_sure:
        assert consequence.receptor_values.values == pytest.approx(traced(200, 0, 1), rel=0.03)


def test_a_spill_in_a_hole_of_a_plateau_lies_on_the_plateau(port):
    port.terrain(lambda x, y: np.where(np.hypot(x, y) < 450, np.nan, 300), reach=1500).receptors([(200, 0)])
    assert heat(port) == pytest.approx(traced(200, 0, 0), rel=0.03)


def test_a_channel_with_no_coast_floats_above_the_seabed(port):
    port.terrain(lambda x, y: np.where((np.abs(x) < 150) & (y > -150), 2, -15), reach=1500).receptors(
        [(-100, 0)]
    )
    port.channel(shapely.LineString([(-300, 400), (-300, -300), (300, -300), (300, 400)]))
    assert heat(port, along="Channel", step=700) >= 0.97 * traced(200, 0, 2)


def test_a_tank_top_is_not_raised_twice_by_a_roof_in_the_terrain(port):
    top = shapely.Point(0, 0).buffer(30)
    port.layer("impoundments", [(top, {"name": "Top", "height": 35})]).receptors([(120, 0)])
    on_flat_ground = heat(port, at="Top")
    port.terrain(lambda x, y: 5 + 35 * (np.hypot(x, y) < 31), cell=5, reach=1000)
    assert heat(port, at="Top") == pytest.approx(on_flat_ground, rel=0.03)


def test_a_cloud_on_a_quay_is_not_sunk_into_the_doubtful_shore(port):
    on_land = CLOUD | {"release": CLOUD["release"] | {"surface": "land"}}
    port.land(shapely.box(-25, -3000, 3000, 3000))
    fine, coarse = (
        port.terrain(lambda x, y: 12 * (x > -25), cell, reach=1200).consequence(NIGHT, **on_land).zones[0]
        for cell in (3, 30)
    )
    assert coarse.max_distance == pytest.approx(fine.max_distance, rel=0.15)


def valley(port, turn=0):
    """A fence and a building, in a valley that bends."""

    def heights(east, north):
        place = (east + 1j * north) * np.exp(-1j * np.radians(turn))
        return 0.1 * np.hypot(place.imag - 0.3 * np.maximum(place.real, 0), 30)

    fence, shed = shapely.LineString([(70, -90), (90, 20)]), shapely.box(200, 50, 250, 110)
    port.layer("barriers", [(rotate(fence, turn, origin=(0, 0)), {"height": 5})])
    port.layer("buildings", [(rotate(shed, turn, origin=(0, 0)), {"height": 10})])
    return port.terrain(heights, cell=8, reach=2000)


def test_a_site_turned_with_its_wind_gives_the_turned_zones(port):
    def zones(turn):
        cases = valley(port, turn).run(NIGHT | {"wind_from": 270 - turn}, **CLOUD).cases
        assert [case.planned.spec.variant for case in cases] == ["", "no barriers"]
        return [rotate(case.consequence.zones[0].local, -turn, origin=(0, 0)) for case in cases]

    (fenced, unfenced), turned = zones(0), zones(125)
    for zone, other in zip((fenced, unfenced), turned, strict=True):
        assert (zone ^ other).area < 0.04 * zone.area
    assert (fenced ^ unfenced).area > 0.1 * fenced.area
    assert unfenced.centroid.y > 16


def test_a_dikes_wall_is_a_barrier_and_a_second_run_comes_from_the_disk(port, monkeypatch):
    dike = shapely.box(-40, -40, 40, 40)
    port.layer("impoundments", [(dike, {"name": "Dike"})], depth=4).receptors([(100, 0)])
    study = port.study(NIGHT | {"humidity": 80}, at="Dike", **CLOUD)
    walled, bare = (case.consequence for case in results_of(study).cases)
    assert walled.zones[0].area < 0.9 * bare.zones[0].area
    monkeypatch.setattr(ModelRun, "compute", None)
    again = results_of(study).cases[0].consequence
    assert again.zones[0].local.equals(walled.zones[0].local)
    assert (
        again.receptor_values.details["arrival_time_s"]
        == walled.receptor_values.details["arrival_time_s"]
        > 0
    )


def test_an_envelope_holds_the_winds_between_its_runs_and_risk_reuses_them(port):
    port.terrain(lambda x, y: 0.4 * np.maximum(y - 100, 0), cell=40, reach=3000).receptors([toward(200, 250)])
    risky = {"directions": 8, "frequency": 1e-4, "ignition": {"immediate": 0, "delayed": 0.5}, **CLOUD}
    # Over cold water the cloud stays heavy. One that has warmed up is blown up a slope.
    cold = NIGHT | {"water_temperature": 10}
    study = port.study(cold | {"wind_from": "any"}, **risky)
    assert count_slow_runs(plan_study(study)) == {"shallow_layer": 8}
    results = results_of(study)
    envelope = results.cases[0].consequence.zones[0].local
    between = port.consequence(cold | {"wind_from": 22}, **CLOUD).zones[0].local
    assert (between - envelope).area < 0.01 * between.area
    assert envelope.bounds[3] < 0.8 * -envelope.bounds[1]
    # The receptor is in the cloud in as many winds as the cloud is degrees wide there.
    arc = shapely.Point(0, 0).buffer(250).exterior
    assert results.risk.at_receptors[0] == pytest.approx(
        0.5e-4 * (between & arc).length / arc.length, rel=0.25
    )


def test_a_channel_and_a_climate_hold_the_cloud_of_one_spill_in_their_wind(port):
    port.terrain(lambda x, y: 0.02 * y, cell=50).channel(shapely.LineString([(0, -40), (0, 40)]))
    one = port.consequence(NIGHT, **CLOUD).zones[0].local
    corridor = port.consequence(NIGHT, along="Channel", step=80, **CLOUD).zones[0].local
    assert (one - corridor).area < 0.01 * one.area
    (hours := port.folder / "hours.csv").write_text(
        "time,wind_speed (m/s),wind_from,stability\n"
        + "".join(f"2020-01-01T{hour:02}:00,2,270,F\n" for hour in range(24))
    )
    chances = results_of(port.study(climate={"path": str(hours)}, **CLOUD)).cases[0].consequence.zones
    assert max(zone.max_distance for zone in chances if zone.level.value == 5) == pytest.approx(
        one.bounds[2], 0.1
    )


def test_dense_gas_names_what_it_ignores_within_its_zones_only(port):
    valley(port)
    downwind = port.consequence(NIGHT, release=CLOUD["release"], hazards=["dense_gas"])
    assert said(downwind, "m and barriers, which dense_gas ignores")
    assert said(downwind, get_model("shallow_layer").name)
    port.terrain(lambda x, y: np.maximum(x - 200, 0), cell=50)
    upwind = port.consequence(
        NIGHT | {"wind_from": 90}, release={"rate": 5, "duration": 60}, hazards=["dense_gas"]
    )
    assert not said(upwind, "ignores")


def test_barriers_are_lines_or_outlines_with_a_height(port):
    line, yard = shapely.LineString([(0, 50), (50, 50)]), shapely.box(-20, -20, 20, 20)
    port.layer("barriers", [(line, {"H (ft)": 20}), (yard, {"H (ft)": 10}), (line, {"H (ft)": None})])
    with pytest.raises(InputError, match=r"site.barriers: No column is known to hold the heights"):
        plan_study(port.study(NIGHT, **CLOUD))
    port.site["barriers"]["height"] = "H (ft)"
    plan = plan_study(port.study(NIGHT, **CLOUD))
    barriers = plan.spills[0].barriers
    assert barriers.heights == pytest.approx([6.096, 3.048])
    assert shapely.length(barriers.lines) == pytest.approx([50, 160], abs=0.01)
    assert "without a known height are left out: feature 3" in plan.notices[0]
