"""The unknowns that a symmetry leaves, and the matrix P of (15.1) that spreads them over the whole structure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from mom.solver.basis import Basis
from mom.solver.matrix import Coupling, ImpedanceMatrix, SparseBlock
from mom.solver.symmetry import ON_AXIS, Symmetry


@dataclass(frozen=True)
class Pattern:
    """The places in P^T Z P of some entries of Z. Each takes `weight` times the entry `source`."""

    row: Array
    column: Array
    source: Array | slice
    weight: Array | float

    def block(self, values: Array) -> SparseBlock:
        return self.row, self.column, values[self.source] * self.weight


class Unfolded:
    """All `count` unknowns of a basis, of which the first `coarse_count` are coarse: P is the identity.

    `index` (spans, most terms + 1) is each function's unknown, or -1 if it has none of its own.
    """

    def __init__(self, basis: Basis) -> None:
        self.count, self.coarse_count, self.index = basis.count, basis.coarse_count, basis.index

    def fold(self, rows: Any) -> Any:
        """P^T times a dense or sparse matrix."""
        return rows

    def unfold(self, currents: Array) -> Array:
        """P times the `currents` (count, columns)."""
        return currents

    def residual(self, folded: Array) -> Array:
        """The higher terms' residual, shared out among the copies of each."""
        return folded

    def rows(self, unknowns: Array) -> tuple[Array, Array | float]:
        """The columns and the values of P's entries in these rows. A first axis counts the entries of one row."""
        return unknowns, 1.0

    def pattern(self, row: Array, column: Array) -> Pattern:
        return Pattern(row, column, slice(None), 1.0)

    def matrix(self, impedance: ImpedanceMatrix) -> ImpedanceMatrix:
        """P^T Z P."""
        return impedance


class Folding(Unfolded):
    """Each unknown is a function of the first sector together with its copies or its mirror image."""

    def __init__(self, basis: Basis, symmetry: Symmetry) -> None:
        first, sign = _copies(basis, symmetry)
        is_kept = (first == np.arange(basis.count)) & (sign != 0)
        place = np.cumsum(is_kept) - 1
        self.count, self.coarse_count = int(is_kept.sum()), int(is_kept[: basis.coarse_count].sum())
        self.index = np.where((basis.index >= 0) & is_kept[basis.index], place[basis.index], -1)
        # A row of P has one entry. Only the constant on a reversed span has a second, from the ramp's image.
        self._label, self._weight = np.maximum(place[first], 0)[None], sign[None]
        ramp = np.zeros(0, np.intp)
        if mirror := symmetry.mirror:
            has_both = (basis.index[:, 0] >= 0) & (sign[basis.index[:, 1]] != 0)
            ramp = np.flatnonzero(mirror.is_reversed & (symmetry.sector != 0) & has_both)
        if ramp.size:
            self._label, self._weight = np.vstack([self._label] * 2), np.vstack([sign, 0 * sign])
            constant, source = basis.index[ramp, :2].T
            self._label[1, constant] = self._label[0, source]
            self._weight[1, constant] = -sign[source] / (1 + (symmetry.sector[ramp] == ON_AXIS))
        unknown, layer = np.nonzero(self._weight.T)
        starts = np.searchsorted(unknown, np.arange(basis.count + 1))
        entries = self._weight[layer, unknown], self._label[layer, unknown], starts
        self._spread = csr_array(entries, (basis.count, self.count))
        self._sum, self._higher = self._spread.T.tocsr(), slice(basis.coarse_count, None)
        self._copies = np.bincount(self._label[0], sign**2, self.count)[self.coarse_count :, None]

    def fold(self, rows: Any) -> Any:
        return self._sum @ rows

    def unfold(self, currents: Array) -> Array:
        return self._spread @ currents

    def residual(self, folded: Array) -> Array:
        shared = np.zeros((self.count, folded.shape[1]), complex)
        shared[self.coarse_count :] = folded / self._copies
        return self.unfold(shared)[self._higher]

    def rows(self, unknowns: Array) -> tuple[Array, Array]:
        return self._label.take(unknowns, axis=1), self._weight.take(unknowns, axis=1)

    def pattern(self, row: Array, column: Array) -> Pattern:
        (label, own), (its_label, other) = self.rows(row), self.rows(column)
        weight = own[:, None] * other
        down, across, source = np.unravel_index(kept := np.flatnonzero(weight != 0), weight.shape)
        return Pattern(label[down, source], its_label[across, source], source, weight.take(kept))

    def matrix(self, impedance: ImpedanceMatrix) -> ImpedanceMatrix:
        moments = {id(one): one for part in impedance.couplings for one in (part.left, part.right)}
        folded = {key: self.fold(one) for key, one in moments.items()}
        return ImpedanceMatrix(
            [
                Coupling(part.factor, folded[id(part.left)], part.kernel, folded[id(part.right)])
                for part in impedance.couplings
            ],
            [self.pattern(row, column).block(values) for row, column, values in impedance.local],
        )


def _copies(basis: Basis, symmetry: Symmetry) -> tuple[Array, Array]:
    """For each unknown: the first of its copies, and its own sign beside that one's, or 0 if it vanishes."""
    span, order = np.nonzero(basis.index >= 0)
    function, is_joint = basis.index[span, order], basis.potential >= 0
    first, sign, joint = np.arange(basis.count), np.ones(basis.count), basis.potential[is_joint]
    first[function] = basis.index[symmetry.first[span], order]
    if not (mirror := symmetry.mirror):
        least = np.full(basis.potential.shape[::-1], basis.count)
        np.minimum.at(least, symmetry.first, basis.potential.T)
        first[joint] = least[symmetry.first].T[is_joint]
        return first, sign
    onward = basis.potential[:, symmetry.onward]
    image = np.where(mirror.is_reversed, onward[::-1], onward)[is_joint]
    first[joint] = np.minimum(joint, image)
    sign[joint] = np.where(joint == image, mirror.parity > 0, np.where(joint < image, 1, mirror.parity))
    # (15.2): on a reversed span the even functions change their sign.
    turned, sector = (
        mirror.parity * np.where(mirror.is_reversed[span] & (order % 2 == 0), -1, 1),
        symmetry.sector[span],
    )
    sign[function] = np.where(sector == ON_AXIS, turned > 0, np.where(sector, turned, 1))
    return first, sign


def folding_of(basis: Basis, symmetry: Symmetry) -> Unfolded:
    return Folding(basis, symmetry) if symmetry.order > 1 else Unfolded(basis)
