"""The layer's equations against exact solutions. There is no wind, friction or mixing unless stated."""

from math import pi, sqrt

import numpy as np
import pytest

from lnggeo.api import Weather
from lnggeo_plugins.constants import GRAVITY
from lnggeo_plugins.dispersion.atmosphere import ambient_air
from lnggeo_plugins.dispersion.mixture import SourceGas
from lnggeo_plugins.dispersion.shallow_layer.cloud_on_grid import CloudOnGrid, UnstableRunError
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from lnggeo_plugins.dispersion.shallow_layer.physics import physics_of
from lnggeo_plugins.dispersion.shallow_layer.stepping import Inflow

B, FROUDE, WALL = 0.1, 1.15, 1000.0
AIR = ambient_air(Weather(wind_speed=5.0, humidity=0.0))
DENSITY = AIR.density / (1 - B / GRAVITY)
NEUTRAL_GAS = SourceGas(AIR.molar_mass, 1006.3, AIR.temperature, AIR.density, 0.0)
NO_INFLOW = Inflow(np.empty(0, np.intp), np.empty(0))


def on_bed(bed, size, physics, air, walls=None, first=(0, 0)):
    ground = Ground(
        lattice=Lattice(float(size), first, (first[0] + bed.shape[0], first[1] + bed.shape[1])),
        terrain=bed,
        buildings=0 * bed,
        walls=np.zeros((2, *bed.shape)) if walls is None else walls,
        is_other_surface=np.zeros(bed.shape, bool),
    )
    return CloudOnGrid(ground, (air,), physics, np.zeros(1), 1.0)


def still(depth, bed, size, friction=0.0, walls=None, **constants):
    """A layer of one density in calm air, between walls along its sides if it is narrow."""
    physics = physics_of([AIR], NEUTRAL_GAS, 1e-6, size)._replace(
        edge_entrainment=0.0, shear_mixing=0.0, **constants
    )
    physics.surfaces[0] = (0.0, 1.0, 1.0, friction, 0.0, 0.0, 0.01)
    physics.mixtures["density"] = DENSITY
    walls = np.zeros((2, *bed.shape)) if walls is None else walls
    if bed.shape[1] == 5:
        walls[1, :, 2:4] = walls[0, 2] = WALL
    cloud = on_bed(bed, size, physics, AIR._replace(wind_scale=0.0, lateral_factor=0.0), walls)
    inside = np.pad(np.ones(np.subtract(bed.shape, 4)), 2)
    cloud.layer.cells["mass"] = cloud.layer.cells["gas"] = (DENSITY * depth * inside).ravel()
    cloud.account.released = cloud.layer.cells["gas"].sum() * size**2
    return cloud


def after(cloud, seconds, inflow=NO_INFLOW):
    elapsed, _ = cloud.advance(inflow, 0.0, float(seconds), 0.01, 10**6)
    assert elapsed == seconds
    assert cloud.account.imbalance < 1e-9
    return cloud.layer.cells.reshape(cloud.ground.lattice.shape)


def channel(length, size):
    """The distance along it, and a flat bed."""
    x = (np.arange(round(length / size)) + 0.5) * size
    return x, np.zeros((len(x), 5))


def test_a_lake_stays_at_rest_in_a_rough_bowl():
    x, y = np.mgrid[-100:100:5.0, -100:100:5.0]
    bed = (x**2 + y**2) / 800 + np.random.default_rng(1).uniform(0, 1.5, x.shape)
    cloud = still(np.maximum(5 - bed, 0), bed, 5)
    assert after(cloud, 500)["depth"] == pytest.approx(np.maximum(5 - bed, 0), abs=1e-9)
    assert np.abs(cloud.layer.faces["velocity"]).max() < 1e-9


def test_a_lock_sends_out_a_front_at_its_froude_number():
    x, bed = channel(1000, 1)
    cloud, speed = still(10.0 * (x < 500)[:, None], bed, 1), 2 * FROUDE * sqrt(B * 10) / (2 + FROUDE)
    depth = after(cloud, 400)["depth"][:, 2]
    assert (x[depth > 2].max() - 500) / 400 == pytest.approx(speed, rel=0.05)
    assert depth[650] == pytest.approx((speed / FROUDE) ** 2 / B, rel=0.11)


