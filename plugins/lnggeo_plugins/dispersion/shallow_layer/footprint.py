"""From a finished run to plain arrays, facts and notices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lnggeo.api import Array, Case, Footprint, grid_footprint
from lnggeo_plugins.dispersion.atmosphere import AmbientAir
from lnggeo_plugins.dispersion.catalog import flammable_levels
from lnggeo_plugins.dispersion.combined_grids import FRAME_NODES
from lnggeo_plugins.dispersion.mixture import SourceGas, mole_fraction
from lnggeo_plugins.dispersion.shallow_layer.cloud_on_grid import CloudOnGrid
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.history import History, height_above_pool
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from lnggeo_plugins.dispersion.shallow_layer.layer import RIM
from lnggeo_plugins.dispersion.shallow_layer.pool_cells import PoolCells
from lnggeo_plugins.dispersion.vapor_source import VaporSource, cloud_notices

HEIGHTS = (0.0, 0.3, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 18.0, 27.0, 40.0, 60.0, 100.0, 200.0, 500.0)
"""m, at which the peaks are kept, beside the height of the zones."""
KEPT = 0.1
"""Of the lowest level. The grid is cut down to where the cloud came to this."""
STEEP = 0.2
STEEP_SHARE = 0.02
HIGH_CLIMB = 100.0
"""m above the spill."""
CELLS_ACROSS_A_POOL = 3


def peak_heights(case: Case) -> Array:
    """Above the pool."""
    return np.union1d(HEIGHTS, [height_above_pool(case)])


def cloud_footprint(
    case: Case,
    pool: PoolCells,
    cloud: CloudOnGrid,
    history: History,
    has_cleared: bool,
    air: AmbientAir,
    gas: SourceGas,
) -> Footprint:
    ground, whole, lowest = cloud.ground, cloud.ground.lattice, min(case.levels)
    source, logarithms = pool.source, cloud.peaks.logarithms.reshape(*whole.shape, -1)
    is_kept = logarithms[..., 0] >= np.log(2 * KEPT * history.followed_fraction)
    is_kept[pool.lattice.within(whole)] = True
    lattice = whole.part(*np.nonzero(is_kept)).widened(RIM)
    place = lattice.within(whole)
    is_building = ground.buildings[place] > 0
    fractions = np.exp(np.minimum(logarithms[place], 0.0))
    percent = _around_buildings(100 * mole_fraction(air, gas, fractions) * (fractions > 1e-30), is_building)
    arrival = cloud.layer.cells["arrival"].reshape(whole.shape)[place]
    soonest = _around_buildings(
        np.divide(1, arrival, out=np.zeros(arrival.shape), where=arrival > 0), is_building
    )
    heights = peak_heights(case)
    at_height = percent[..., np.searchsorted(heights, height_above_pool(case))]
    lfl_distance = _farthest(lattice, at_height, 100 * case.fuel.lower_flammable_limit)
    is_reached = np.zeros(whole.shape, bool)
    is_reached[place] = percent[..., 0] >= lowest
    account, size = cloud.account, whole.cell_size
    return grid_footprint(
        lattice.x,
        lattice.y,
        heights + case.surroundings.pool_elevation,
        percent.astype(np.float32),
        arrivals=(lowest, np.divide(1, soonest, out=np.full(soonest.shape, np.nan), where=soonest > 0)),
        frames=_frames(history, whole, lattice, is_building),
        lethal_from=flammable_levels(case.fuel)[0].value,
        facts={
            **source.facts,
            "lfl_distance_m": lfl_distance,
            **history.facts(has_cleared),
            "cell_size_m": size,
            "cell_steps": cloud.cell_steps,
            "gas_lost_percent": 100 * (account.imbalance + account.dropped / account.released),
            "wind_exponent": air.shape - 1,
        },
        notices=(
            *source.notices,
            *cloud_notices(case, _farthest(lattice, at_height, lowest)),
            *_ground_notices(ground, is_reached),
            *_run_notices(source, size, has_cleared),
        ),
        tables={"pool": source.pool.table(), "cloud": history.table()},
        pool_area=source.pool.max_area,
        pool_value=100.0 if case.height <= case.surroundings.pool_elevation else 0.0,
    )


def _around_buildings(values: NDArray[Any], is_building: NDArray[np.bool_]) -> NDArray[Any]:
    """A building's cell holds the gas on its roof. Give it that at its walls too, for the streets in it."""
    if not is_building.any():
        return values
    padded = np.pad(values, [(1, 1), (1, 1), *[(0, 0)] * (values.ndim - 2)])
    rows, columns = np.nonzero(is_building)
    highest = values.copy()
    highest[rows, columns] = np.max([padded[rows + i, columns + j] for i, j in np.ndindex(3, 3)], axis=0)
    return highest


