"""The layer and its peaks on a grid that can grow, with the account of its gas."""

from dataclasses import dataclass
from math import isfinite

import numpy as np

from lnggeo.api import Array
from lnggeo_plugins.dispersion.atmosphere import AmbientAir
from lnggeo_plugins.dispersion.shallow_layer.ground import Ground
from lnggeo_plugins.dispersion.shallow_layer.layer import FLOW_FIELDS, GAS_FIELDS
from lnggeo_plugins.dispersion.shallow_layer.physics import Physics
from lnggeo_plugins.dispersion.shallow_layer.stepping import Inflow, Peaks, advance

LOG_OF_NO_GAS = -80.0
MOST_IMBALANCE = 1e-3
FASTEST = 500.0
"""m/s. No real cloud comes near it."""


class UnstableRunError(RuntimeError):
    """The equations ran away, so nothing that they gave can be trusted."""


@dataclass
class GasAccount:
    """kg."""

    released: float = 0.0
    left: float = 0.0
    """Over the edge of the grid."""
    dropped: float = 0.0
    """In cells too thin to follow."""
    held: float = 0.0

    @property
    def imbalance(self) -> float:
        """The share of the released gas that is not accounted for."""
        return abs(self.released - self.left - self.dropped - self.held) / (self.released or 1.0)


class CloudOnGrid:
    """One run's state."""

    def __init__(
        self, ground: Ground, airs: tuple[AmbientAir, ...], physics: Physics, heights: Array, arrival: float
    ) -> None:
        """Peaks are kept at `heights`, and the time at which the mass fraction `arrival` first comes."""
        self.ground, self.physics, self._airs = ground, physics, airs
        self.layer, self.account, self.cell_steps = ground.empty_layer(airs), GasAccount(), 0
        lifts = np.array([heights**air.shape for air in airs], np.float32)
        self.peaks = Peaks(
            np.full((len(self.layer.cells), len(heights)), LOG_OF_NO_GAS, np.float32), lifts, arrival
        )

    def advance(
        self, inflow: Inflow, start: float, duration: float, step: float, steps: int
    ) -> tuple[float, float]:
        """Return the time that has passed, and the next step. Raises UnstableRunError."""
        elapsed, next_step, left, dropped, cell_steps = advance(
            self.layer, self.physics, inflow, self.peaks, (start, duration, step), steps
        )
        account, cells, area = self.account, self.layer.cells, self.layer.cell_size**2
        account.released += float(inflow.fluxes.sum()) * area * elapsed
        account.left += left
        account.dropped += dropped
        account.held = float(cells["gas"].sum()) * area
        self.cell_steps += cell_steps
        is_sound = isfinite(account.held) and account.imbalance <= MOST_IMBALANCE
        if not (is_sound and next_step > min(step, self.layer.cell_size / FASTEST) / 2):
            raise UnstableRunError(
                f"shallow_layer turned unstable {start + elapsed:,.0f} s after the spill, on cells of "
                f"{self.layer.cell_size:.3g} m. Look for spikes or pits in the terrain, try another "
                "cell_size, or use dense_gas."
            )
        return elapsed, next_step

    def move_to(self, larger: Ground) -> None:
        """Carry on with all as it is, on a grid that holds this one."""
        shape, new_shape = self.ground.lattice.shape, larger.lattice.shape
        place, layer = self.ground.lattice.within(larger.lattice), larger.empty_layer(self._airs)
        for name in GAS_FIELDS:
            layer.cells.reshape(new_shape)[name][place] = self.layer.cells[name].reshape(shape)
        for name in FLOW_FIELDS:
            layer.faces.reshape(2, *new_shape)[name][:, *place] = self.layer.faces[name].reshape(2, *shape)
        logarithms = np.full((*new_shape, self.peaks.lifts.shape[1]), LOG_OF_NO_GAS, np.float32)
        logarithms[place] = self.peaks.logarithms.reshape(*shape, -1)
        self.ground, self.layer = larger, layer
        self.peaks = self.peaks._replace(logarithms=logarithms.reshape(len(layer.cells), -1))
