"""Keeps slow models' grids from one command to the next, in the user's own cache folder.

A file holds plain arrays and JSON, never a pickle. Any may be deleted at any time, and one that cannot be
read or written only costs a run.
"""

import hashlib
import json
import os
import re
import uuid
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from lnggeo.api import Footprint, grid_footprint
from lnggeo.api.grid import Grid
from lnggeo.version import __version__

MOST_BYTES = 2 * 10**9
"""Beyond this, the files that were used longest ago are removed."""
OWN_FILE = re.compile(r"[0-9a-f]{64}\.(npz|[0-9a-f]{32})")
PLAIN_FIELDS = ("facts", "notices", "tables", "pool_area", "pool_value")
AXES_AND_VALUES = ("x", "y", "z", "values")
PAIRS = ("arrivals", "frames")


def folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("LNGGEO_CACHE_DIR") or user_cache_path("lnggeo")) / "footprints"


def load(description: str) -> Footprint | None:
    """Return the footprint that was saved for this description of a run, if there is one."""
    with suppress(OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile, zlib.error):
        with np.load(path := _path(description), allow_pickle=False) as stored:
            more = json.loads(stored["more"].item())
            pairs: dict[str, Any] = {name: (more[name], stored[name]) for name in PAIRS if name in stored}
            footprint = grid_footprint(
                *(stored[name] for name in AXES_AND_VALUES),
                **{name: more[name] for name in (*PLAIN_FIELDS, "lethal_from")} | pairs,
            )
        with suppress(OSError):
            os.utime(path)
        return footprint
    return None


def save(description: str, footprint: Footprint) -> None:
    """Keep a `grid_footprint` that has no functions of its own; leave any other."""
    grid = footprint.evaluate
    if not isinstance(grid, Grid):
        return
    own = grid.functions
    if any(value != own.get(name) for name, value in vars(footprint).items() if name not in PLAIN_FIELDS):
        return
    with suppress(OSError, TypeError, AttributeError):
        plain = {name: getattr(footprint, name) for name in PLAIN_FIELDS} | {"lethal_from": grid.lethal_from}
        arrays = {name: getattr(grid, name) for name in AXES_AND_VALUES}
        for name in PAIRS:
            if pair := getattr(grid, name):
                plain[name], arrays[name] = pair
        more = json.dumps(plain, default=lambda value: value.tolist())
        path = _path(description)
        path.parent.mkdir(parents=True, exist_ok=True)
        with (unfinished := path.with_suffix(f".{uuid.uuid4().hex}")).open("wb") as file:
            np.savez_compressed(file, more=more, **arrays)
        unfinished.replace(path)
        _remove_oldest(path.parent)


def _remove_oldest(cache_folder: Path) -> None:
    files = [(path.stat(), path) for path in cache_folder.iterdir() if OWN_FILE.fullmatch(path.name)]
    total = 0
    for stat, path in sorted(files, key=lambda file: -file[0].st_mtime_ns):
        total += stat.st_size
        if total > MOST_BYTES:
            path.unlink(missing_ok=True)


def _path(description: str) -> Path:
    key = f"{__version__} {description}".encode(errors="replace")
    return folder() / f"{hashlib.sha256(key).hexdigest()}.npz"
