"""Field trials, from a folder of CSV files to cases and the readings taken in them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import pi, sqrt
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from lnggeo.api import Array, Barriers, Case, KnownPool, Model, SteadyLeak, Surroundings, Weather
from lnggeo.engine.geometry.shapes import Pose
from lnggeo.parsing.problems import Problems, input_error, suggest
from lnggeo.parsing.units import parse_quantity
from lnggeo.study.schema.value_types import Quantity
from lnggeo.study.schema.weather import ZERO_CELSIUS
from lnggeo.validation.trial_tables import REQUIRED, Column, read_rows

Row = Mapping[str, Any]

ARC_HEIGHT = 1.0
DESERT_HUMIDITY = 5.0
"""Percent, for a fence trial that reports none, as Falcon 1."""
STANDARD = Weather(wind_speed=0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    name: str
    series: str
    hazard: str
    unit: str
    case: Case
    points: Array
    """Of the readings, in the case's frame, shape (n, 3)."""
    normals: Array | None
    measured: Array
    pool_diameter: float | None = None
    """Of a leak's pool, where the trial states it."""
    sides: tuple[str, ...] = ()
    """For each reading, the side of the fire on which it was taken, where the trial states it."""
    readings: NDArray[np.intp] | None = None
    """For each point, its reading, where a reading is the highest of several sensors."""
    is_fenced: bool = False
    """It is scored apart, and only by models that see barriers."""

    def with_own_boiling(self) -> "Trial":
        """As the leak alone, whose pool a model must find from its own rate of boiling."""
        return replace(self, pool_diameter=None)

    def case_for(self, model: Model) -> Case:
        """The trial's pool for a model that can be told how fast it boils; for any other, the leak."""
        leak, options = self.case.release, {option.name for option in model.options}
        if not (self.pool_diameter and isinstance(leak, SteadyLeak) and "evaporation_rate" in options):
            return self.case
        return Case(
            release=KnownPool(diameter=self.pool_diameter, duration=leak.duration),
            options={"evaporation_rate": leak.rate / (pi / 4 * self.pool_diameter**2)},
            weather=self.case.weather,
            surroundings=self.case.surroundings,
            height=self.case.height,
        )


@dataclass(frozen=True)
class Measurements:
    trials: tuple[Trial, ...]
    notices: tuple[str, ...]


def read_measurements(folder: Path) -> Measurements:
    """The trials of each kind that the folder holds. Raises InputError."""
    kinds = [kind for kind in KINDS if any((folder / name).exists() for name in kind.files)]
    if not kinds:
        raise input_error(
            "This folder holds no trials." if folder.is_dir() else "There is no such folder.",
            f"Name a folder with {', or '.join(' and '.join(kind.files) for kind in KINDS)}.",
            file=folder,
        )
    problems = Problems(str(folder))
    trials: list[Trial] = []
    notices: list[str] = []
    for kind in kinds:
        with problems.at(""):
            found = _read_kind(kind, *(folder / name for name in kind.files))
            trials += found.trials
            notices += found.notices
    problems.raise_if_any()
    return Measurements(tuple(trials), tuple(notices))


@dataclass(frozen=True, kw_only=True)
class _TrialFormat:
    files: tuple[str, str]
    trial_columns: Mapping[str, Column]
    reading_columns: Mapping[str, Column]
    measured: str
    build: Callable[[Row, Sequence[Row]], Trial]


def _read_kind(kind: _TrialFormat, trials_path: Path, readings_path: Path) -> Measurements:
    problems = Problems(str(readings_path))
    rows: Mapping[str, Row] = {}
    readings: Mapping[int, Row] = {}
    with problems.at(""):
        rows = _index_by_trial(read_rows(trials_path, kind.trial_columns), trials_path)
    with problems.at(""):
        readings = read_rows(readings_path, kind.reading_columns)
    problems.raise_if_any()
    kept: dict[str, list[Row]] = {}
    for line, reading in readings.items():
        if (name := reading["trial"]) not in rows:
            problems.add(
                f"line {line}, trial", f"{name!r} is not in {trials_path.name}.", suggest(name, rows)
            )
        elif reading["flag"] or reading["note"].casefold().startswith("outlier"):
            continue
        elif reading[kind.measured] == 0:
            problems.add(
                f"line {line}, {kind.measured}", "A reading of zero has no ratio.", "Give it a flag."
            )
        else:
            kept.setdefault(name, []).append(reading)
    if not kept and not problems.found:
        problems.add("", "Every reading is flagged.", "Empty the flag of those to score.")
    problems.raise_if_any()
    notices = []
    if left_out := len(readings) - sum(map(len, kept.values())):
        notices.append(
            f"{readings_path.name}: {left_out} of {len(readings)} readings left out as flagged or outliers."
        )
    if idle := [name for name in rows if name not in kept]:
        notices.append(f"{readings_path.name} has no reading to score for {', '.join(idle)}.")
    return Measurements(tuple(kind.build(rows[name], kept[name]) for name in kept), tuple(notices))


