"""Each span's share of the relative error of the impedance.

By reciprocity the admittance of the coarse series falls short by the higher terms' currents times the
voltages that it leaves on them. That is the first part. The second is the charge within a few radii of a
rim, a bend or a feed: a series too short to resolve it does not show it in its higher terms either.
"""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from mom.solver.basis import Basis

# N terms resolve about 30 L / N^4 at a graded end, and the charge that they miss is a share 1 / N^4 of the
# span's. The factors bound the true error of some hundreds of random monopoles, Yagis and loops at
# 6 to 24 terms; tests/validation/test_error_estimate.py checks them on others.
_RESOLUTION = 30.0
_RIM = 0.13
_FEED = 12.0
# The charge within a radius of a bend, by the cube of its turn, until the series resolves it.
_BEND, _BEND_RESOLUTION = 1e-3, 5.0
# Where nothing else is singular, a long series errs by far less than its coarse one.
_PLAIN, _LONG = 0.35, 8


class Estimator:
    """The parts of the estimate that belong to a basis."""

    def __init__(self, basis: Basis, ports: int) -> None:
        self._basis = basis
        spans, terms = basis.spans, basis.terms.astype(float) ** 4
        length, radius = spans.curves.length, spans.wiring.points[3].max(axis=0)

        def unresolved(span: slice | int, detail: Array | float) -> Array:
            return np.minimum(1, _RESOLUTION * length[span] / (detail * terms[span])) / terms[span]

        self._trust = np.where(spans.plain & (basis.terms >= _LONG), _PLAIN, 1.0)
        rims = (spans.wiring.free & spans.edge).sum(axis=0)
        self._rim = _RIM * FREE_SPACE_IMPEDANCE * rims * unresolved(slice(None), radius) / length
        wiring, half = spans.wiring, basis.coordinate.half
        is_bend = (wiring.degree == 2) | ((wiring.degree > 2) & (wiring.turn > 1.05))
        bends = np.where(is_bend & ~wiring.earthed, np.minimum(wiring.turn, 2) ** 3, 0)[wiring.node]
        graded = half + np.outer([-1, 1], basis.coordinate.middle) > 0.99
        bends *= np.where(graded, np.minimum(1, _BEND_RESOLUTION * length / (radius * terms)), 1)
        self._rim += _BEND * FREE_SPACE_IMPEDANCE * bends.sum(axis=0) * np.minimum(radius, length) / length**2
        self._feed = np.zeros((len(spans), ports))
        for span, _, port, share, width in spans.steps:
            capacitance = length[span] / (FREE_SPACE_IMPEDANCE * np.log1p(length[span] / radius[span]))
            self._feed[span, port] += (
                _FEED * share**2 * capacitance * unresolved(span, max(width, radius[span]))
            )

    def shares(self, k: Array, drive: Array, residual: Array, adjoint: Array, voltages: Array) -> Array:
        """(K, spans), the worst over the feeds. Each part counts in magnitude, so that none hides another.

        `drive` (K, unknowns) and `residual` (K, higher terms) belong to the solution. `adjoint`
        (K, unknowns, feeds) holds the currents that weigh an error by its effect on each feed's impedance,
        and `voltages` (K, ports, feeds) the products of the two's port voltages.
        """
        basis, wavenumber = self._basis, k[:, None, None]
        if not basis.count:
            return np.zeros((len(k), 0))
        missed = adjoint[:, basis.coarse_count :] * residual[:, :, None]
        shares = np.abs(np.add.reduceat(missed, basis.first_higher, axis=1)) * self._trust[:, None]
        both = np.concatenate([drive[:, :, None], adjoint], axis=2).transpose(1, 0, 2)
        lumped = np.abs(basis.charge.T @ both.reshape(basis.count, -1))
        charge = np.add.reduceat(lumped, basis.first_node).reshape(-1, *both.shape[1:]).transpose(1, 0, 2)
        shares += charge[:, :, :1] * charge[:, :, 1:] * self._rim[:, None] / wavenumber
        shares += wavenumber * (self._feed @ np.abs(voltages))
        return shares.max(axis=2)
