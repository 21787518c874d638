"""The defaults that a study left alone and that move its result, each with the size of that move."""

from collections.abc import Set as AbstractSet
from pkgutil import resolve_name

import numpy as np

from lnggeo.api import Array, Assumption, Footprint, Weather
from lnggeo.engine.plan import Job
from lnggeo.engine.reach import reach_toward
from lnggeo.engine.solver import Solver

MATERIAL = 0.2
"""A default is listed if another plausible value moves the reach of a level by more than this share."""


def assumptions_of(job: Job, weather: Weather, stated: AbstractSet[str]) -> tuple[str, ...]:
    """One for each default that matters to a round pool in the open. `stated` are the weather's keys."""
    spill, hazard, model = job.spill, job.hazard, job.hazard.model
    if model.assumptions is None or hazard.is_bound or model.ranked:
        return ()
    offer = resolve_name(model.assumptions) if isinstance(model.assumptions, str) else model.assumptions
    stated = {*stated, *spill.scenario.stated, *hazard.stated, *["substrate"] * bool(spill.substrate)}
    solver = Solver(spill, hazard, weather)
    usual = _reaches(job, solver.in_the_open(0).footprint)
    found = (
        _described(job, each, usual, _reaches(job, model.run(each.alternative)))
        for each in offer(solver.open_case(0))
        if each.key not in stated
    )
    return tuple(filter(None, found))


def _reaches(job: Job, footprint: Footprint) -> Array:
    hazard = job.hazard
    return np.array([reach_toward(footprint, level.value, 0.0, hazard.height) for level in hazard.levels])


def _described(job: Job, assumption: Assumption, usual: Array, other: Array) -> str:
    """With the level that moves most. Empty if it does not matter."""
    change = np.abs(other - usual) / np.maximum(usual, 1e-9)
    if change.max() <= MATERIAL and not assumption.always:
        return ""
    most = int(change.argmax())
    return (
        f"{assumption.key} is not set, so {assumption.taken}. With {assumption.instead}, "
        f"{job.hazard.levels[most].value:.4g} {job.hazard.model.unit} would reach {other[most]:,.0f} m "
        f"downwind in the open, not {usual[most]:,.0f} m."
    )
