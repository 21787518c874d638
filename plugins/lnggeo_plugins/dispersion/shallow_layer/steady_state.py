"""Tells when a cloud is in balance with its pool, so that hours of a long release need not be computed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lnggeo.api import Array
from lnggeo_plugins.dispersion.shallow_layer.history import Snapshot
from lnggeo_plugins.dispersion.vapor_source import VaporSource

STEADY, NEARLY_STEADY = 0.02, 0.15
"""A cloud is steady if its gas changes by under this share in the time that the pool takes to renew it.

The second is for one that only follows a pool that grows or fades.
"""
RISE, FALL = 1.25, 0.7
"""A steady cloud is held until its source has changed by one of these factors, or has peaked."""


@dataclass(frozen=True)
class Note:
    clock: float
    """The time that was computed, which leaves out all that was skipped."""
    rate: float
    """Of vapor, kg/s."""
    cloud: Snapshot


def steady_until(notes: Sequence[Note], source: VaporSource, time: float) -> float:
    """The time up to which the cloud can be held as it is; `time` itself if it is still changing."""
    now = notes[-1]
    if not now.rate:
        return time
    gas = now.cloud.followed_gas
    renewal = gas / now.rate
    earlier = next((each for each in reversed(notes[:-2]) if now.clock - each.clock >= renewal), None)
    if earlier is None:
        return time
    change, to_come = gas - earlier.cloud.followed_gas, highest_rate_after(source, time) / now.rate
    if to_come > 1 + STEADY:  # The cloud may grow as slowly as its pool. Its zones are set later.
        is_steady = abs(change) <= min(STEADY + 2 * abs(1 - earlier.rate / now.rate), NEARLY_STEADY) * gas
    else:
        is_steady = -(NEARLY_STEADY if to_come < 1 else STEADY) * gas <= change <= STEADY * gas
        is_steady &= earlier.cloud.reached_cells == now.cloud.reached_cells
    if not is_steady:
        return time
    until = _next_change(source, time)
    return until if until - time > renewal else time


def highest_rate_after(source: VaporSource, time: float) -> float:
    return float(source.rate[source.time > time].max(initial=0.0))


def _next_change(source: VaporSource, time: float) -> float:
    """When the pool's vapor or size first differs enough from now's to be computed again."""
    times = np.append(time, source.time[source.time > time])
    ends = [times[-1]]
    for column in (source.rate, source.radius**2):
        values = np.interp(times, source.time, column)
        if values.max() > (1 + STEADY) * values[0]:
            ends.append(_first_reaches(times, values, min(RISE * values[0], (1 - STEADY / 2) * values.max())))
        if values.min() < FALL * values[0]:
            ends.append(_first_reaches(times, -values, -FALL * values[0]))
    return float(min(ends))


def _first_reaches(times: Array, values: Array, limit: float) -> float:
    row = int(np.argmax(values >= limit))
    return float(np.interp(limit, values[row - 1 : row + 1], times[row - 1 : row + 1]))
