"""The reactive part of the impedance matrix between near spans, (5.3).

The radiating part of the kernel (5.1) is smooth, so `far` carries it for every pair. What is left here is real
and varies slowly with frequency: it is sampled at a few wavenumbers and interpolated across the band. Each block
takes three steps: a `quadrature` rule, the `kernel` on it, and the `testing`. A `lone` wire's own block takes one,
and so does a pair that is `clear`.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy as shallow_copy

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.solver.basis import Basis, Entries, groups
from mom.solver.fill import clear, lone
from mom.solver.fill.congruence import congruence_classes
from mom.solver.fill.kernel import reactive_kernels
from mom.solver.fill.quadrature import pair_rule
from mom.solver.fill.testing import tested
from mom.solver.interpolation import lagrange, polynomial_count

# Up to this many pairs times the square of their terms, all go in one batch. Each keeps its own rule.
_FEW = 8000
# Potentials at testing points in one batch: few enough for their nodes to stay in the cache.
_BATCH = 1 << 14

# Some pairs (2, n), the number (n,) of each one's block, and the blocks (2, wavenumbers, blocks, N + 1, N + 1).
_Blocks = tuple[Array, Array, Array]


class NearInteractions:
    """The entries (`row`, `column`) of the near `pairs` (2, n) of spans and `sources`, and their transposes.

    A pair takes the testing points of the span that has more, times `density`. The values are exact at the
    wavenumber `sampled`. `is_crossed` says whether any source may slip between its observer's testing points.
    `is_tested` (spans,) marks the spans with any block that needs such points.
    """

    def __init__(
        self,
        basis: Basis,
        sources: Curves,
        pairs: Array,
        closer: Array,
        band: Array,
        accuracy: float,
        density: float = 1.0,
    ) -> None:
        self._points = np.ceil(density * basis.points).astype(np.intp)
        self._basis, self._sources, self._pairs, self._accuracy = basis, sources, pairs, accuracy
        self._closer = closer
        self._wavenumbers = _samples(basis.spans.curves, sources, pairs, band, accuracy)
        self.sampled, self.is_crossed = float(self._wavenumbers[len(self._wavenumbers) // 2]), False
        is_lone = (
            lone.is_lone(basis.spans) & (basis.terms <= lone.MOST_TERMS) & (sources is basis.spans.curves)
        )
        tabulated = (pairs[0] == pairs[1]) & is_lone[pairs[0]]
        self._tabulated = pairs[:, tabulated]
        self.is_tested = np.bincount(pairs[:, ~tabulated].ravel(), minlength=len(is_lone)) > 0
        entries, blocks, filled = Entries(1), [], 0
        for (observer, source), copy, values in (
            *self._lone(pairs[:, tabulated]),
            *self._clear(pairs[:, closer > 0], int(closer.max())),
            *self._ruled(pairs[:, ~tabulated & (closer == 0)]),
        ):
            size = values.shape[-1]
            place = (filled + size * size * copy)[:, None, None] + np.arange(size * size).reshape(size, size)
            down, across = basis.index[observer, :size, None], basis.index[source, None, :size]
            entries.add(down, across, place)
            if (observer != source).any():
                entries.add(np.where((observer == source)[:, None, None], -1, across), down, place)
            blocks.append(values.reshape(*values.shape[:2], -1))
            filled += blocks[-1].shape[-1]
        self.row, self.column, self._place = entries.arrays()
        self._values = np.concatenate(blocks, axis=-1)

    def after_lone_motion(self, basis: Basis, sources: Curves) -> NearInteractions | None:
        """The same entries for a `basis` that has moved; None if it changes more than the lone wires' own blocks."""
        if not basis.spans.curves.equal(self._basis.spans.curves)[self.is_tested].all():
            return None
        other = shallow_copy(self)
        other._basis, other._sources, other._values = basis, sources, self._values.copy()
        for _, _, blocks in other._lone(self._tabulated):
            other._values[..., : blocks[0, 0].size] = blocks.reshape(*blocks.shape[:2], -1)
        return other

    def at(self, wavenumber: float, entries: Array | slice = slice(None)) -> tuple[Array, Array]:
        """The two double integrals of (4.2) for the `entries`: of the vector and of the scalar potential."""
        (vector, scalar), place = self._weights(wavenumber) @ self._values, self._place[entries]
        return vector[place], scalar[place]

    def change_with(self, density: float) -> Array:
        """(2, entries): what so many times the testing points add to the integrals at the wavenumber `sampled`."""
        band = np.array([self.sampled])
        denser = NearInteractions(
            self._basis, self._sources, self._pairs, self._closer, band, self._accuracy, density
        )
        return np.subtract(denser.at(self.sampled), self.at(self.sampled))

    def _weights(self, wavenumber: float) -> Array:
        if len(self._wavenumbers) == 1:
            return np.ones(1)
        low, spread = self._wavenumbers.min(), np.ptp(self._wavenumbers) / 4 or 1.0
        return lagrange((self._wavenumbers - low) / spread, np.array([(wavenumber - low) / spread]))[0]

    def _lone(self, pairs: Array) -> Iterator[_Blocks]:
        """The own blocks of lone wires, which need no testing points."""
        if pairs.size:
            curves, span = self._sources, pairs[0]
            terms = int(self._basis.terms[span].max())
            values = lone.own_blocks(
                curves.length[span], curves.start[3, span], terms, self._wavenumbers, self._accuracy
            )
            yield pairs, np.arange(len(span)), values

    def _clear(self, pairs: Array, nodes: int) -> Iterator[_Blocks]:
        """The blocks of pairs for which so many Gauss `nodes` serve, grouped by their terms."""
        for members in groups(np.ceil(np.log2(self._basis.terms[pairs].max(axis=0)))):
            group = pairs[:, members]
            blocks = clear.blocks(self._basis, self._sources, group, nodes, self._wavenumbers, self._accuracy)
            yield group, np.arange(len(members)), blocks

    def _ruled(self, pairs: Array) -> Iterator[_Blocks]:
        """The blocks of any pairs, grouped by their terms. Congruent pairs share one."""
        if not pairs.size:
            return
        twin = congruence_classes(self._basis, self._sources, pairs)
        longest = self._basis.terms[pairs].max(axis=0)
        if (twin.max() - twin.min() + 1) * longest.max() ** 2 < _FEW:
            longest[:] = longest.max()
        for members in groups(longest):
            group, terms = pairs[:, members], int(longest[members[0]])
            _, first, copy = np.unique(twin[members], return_index=True, return_inverse=True)
            step = max(1, _BATCH // (int(self._points[group].max()) * (terms + 1 + len(self._wavenumbers))))
            batches = (group[:, first[start : start + step]] for start in range(0, len(first), step))
            yield (
                group,
                copy,
                np.concatenate([self._blocks(one, other, terms) for one, other in batches], axis=2),
            )

    def _blocks(self, observer: Array, source: Array, terms: int) -> Array:
        """(2, wavenumbers, pairs, N + 1, N + 1) for pairs with at most so many terms."""
        points = np.maximum(self._points[observer], self._points[source])
        rule = pair_rule(self._basis, self._sources, observer, source, points, self._accuracy)
        self.is_crossed |= bool(rule.is_crossed.any())
        blocks = tested(rule, reactive_kernels(rule, self._wavenumbers, self._accuracy), terms)
        # A span's block with itself is symmetric, but for the error of the testing rule.
        own = (observer == source)[:, None, None]
        return np.where(own, (blocks + blocks.swapaxes(-1, -2)) / 2, blocks)


def _samples(curves: Curves, sources: Curves, pairs: Array, band: Array, accuracy: float) -> Array:
    """Chebyshev points across the band, or its own wavenumbers if they are fewer."""
    if len(band) <= 2:
        return band
    one, other = curves.take(pairs[0]), sources.take(pairs[1])
    apart = np.sqrt(((one.point(one.length / 2) - other.point(other.length / 2)) ** 2).sum(axis=0))
    farthest = (
        apart
        + (one.length + other.length) / 2
        + one.point(one.length / 2)[3]
        + other.point(other.length / 2)[3]
        + one.length * one.is_revolved
    ).max()
    middle, half = (band.max() + band.min()) / 2, np.ptp(band) / 2
    count = int(polynomial_count(half * farthest, accuracy)) + 1
    if len(band) <= count:
        return band
    return middle + half * np.cos((np.arange(count) + 0.5) * np.pi / count)
