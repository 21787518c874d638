"""Follows a cloud from the spill until it has thinned out, on a grid that grows with it."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np

from lnggeo_plugins.dispersion.shallow_layer.cloud_on_grid import CloudOnGrid
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.history import History, Snapshot
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from lnggeo_plugins.dispersion.shallow_layer.pool_cells import PoolCells
from lnggeo_plugins.dispersion.vapor_source import STEADY_SPAN, VaporSource

STEPS_A_NOTE = 10
MARGIN = STEPS_A_NOTE + 2
"""Cells between the followed cloud and the grid's edge. Gas moves at most one in a step."""
MOST_CELLS = 3_000_000
STEADY, STEADY_WHILE_FADING = 0.02, 0.15
"""A cloud is steady if its gas changes by under this share in the time that the pool takes to renew it."""
RISE, FALL = 1.05, 0.7
"""A steady cloud is held until its source has changed by one of these factors."""
PATIENCE = 300
"""Notes. A cloud that has lingered for longer, and reached no new ground in the last half, is left."""


class GridTooLargeError(RuntimeError):
    """The cloud needs more cells than memory can be expected to hold."""


@dataclass(frozen=True)
class Note:
    clock: float
    """The time that was computed, which leaves out all that was skipped."""
    cloud: Snapshot


def follow_cloud(
    cloud: CloudOnGrid, pool: PoolCells, history: History, ground_on: Callable[[Lattice], Ground], step: float
) -> bool:
    """Run to the end, from a first step in s. Returns whether the cloud has cleared by then."""
    source, time, clock, notes = pool.source, 0.0, 0.0, [Note(0.0, Snapshot(0.0, None, 0))]
    since_skip, longest = 0, 20 * step
    while True:
        duration = STEPS_A_NOTE * step
        inflow, rate = pool.inflow(time, time + duration, cloud.ground.lattice)
        elapsed, step = cloud.advance(inflow, time, duration, step, STEPS_A_NOTE + 1)
        time, clock = time + elapsed, clock + elapsed
        now = history.note(time, cloud)
        notes.append(Note(clock, now))
        if now.extent:
            _make_room(cloud, now.extent.widened(MARGIN), ground_on)
        elif time < source.time[-1]:
            step = min(step, longest)  # With no cloud to limit it, it could leap over the pool's growth.

        is_fading = _highest_rate_after(source, time) <= RISE * rate
        if not now.extent and time >= source.time[-1]:
            return True
        if (
            is_fading
            and len(notes) > PATIENCE
            and notes[len(notes) // 2].cloud.reached_cells == now.reached_cells
        ):
            history.note(time, cloud, is_last=True)
            return False
        if rate and _is_steady(notes[since_skip:], rate, _is_falling(source, time)):
            history.note(time, cloud, is_last=True)
            if (changes_at := _next_change(source, time)) >= STEADY_SPAN and source.pool.duration is None:
                return False
            if changes_at > time + duration:
                time = changes_at
                history.note(time, cloud, is_last=True)
            since_skip = len(notes) - 1


def _make_room(cloud: CloudOnGrid, needed: Lattice, ground_on: Callable[[Lattice], Ground]) -> None:
    if (lattice := cloud.ground.lattice.grown_for(needed)) == cloud.ground.lattice:
        return
    check_size(lattice)
    cloud.move_to(ground_on(lattice))


def check_size(lattice: Lattice) -> None:
    if lattice.shape[0] * lattice.shape[1] > MOST_CELLS:
        raise GridTooLargeError(
            f"the cloud needs over {MOST_CELLS:,} cells of {lattice.cell_size:.3g} m. Give shallow_layer a "
            "larger cell_size, or none, or a higher lowest level."
        )


def _is_steady(notes: list[Note], rate: float, is_falling: bool) -> bool:
    """Whether the cloud has stayed the same for as long as its gas stays in it."""
    now = notes[-1]
    renewal = now.cloud.followed_gas / rate
    earlier = next((each for each in reversed(notes[:-2]) if now.clock - each.clock >= renewal), None)
    if earlier is None or earlier.cloud.reached_cells != now.cloud.reached_cells:
        return False
    tolerance = (STEADY_WHILE_FADING if is_falling else STEADY) * now.cloud.followed_gas
    return (
        -tolerance <= now.cloud.followed_gas - earlier.cloud.followed_gas <= STEADY * now.cloud.followed_gas
    )


def _highest_rate_after(source: VaporSource, time: float) -> float:
    return float(source.rate[source.time > time].max(initial=0.0))


def _is_falling(source: VaporSource, time: float) -> bool:
    return _highest_rate_after(source, time) < float(np.interp(time, source.time, source.rate))


def _next_change(source: VaporSource, time: float) -> float:
    """When the pool's vapor or size first differs enough from now's to be computed again."""
    times = np.append(time, source.time[source.time > time])
    first = times[-1]
    for column in (source.rate, source.radius**2):
        values = np.interp(times, source.time, column)
        for sign, limit in ((1, RISE * values[0]), (-1, FALL * values[0])):
            worst = np.maximum.accumulate(sign * values)
            if worst[-1] > sign * limit:
                row = int(np.argmax(worst > sign * limit))
                first = min(
                    first, np.interp(sign * limit, sign * values[row - 1 : row + 1], times[row - 1 : row + 1])
                )
    return float(first) if len(times) > 1 else inf
