"""Computes a plan, stage by stage. Within a stage, tasks may run anywhere and in any order."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from lnggeo.engine.assumptions import assumptions_of
from lnggeo.engine.footprints import compute_zones
from lnggeo.engine.outcome import CaseResult, Outcome, Results
from lnggeo.engine.plan import Job, Plan
from lnggeo.engine.workers import Crew, Task, Workers


def compute(plan: Plan, workers: Workers) -> Results:
    risk = None
    with workers.crew(plan.shared) as crew:
        cases = _in_one_weather([job for job in plan.jobs if job.conditions], crew)
        if len(cases) < len(plan.jobs) or any(each.scenario.frequency is not None for each in plan.spills):
            from lnggeo.engine.chance.stages import over_many_weathers

            more, risk = over_many_weathers(plan, crew)
            cases |= more
    return Results(plan=plan, cases=tuple(cases[job] for job in plan.jobs), risk=risk, workers=workers)


def _in_one_weather(jobs: Sequence[Job], crew: Crew) -> dict[Job, CaseResult]:
    outcomes = crew.run("Cases", [Task(str(job), partial(_outcome, job)) for job in jobs])
    return {job: CaseResult(job, outcome) for job, outcome in zip(jobs, outcomes, strict=True)}


def _outcome(job: Job) -> Outcome:
    assert job.conditions
    outcome = compute_zones(job)
    return replace(outcome, assumptions=assumptions_of(job, job.conditions.weather, job.conditions.stated))
