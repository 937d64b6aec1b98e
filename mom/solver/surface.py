"""The series impedance of a wire per metre."""

from __future__ import annotations

import numpy as np
from scipy.special import ive

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.problem.structure import Structure

# Beyond this radius in skin depths, I0/I1 = 1 + 1/(2x) to rounding.
_THIN_SKIN = 1e7


class Surface:
    """The metal of each conductor."""

    def __init__(self, structure: Structure) -> None:
        wires = structure.conductors
        self._conductivity = np.array([wire.conductivity for wire in wires])
        self._permeability = np.array([wire.permeability for wire in wires])
        self._radius = np.array([wire.curve.start[3, 0] for wire in wires])
        self._lossy = np.flatnonzero(np.isfinite(self._conductivity))
        self.is_perfect = not self._lossy.size

    def impedance(self, wavenumber: float) -> Array:
        """(conductors,) in ohms per metre: the exact skin effect of a solid round wire, down to DC."""
        lossy = self._lossy
        sigma, radius = self._conductivity[lossy], self._radius[lossy]
        x = radius * np.sqrt(1j * wavenumber * FREE_SPACE_IMPEDANCE * self._permeability[lossy] * sigma)
        thin = np.abs(x) > _THIN_SKIN
        safe = np.where(thin, 1, x)
        ratio = np.where(thin, 1 + 0.5 / x, ive(0, safe) / ive(1, safe))
        impedance = np.zeros(len(self._radius), complex)
        impedance[lossy] = x * ratio / (2 * np.pi * radius**2 * sigma)
        return impedance