def _farthest(lattice: Lattice, percent: Array, level: float) -> float:
    """The distance from the spill to the farthest crossing of a level between two nodes."""
    points, farthest = lattice.x[:, None] + 1j * lattice.y, 0.0
    for values, nodes in ((percent, points), (percent.T, points.T)):
        crosses = (values[:-1] >= level) != (values[1:] >= level)
        share = (level - values[:-1][crosses]) / (values[1:][crosses] - values[:-1][crosses])
        crossings = nodes[:-1][crosses] + share * (nodes[1:][crosses] - nodes[:-1][crosses])
        farthest = max(farthest, float(np.abs(crossings).max(initial=0.0)))
    return farthest


def _frames(
    history: History, whole: Lattice, shown: Lattice, is_building: NDArray[np.bool_]
) -> tuple[Array, Array]:
    """The frames until the cloud has gone, on fewer nodes."""
    rows, columns = (
        np.rint(np.linspace(0, count - 1, min(count, most))).astype(np.intp)
        for count, most in zip(shown.shape, FRAME_NODES, strict=True)
    )
    times, frames, end = [0.0], [np.zeros((len(rows), len(columns)), np.float16)], history.end
    for frame in history.frames:
        if times[-1] < min(frame.time, end):
            values = np.zeros(whole.shape, np.float16)
            values[frame.lattice.within(whole)] = frame.percent
            frames.append(_around_buildings(values[shown.within(whole)], is_building)[np.ix_(rows, columns)])
            times.append(frame.time)
    return np.array(times), np.array(frames)


def _ground_notices(ground: Ground, is_reached: NDArray[np.bool_]) -> list[str]:
    notices, slopes = [], np.hypot(*np.gradient(ground.terrain, ground.lattice.cell_size))
    if is_reached.any() and (slopes[is_reached] > STEEP).mean() > STEEP_SHARE:
        notices.append(
            f"The cloud meets slopes of over {100 * STEEP:g} %. The model does not bend the wind around "
            "them, and no trial tests it on any slope, so allow a margin there."
        )
    if (climb := ground.terrain[is_reached].max(initial=0.0)) > HIGH_CLIMB:
        notices.append(
            f"The cloud climbs {climb:,.0f} m, for fog or the ground's heat leaves it about as light as air. "
            "A real one may lift off or go around, so the zones up there are probably too large."
        )
    if (ground.walls > 0)[:, is_reached].any():
        notices.append(
            "Fences or a dike's wall hold back and stir this cloud. Their benefit is uncertain by a factor "
            'of 2, on the unsafe side: see the variant "no barriers" too.'
        )
    if (ground.buildings > 0)[is_reached].any():
        notices.append(
            "Buildings block and stir this cloud, which no trial tests. For the zones without them, set "
            "shielding = false."
        )
    return notices


def _run_notices(source: VaporSource, cell_size: float, has_cleared: bool) -> list[str]:
    notices, diameter = [], 2 * float(source.radius.max())
    if diameter < CELLS_ACROSS_A_POOL * cell_size:
        notices.append(
            f"The pool is {diameter:.3g} m across, under {CELLS_ACROSS_A_POOL} cells of {cell_size:.3g} m, "
            "so values near it may be too low. For those, give a smaller cell_size."
        )
    if not has_cleared and source.pool.duration is not None:
        notices.append("The run ended long after the cloud had stopped spreading, but before it had cleared.")
    return notices
