"""What must be settled before any test or doctest is collected."""

import os
from importlib.util import find_spec

# Each core runs a test of its own, so more threads would only compete.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

# Collecting a module's doctests imports it, and this one needs the `raster` extra.
collect_ignore = [] if find_spec("rasterio") else ["lnggeo/export/geotiff.py"]
