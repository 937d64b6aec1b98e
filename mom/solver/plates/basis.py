"""The functions of all patches, and the unknowns that their seams leave."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.geometry.structure import Structure
from mom.solver.basis import Basis
from mom.solver.matrix import OHMS
from mom.solver.plates.absorbers import Absorbers
from mom.solver.plates.functions import PatchFunctions
from mom.solver.plates.mesh import Mesh
from mom.solver.plates.seams import joined

# (F.10): the error that is left, over the reaction of the last terms and over that of those before them.
_WEIGHTS = 0.5, 0.1
# (F.4): the inductance of a jump on a seam, over the length of its side and mu_0 / 4 pi.
_INDUCTANCE = 10.0


@dataclass(frozen=True)
class PlateSeries:
    """A `mesh`, and the `terms` (patches, 2) of each patch along u and v."""

    mesh: Mesh
    terms: Array

    @property
    def count(self) -> int:
        """About how many unknowns it has."""
        return 2 * int(self.terms.prod(axis=1).sum())


class PlateBasis:
    """The functions of the `parts`, one for each patch, and last the `absorbers`' for wavenumbers up to `top`.

    Their amplitudes are `of_plates` times the `count` unknowns of the plates, of which the first `coarse_count` are
    coarse, plus `of_wires` times those of the wires. `jumps` are as for `Seams`.
    """

    def __init__(self, structure: Structure, series: PlateSeries, wires: Basis, top: float) -> None:
        self.plates, self.wires, self.parts, first = structure.plates, wires, [], 0
        for patch, terms in zip(series.mesh.patches, series.terms.tolist(), strict=True):
            self.parts.append(part := PatchFunctions(patch, tuple(terms), first))
            first += part.count
        self.absorbers = Absorbers(structure.cavities, top, first)
        self.functions = first + self.absorbers.count
        sides = [side for part in self.parts for side in part.sides()]
        free, of_plates, self.of_wires, self.jumps, self._places = joined(
            series.mesh, sides, self.functions, wires, structure.grounded
        )
        details = [part.detail() for part in self.parts]
        short = np.concatenate([*(one for one, _ in details), np.full(self.absorbers.count, -1)])[free]
        order = np.argsort(short >= 0, kind="stable")
        self.of_plates: csr_array = of_plates[:, order]
        self.count, self.coarse_count = len(free), int((short < 0).sum())
        self._weights = np.take(_WEIGHTS, short[order][self.coarse_count :])
        self._groups = np.concatenate([2 * number + one for number, (_, one) in enumerate(details)])
        self._seam_lengths = np.concatenate([part.patch.lengths for part in self.parts])[
            self._groups[self._places]
        ]

    def seam_reactance(self, k: Array | float) -> Array:
        """(F.4), (..., jumps), over `OHMS`."""
        return _INDUCTANCE * np.multiply.outer(k, self._seam_lengths)

    def amplitudes(self, plates: Array, wires: Array) -> Array:
        """(F, functions), from the unknowns (F, n) of the plates and of the wires."""
        return (self.of_plates @ plates.T + self.of_wires @ wires.T).T

    def shares(self, k: Array, drive: Array, residual: Array, adjoint: Array) -> Array:
        """(F.10), (K, 2 patches): the error that each patch's series leaves along u and along v.

        `drive` (K, count), `residual` (K, higher terms) and `adjoint` (K, count, feeds) are as for the wires.
        A function that crosses a seam counts for the patches on both sides, and so does a jump.
        """
        feeds, jumps = adjoint.shape[2], self.jumps @ self.of_plates
        reactions = (adjoint[:, self.coarse_count :] * (self._weights * residual)[:, :, None]).swapaxes(0, 1)
        higher = self._owners(self.of_plates[:, self.coarse_count :].tocoo())
        shares = np.abs(higher @ reactions.reshape(-1, len(k) * feeds))
        left = jumps @ drive.T * self.seam_reactance(k).T * OHMS
        reactions = (jumps @ adjoint.swapaxes(0, 1).reshape(self.count, -1)) * left.repeat(feeds, axis=1)
        bound = csr_array((np.ones(len(left)), self._places, np.arange(len(left) + 1)), self.jumps.shape)
        shares += self._owners((self.jumps + bound).T.tocoo()) @ np.abs(reactions)
        return shares.reshape(-1, len(k), feeds).max(axis=2).T

    def _owners(self, uses: coo_array) -> csr_array:
        """(2 patches, n): for each column of `uses` (functions, n), even shares for the series that it uses."""
        count = uses.shape[1]
        group, column = np.divmod(np.unique(self._groups[uses.row] * count + uses.col), max(count, 1))
        return csr_array((1 / np.bincount(column)[column], (group, column)), (2 * len(self.parts), count))

    def surface_impedance(self, k: float) -> Array:
        """(plates,) in ohms, of metal that is many skin depths thick."""
        ratios = np.array([plate.permeability / plate.conductivity for plate in self.plates])
        return np.sqrt(1j * k * FREE_SPACE_IMPEDANCE * ratios)
