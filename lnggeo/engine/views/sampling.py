"""A case's values at many points, for grids and plots. The model runs again: results hold no fields."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from lnggeo.api import Array, Box
from lnggeo.engine.fan import Fan
from lnggeo.engine.footprints import fans_of
from lnggeo.engine.outcome import CaseResult
from lnggeo.engine.plan import Job
from lnggeo.engine.receptors import SHIFTS, TURNS, Targets, read
from lnggeo.engine.solver import severity


def in_each_weather(case: CaseResult) -> list[Job]:
    """The case's value at a point is the worst of these. Only the design weather has several."""
    return [replace(case.job, conditions=each) for each in case.outcome.design_conditions] or [case.job]


class Sampler:
    """Points are in the scenario's frame, at the hazard's height."""

    def __init__(self, case: CaseResult) -> None:
        self._hazard, self._weathers = case.job.hazard, [_InOneWeather(job) for job in in_each_weather(case)]

    def values(self, east: Array, north: Array) -> Array:
        """As receptors would report them. Along a route, each spill counts only within reach of its zones."""
        values = np.array([weather.values(east, north) for weather in self._weathers])
        worst: Array = values[severity(self._hazard, values).argmax(axis=0), np.arange(len(east))]
        return worst

    def effort(self, window: shapely.Geometry) -> float:
        """How many values the model gives if a window is sampled once a square meter."""
        return sum(weather.effort(window) for weather in self._weathers)


class _InOneWeather:
    def __init__(self, job: Job) -> None:
        self._spill, self._hazard, self._fans = job.spill, job.hazard, fans_of(job)

    def values(self, east: Array, north: Array) -> Array:
        targets, route = Targets.at_height(east, north, self._hazard.height), self._spill.route
        if route.is_point:
            return read(self._spill, self._fans, targets, with_details=False).values
        values = np.zeros(len(targets))
        for stop, (fan, box) in enumerate(zip(self._fans, self._reaches, strict=True)):
            near = np.flatnonzero(shapely.intersects_xy(shapely.box(*box), east, north))
            alone = replace(route, stops=route.stops[[stop]], stretches=(route.stretches[stop],))
            found = read(replace(self._spill, route=alone), [fan], targets[near], with_details=False).values
            worse = severity(self._hazard, found) > severity(self._hazard, values[near])
            values[near[worse]] = found[worse]
        return values

    def effort(self, window: shapely.Geometry) -> float:
        if self._spill.route.is_point:
            return float(window.area * self._tries(self._fans[0]))
        areas = (window.intersection(shapely.box(*box)).area for box in self._reaches)
        return float(sum(area * self._tries(fan) for area, fan in zip(areas, self._fans, strict=True)))

    def _tries(self, fan: Fan) -> int:
        if fan.spins:
            return len(TURNS)
        return len(fan.placed) if len(fan.placed) > 1 or self._spill.route.is_point else SHIFTS

    @cached_property
    def _reaches(self) -> list[Box]:
        level, step = self._hazard.levels[-1].value, self._spill.scenario.step
        reaches = []
        for fan in self._fans:
            boxes = [placed.box(level) for placed in fan.placed]
            if fan.spins:
                radius = max(np.abs(fan.first.footprint.bounds(level)))
                boxes.append(Box(*(fan.first.pose.origin - radius), *(fan.first.pose.origin + radius)))
            reaches.append(Box(*np.add(Box.enclosing(boxes), [-step, -step, step, step])))
        return reaches
