"""Small studies and sites, laid out in meters with a projection that lnggeo itself does not use."""

import json

import numpy as np
import shapely
from pyproj import Proj
from rasterio.transform import Affine

from lnggeo.engine.executor import ExecutorSettings
from lnggeo.engine.planning.plan import plan_study
from lnggeo.engine.run import compute
from tests.site.rasters import geotiff

BREACH = {"hole_area": 5, "volume": 12500, "head": 15}


class Port:
    def __init__(self, folder, lon=10.0, lat=50.0):
        self.folder, self.at, self.site = folder, {"lon": lon, "lat": lat}, {}
        self.projection = Proj(proj="stere", lon_0=lon, lat_0=lat, ellps="WGS84")

    def to_lonlat(self, geometry):
        return shapely.transform(
            geometry, lambda x, y: self.projection(x, y, inverse=True), interleaved=False
        )

    def to_meters(self, geometry):
        parts = shapely.get_parts(shapely.transform(geometry, self.projection, interleaved=False))
        return shapely.union_all(parts, grid_size=0.001)

    def layer(self, key, features, extent=None, **options):
        """`features` are pairs of a geometry in meters and its properties."""
        content = {
            "type": "FeatureCollection",
            "features": [
                {
                    "type": "Feature",
                    "geometry": self.to_lonlat(shape.segmentize(200)).__geo_interface__,
                    "properties": row,
                }
                for shape, row in features
            ],
        }
        if extent:
            content["bbox"] = self.to_lonlat(shapely.Point(0, 0).buffer(extent * 1.5)).bounds
        (path := self.folder / f"{key}.geojson").write_text(json.dumps(content))
        self.site[key] = {"path": str(path), **options}
        return self

    def land(self, *polygons, extent=10_000):
        return self.layer("land", [(polygon, {}) for polygon in polygons], extent)

    def strait(self, width):
        """Water that runs east and west."""
        return self.land(
            shapely.box(-9000, width / 2, 9000, 9000), shapely.box(-9000, -9000, 9000, -width / 2)
        )

    def channel(self, geometry):
        return self.layer("channels", [(geometry, {"name": "Channel"})])

    def terrain(self, heights, cell=10, reach=2500, **options):
        """`heights` is a function of east and north. NaN stands for no data."""
        centers = np.arange(-reach, reach + cell / 2, cell)
        values = np.asarray(heights(*np.meshgrid(centers, centers[::-1])), dtype=np.float32)
        transform = Affine(cell, 0, centers[0] - cell / 2, 0, -cell, centers[-1] + cell / 2)
        name = geotiff(self.folder, values, self.projection.crs.to_wkt(), transform, nodata=np.nan)
        self.site["terrain"] = {"path": str(self.folder / name), **options}
        return self

    def receptors(self, points, **columns):
        lon, lat = self.projection(*np.transpose(points), inverse=True)
        rows = [",".join(["name", "lon", "lat", *columns])]
        rows += [
            ",".join(map(str, row)) for row in zip(range(len(lon)), lon, lat, *columns.values(), strict=True)
        ]
        (path := self.folder / "receptors.csv").write_text("\n".join(rows))
        self.site["receptors"] = str(path)
        return self

    def study(self, weather=None, climate=None, **scenario):
        place = {} if "along" in scenario else {"at": self.at}
        tables = {"site": self.site, "scenario": [place | scenario]}
        return (
            tables
            | ({"weather": {"wind": weather}} if weather else {})
            | ({"climate": climate} if climate else {})
        )

    def run(self, weather=None, climate=None, **scenario):
        return results_of(self.study(weather, climate, **scenario))

    def consequence(self, weather=None, climate=None, **scenario):
        (case,) = self.run(weather, climate, **scenario).cases
        return case.consequence

    def zones(self, weather=None, **scenario):
        return [self.to_meters(zone.geometry) for zone in self.consequence(weather, **scenario).zones]


def results_of(study, **workers):
    return compute(plan_study(study), ExecutorSettings(**workers))


def toward(bearing, distance):
    return distance * np.sin(np.radians(bearing)), distance * np.cos(np.radians(bearing))
