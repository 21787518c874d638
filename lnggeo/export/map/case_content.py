"""A case, and the study's risk, as the page's scripts take them. Shapes are in the scenario's frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lnggeo.engine.consequence.results import CaseResult, Risk
from lnggeo.engine.geometry.zones import Zone
from lnggeo.export.map.input_tables import input_tables
from lnggeo.export.map.packing import pack_area
from lnggeo.export.presentation.labels import hazard_title
from lnggeo.export.presentation.legend import LegendRow, case_legend, case_rows, risk_rows

Content = dict[str, Any]

MOST_RECEPTOR_VALUES = 500


def case_content(case: CaseResult, is_detailed: bool, shields: str) -> Content:
    """Return a case's legend, zones and inputs. Only one that `is_detailed` has values at receptors."""
    planned, consequence, spec = case.planned, case.consequence, case.planned.spec
    model, conditions = spec.model, planned.conditions
    return {
        "weather": planned.weather_name,
        "model": spec.title,
        "hazard": model.hazard,
        "title": hazard_title([model]),
        "unit": model.unit,
        "height": spec.height,
        "kind": consequence.kind,
        "isRanked": model.ranked,
        "isBound": spec.is_bound,
        "wind": conditions
        and {
            "speed": conditions.weather.wind_speed,
            "from": conditions.wind_from,
            "isDesign": bool(consequence.design_conditions),
        },
        "levels": [
            {
                "value": entry.level.value,
                "meaning": entry.level.meaning,
                "isRare": consequence.kind == "probability" and entry.level not in consequence.unreached,
                "color": entry.color,
            }
            for entry in case_legend(case)
        ],
        "otherLevels": _other_levels(case) if is_detailed else [],
        "zones": _legend_zones(case_rows(case)),
        "edges": _probabilities_drawn(case) if consequence.kind == "probability" else None,
        "pool": consequence.pool and _zone_content(consequence.pool),
        "shielding": _shielding_note(case, shields),
        "notices": consequence.notices,
        "assumptions": consequence.assumptions,
        "rows": input_tables(case),
        "atReceptors": _receptor_values(case) if is_detailed else None,
    }


def risk_content(risk: Risk) -> Content:
    """Return the individual risk in the form of a case."""
    rows = risk_rows(risk)
    return {
        "weather": "",
        "model": "",
        "hazard": "risk",
        "title": "Individual risk",
        "unit": "a year",
        "kind": "risk",
        "levels": [{"value": row.level.value, "color": row.color} for row in rows],
        "zones": [zone | {"reach": None} for zone in _legend_zones(rows)],
        "edges": [row.level.value for row in rows],
        "notices": risk.notices,
        "rows": {},
        "atReceptors": _rounded(risk.at_receptors)
        if len(risk.at_receptors) <= MOST_RECEPTOR_VALUES
        else None,
    }


def measures_content(reach: float, area: float, land_area: float | None, people: float | None) -> Content:
    return {
        "reach": round(reach, 2),
        "area": round(area, 1),
        "land": None if land_area is None else round(land_area, 1),
        "people": None if people is None else round(people, 4),
    }


def _legend_zones(rows: Sequence[LegendRow]) -> list[Content]:
    return [_zone_content(row.zone) | {"rank": row.rank, "color": row.color} for row in rows if row.zone]


def _zone_content(zone: Zone) -> Content:
    return {
        "shape": pack_area(zone.local),
        "probability": zone.probability,
        **measures_content(zone.max_distance, zone.area, zone.land_area, zone.people),
    }


def _other_levels(case: CaseResult) -> list[Content]:
    """All that the model has words for, the highest first: they explain a value that no zone does."""
    model, fuel = case.planned.spec.model, case.planned.spill.fuel
    sets = [*model.named_levels(fuel).values(), model.default_levels(fuel)]
    meanings = {level.value: level.meaning for levels in sets for level in levels if level.meaning}
    return [{"value": value, "meaning": meanings[value]} for value in sorted(meanings, reverse=True)]


def _probabilities_drawn(case: CaseResult) -> Sequence[float]:
    """Return the probabilities that a zone would be drawn for."""
    from lnggeo.engine.probability.exceedance_zones import ALONG_A_ROUTE, AT_A_POINT

    return AT_A_POINT if case.planned.spill.route.is_point else ALONG_A_ROUTE


def _shielding_note(case: CaseResult, shields: str) -> str | None:
    """What to say of shadows: nothing, unless the model knows of them."""
    spill, facts = case.planned.spill, case.consequence.facts
    if "shielding" not in facts or not shields:
        return None
    if not spill.scenario.shielding:
        return f"Shielding by {shields} is turned off."
    if facts["shielding"]:
        return f"Shielding by {shields} is counted."
    # A climate's facts are of one spill position and one weather. Others may have had buildings in reach.
    if case.consequence.kind == "probability" and not case.consequence.is_unobstructed:
        return f"Shielding is counted wherever {shields} are in reach."
    return f"No shielding by {shields} is counted."


def _receptor_values(case: CaseResult) -> Sequence[Any] | None:
    """Each receptor's value; for a climate, a list of them for each level."""
    consequence = case.consequence
    if len(case.planned.spill.receptors) > MOST_RECEPTOR_VALUES:
        return None
    if consequence.kind == "probability":
        return None if consequence.exceedance is None else [_rounded(row) for row in consequence.exceedance]
    return _rounded(consequence.receptor_values.values) if consequence.receptor_values else None


def _rounded(values: Any) -> list[float]:
    return [float(f"{value:.4g}") for value in np.asarray(values)]