def _index_by_trial(rows: Mapping[int, Row], path: Path) -> dict[str, Row]:
    named: dict[str, Row] = {}
    for line, row in rows.items():
        if named.setdefault(row["trial"], row) is not row:
            raise input_error(
                f"{row['trial']!r} is listed twice.", "Rename one.", file=path, key=f"line {line}, trial"
            )
    return named


def _series_name(row: Row) -> str:
    """The row's series, or else its trial's name up to the first digit.

    >>> _series_name({"series": "", "trial": "Montoir2_p1"})
    'Montoir'
    """
    return str(row["series"] or re.split(r"[\s_-]*\d", row["trial"])[0] or "Unnamed")


def _trial_weather(row: Row, wind_speed: float, **more: Any) -> Weather:
    temperature = row["air_temp_c"] + ZERO_CELSIUS
    return Weather(
        wind_speed=wind_speed,
        wind_height=row["wind_height_m"],
        temperature=temperature,
        water_temperature=temperature,
        humidity=row["rh_pct"] / 100,
        pressure=row["pressure_pa"],
        **more,
    )


def _fire_trial(row: Row, gauges: Sequence[Row]) -> Trial:
    def column(name: str) -> Array:
        return np.array([gauge[name] for gauge in gauges], dtype=float)

    # Compass bearings run clockwise; a case's angles run counterclockwise from downwind.
    place, facing = (
        np.radians(row["wind_from_deg"] + 180 - column(name)) for name in ("bearing_deg", "facing_deg")
    )
    distance, up = column("distance_m"), np.radians(column("elevation_deg"))
    return Trial(
        name=row["trial"],
        series=_series_name(row),
        hazard="thermal",
        unit="kW/m2",
        case=Case(
            release=KnownPool(diameter=row["pool_diameter_m"]),
            weather=_trial_weather(row, row["wind_speed_m_s"]),
            surroundings=Surroundings(surface=row["surface"]),
        ),
        points=np.column_stack([distance * np.cos(place), distance * np.sin(place), column("height_m")]),
        normals=np.column_stack([np.cos(up) * np.cos(facing), np.cos(up) * np.sin(facing), np.sin(up)]),
        measured=column("measured_kw_m2"),
    )


def _trench_trial(row: Row, gauges: Sequence[Row]) -> Trial:
    east, north, height, facing, measured = (
        np.array([gauge[name] for gauge in gauges], dtype=float)
        for name in ("east_m", "north_m", "height_m", "facing_deg", "measured_kw_m2")
    )
    wind = Pose(0, 0, np.radians(270 - row["wind_from_deg"]))
    half_length, half_width = row["length_m"] / 2, row["width_m"] / 2
    trench = wind.geometry_into_case(shapely.box(-half_length, -half_width, half_length, half_width))
    normal = wind.into_case(np.sin(np.radians(facing)), np.cos(np.radians(facing)))
    return Trial(
        name=f"trench {row['trial']}",
        series=row["series"] or "Trenches",
        hazard="thermal",
        unit="kW/m2",
        case=Case(
            release=KnownPool(diameter=sqrt(4 * trench.area / pi)),
            weather=_trial_weather(row, row["wind_speed_m_s"]),
            surroundings=Surroundings(surface="land", max_pool_area=trench.area, pool_shape=lambda _: trench),
        ),
        points=np.column_stack([*wind.into_case(east, north), height]),
        normals=np.column_stack([*normal, np.zeros_like(height)]),
        measured=measured,
        sides=tuple(gauge["side"] for gauge in gauges),
    )


