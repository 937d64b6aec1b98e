"""The reactive coupling of near spans: potentials at the match points, by graded quadrature.

The radiating part of the kernel is smooth, so `far` carries it for every pair. What is left here is real
and varies slowly with frequency: it is sampled at a few wavenumbers and interpolated across the band.
"""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import panel_order
from frillsrc.ring import ring_average
from mom.problem.curves import Curves
from mom.solver import series
from mom.solver.basis import Basis, Entries, groups
from mom.solver.interpolation import lagrange, polynomial_count
from mom.solver.near_rule import toward

# A rule whose first panel is a share e of the radius misses about e / 3000 of the kernel's logarithm.
_LOGARITHM = 3000.0
# Match points times terms times wavenumbers in one batch.
_BATCH = 1 << 15
# Four points fix the pose of a line, an arc or a helix.
_POSE = np.linspace(0, 1, 4)[:, None]


class NearBlocks:
    """The entries (`row`, `column`) of the near `pairs` (2, n) of spans and `sources`, and their transposes."""

    def __init__(self, basis: Basis, sources: Curves, pairs: Array, band: Array, accuracy: float) -> None:
        self._basis, self._sources, self._accuracy = basis, sources, accuracy
        self._wavenumbers = _samples(basis.spans.curves, sources, pairs, band, accuracy)
        twin = _congruent(basis, sources, pairs)
        entries, blocks, filled = Entries(1), [], 0
        for members in groups(*basis.terms[pairs]):
            observer, source = pairs[:, members]
            rows, columns = basis.terms[observer[0]] + 1, basis.terms[source[0]] + 1
            _, first, copy = np.unique(twin[members], return_index=True, return_inverse=True)
            place = filled + np.arange(len(first) * rows * columns).reshape(-1, rows, columns)
            down, across = basis.index[observer, :rows, None], basis.index[source, None, :columns]
            entries.add(down, across, place[copy])
            entries.add(np.where((observer == source)[:, None, None], -1, across), down, place[copy])
            filled += place.size
            step = max(1, _BATCH // (rows * columns * len(self._wavenumbers)))
            for start in range(0, len(first), step):
                part = first[start : start + step]
                blocks.append(self._blocks(observer[part], source[part]))
        self.row, self.column, self._place = entries.arrays()
        self._values = np.concatenate(blocks, axis=-1)

    def at(self, wavenumber: float) -> tuple[Array, Array]:
        """The double integrals of f f (u . u') K and of f' f' K for each entry."""
        vector, scalar = self._weights(wavenumber) @ self._values
        return vector[self._place], scalar[self._place]

    def _weights(self, wavenumber: float) -> Array:
        low, spread = self._wavenumbers.min(), np.ptp(self._wavenumbers) / 4 or 1.0
        return lagrange((self._wavenumbers - low) / spread, np.array([(wavenumber - low) / spread]))[0]

    def _blocks(self, observer: Array, source: Array) -> Array:
        """(2, wavenumbers, entries) for pairs that all have the same numbers of terms."""
        basis, k = self._basis, self._wavenumbers
        tests, terms = int(basis.terms[observer[0]]), int(basis.terms[source[0]])
        x, weight = series.match_points(max(tests, terms))
        points = len(x)
        s, stretch = basis.coordinate.take(observer[:, None]).length(x)
        seen_from = basis.spans.curves.take(np.repeat(observer, points))
        rings, tangents = seen_from.point(s.ravel()), seen_from.tangent(s.ravel())
        span = np.repeat(source, points)
        closest, distance = self._sources.take(span).closest(rings)
        share = min(_LOGARITHM * self._accuracy, 0.3)
        length = self._sources.length[span]
        from_end = np.maximum(np.minimum(s.ravel(), seen_from.length - s.ravel()), 1e-9 * length)
        floor = share * np.minimum(np.minimum(rings[3], length / (4 * terms)), 10 * from_end)
        near = toward(
            basis, self._sources, span, closest, np.maximum(distance, floor), panel_order(self._accuracy)
        )
        row = near.rule.row[:, None]
        gap2 = ((near.rings - rings[:, row]) ** 2).sum(axis=0) + (1e-6 * floor[row]) ** 2
        kernel = ring_average(gap2, near.rings[3] * rings[3, row], k, self._accuracy, real=True)
        kernel *= near.rule.weight
        along = (near.tangents[:3] * tangents[:3, row]).sum(axis=0) * near.stretch
        along *= stretch.ravel()[row]
        kernels = np.concatenate([kernel * along, kernel]).transpose(1, 0, 2)
        panels = kernels @ np.ascontiguousarray(series.cosines(near.x, terms).transpose(1, 2, 0))
        potentials = np.add.reduceat(panels, near.rule.first).reshape(len(source), points, 2, len(k), -1)
        potentials = (
            potentials.transpose(2, 3, 0, 1, 4) @ series.mixing(terms).transpose(0, 2, 1)[:, None, None]
        )
        blocks = (series.functions(x, tests) * weight)[:, None, None] @ potentials
        if (own := observer == source).any():
            blocks[:, :, own] = (blocks[:, :, own] + blocks[:, :, own].swapaxes(-1, -2)) / 2
        return blocks.reshape(2, len(k), -1)


def _samples(curves: Curves, sources: Curves, pairs: Array, band: Array, accuracy: float) -> Array:
    """Chebyshev points across the band, or its own wavenumbers if they are fewer."""
    one, other = curves.take(pairs[0]), sources.take(pairs[1])
    apart = np.sqrt(((one.point(one.length / 2) - other.point(other.length / 2)) ** 2).sum(axis=0))
    farthest = (apart + (one.length + other.length) / 2 + one.start[3] + other.start[3]).max()
    middle, half = (band.max() + band.min()) / 2, np.ptp(band) / 2
    count = int(polynomial_count(half * farthest, accuracy)) + 1
    if len(band) <= count:
        return band
    return middle + half * np.cos((np.arange(count) + 0.5) * np.pi / count)


def _congruent(basis: Basis, sources: Curves, pairs: Array) -> Array:
    """A number for each pair that is the same for pairs with the same block, whatever their place."""
    curves, coordinate = basis.spans.curves, basis.coordinate
    everyone = np.arange(len(curves))[None]
    here = curves.take(everyone).point(_POSE * curves.length)
    there = sources.take(everyone).point(_POSE * sources.length)
    apart = np.sqrt(((here[:, :, None, pairs[0]] - there[:, None, :, pairs[1]]) ** 2).sum(axis=0))
    unit = here[3].max(axis=0)[pairs].min(axis=0)
    own = np.stack([coordinate.middle, coordinate.half, curves.rate * curves.length, np.log(curves.length)])
    features = np.concatenate(
        [
            pairs[:1] == pairs[1:],
            np.log1p(apart.reshape(len(_POSE) ** 2, -1) / unit),
            here[3][:, pairs].reshape(-1, len(unit)) / unit,
            own[:, pairs].reshape(-1, len(unit)),
        ]
    )
    keys = np.rint(features * 2.0**30).astype(np.int64)
    order = np.lexsort(keys)
    label = np.empty(len(unit), np.intp)
    label[order] = np.cumsum(np.diff(keys[:, order], axis=1, prepend=0).any(axis=0))
    return label
