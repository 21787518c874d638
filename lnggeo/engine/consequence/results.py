"""What a run gives: plain data that any process can send and any exporter can read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from lnggeo.api import Array, Level, Table
from lnggeo.engine.consequence.receptor_values import ReceptorValues
from lnggeo.engine.geometry.zones import Zone
from lnggeo.engine.planning.plan import Plan, PlannedCase
from lnggeo.site.local import LocalSite
from lnggeo.study.study import Conditions


@dataclass(frozen=True, kw_only=True, eq=False)
class Consequence:
    """All that one case gives: its zones, facts, notices and values at receptors."""

    kind: Literal["footprint", "envelope", "probability"]
    zones: tuple[Zone, ...]
    """From the most severe level to the least; within a level, from the highest probability down."""
    unreached: tuple[Level, ...]
    pool: Zone | None
    facts: Mapping[str, float | str | bool | None]
    """Of the spill position that reaches farthest; for a climate, in its median weather."""
    tables: Mapping[str, Table]
    notices: tuple[str, ...]
    is_unobstructed: bool
    """The site did not shape it."""
    rotates_with_wind: bool = False
    """In another wind it is the same footprint, turned."""
    assumptions: tuple[str, ...] = ()
    """The defaults that move it; for a climate, in its median weather."""
    receptor_values: ReceptorValues | None = None
    """One value for each of the site's receptors."""
    exceedance: Array | None = None
    """For a climate: the chance of each level (rows) at each receptor (columns)."""
    design_conditions: tuple[Conditions, ...] = ()
    """For the design weather: those of all its levels. A point's value is the worst of theirs."""


@dataclass(frozen=True, eq=False)
class CaseResult:
    planned: PlannedCase
    """Its `conditions` are None only for a whole climate."""
    consequence: Consequence


@dataclass(frozen=True, kw_only=True, eq=False)
class Risk:
    """The individual risk and the F-N curve of all scenarios together."""

    site: LocalSite
    zones: tuple[Zone, ...]
    """Each level is a chance of death a year."""
    at_receptors: Array
    fatalities: Array
    """The N of the F-N curve, rising. Empty without a population layer."""
    frequencies: Array
    """How often a year that many people or more die."""
    notices: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class StudyResults:
    plan: Plan
    cases: tuple[CaseResult, ...] = field(repr=False)
    risk: Risk | None = None