def _vapor_trial(row: Row, arcs: Sequence[Row]) -> Trial:
    weather = _trial_weather(
        row,
        row["wind_m_s"],
        stability=row["stability"].upper(),
        roughness=row["roughness_m"],
        obukhov_length=row["obukhov_m"],
    )
    return Trial(
        name=row["trial"],
        series=_series_name(row),
        hazard="vapor",
        unit="%",
        case=Case(
            release=SteadyLeak(rate=row["spill_rate_kg_s"], duration=row["duration_s"]),
            weather=weather,
            surroundings=Surroundings(surface="land" if row["surface"].casefold() == "land" else "water"),
            height=ARC_HEIGHT,
        ),
        pool_diameter=row["pool_radius_m"] and 2 * row["pool_radius_m"],
        points=np.array([(arc["arc_m"], 0.0, ARC_HEIGHT) for arc in arcs]),
        normals=None,
        measured=np.array([100 * arc["peak_vol_frac"] for arc in arcs]),
    )


def _fence_trial(row: Row, arcs: Sequence[Row]) -> Trial:
    """The files' x runs along the enclosure, from its downwind fence."""
    wind = Pose(row["spill_x_m"], 0.0, np.radians(row["wind_toward_deg"]))
    x_min, x_max, side = row["fence_x_min_m"], row["fence_x_max_m"], row["fence_half_width_m"]
    walls = {shapely.box(x_min, -side, x_max, side).exterior: row["fence_height_m"]}
    if row["billboard_height_m"]:
        ends = [(row["billboard_x_m"], sign * row["billboard_half_width_m"]) for sign in (-1, 1)]
        walls[shapely.LineString(ends)] = row["billboard_height_m"]
    barriers = Barriers(
        lines=wind.geometry_into_case(np.array(list(walls))),
        heights=np.array(list(walls.values())),
        porosities=np.zeros(len(walls)),
    )
    sensors = [
        (arc["arc_m"], y, z, number)
        for number, arc in enumerate(arcs)
        for y, z in product(arc["sensor_y_m"], arc["sensor_height_m"])
    ]
    x, y, z, readings = np.array(sensors).T
    trial = _vapor_trial(row, arcs)
    weather = trial.case.weather
    pond = weather.temperature if row["pond_temp_c"] is None else row["pond_temp_c"] + ZERO_CELSIUS

    def is_land(x: Array, y: Array) -> NDArray[np.bool_]:
        """The pond is taken to fill the enclosure."""
        return np.asarray(~shapely.contains_xy(shapely.Polygon(barriers.lines[0]), x, y))

    return replace(
        trial,
        case=replace(
            trial.case,
            weather=replace(weather, water_temperature=pond),
            surroundings=replace(trial.case.surroundings, barriers=lambda _: barriers, is_land=is_land),
        ),
        # Pools that touch are taken as one of their whole area.
        pool_diameter=trial.pool_diameter and trial.pool_diameter * sqrt(row["pool_count"]),
        points=np.column_stack([*wind.into_case(x, y), z]),
        readings=readings.astype(np.intp),
        is_fenced=True,
    )


def _numbers_column(low: float, high: float) -> Column:
    read = Quantity("m", at_least=low, at_most=high).read
    return Column(lambda cell: tuple(map(read, cell.split(";"))))


def _number_column(unit: str, low: float, high: float, default: object = REQUIRED) -> Column:
    return Column(Quantity(unit, at_least=low, at_most=high).read, default)


def _parse_obukhov_length(cell: str) -> float:
    if abs(length := parse_quantity(cell, "m")) < 0.1:
        raise input_error(
            f"An Obukhov length of {length:g} m is not possible.", "If unknown, leave it empty."
        )
    return length


def _choice_column(*choices: str) -> Column:
    def parse(cell: str) -> str:
        if cell.casefold() not in choices:
            raise input_error(f"{cell!r:.100} does not fit here.", f"Write one of {', '.join(choices)}.")
        return cell.casefold()

    return Column(parse)


