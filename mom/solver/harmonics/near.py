"""The reactive part of the harmonics' reactions between near spans, on graded rules.

The outer rule depends on the observing span alone. So its errors at the ends of the sources cancel in their sum.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import panel_order
from mom.geometry.curves import Curves
from mom.solver import series
from mom.solver.basis import groups
from mom.solver.fill.quadrature import toward
from mom.solver.fill.testing import InnerIntegrals
from mom.solver.harmonics.basis import MOST_TERMS, HarmonicBasis
from mom.solver.harmonics.congruence import classes
from mom.solver.harmonics.kernels import (
    FUNCTIONS,
    HARMONIC,
    KERNEL_OF,
    POWERS,
    PairGeometry,
    Strengths,
    blocks,
    precision,
)
from mom.solver.harmonics.samples import BandSamples
from mom.solver.matrix import SparseBlock

# The field along a span has detail that its current lacks, so it is tested as for this many more terms.
_SPARE_TERMS = 2
# Testing points in one batch. Each has 20 to 40 inner nodes.
_POINTS = 1200
# (H.13) bounds the error at the farthest points, where the kernels are far weaker than at the closest.
_LENIENCE = 30.0


class NearReactions:
    """The `pairs` (2, n) of an observing span with harmonics and one of `sources`, which may be images."""

    def __init__(
        self,
        harmonics: HarmonicBasis,
        sources: Curves,
        is_image: bool,
        pairs: Array,
        band: Array,
        accuracy: float,
    ) -> None:
        self._batches = []
        basis = harmonics.wires
        pairs = pairs[:, ~_on_one_line(basis.spans.curves.take(pairs[0]), sources.take(pairs[1]))]
        for members in groups(harmonics.terms[pairs[0]]):
            alike = pairs[:, members]
            copy = classes(harmonics, sources, is_image, alike)
            outer = series.testing_rule(int(harmonics.terms[alike[0, 0]]) + _SPARE_TERMS)
            step = max(1, _POINTS // len(outer[0]))
            for batch in groups(copy // step):
                self._batches.append(
                    _Batch(
                        harmonics,
                        sources,
                        is_image,
                        alike[:, batch],
                        copy[batch] % step,
                        outer,
                        band,
                        accuracy,
                    )
                )

    def entries(self, k: float, strengths: Strengths) -> Iterator[tuple[int, int, SparseBlock]]:
        """The row and the column of each of the `blocks`, and its entries by testing and basis function."""
        for batch in self._batches:
            values = batch.at(k)
            for row, column, factor, component in blocks(strengths):
                if component in values:
                    entry, down, across = batch.places[min(row, HARMONIC), min(column, HARMONIC)]
                    yield row, column, (down, across, factor * values[component].take(entry))


def _on_one_line(one: Curves, other: Curves) -> Array:
    """Straight spans on one line have no reactive part: their rings share an axis."""
    ends = (np.cross(one.drift[:3], (end - one.start)[:3], axis=0) for end in (other.start, other.end))
    aside = np.max([np.abs(part).max(axis=0, initial=0) for part in ends], axis=0)
    return (one.rate == 0) & (other.rate == 0) & (aside <= 1e-9 * one.start[3])


class _Batch:
    """Some `pairs`, each a `copy` of one of the few that get a rule."""

    def __init__(
        self,
        harmonics: HarmonicBasis,
        sources: Curves,
        is_image: bool,
        pairs: Array,
        copy: Array,
        outer: tuple[Array, Array],
        band: Array,
        accuracy: float,
    ) -> None:
        basis, (x, weight) = harmonics.wires, outer
        distinct = pairs[:, np.unique(copy, return_index=True)[1]]
        observer, source = np.repeat(distinct, len(x), axis=1)
        s, stretch = basis.coordinate.take(observer).length(np.resize(x, len(observer)))
        rings = basis.spans.curves.take(observer).point(s)
        # On a wire's own curve the kernels are smooth within its radius.
        smooth = np.minimum(rings[3], sources.start[3, source]) / 2
        rings[3] = sources.start[3, source]
        closest, distance = sources.take(source).closest(rings)
        inner = toward(
            basis, sources, source, closest, np.maximum(distance, smooth), panel_order(accuracy), MOST_TERMS
        )
        point, dtype = inner.rule.row[None], precision(accuracy, sources.start[3])
        along = basis.coordinate.take(source[point]).length(inner.x)[0]
        here, there = (
            harmonics.sections(observer[point], s[point]),
            harmonics.sections(source[point], along, is_image),
        )
        self._geometry, self._accuracy = (
            PairGeometry(here.astype(dtype), there.astype(dtype), harmonics.has_second_order),
            accuracy,
        )
        self._samples = BandSamples(band, self._geometry.reach, _LENIENCE * accuracy)

        # Each kind of function, CURRENT, CHARGE and HARMONIC, as a sum of cosines on the two rules.
        terms = min(int(basis.terms[pairs].max()), MOST_TERMS)
        size = min(terms, harmonics.index.shape[1])
        mixing = np.zeros((*distinct.shape, size, terms + 1))
        mixing[..., :size] = harmonics.mixing[distinct, :size, :size]
        (values, slopes), cosines = series.mixing(terms), series.cosines(x, terms) * weight
        lengths = stretch.reshape(-1, 1, len(x))
        self._testing = [values @ cosines * lengths, slopes @ cosines, mixing[0] @ cosines * lengths]
        self._mixing = [values.T, slopes.T, mixing[1].transpose(0, 2, 1).copy()]
        by_x, by_length = (inner.rule.weight * factor for factor in (1, inner.stretch))
        self._weights: list[Array] = [part.astype(dtype, copy=False) for part in (by_length, by_x, by_length)]
        self._inner = InnerIntegrals(inner, terms, dtype)
        self._shape = distinct.shape[1], len(x)

        # Where each entry of the blocks goes.
        own, functions = basis.index[pairs, : terms + 1], harmonics.index[pairs, :size]
        self.places = {}
        for test, kind in set(FUNCTIONS):
            rows, columns = (own[0], own[0], functions[0])[test], (own[1], own[1], functions[1])[kind]
            pair, row, column = np.nonzero((rows >= 0)[:, :, None] & (columns >= 0)[:, None])
            entry = (copy[pair] * rows.shape[1] + row) * columns.shape[1] + column
            self.places[test, kind] = entry, *np.array([rows[pair, row], columns[pair, column]], np.int32)

    def at(self, k: float) -> dict[int, Array]:
        """The double integrals (distinct pairs, functions, functions) of each component that does not vanish."""
        values = self._samples.at(k, self._integrals)
        return {component: part * k ** POWERS[KERNEL_OF[component]] for component, part in values.items()}

    def _integrals(self, k: float) -> dict[int, Array]:
        """The same without their `POWERS` of k."""
        found: dict[int, Array] = {}
        if not (kernels := self._geometry.reactive(k, self._accuracy)):
            return found
        weighted = [
            part * self._weights[FUNCTIONS[KERNEL_OF[component]][1]] for component, part in kernels.items()
        ]
        fields = self._inner.of(weighted).reshape(*self._shape, -1).astype(float, copy=False)
        size, first = fields.shape[2] // len(kernels), 0
        # The components that the same functions test lie side by side, and go in one product.
        for test, (*components,) in groupby(kernels, lambda component: FUNCTIONS[KERNEL_OF[component]][0]):
            tested = self._testing[test] @ fields[:, :, first : (first := first + size * len(components))]
            for place, component in enumerate(components):
                kernel = KERNEL_OF[component]
                own = tested[:, :, place * size : (place + 1) * size]
                found[component] = own @ self._mixing[FUNCTIONS[kernel][1]] / k ** POWERS[kernel]
        return found
