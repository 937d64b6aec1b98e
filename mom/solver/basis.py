"""The basis functions of all spans: their numbering, and those of their integrals that no frequency changes."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss
from mom.solver import series
from mom.solver.spans import Spans


def groups(*keys: Array) -> Iterator[Array]:
    """The indices of each distinct combination of keys."""
    order = np.lexsort(keys)
    rising = np.array([key[order] for key in keys])
    changes = (rising[:, 1:] != rising[:, :-1]).any(axis=0).nonzero()[0] + 1
    return (order[start:stop] for start, stop in pairwise([0, *changes.tolist(), len(order)]) if stop)


class Entries:
    """Collects the entries of `kinds` sparse matrices of one pattern. Those in a negative row or column are dropped."""

    def __init__(self, kinds: int) -> None:
        self._parts: list[tuple[Array, ...]] = [(np.zeros(0, np.intp),) * (2 + kinds)]

    def add(self, row: Array, column: Array, *values: Array) -> None:
        keep = (row >= 0) & (column >= 0)
        zero = np.zeros(keep.shape, np.intp)
        self._parts.append(((row + zero)[keep], (column + zero)[keep], *(value[keep] for value in values)))

    def arrays(self) -> list[Array]:
        """Rows, columns and each kind of value."""
        return [np.concatenate(part) for part in zip(*self._parts, strict=True)]

    def matrices(self, shape: tuple[int, int]) -> list[csr_array]:
        """A matrix for each kind of value."""
        row, column, *values = self.arrays()
        order = np.argsort(row, kind="stable")
        starts = np.searchsorted(row[order], np.arange(shape[0] + 1))
        return [csr_array((value[order], column[order], starts), shape=shape) for value in values]


class Basis:
    """Numbers the unknowns: first the joints' potentials and the coarse series, then the higher terms.

    `index` (spans, most terms + 1) is each function's unknown, or -1 where a free end rules it out.
    `current` and `charge` (unknowns, nodes) are the moments of (5.2): the functions and their slopes, lumped
    onto the Gauss nodes, whose rings and tangents are `rings` and `tangents` (4, nodes). `points` (spans,) counts
    the testing points of (4.5): as many as the series needs. If more are asked for, the rule `is_clustered`.
    """

    def __init__(self, spans: Spans, terms: Array, nodes: Array, points: int = 0) -> None:
        self.spans, self.terms, self.nodes = spans, terms, nodes
        self.points, self.is_clustered = series.testing_points(terms, points), points > 0
        self.coordinate = series.Coordinate.of(spans, terms)
        self._number()
        self.first_node = np.cumsum(nodes) - nodes
        self.node_span = np.repeat(np.arange(len(spans)), nodes)
        self._integrate()

    def _number(self) -> None:
        wiring = self.spans.wiring
        joint = (wiring.degree > 1) & ~wiring.earthed
        self.potential = np.where(joint, np.cumsum(joint) - 1, -1)[wiring.node]
        order = np.arange(self.terms.max(initial=1) + 1)
        used = (order >= wiring.free.sum(axis=0)[:, None]) & (order <= self.terms[:, None])
        coarse = used & (order <= series.coarse_terms(self.terms)[:, None])
        self.coarse_count = int(joint.sum() + coarse.sum())
        self.count = int(joint.sum() + used.sum())
        self.index = np.full(used.shape, -1)
        self.index[coarse] = np.arange(joint.sum(), self.coarse_count)
        self.index[used & ~coarse] = np.arange(self.coarse_count, self.count)
        self.span = np.zeros(self.count, np.intp)
        self.span[self.index[used]] = np.nonzero(used)[0]
        self.conductor = self.spans.conductor[self.span]
        self.first_higher = np.cumsum(higher := (used & ~coarse).sum(axis=1)) - higher

    def moments(self, members: Array, nodes: Array, terms: int) -> Array:
        """(5.2), (2, members, terms + 1, most nodes): the functions and their slopes, on each span's `nodes`."""
        most = int(nodes.max())
        # Every integrand is a polynomial in x, and the rule is exact.
        x, weight = series.rule((terms + 3 * most) // 2 + 1)
        s, stretch = self.coordinate.take(members[:, None]).length(x)
        waves = series.cosines(2 * s / self.spans.curves.length[members, None] - 1, most - 1)
        through = waves.transpose(1, 2, 0) @ np.array([_onto_nodes(count, most) for count in nodes.tolist()])
        values, slopes = series.functions(x, terms) * weight
        return np.array([values @ (through * stretch[:, :, None]), slopes @ through])

    def _integrate(self) -> None:
        lumped = Entries(2)
        for members in self._batches():
            terms, nodes = int(self.terms[members].max()), self.nodes[members]
            place = np.arange(nodes.max())
            column = np.where(place < nodes[:, None], self.first_node[members, None] + place, -1)
            lumped.add(
                self.index[members, : terms + 1, None], column[:, None], *self.moments(members, nodes, terms)
            )
        self.current, self.charge = lumped.matrices((self.count, len(self.node_span)))
        self._shares = np.concatenate([np.zeros(0), *(gauss(count)[0] for count in self.nodes.tolist())])
        self._place_nodes()

    def _place_nodes(self) -> None:
        curves = self.spans.curves.take(self.node_span)
        self.rings = curves.point(self._shares * curves.length)
        self.tangents = curves.tangent(self._shares * curves.length)

    def moved(self, spans: Spans) -> Basis:
        """The same functions on `spans` that differ from these only in their places and lengths."""
        other, stretch = copy(self), spans.curves.length / self.spans.curves.length
        for cached in ("extent", "overlaps", "slope_overlaps"):
            vars(other).pop(cached, None)
        other.spans, other.current = spans, copy(self.current)
        other.coordinate = replace(self.coordinate, scale=self.coordinate.scale * stretch)
        other.current.data = self.current.data * stretch[self.node_span[self.current.indices]]
        other._place_nodes()
        return other

    @cached_property
    def extent(self) -> float:
        """The size of the structure in metres, or its length of wire if that is less."""
        if not self.count:
            return 0.0
        return float(min(np.ptp(self.rings, axis=1).max(), self.spans.curves.length.sum()))

    def _batches(self) -> Iterator[Array]:
        """Spans with series of like length. A shorter series is the start of a longer one, so they go together."""
        return groups(np.ceil(np.log2(np.maximum(self.terms, 16))))

    @cached_property
    def overlaps(self) -> list[Array]:
        """Rows, columns and values of the integrals of f f ds / radius: the Gram matrix of the last term of (4.2)."""
        return self._gram(slopes=False)

    @cached_property
    def slope_overlaps(self) -> list[Array]:
        """The same of (df/ds)(df/ds) ds, for the sleeve (9.7)."""
        return self._gram(slopes=True)

    def _gram(self, slopes: bool) -> list[Array]:
        entries = Entries(1)
        for members in self._batches():
            x, weight = series.rule((terms := int(self.terms[members].max())) + 2)
            values, index = series.functions(x, terms)[int(slopes)], self.index[members, : terms + 1]
            s, stretch = self.coordinate.take(members[:, None]).length(x)
            measure = (
                1 / stretch if slopes else stretch / self.spans.curves.take(members[:, None]).point(s)[3]
            )
            entries.add(index[:, :, None], index[:, None], (values * (measure * weight)[:, None]) @ values.T)
        return entries.arrays()

    def sample(self, span: Array, x: Array, weight: Array | float, slopes: bool = False) -> csr_array:
        """(x.size, unknowns): `weight` times the functions, or their `slopes` d/dx. `span` broadcasts against x."""
        terms = int(self.terms[span].max(initial=1))
        index = self.index[np.broadcast_to(span, x.shape).ravel(), : terms + 1]
        values = (series.functions(x, terms)[int(slopes)] * weight).reshape(terms + 1, -1).T * (index >= 0)
        starts = np.arange(x.size + 1) * (terms + 1)
        return csr_array((values.ravel(), np.maximum(index, 0).ravel(), starts), (x.size, self.count))


@cache
def _onto_nodes(count: int, most: int) -> Array:
    """(most, most): turns Chebyshev polynomials into the Lagrange polynomials of `count` Gauss nodes."""
    table = np.zeros((most, most))
    table[:count, :count] = np.linalg.inv(series.cosines(series.rule(count)[0], count - 1).T)
    return table
