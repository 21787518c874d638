"""Zones of the chance, given the spill, that each level is reached."""

from collections.abc import Sequence

import numpy as np

from lnggeo.api import Box
from lnggeo.engine.chance.ensemble import Ensemble
from lnggeo.engine.chance.field import ChanceField
from lnggeo.engine.chance.tally import Tally
from lnggeo.engine.chance.tiles import ON_A_PLATEAU, Source, areas_above
from lnggeo.engine.contour import trace_about
from lnggeo.engine.footprints import pool_zone
from lnggeo.engine.geometry import NOWHERE, Area, as_area, covering, shifted
from lnggeo.engine.outcome import Outcome
from lnggeo.engine.zones import Zone, distinct, holding

AT_A_POINT = (0.9, 0.5, 0.25, 0.1, 0.05, 0.01)
ALONG_A_ROUTE = (*AT_A_POINT, 0.001)
"""A spill is somewhere on the route, so its chance of reaching any one place is smaller."""


def chance_areas(field: ChanceField) -> list[Area]:
    if field.route.length:
        return areas_above(field, [Source(field.route, field.reach)], ALONG_A_ROUTE)
    box, (term,) = Box.around(field.reach), field.terms
    pool = shifted(term.pool, term.origins[0])
    return [covering(trace_about(pool, field, box, chance * ON_A_PLATEAU), pool) for chance in AT_A_POINT]


def probability_outcome(
    ensemble: Ensemble, tallies: Sequence[Tally], areas: Sequence[Sequence[Area]]
) -> Outcome:
    """`areas` are those of `chance_areas`, for each level."""
    spill, levels = ensemble.job.spill, ensemble.job.hazard.levels
    zones: list[Zone] = []
    of_level_above = [NOWHERE] * len(ALONG_A_ROUTE)
    for level, of_level in zip(levels, areas, strict=True):
        likelier = NOWHERE
        for rank, (probability, area) in enumerate(zip(ALONG_A_ROUTE, of_level, strict=False)):
            likelier = of_level_above[rank] = holding(area, likelier, of_level_above[rank])
            if not likelier.is_empty:
                zones.append(spill.surveyor.zone(likelier, level, probability))
    undrawn = [level for level in levels if all(zone.level != level for zone in zones)]
    reached = np.any([tally.tables.any(axis=(1, 2)) for tally in tallies], axis=0)
    rare = [
        level for level, somewhere in zip(levels, reached, strict=False) if somewhere and level in undrawn
    ]
    notices = [
        *(
            f"{level.value:.4g} {ensemble.job.hazard.model.unit} is reached, but nowhere with a chance of "
            f"{100 * ALONG_A_ROUTE[len(areas[0]) - 1]:g} % or more, so it has no zone."
            for level in rare
        ),
        *distinct([*ensemble.notices, *(notice for tally in tallies for notice in tally.notices)]),
        *spill.notices,
        *spill.surveyor.notices(zones),
    ]
    typical = ensemble.solver(ensemble.typical).at(0, 0.0).footprint
    exceedance = np.sum([tally.at_receptors[: len(levels)] for tally in tallies], axis=0)
    return Outcome(
        kind="probability",
        zones=tuple(zones),
        unreached=tuple(level for level in undrawn if level not in rare),
        pool=pool_zone(spill, [as_area(stop.pool) for stop in ensemble.stops]),
        facts={**typical.facts, "weather_classes": len(ensemble.classes)},
        tables=dict(typical.tables),
        notices=tuple(notices),
        is_open=ensemble.is_open,
        assumptions=ensemble.assumptions,
        exceedance=np.minimum(exceedance, 1.0) if spill.receptors else None,
    )
