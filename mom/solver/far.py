"""The coupling that Gauss nodes carry: all of it between distant spans, and the radiating part between any."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from frillsrc.ring import ring_average
from mom.solver.basis import Basis
from mom.solver.neighbours import Neighbours

_MIRROR = np.array([[1.0], [1.0], [-1.0], [1.0]])


def _lump(moments: csr_array, matrix: Array) -> Array:
    """moments @ matrix, for a real sparse and a complex dense matrix."""
    return (moments @ np.ascontiguousarray(matrix).view(float)).view(complex)


class FarField:
    """The kernel between all Gauss nodes, projected onto the functions."""

    def __init__(self, basis: Basis, neighbours: Neighbours, accuracy: float) -> None:
        self._basis, self._accuracy = basis, accuracy
        self._geometry = []
        rings, tangents, span = basis.rings, basis.tangents, basis.node_span
        for image, pairs in enumerate(neighbours.pairs):
            source, direction = (rings * _MIRROR, tangents * _MIRROR) if image else (rings, tangents)
            near = np.zeros((len(basis.spans),) * 2, bool)
            near[pairs[0], pairs[1]] = near[pairs[1], pairs[0]] = True
            near = near[span][:, span]
            gap2 = sum((rings[i, :, None] - source[i]) ** 2 for i in range(4))
            gap2 = np.maximum(gap2, 1e-12 * rings[3] ** 2)
            self._geometry.append((gap2, tangents[:3].T @ direction[:3], ~near))
        self._product = rings[3, :, None] * rings[3]

    def matrix(self, wavenumber: float) -> Array:
        """k * (f f u . u' K) - (f' f' K) / k, (unknowns, unknowns)."""
        basis = self._basis
        vector, scalar = np.zeros((2, 1, 1))
        for image, (gap2, alignment, distant) in enumerate(self._geometry):
            kernel = ring_average(gap2, self._product, np.array([wavenumber]), self._accuracy)[0]
            kernel.real *= distant
            sign = -1 if image else 1
            vector = vector + kernel * (alignment * (sign * wavenumber))
            scalar = scalar + kernel * (-sign / wavenumber)
        matrix = _lump(basis.current, _lump(basis.current, vector).T)
        matrix += _lump(basis.charge, _lump(basis.charge, scalar).T)
        return matrix
