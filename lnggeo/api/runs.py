"""Runs of different lengths, laid end to end in one array."""

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]


def expand_runs(lengths: Indices) -> tuple[Indices, Indices]:
    """For runs of these lengths, each member's run and its place in that run.

    >>> [each.tolist() for each in expand_runs(np.array([2, 0, 3]))]
    [[0, 0, 2, 2, 2], [0, 1, 0, 1, 2]]
    """
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (lengths.cumsum() - lengths)[run]