TEXT = Column(default="")
ANGLE = _number_column("", -360, 360)
TRIAL_COLUMNS = {
    "trial": Column(),
    "series": TEXT,
    "wind_height_m": _number_column("m", 0.1, 500),
    "air_temp_c": _number_column("degC", -90, 70),
    "rh_pct": _number_column("%", 0, 100),
    "pressure_pa": _number_column("Pa", 40_000, 120_000, default=STANDARD.pressure),
}
READING_COLUMNS = {"trial": Column(), "flag": TEXT, "note": TEXT}
VAPOR_COLUMNS = TRIAL_COLUMNS | {
    "spill_rate_kg_s": _number_column("kg/s", 1e-3, 1e7),
    "duration_s": _number_column("s", 0.1, 1e7),
    "pool_radius_m": _number_column("m", 0.05, 2500, default=None),
    "wind_m_s": _number_column("m/s", 0.1, 100),
    "roughness_m": _number_column("m", 1e-6, 5),
    "stability": _choice_column(*"abcdef"),
    "obukhov_m": Column(_parse_obukhov_length, default=None),
    "surface": TEXT,
}
ARC_COLUMNS = READING_COLUMNS | {
    "arc_m": _number_column("m", 0, 1e5),
    "peak_vol_frac": _number_column("", 0, 1),
}
KINDS = (
    _TrialFormat(
        files=("fire_trials.csv", "fire_gauges.csv"),
        trial_columns=TRIAL_COLUMNS
        | {
            "surface": _choice_column("land", "water"),
            "pool_diameter_m": _number_column("m", 0.1, 5000),
            "wind_speed_m_s": _number_column("m/s", 0, 100),
            "wind_from_deg": ANGLE,
        },
        reading_columns=READING_COLUMNS
        | {
            "distance_m": _number_column("m", 0, 1e5),
            "bearing_deg": ANGLE,
            "height_m": _number_column("m", 0, 1000),
            "facing_deg": ANGLE,
            "elevation_deg": _number_column("", -90, 90),
            "measured_kw_m2": _number_column("kW/m2", 0, 1000),
        },
        measured="measured_kw_m2",
        build=_fire_trial,
    ),
    _TrialFormat(
        files=("trench_trials.csv", "trench_gauges.csv"),
        trial_columns=TRIAL_COLUMNS
        | {
            "length_m": _number_column("m", 0.1, 5000),
            "width_m": _number_column("m", 0.1, 5000),
            "wind_speed_m_s": _number_column("m/s", 0, 100),
            "wind_from_deg": ANGLE,
        },
        reading_columns=READING_COLUMNS
        | {
            "side": TEXT,
            "east_m": _number_column("m", -1e5, 1e5),
            "north_m": _number_column("m", -1e5, 1e5),
            "height_m": _number_column("m", 0, 1000),
            "facing_deg": ANGLE,
            "measured_kw_m2": _number_column("kW/m2", 0, 1000),
        },
        measured="measured_kw_m2",
        build=_trench_trial,
    ),
    _TrialFormat(
        files=("vapor_trials.csv", "vapor_arcs.csv"),
        trial_columns=VAPOR_COLUMNS,
        reading_columns=ARC_COLUMNS,
        measured="peak_vol_frac",
        build=_vapor_trial,
    ),
    _TrialFormat(
        files=("fence_trials.csv", "fence_arcs.csv"),
        trial_columns=VAPOR_COLUMNS
        | dict.fromkeys(("spill_x_m", "fence_x_min_m", "fence_x_max_m"), _number_column("m", -1e4, 1e4))
        | {
            "rh_pct": _number_column("%", 0, 100, default=DESERT_HUMIDITY),
            "pool_count": _number_column("", 1, 100, default=1),
            "pond_temp_c": _number_column("degC", -5, 70, default=None),
            "wind_toward_deg": ANGLE,
            "fence_half_width_m": _number_column("m", 0.1, 1e4),
            "fence_height_m": _number_column("m", 0, 100),
            "billboard_x_m": _number_column("m", -1e4, 1e4, default=0.0),
            "billboard_half_width_m": _number_column("m", 0, 1e4, default=0.0),
            "billboard_height_m": _number_column("m", 0, 100, default=0.0),
        },
        reading_columns=ARC_COLUMNS
        | {"sensor_y_m": _numbers_column(-1e5, 1e5), "sensor_height_m": _numbers_column(0, 1000)},
        measured="peak_vol_frac",
        build=_fence_trial,
    ),
)
