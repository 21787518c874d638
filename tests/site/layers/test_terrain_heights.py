import gzip
import pickle
from pathlib import Path

import numpy as np
import pytest
import rasterio
from rasterio.transform import Affine
from shapely import Point

from lnggeo.site.layers import terrain_heights
from tests.site.files import FRAME, read, refused, said, text, zipped
from tests.site.rasters import around, centers, geotiff, hgt, hill

MONACO = Path(__file__).parents[4] / "shared/user_files/gis/N43E007.hgt.zip"
POINTS = FRAME.unproject([0, 433, -871], [0, -612, 255])
FLAT = np.full((40, 40), 100, "float32")


def hill_file(folder, crs, cell, turn=0, store=lambda meters: meters, **options):
    transform = around(crs, cell, 60, turn=turn)
    return geotiff(folder, store(hill(*centers(crs, transform, (60, 60)))), crs, transform, **options)


@pytest.mark.parametrize(
    ("crs", "cell", "turn"),
    [(4326, 0.001, 0), (4326, 0.001, 90), (32634, 50, 30), (3857, 90, 0), (4230, 0.001, 0)],
)
def test_heights_in_any_coordinate_system(tmp_path, crs, cell, turn):
    site = read(tmp_path, terrain=hill_file(tmp_path, crs, cell, turn))
    terrain = pickle.loads(pickle.dumps(site.terrain))
    assert terrain.heights_at(*POINTS) == pytest.approx(hill(*POINTS), abs=0.01)
    assert np.isnan(terrain.heights_at(FRAME.lon + 1, FRAME.lat))
    assert site.notices == ()


@pytest.mark.parametrize(
    ("crs", "store", "edit", "keys"),
    [
        (
            32634,
            lambda m: np.round((m - 200) * 100).astype("int16"),
            {"scales": [0.01], "offsets": [200]},
            {},
        ),
        (32634, lambda m: m / 0.3048, {"units": ["ft"]}, {}),
        (32634, lambda m: m / 0.3048, {"units": ["m"]}, {"height_unit": "ft"}),
        ("EPSG:32634+6360", lambda m: m * 3937 / 1200, {}, {}),
    ],
)
def test_heights_come_in_meters(tmp_path, crs, store, edit, keys):
    site = read(tmp_path, terrain={"path": hill_file(tmp_path, crs, 50, store=store, edit=edit), **keys})
    assert site.terrain.heights_at(*POINTS) == pytest.approx(hill(*POINTS), abs=0.01)
    assert site.terrain.cell_size == pytest.approx(50, rel=1e-3)


def test_pixel_is_point(tmp_path):
    name = hill_file(tmp_path, 4326, 0.001)
    with rasterio.open(tmp_path / name, "r+") as dataset:
        dataset.update_tags(AREA_OR_POINT="Point")
    assert read(tmp_path, terrain=name).terrain.heights_at(*POINTS) == pytest.approx(hill(*POINTS), abs=0.01)


def test_a_coordinate_system_is_never_guessed(tmp_path):
    name = geotiff(tmp_path, FLAT, None, around(32634, 90, 40))
    assert "does not state its coordinate system" in refused(tmp_path, terrain=name)
    assert "not a longitude" in refused(tmp_path, terrain={"path": name, "crs": 4326})
    assert "no cell within 20 km" in refused(tmp_path, terrain={"path": name, "crs": 32635})
    assert read(tmp_path, terrain={"path": name, "crs": 32634}).terrain.heights_at(*POINTS) == pytest.approx(
        100
    )


@pytest.mark.parametrize(
    ("name", "west", "south"),
    [
        ("N55E021.hgt", 21, 55),
        ("s34w071.HGT", -71, -34),
        ("N29W094.SRTMGL3.hgt.zip", -94, 29),
        ("S01E116.hgt.gz", 116, -1),
    ],
)
def test_srtm_is_placed_by_its_name(tmp_path, name, west, south):
    content = hgt().tobytes()
    if name.endswith("zip"):
        zipped(tmp_path, name, {"tile.hgt": content})
    else:
        (tmp_path / name).write_bytes(gzip.compress(content, 1) if name.endswith("gz") else content)
    terrain = read(tmp_path, [Point(west + 0.3, south + 0.6)], terrain=name).terrain
    assert terrain.heights_at(west + 0.3001, south + 0.6) == pytest.approx((0.3001 + 2 * 0.6) * 1200)
    assert terrain.tiles[0].values.size < 1201**2 / 3


def test_a_tile_of_one_second_that_is_nearly_all_sea(tmp_path):
    tile = np.zeros((3601, 3601), ">i2")
    tile[1080, 360] = 8
    terrain = read(tmp_path, terrain=zipped(tmp_path, "a.zip", {"N55E021.hgt": tile.tobytes()})).terrain
    assert terrain.heights_at(21.1 + np.array([0, 0.5, 1]) / 3600, 55.7) == pytest.approx([8, 4, 0], abs=1e-6)


