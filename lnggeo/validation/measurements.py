"""Reads a folder of field trials, and leaves out the readings that are flagged."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from lnggeo.parsing.problems import Problems, input_error, suggest
from lnggeo.validation.trial_cases import Row, Trial
from lnggeo.validation.trial_formats import KINDS, TrialFormat
from lnggeo.validation.trial_tables import read_rows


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


def _read_kind(kind: TrialFormat, trials_path: Path, readings_path: Path) -> Measurements:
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
