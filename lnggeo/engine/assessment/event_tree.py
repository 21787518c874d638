"""From a scenario's frequency and ignition probabilities to the outcomes that risk counts."""

from dataclasses import dataclass, replace

from lnggeo.engine.planning.placed_scenario import PlacedScenario
from lnggeo.engine.planning.plan import Plan
from lnggeo.study.model_specs import ModelSpec
from lnggeo.study.study import Scenario

POOL_FIRE, FLASH_FIRE = "pool_fire", "flash_fire"
USUAL_OUTCOMES = {"immediate": POOL_FIRE, "delayed": FLASH_FIRE}


@dataclass(frozen=True, eq=False)
class Event:
    """One outcome of a spill that ignites in one way."""

    spill: PlacedScenario
    ignition: str
    frequency: float
    """Of the spill and that ignition, a year."""
    spec: ModelSpec
    cloud: ModelSpec | None = None
    """For a pool fire that follows a flash fire, the cloud that burns back to it."""


def events_of(plan: Plan) -> tuple[list[Event], list[str]]:
    """List a study's events, and notices of what was chosen or left out."""
    events: list[Event] = []
    notices: list[str] = []
    for spill in plan.spills:
        scenario = spill.scenario
        if scenario.frequency is None or scenario.ignition is None:
            notices.append(f"Risk leaves out {scenario.name!r}, which has no frequency.")
            continue
        if not scenario.risk_uses_climate:
            notices.append(_named_weathers_notice(scenario))
        at_once, later = scenario.ignition.immediate, scenario.ignition.delayed
        delayed = _outcomes(spill, "delayed", notices) if later else {}
        cloud = delayed.get(FLASH_FIRE)
        immediate = _outcomes(spill, "immediate", notices) if at_once or cloud else {}
        if later and not delayed:
            notices.append(_left_out_notice(f"the delayed ignition of {scenario.name!r}", FLASH_FIRE))
        if at_once and not immediate:
            notices.append(_left_out_notice(f"the immediate ignition of {scenario.name!r}", POOL_FIRE))
        elif cloud and POOL_FIRE not in immediate:
            burn_back = f"the fire to which a lit cloud burns back in {scenario.name!r}"
            notices.append(_left_out_notice(burn_back, POOL_FIRE))
        for ignition, share, outcomes in (("immediate", at_once, immediate), ("delayed", later, delayed)):
            if frequency := scenario.frequency * share:
                events += [Event(spill, ignition, frequency, spec) for spec in outcomes.values()]
                notices += _several_outcomes_notices(scenario, ignition, list(outcomes))
        if cloud and POOL_FIRE in immediate and scenario.frequency:
            events.append(Event(spill, "delayed", scenario.frequency * later, immediate[POOL_FIRE], cloud))
    return events, notices


def _outcomes(spill: PlacedScenario, ignition: str, notices: list[str]) -> dict[str, ModelSpec]:
    """Return the first model listed for each outcome of an ignition. Any doubt is added to the notices."""
    rivals: dict[str, list[ModelSpec]] = {}
    for spec in spill.specs:
        if spec.model.ignition == ignition and spec.is_without_barriers:
            notices.append(
                f"Risk counts on the barriers to hold back the cloud of {spill.scenario.name!r}. Their "
                "benefit is uncertain, so also run the study without them."
            )
        elif spec.model.ignition == ignition and not spec.is_bound:
            rivals.setdefault(spec.model.outcome or USUAL_OUTCOMES[ignition], []).append(spec)
    notices += [
        f"Risk takes {_in_words(outcome)} of {spill.scenario.name!r} from {specs[0].title}, listed first."
        for outcome, specs in rivals.items()
        if len(specs) > 1
    ]
    return {outcome: _at_ground_level(specs[0]) for outcome, specs in rivals.items()}


def _left_out_notice(what: str, outcome: str) -> str:
    return f"Risk is too low: it leaves out {what}, whose hazards hold no model of {_in_words(outcome)}."


def _several_outcomes_notices(scenario: Scenario, ignition: str, outcomes: list[str]) -> list[str]:
    if len(outcomes) < 2:
        return []
    return [
        f"Risk takes every {ignition} ignition of {scenario.name!r} to bring "
        f"{' and '.join(map(_in_words, outcomes))}, and adds their deaths. That errs on the high side."
    ]


def _named_weathers_notice(scenario: Scenario) -> str:
    if len(scenario.weathers) > 1:
        return f"Risk takes the {len(scenario.weathers)} weathers of {scenario.name!r} as equally likely."
    return f"Risk takes the weather of {scenario.name!r} to be {scenario.weathers[0].name!r} all year."


def _in_words(outcome: str) -> str:
    """
    >>> _in_words("jet_fire"), _in_words("explosion")
    ('a jet fire', 'an explosion')
    """
    return f"{'an' if outcome[0] in 'aeiou' else 'a'} {outcome.replace('_', ' ')}"


def _at_ground_level(spec: ModelSpec) -> ModelSpec:
    """Return the model at no height: people stand there, wherever the zones are drawn."""
    return replace(spec, height=0.0) if spec.height else spec
