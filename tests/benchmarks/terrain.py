"""Times `shallow_layer` and heat on terrain, against B as in commands.py. Each run has an empty cache.

Usage: python tests/benchmarks/terrain.py [base] [cells] [monaco] [workers] [heat]
"""

import re
import sys
import tempfile
import time
from math import pi
from pathlib import Path

import numpy as np
from commands import LNGGEO, MONACO, RELEASE, measured, median_time, show

HEIGHTS = MONACO.with_name("N43E007.hgt.zip")
BASE_CASE = """
[weather.night]
wind_speed = 2
wind_from = 270
stability = "F"
temperature = 22
water_temperature = 21
[[scenario]]
at = { lon = 5, lat = 55 }
release = { hole_diameter = 1, volume = 12500, head = 13, discharge_coefficient = 1 }
hazards = [{ model = "shallow_layer", spread = "webber_abs", cell_size = 33 }]
"""


def run(folder, text, *flags, times=3):
    """The median seconds and the peak GB."""
    (study := folder / "timed.toml").write_text(text)
    command, found = [*LNGGEO, "run", str(study), "-o", str(folder / "results"), *flags], []
    for _ in range(times):
        with tempfile.TemporaryDirectory() as cache:
            found.append(measured(command, LNGGEO_CACHE_DIR=cache))
    return np.median([seconds for seconds, _ in found]), max(memory for _, memory in found)


def base_case(folder, base):
    show("ABS's 1 m hole on 33 m cells", run(folder, BASE_CASE, times=5)[0] / base, "B", 4)


def cell_steps():
    """One core's rate, beside that at which it copies an array far larger than its caches."""
    from lnggeo.api import Case, TankBreach, Weather, get_model
    from lnggeo_plugins.dispersion.shallow_layer.layer import CELL, FACE

    case = Case(
        release=TankBreach(hole_area=pi / 4, volume=12500, head=13, discharge_coefficient=1),
        weather=Weather(wind_speed=2, stability="F", temperature=295.15, water_temperature=294.15),
        options={"spread": "webber_abs", "cell_size": 33.0},
    )
    source, target = np.ones(50_000_000), np.ones(50_000_000)

    def fastest(work):
        times = []
        for _ in range(4):
            start, answer = time.perf_counter(), work()
            times.append(time.perf_counter() - start)
        return min(times), answer

    seconds, footprint = fastest(lambda: get_model("shallow_layer").run(case))
    rate = footprint.facts["cell_steps"] / seconds
    bandwidth = 2 * source.nbytes / fastest(lambda: np.copyto(target, source))[0]
    state = CELL.itemsize + 2 * FACE.itemsize
    print(f"{rate / 1e6:.1f} million wet cell-steps a second; memory moves {bandwidth / 1e9:.0f} GB/s")
    print(f"Reading and writing a cell's {state} bytes once a step takes {2 * state * rate / 1e9:.1f} GB/s")


def monaco_site(folder):
    place = ["--lon", "7.4255", "--lat", "43.7352", "--osm", str(MONACO), "--terrain", str(HEIGHTS)]
    measured([*LNGGEO, "init", str(folder), *place])
    site = re.search(r"^\[site\].*?(?=^\[)", (folder / "study.toml").read_text(), re.M | re.S)[0]
    return re.sub(r"(?m)^buildings = .*", 'buildings = { path = "buildings.gpkg", height = 12 }', site)


def study_of(site, weather, hazard):
    return f"{site}[weather.w]\n{weather}\n[[scenario]]\nat = 'Berth 1'\n{RELEASE}\nhazards = ['{hazard}']"


def clouds(folder, site, base):
    night = "wind_speed = 2\nwind_from = 'any'\nstability = 'F'"
    humid = f"{night}\nhumidity = 90\ntemperature = 15\nwater_temperature = 18"
    for what, weather, times in (
        ("16 winds", night, 3),
        ("16 humid winds, each guarded by 3 more", humid, 1),
    ):
        study = study_of(site, weather, "shallow_layer")
        (two, memory), (one, _) = (run(folder, study, "--jobs", jobs, times=times) for jobs in "21")
        show(f"Monaco: {what}", two / base, "B", 30)
        show("  its memory", memory, "GB", 2)
        print(f"  two workers are {one / two:.2f} times as fast as one; the target is 1.7", flush=True)


def workers(folder, site):
    """With so many runs that starting, reading and drawing are a small part."""
    study = study_of(site, "wind_speed = 2\nwind_from = 'any'\nstability = 'F'", "shallow_layer")
    two, one = (run(folder, f"{study}\ndirections = 96", "--jobs", jobs, times=1)[0] for jobs in "21")
    print(f"Monaco: 96 winds. Two workers are {one / two:.2f} times as fast as one", flush=True)


def heat(folder, site, base):
    for what, text in (("on its terrain", site), ("flat", re.sub(r"(?m)^terrain = .*", "", site))):
        for wind in ("120", "'any'"):
            study = study_of(text, f"wind_speed = 5\nwind_from = {wind}", "sandia2011")
            print(
                f"Monaco's fire, {what}, wind from {wind}: {run(folder, study)[0] / base:.1f} B", flush=True
            )


def main(parts):
    base = median_time([sys.executable, "-c", "import geopandas, folium"])
    print(f"B = {base:.2f} s")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if "base" in parts:
            base_case(folder, base)
        if "cells" in parts:
            cell_steps()
        if not (MONACO.exists() and HEIGHTS.exists()):
            print(f"Monaco is left out: it needs {MONACO} and {HEIGHTS}")
        elif {"monaco", "workers", "heat"} & set(parts):
            site = monaco_site(folder := folder / "monaco")
            if "monaco" in parts:
                clouds(folder, site, base)
            if "workers" in parts:
                workers(folder, site)
            if "heat" in parts:
                heat(folder, site, base)


if __name__ == "__main__":
    main(sys.argv[1:] or ["base", "cells", "monaco", "workers", "heat"])
