"""The basis functions of the harmonics: polynomials along each span, and two directions across it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from mom.geometry.curves import MIRROR
from mom.solver import series
from mom.solver.basis import Basis, Entries
from mom.solver.interpolation import lagrange

# Further terms of a span's series hold detail finer than its radius, which the harmonics neither feel nor cause.
MOST_TERMS = 24


@dataclass(frozen=True)
class Sections:
    """Cross-sections of wire. Vectors have a first axis of 3, and all arrays broadcast against each other.

    `across` holds two unit vectors at right angles to the `tangent`, the first toward the centre of `curvature`,
    which is in 1/m. `area` is the squared radius times the weight of the harmonics.
    """

    centre: Array
    tangent: Array
    across: tuple[Array, Array]
    curvature: Array
    radius: Array
    area: Array

    def astype(self, dtype: type) -> Sections:
        """In that precision, but for the centres, whose differences count."""
        parts = self.tangent, *self.across, self.curvature, self.radius, self.area
        cast: list[Array] = [part.astype(dtype, copy=False) for part in parts]
        return Sections(self.centre, cast[0], (cast[1], cast[2]), *cast[3:])

    def take(self, index: Array) -> Sections:
        """Some of a row of cross-sections."""
        centre, tangent, first, second = (
            vector.take(index, axis=1) for vector in (self.centre, self.tangent, *self.across)
        )
        return Sections(
            centre, tangent, (first, second), self.curvature[index], self.radius[index], self.area[index]
        )


class HarmonicBasis:
    """Functions g of (H.3) on the `spans` that have harmonics, orthonormal in arc length. There are `count` in all.

    `index` (all spans, most terms) numbers them, with -1 for none, and `mixing` (all spans, most, most) gives each as
    a sum of `series.cosines`. `span` (count,) says where each is, and `is_higher` marks the last third on each span.
    `nodes` lists the Gauss nodes of those spans. `weight` (all spans,) is how far each has them. Unless it
    `has_second_order`, no field drives the quadrupoles, and the dipoles do not act on each other.
    """

    def __init__(self, basis: Basis, weight: Array, has_second_order: bool) -> None:
        self.wires, self.weight, self.has_second_order = basis, weight, has_second_order
        self.spans = np.flatnonzero(weight)
        self.nodes = np.flatnonzero(self.weight[basis.node_span])
        self.terms = np.where(self.weight > 0, np.minimum(basis.terms, MOST_TERMS), 0)
        used = np.arange(most := int(self.terms.max())) < self.terms[:, None]
        self.count = int(used.sum())
        self.index = np.where(used, np.cumsum(used).reshape(used.shape) - 1, -1)
        self.span, order = np.nonzero(used)
        self.is_higher = order >= series.coarse_terms(self.terms[self.span])
        # This rule is exact for every product below.
        self._x, weights = series.rule(
            most + max(int(basis.terms.max()), 3 * int(basis.nodes.max())) // 2 + 3
        )
        self._s, stretch = basis.coordinate.take(self.spans[:, None]).length(self._x)
        cosines = series.cosines(self._x, most - 1)
        weighted = cosines * (weights * stretch)[:, None]
        self.mixing = np.zeros((len(used), most, most))
        self.mixing[self.spans] = np.tril(np.linalg.inv(np.linalg.cholesky(weighted @ cosines.T)))
        self._weighted = self.mixing[self.spans] @ weighted

    def on(self, basis: Basis) -> HarmonicBasis:
        """The same functions for a basis that differs only in its Gauss nodes, or by further spans at its end."""
        return HarmonicBasis(
            basis, np.pad(self.weight, (0, len(basis.spans) - len(self.weight))), self.has_second_order
        )

    @cached_property
    def moments(self) -> csr_array:
        """(count, nodes): the functions lumped onto the Gauss nodes, as in (5.2)."""
        basis, entries = self.wires, Entries(1)
        for count in np.unique(basis.nodes[self.spans]).tolist():
            members = np.flatnonzero(basis.nodes[self.spans] == count)
            span = self.spans[members]
            through = lagrange(
                series.rule(count)[0], 2 * self._s[members] / basis.spans.curves.length[span, None] - 1
            )
            columns = basis.first_node[span, None, None] + np.arange(count)
            entries.add(self.index[span, :, None], columns, self._weighted[members] @ through)
        return entries.matrices((self.count, len(basis.node_span)))[0]

    @cached_property
    def curved_overlaps(self) -> csr_array:
        """(count, unknowns): the integrals of g f ds, times the curvature and the weighted radius. See (H.8)."""
        basis, entries = self.wires, Entries(1)
        start = self.sections(self.spans, np.zeros(len(self.spans)))
        values = self._weighted @ series.functions(self._x, basis.index.shape[1] - 1)[0].T
        factor = (start.curvature * np.sqrt(start.area))[:, None, None]
        entries.add(self.index[self.spans, :, None], basis.index[self.spans, None], factor * values)
        return entries.matrices((self.count, basis.count))[0]

    @cached_property
    def node_places(self) -> Array:
        """(nodes,): the arc length of each Gauss node along its span."""
        basis = self.wires
        shares = np.concatenate([(series.rule(count)[0] + 1) / 2 for count in basis.nodes.tolist()])
        return shares * basis.spans.curves.length[basis.node_span]

    def sections(self, span: Array, s: Array, mirrored: bool = False) -> Sections:
        """The cross-sections at arc length s of each `span`, which has as many axes as s, or their images."""
        curves = self.wires.spans.curves.take(span)
        rings, tangent = curves.point(s), curves.tangent(s)[:3]
        spoke = np.sqrt((curves.cosine**2).sum(axis=0))
        # A straight wire has no centre of curvature, and takes a horizontal direction.
        first = np.stack([-tangent[1], tangent[0], 0 * tangent[0]])
        first[0] += np.abs(first).max(axis=0) < 1e-9
        if curves.rate.any():
            angle = curves.rate * s
            inward = -(curves.cosine * np.cos(angle) + curves.sine * np.sin(angle))[:3]
            first = np.where(curves.rate > 0, inward, first)
        first = first / np.sqrt((first**2).sum(axis=0))
        radius = curves.start[3]
        across = first, np.cross(tangent, first, axis=0)
        centre, curvature, area = rings[:3], curves.rate**2 * spoke, self.weight[span] * radius**2
        if mirrored:
            flip = np.diag(MIRROR).reshape(3, *[1] * span.ndim)
            centre, tangent, across = flip * centre, flip * tangent, (flip * across[0], flip * across[1])
        return Sections(centre, tangent, across, curvature, radius, area)

    def densities(self, span: Array, x: Array, amplitudes: Array) -> Array:
        """(kinds, points): the sums of `amplitudes` (kinds, count) times the functions at x (points,) of `span`."""
        padded = np.where(self.index >= 0, amplitudes[:, self.index], 0)
        coefficients = np.einsum("ksn,snm->ksm", padded, self.mixing)
        return np.einsum("kpm,mp->kp", coefficients[:, span], series.cosines(x, self.index.shape[1] - 1))
