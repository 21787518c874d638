"""Several runs of a vapor model as one footprint."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from lnggeo.api import Array, Box, Footprint, Timeline
from lnggeo.api.grid import Grid
from lnggeo_plugins.dispersion.combined_grids import combine_grids

LATEST_FACTS = ("upwind_reach_m", "flammable_mass_kg", "lfl_clear_time_s", "half_lfl_clear_time_s")
"""They bound the whole envelope, whichever run reaches farthest."""


def lfl_distance(footprint: Footprint) -> float:
    distance = footprint.facts["lfl_distance_m"]
    assert isinstance(distance, float)
    return distance


def upper_envelope(runs: Sequence[Footprint]) -> Footprint:
    """The highest value at each place and time, with the facts of the farthest run and the largest pool."""
    farthest = max(runs, key=lfl_distance)
    facts, largest = dict(farthest.facts), max(run.pool_area for run in runs)
    for name in LATEST_FACTS:
        if known := [value for run in runs if isinstance(value := run.facts.get(name), float)]:
            facts[name] = max(known)
    return _combine_runs(runs, replace(farthest, facts=facts, pool_area=largest), np.maximum, np.fmin)


def lower_envelope(runs: Sequence[Footprint]) -> Footprint:
    """The lowest value at each place and time, with the facts of the shortest run and the smallest pool."""
    shortest = replace(min(runs, key=lfl_distance), pool_area=min(run.pool_area for run in runs))
    return _combine_runs(runs, shortest, np.minimum, np.maximum)


def _combine_runs(
    runs: Sequence[Footprint],
    shown: Footprint,
    pick: Callable[[Array, Array], Array],
    pick_time: Callable[[Array, Array], Array],
) -> Footprint:
    """The footprint `shown`, with its values and arrival times picked from among all the runs."""
    shown = replace(shown, pool_value=float(reduce(pick, np.array([run.pool_value for run in runs]))))
    if grids := [run.evaluate for run in runs if isinstance(run.evaluate, Grid)]:
        return replace(shown, **combine_grids(grids, pick, pick_time).functions)
    timelines = [run.timeline for run in runs if run.timeline]

    def details(x: Array, y: Array, z: Array, values: Array) -> Mapping[str, Array]:
        # A run must not take another's gas for its own. Only the pool's value is every run's.
        own = [np.where(values >= run.pool_value, values, run.evaluate(x, y, z)) for run in runs]
        times = [
            run.details(x, y, z, seen)["arrival_time_s"]
            for run, seen in zip(runs, own, strict=True)
            if run.details
        ]
        return {"arrival_time_s": reduce(pick_time, times)}

    def concentration_at_time(time: float, x: Array, y: Array, z: Array) -> Array:
        return reduce(pick, [timeline.evaluate(time, x, y, z) for timeline in timelines])

    return replace(
        shown,
        evaluate=lambda x, y, z: reduce(pick, [run.evaluate(x, y, z) for run in runs]),
        bounds=lambda level: Box.enclosing(run.bounds(level) for run in runs),
        details=details,
        timeline=Timeline(end=max(each.end for each in timelines), evaluate=concentration_at_time)
        if timelines
        else None,
    )
