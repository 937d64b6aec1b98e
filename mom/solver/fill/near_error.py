"""The error from the integrals between near spans: (E.7), (E.15) and (E.16) of docs/error-estimate.md.

An error in the matrix changes the impedance by its reaction between the solution and the adjoint. Near a resonance
the inductive and the capacitive reaction are each far larger than their sum, and so is a small share of either.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array

from frillsrc.arrays import Array
from mom.solver.basis import Basis
from mom.solver.fill.near import NearInteractions
from mom.solver.matrix import OHMS, lump

# Even without resonance the impedance errs by up to this many times the integrals' accuracy.
_LEAST_MAGNIFICATION = 10
# The stored energies err by at most this share of it. benchmarks/fits/resonance.py fits it.
_STORED = 0.4
# The outer rule errs by about these shares of a span's reactions, over M^4 if it is plain and M^8 if it is clustered.
# benchmarks/fits/outer_rule.py fits both.
_PLAIN_RULE, _CLUSTERED_RULE = 0.1, 8e4
# Where that takes over this share of the tolerance, the error is measured instead, unless the series errs by so many.
_MINOR, _HOPELESS = 0.15, 2.0
# The measurement takes this many times the points, and its change counts this many times.
_DENSITY, _MARGIN = 4 / 3, 1.5


def outer_error(points: Array, is_clustered: bool) -> Array:
    """(E.15): the usual error of an outer rule with so many points, as a share of its span's reactions."""
    return _CLUSTERED_RULE * points**-8.0 if is_clustered else _PLAIN_RULE * points**-4.0


class NearError:
    """The errors of the `parts` of a matrix: the near pairs of the spans and of their images, each with its factors.

    Everywhere `k` (K,) holds the wavenumbers, `drive` (K, unknowns) the solution's coefficients, and `adjoint`
    (K, unknowns, feeds) the currents whose reaction with a voltage is the relative change of each feed's impedance.
    """

    def __init__(
        self, basis: Basis, parts: Sequence[tuple[Array, NearInteractions]], accuracy: float
    ) -> None:
        self._basis, self._accuracy = basis, accuracy
        # The factors of real earth are complex. Their size and sign are enough for an estimate.
        self._parts = [(np.copysign(np.abs(factors), factors.real), near) for factors, near in parts]
        used = basis.index >= 0
        self._by_span, self._first = basis.index[used], np.cumsum(count := used.sum(axis=1)) - count

    def shares(
        self, k: Array, drive: Array, adjoint: Array, tolerance: float, series: Array
    ) -> tuple[Array, Array]:
        """The error (K, spans) of each span's outer rule, and that (K,) of all other integrals.

        Where the `series` (K,) errs by far too much already, the outer rule is not worth measuring.
        """
        if not self._parts:
            return np.zeros((len(k), len(self._basis.spans))), np.full(
                len(k), _LEAST_MAGNIFICATION * self._accuracy
            )
        stored = self.stored(k, drive, adjoint)
        is_tested = np.any([near.is_tested for _, near in self._parts], axis=0)
        outer = stored * is_tested * outer_error(self._basis.points, self._basis.is_clustered)
        is_crossed = any(near.is_crossed for _, near in self._parts)
        may_matter = (outer.sum(axis=1) > _MINOR * tolerance) | self._basis.is_clustered | is_crossed
        if (may_matter & (series < _HOPELESS * tolerance)).any():
            outer = _MARGIN * self.measured(k, drive, adjoint)
        return outer, self._accuracy * (_LEAST_MAGNIFICATION + _STORED * stored.sum(axis=1))

    def stored(self, k: Array, drive: Array, adjoint: Array) -> Array:
        """(K, spans): the inductive plus the capacitive reaction of each span, over the feed's apparent power."""
        factors, near = self._parts[0]
        inductive, capacitive = self._reactions(
            near, factors * np.array(near.at(near.sampled)), k, drive, adjoint
        )
        return (np.abs(inductive) + np.abs(capacitive)).max(axis=2)

    def measured(self, k: Array, drive: Array, adjoint: Array) -> Array:
        """(E.16), (K, spans): by how much a denser outer rule changes the impedance."""
        change = sum(
            np.subtract(*self._reactions(near, factors * values, k, drive, adjoint))
            for (factors, near), values in zip(self._parts, self._changes, strict=True)
        )
        return np.abs(change).max(axis=2)

    @cached_property
    def _changes(self) -> list[Array]:
        """They come from the kernel's singularity, which no frequency changes. So one wavenumber serves a band."""
        return [near.change_with(_DENSITY) for _, near in self._parts]

    def _reactions(
        self, near: NearInteractions, integrals: Array, k: Array, drive: Array, adjoint: Array
    ) -> Array:
        """(2, K, spans, feeds): the two terms of (4.2), with `integrals` (2, n) for the entries of `near`."""
        count = drive.shape[1]
        places = np.concatenate([near.row, near.row + count]), np.concatenate([near.column] * 2)
        both = coo_array((integrals.ravel(), places), (2 * count, count))
        voltages = lump(both, drive.T).reshape(2, count, -1).swapaxes(1, 2)
        each = np.add.reduceat((adjoint * voltages[..., None])[:, :, self._by_span], self._first, axis=2)
        return each * (abs(OHMS) * np.array([k, 1 / k]))[:, :, None, None]