def test_a_lock_without_front_drag_follows_ritter():
    x, bed = channel(1000, 1)
    depth = after(still(10.0 * (x < 300)[:, None], bed, 1, front_drag=0.0), 200)["depth"][:, 2]
    assert depth[299:301].mean() == pytest.approx(40 / 9, rel=0.02)
    fan = slice(150, 550)
    assert depth[fan] == pytest.approx((2 - (x[fan] - 300) / 200) ** 2 / (9 * B), abs=0.15)


def test_a_cylinder_slumps_as_the_similarity_solution():
    x, y = np.mgrid[-220:220:4.0, -220:220:4.0] + 2
    start = 10.0 * (np.hypot(x, y) < 20)
    depth = after(still(start, 0 * x, 4), 400)["depth"]
    exact = (16 * FROUDE**2 * B * 16 * start.sum() * 400**2 / (pi * (4 - FROUDE**2))) ** 0.25
    for ray, distance in ((depth[55:, 55], x[55:, 0]), (np.diagonal(depth)[55:], sqrt(2) * x[55:, 0])):
        assert distance[ray > ray.max() / 2].max() == pytest.approx(exact, rel=0.16)


def test_a_thin_sheet_falls_freely_down_a_slope():
    x, bed = channel(600, 2)
    start = 0.05 * (np.abs(x - 100) < 40)
    depth = after(still(start[:, None], bed - 0.05 * x[:, None], 2, front_drag=0.0), 300)["depth"][:, 2]
    assert np.average(x, weights=depth) - 100 == pytest.approx(B * 0.05 * 300**2 / 2, rel=0.02)


def test_friction_holds_a_sheet_to_its_uniform_speed():
    x, bed = channel(8000, 20)
    cloud = still(2.0, bed - 0.05 * x[:, None], 20, friction=0.005)
    after(cloud, 1500)
    assert cloud.layer.faces[0, 300 * 5 + 2]["velocity"] == pytest.approx(
        sqrt(B * 2 * 0.05 / 0.005), rel=0.01
    )


def test_a_wall_passes_the_flow_of_a_weir():
    x, bed = channel(100, 2)
    walls = np.zeros((2, *bed.shape))
    walls[0, 30] = 5.0
    cloud = still(6.0 * (x < 60)[:, None], bed, 2, friction=0.01, walls=walls)
    depth = after(cloud, 6000, Inflow(np.array([3 * 5 + 2]), np.array([DENSITY * 0.2 / 2])))["depth"][:, 2]
    assert depth[10:29].mean() - 5 == pytest.approx((0.2 / (0.544 * sqrt(B))) ** (2 / 3), rel=0.03)


@pytest.mark.parametrize("slope", [0.0, 0.2])
def test_a_passive_plume_is_gaussian_even_uphill(slope):
    bed = slope * np.mgrid[-50:1150:10.0, -200:210:10.0][0]
    physics = physics_of([AIR], NEUTRAL_GAS, 1e-7, 10)._replace(shear_mixing=0.0)
    physics.mixtures["density"] = AIR.density
    cloud = on_bed(bed, 10, physics, AIR, first=(-5, -20))
    cells = after(cloud, 600, Inflow(np.array([5 * 41 + 20]), np.array([1 / 100])))
    # Class D at 5 m/s over grass. The sheet of air that carries the gas grows as 0.35 u* n x / 0.88.
    friction_velocity, shape = 0.35 * 5 / np.log(1001), AIR.shape
    for x, tolerance in ((500, 0.08), (1000, 0.05)):
        sigma, flow = 0.136 * (18.3 / 600) ** 0.2 * x**0.9, 0.35 * friction_velocity * shape * x / 0.88
        cell = cells[5 + x // 10, 20]
        exact = 1 / (sqrt(2 * pi) * sigma * flow * AIR.density)
        assert cell["gas"] / cell["mass"] == pytest.approx(exact, rel=tolerance)


def test_a_run_that_blows_up_fails_by_name():
    _, bed = channel(100, 2)
    bed[20] = np.nan
    with pytest.raises(UnstableRunError, match="shallow_layer turned unstable"):
        after(still(1.0, bed, 2), 100)