def test_srtm_faults(tmp_path):
    tile = hgt()
    tile[360, 120] = -32768
    tile.tofile(tmp_path / "N55E021.hgt")
    site = read(tmp_path, terrain="N55E021.hgt")
    assert np.isnan(site.terrain.heights_at(21.1, 55.7))
    assert "1 of the" in said(site)
    assert "wrong sign" in refused(tmp_path, [Point(-21.1, 55.7)], terrain="N55E021.hgt")
    tile.tofile(tmp_path / "port.hgt")
    assert "placed only by its name" in refused(tmp_path, terrain="port.hgt")
    tile[1:].tofile(tmp_path / "N55E021.hgt")
    assert "2,882,400 bytes" in refused(tmp_path, terrain="N55E021.hgt")


def test_a_folder_of_tiles_across_the_180th_meridian(tmp_path):
    hgt().tofile(tmp_path / "S17E179.hgt")
    (hgt() + 1200).astype(">i2").tofile(tmp_path / "S17W180.hgt")
    text(tmp_path, "N10E010.hgt", "too far away to be opened")
    site = read(tmp_path, [Point(-179.99, -16.5)], terrain=".")
    lon = np.array([179.95, 179.9998, 180, 180.0002, 180.05])
    for turn in (0, -360):
        assert site.terrain.heights_at(lon + turn, -16.5) == pytest.approx((lon - 179 + 1) * 1200)
    assert site.terrain.bounds == pytest.approx((-180.18, -16.68, -179.8, -16.32), abs=0.01)
    assert [file.name for file in site.files] == ["S17E179.hgt", "S17W180.hgt"]


def test_zipped_tiles_have_no_seam(tmp_path):
    transform = around(32634, 50, 60)
    heights = hill(*centers(32634, transform, (60, 60)))
    west = geotiff(tmp_path, heights[:, :30], 32634, transform, "w.tif")
    east = geotiff(
        tmp_path, heights[:, 30:], 32634, Affine(50, 0, transform.c + 1500, *transform[3:6]), "e.tif"
    )
    members = {f"dem/{name}": (tmp_path / name).read_bytes() for name in (west, east)}
    points = FRAME.unproject([-30, -10, 0, 10], [7] * 4)
    terrain = read(tmp_path, terrain=zipped(tmp_path, "dem.zip", members)).terrain
    assert terrain.heights_at(*points) == pytest.approx(hill(*points), abs=0.01)
    name = zipped(tmp_path, "dem.zip", members | {"mask.tif": members["dem/e.tif"]})
    assert "covers the same cells" in refused(tmp_path, terrain=name)
    assert "ends about" in said(
        read(tmp_path, [FRAME.to_lonlat(Point(500, 0))], terrain={"path": name, "layer": "e"})
    )


def test_fine_terrain_is_thinned(tmp_path, monkeypatch):
    monkeypatch.setattr(terrain_heights, "MOST_CELLS", 400)
    site = read(tmp_path, terrain=hill_file(tmp_path, 32634, 50))
    assert "thinned to cells of 150 m" in said(site)
    assert site.terrain.heights_at(*POINTS) == pytest.approx(hill(*POINTS), abs=0.01)


@pytest.mark.parametrize(("code", "declared"), [(-5, -5), (-9999, None), (-3.4e38, None), (np.nan, None)])
def test_holes(tmp_path, code, declared):
    site = read(tmp_path, terrain=geotiff(tmp_path, np.where(np.eye(40), code, FLAT), nodata=declared))
    assert "40 of the 1,600 cells" in said(site)
    assert ("which the file does not say" in said(site)) == (code < -5)
    assert site.readings[0].figures["lowest_height_m"] == 100


def test_doubtful_heights_get_a_notice(tmp_path):
    assert "hillshade" in said(read(tmp_path, terrain=geotiff(tmp_path, FLAT.astype("uint8"))))
    assert "heights in ft" in said(read(tmp_path, terrain=geotiff(tmp_path, FLAT, edit={"units": ["ft"]})))
    in_feet = geotiff(tmp_path, FLAT, 2263, around(2263, 300, 40, -74, 40.6))
    assert 'height_unit = "ft"' in said(read(tmp_path, [Point(-74, 40.6)], terrain=in_feet))
    assert "spill lies outside" in said(read(tmp_path, [Point(-74.1, 40.6)], terrain=in_feet))


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        (FLAT * 200, {}, "which no ground does"),
        (FLAT * np.nan, {}, "No cell near the spills has data"),
        (FLAT, {"edit": {"units": ["degree"]}}, "not a unit of height"),
        (np.ones((3, 9, 9), "uint8"), {}, "colored picture"),
        (np.ones((2, 9, 9)), {}, "2 bands"),
        (FLAT, {"crs": "ESRI:54009", "transform": Affine(1e9, 0, -1e8, 0, -1e9, 1e8)}, "fit on the globe"),
    ],
)
def test_what_is_no_terrain_is_refused(tmp_path, values, options, words):
    message = refused(tmp_path, terrain=geotiff(tmp_path, values, **options))
    assert words in message
    assert "grid.tif: site.terrain" in message


@pytest.mark.skipif(not MONACO.exists(), reason="needs the shared files")
def test_monaco(tmp_path):
    terrain = read(tmp_path, [Point(7.4255, 43.7352)], terrain=str(MONACO)).terrain
    lon, lat = np.round(np.array([(7.45, 43.70), (7.420, 43.731), (7.412, 43.738)]).T * 1200) / 1200
    assert terrain.heights_at(lon, lat) == pytest.approx([0, 60, 186])
