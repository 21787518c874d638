"""Answers that share no code with the kernel: Mudan's closed form, and a ray tracer."""

from dataclasses import dataclass
from math import atan, cos, pi, sin, sqrt, tan

import numpy as np
import shapely


def mudan(length, radius, tilt, distance):
    """Vertical and horizontal view factors on the downwind axis of a tilted cylinder (Mudan 1987)."""
    a, b, s, c = length / radius, distance / radius, sin(tilt), cos(tilt)
    q, e = sqrt(b * b - 1), sqrt((b - 1) / (b + 1))
    far, near = a * a + (b + 1) ** 2 - 2 * a * (b + 1) * s, a * a + (b - 1) ** 2 - 2 * a * (b - 1) * s
    root = sqrt(1 + (q * c) ** 2)
    k = atan(e * sqrt(far / near)) / sqrt(far * near)
    t = (atan((a * b - q * q * s) / (q * root)) + atan(q * s / root)) / root
    vertical = a * c / (b - a * s) * ((a * a + (b + 1) ** 2 - 2 * b * (1 + a * s)) * k - atan(e)) + c * t
    horizontal = atan(1 / e) + s * t - (a * a + (b + 1) ** 2 - 2 * (b + 1 + a * b * s)) * k
    return vertical / pi, horizontal / pi


@dataclass
class Prism:
    """An outline swept from `bottom` to `top`, leaning toward +x."""

    shape: shapely.Geometry
    bottom: float
    top: float
    tilt: float = 0.0

    def corners(self):
        x, y = shapely.get_coordinates(self.shape.segmentize(self.shape.length / 200)).T
        rises = np.linspace(0, self.top - self.bottom, 40)
        return np.vstack(
            [np.column_stack([x + h * tan(self.tilt), y, 0 * x + h + self.bottom]) for h in rises]
        )

    def hits(self, origin, rays):
        """Distance along each ray to the first side or top, and to the underside; inf for a miss."""
        axis = np.array([tan(self.tilt), 0, 1]) * (self.top - self.bottom)
        nearest = np.full(len(rays), np.inf)
        for ring in shapely.get_rings(shapely.get_parts(self.shape)):
            base = np.insert(shapely.get_coordinates(ring), 2, self.bottom, axis=1)
            for start, side in zip(base[:-1] - origin, np.diff(base, axis=0), strict=True):
                # Cramer's rule for distance * ray = start + u * side + v * axis.
                normal = np.cross(side, axis)
                scale = 1 / (rays @ normal)
                distance = start @ normal * scale
                u, v = rays @ np.cross(axis, start) * scale, rays @ np.cross(start, side) * scale
                struck = (distance > 0) & (u >= 0) & (u <= 1) & (v >= 0) & (v <= 1)
                nearest = np.where(struck, np.minimum(nearest, distance), nearest)

        def lid(height, shift):
            distance = (height - origin[2]) / rays[:, 2]
            x, y = origin[0] + distance * rays[:, 0] - shift, origin[1] + distance * rays[:, 1]
            return np.where((distance > 0) & shapely.contains_xy(self.shape, x, y), distance, np.inf)

        return np.minimum(nearest, lid(self.top, axis[0])), lid(self.bottom, 0.0)


def trace(flame, point, normal=None, buildings=(), count=40_000, weight=None, ground=None):
    """The view factor for a normal, or the best found among thousands. `weight` takes distance and height.

    `ground` gives the height at x and y.
    """
    origin = np.array(point, dtype=float)
    offsets = flame.corners() - origin
    mean = offsets.mean(axis=0)
    heading = np.arctan2(mean[1], mean[0])
    turns = (np.arctan2(offsets[:, 1], offsets[:, 0]) - heading + pi) % (2 * pi) - pi
    sines = offsets[:, 2] / np.linalg.norm(offsets, axis=1)
    left, right, low, high = turns.min(), turns.max(), sines.min(), sines.max()
    if right - left > 2.5:
        left, right, low, high = -pi, pi, (-1 if low < 0 else 0), (1 if high > 0 else 0)
    # A golden-ratio lattice, even in bearing and in the sine of the elevation, so even in solid angle.
    steps = np.arange(count) + 0.5
    turn = heading + left + (right - left) * (steps * (sqrt(5) - 1) / 2 % 1)
    sine = low + (high - low) * steps / count
    rays = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn]) * np.sqrt(1 - sine**2)[:, None]
    rays[:, 2] = sine
    with np.errstate(divide="ignore", invalid="ignore"):
        distance, underside = flame.hits(origin, rays)
        rays, distance = rays[distance < underside], distance[distance < underside]
        for building in buildings:
            clear = building.hits(origin, rays)[0] > distance
            rays, distance = rays[clear], distance[clear]
    for share in np.linspace(0, 1, 400)[1:-1] if ground else ():
        x, y, z = (origin + share * distance[:, None] * rays).T
        rays, distance = rays[z >= ground(x, y)], distance[z >= ground(x, y)]
    shares = np.ones(len(rays)) if weight is None else weight(distance, origin[2] + distance * rays[:, 2])
    rays = rays * (shares * (right - left) * (high - low) / (count * pi))[:, None]
    if normal is not None:
        return np.maximum(rays @ normal, 0).sum()
    best, random = np.zeros(3), np.random.default_rng(0)
    for spread, sample in ((1.0, rays[::13]), (0.15, rays[::13]), (0.03, rays[::7])):
        normals = best + spread * random.normal(size=(600, 3))
        normals /= np.linalg.norm(normals, axis=1)[:, None]
        best = normals[np.maximum(sample @ normals.T, 0).sum(axis=0).argmax()]
    return np.maximum(rays @ best, 0).sum()
