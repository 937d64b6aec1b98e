"""The plates' part of the moment equations. Their unknowns are eliminated, which leaves those of the wires, (F.9)."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from mom.solver.linear import Currents, Factors
from mom.solver.matrix import OHMS, lump
from mom.solver.plates.basis import PlateBasis

# Rows of the reduced matrix that are formed at a time, so that nothing else of its size is in memory.
_ROWS = 64


class PlateEquations:
    """At one wavenumber, from the two matrices of `PlateFill.at` and the `voltages` (functions, columns).

    The wires' matrix gains `matrix`, and their right-hand sides gain `right`, in volts.
    """

    def __init__(self, basis: PlateBasis, own: Array, with_wires: Array, voltages: Array) -> None:
        plates, feet = basis.of_plates.T.tocsr(), basis.of_wires.T.tocsr()
        self._factors = Factors(basis.coarse_count, _reduced(plates, own))
        at_feet = lump(feet, own)
        self._coupling = lump(plates, (with_wires + at_feet).T)
        self._on_plates, self._at_feet = plates @ voltages, feet @ voltages
        induced = self._factors.solve(self._coupling).whole
        crossed = lump(feet, with_wires.T)
        self.matrix = crossed + crossed.T + lump(feet, at_feet.T) - self._coupling.T @ induced
        self.right = self._at_feet - induced.T @ self._on_plates

    def currents(self, wires: Array) -> tuple[Currents, Array]:
        """For the `wires`' currents (unknowns, columns): the plates', and what they add to the admittance."""
        found = self._factors.solve(self._on_plates / OHMS - self._coupling @ wires)
        admittance = self._on_plates.T @ found.whole + self._at_feet.T @ wires
        return Currents(found.whole, OHMS * found.residual), admittance


def _reduced(unknowns: csr_array, matrix: Array) -> Array:
    """unknowns @ matrix @ unknowns.T, for a symmetric matrix."""
    reduced = np.empty((unknowns.shape[0],) * 2, complex)
    for first in range(0, len(reduced), _ROWS):
        rows = slice(first, first + _ROWS)
        reduced[rows] = lump(unknowns, lump(unknowns[rows], matrix).T).T
    return reduced
