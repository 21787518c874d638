"""Follows a cloud from the spill until it has thinned out, on a grid that grows with it."""

from collections.abc import Callable

from lnggeo_plugins.dispersion.shallow_layer.cloud_on_grid import CloudOnGrid
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.history import History, Snapshot
from lnggeo_plugins.dispersion.shallow_layer.lattice import Lattice
from lnggeo_plugins.dispersion.shallow_layer.pool_cells import PoolCells
from lnggeo_plugins.dispersion.shallow_layer.steady_state import Note, highest_rate_after, steady_until
from lnggeo_plugins.dispersion.vapor_source import STEADY_SPAN

STEPS_A_NOTE = 10
MARGIN = STEPS_A_NOTE + 2
"""Cells between the followed cloud and the grid's edge. Gas moves at most one in a step."""
MOST_CELLS = 3_000_000
LONGEST_STEP = 20
"""Times the first. With no cloud to limit it, a step could leap over the pool's growth."""
PATIENCE = 300
"""Notes. A cloud that has lingered for longer, and reached no new ground in the last half, is left."""


class GridTooLargeError(RuntimeError):
    """The cloud needs more cells than memory can be expected to hold."""


def follow_cloud(
    cloud: CloudOnGrid, pool: PoolCells, history: History, ground_on: Callable[[Lattice], Ground], step: float
) -> bool:
    """Run to the end, from a first step in s. Returns whether the cloud has cleared by then."""
    source, time, notes = pool.source, 0.0, [Note(0.0, 0.0, Snapshot(0.0, None, 0))]
    since_skip, longest = 0, LONGEST_STEP * step
    while True:
        duration = STEPS_A_NOTE * step
        inflow, rate = pool.inflow(time, time + duration, cloud.ground.lattice)
        elapsed, step = cloud.advance(inflow, time, duration, step, STEPS_A_NOTE + 1)
        time += elapsed
        notes.append(Note(notes[-1].clock + elapsed, rate, now := history.note(time, cloud)))
        if now.extent:
            _make_room(cloud, now.extent.widened(MARGIN), ground_on)
        elif time >= source.time[-1]:
            return True
        else:
            step = min(step, longest)

        until = steady_until(notes[since_skip:], source, time)
        is_endless = source.pool.duration is None and until >= STEADY_SPAN
        if is_endless or (_is_lingering(notes) and highest_rate_after(source, time) <= 1.01 * rate):
            history.note(time, cloud, needs_frame=True)
            return False
        if until > time + duration:
            for each in (time, until):
                history.note(each, cloud, needs_frame=True)
            time, since_skip = until, len(notes)


def _is_lingering(notes: list[Note]) -> bool:
    return (
        len(notes) > PATIENCE and notes[len(notes) // 2].cloud.reached_cells == notes[-1].cloud.reached_cells
    )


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
