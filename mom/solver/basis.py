"""The unknowns of a set of spans, and the integrals of their functions that no frequency changes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss
from mom.solver import series
from mom.solver.interpolation import lagrange
from mom.solver.limits import check_unknowns
from mom.solver.spans import Spans


def coarse_terms(terms: Array) -> Array:
    """The shorter series that the error estimate compares with. It lacks an even and an odd term if it can."""
    return np.maximum(terms - np.maximum(2, terms // 3), np.minimum(terms - 1, 2))


def groups(*keys: Array) -> Iterator[Array]:
    """The indices of each distinct combination of keys."""
    order = np.lexsort(keys)
    changes = np.flatnonzero(np.any([np.diff(key[order]) != 0 for key in keys], axis=0)) + 1
    yield from np.split(order, changes) if len(order) else ()


class Entries:
    """Collects the entries of `kinds` sparse matrices of one pattern. Those in a negative row or column are dropped."""

    def __init__(self, kinds: int) -> None:
        self._parts: list[tuple[Array, ...]] = [(np.zeros(0, np.intp),) * (2 + kinds)]

    def add(self, row: Array, column: Array, *values: Array) -> None:
        row, column = np.broadcast_arrays(row, column)
        keep = (row >= 0) & (column >= 0)
        self._parts.append((row[keep], column[keep], *(value[keep] for value in values)))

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
    `current` and `charge` (unknowns, nodes) are the functions and their slopes lumped onto the Gauss
    nodes, whose rings and tangents are `rings` and `tangents` (4, nodes).
    """

    def __init__(self, spans: Spans, terms: Array, nodes: Array) -> None:
        self.spans, self.terms, self.nodes = spans, terms, nodes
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
        coarse = used & (order <= coarse_terms(self.terms)[:, None])
        self.coarse_count = int(joint.sum() + coarse.sum())
        self.count = int(joint.sum() + used.sum())
        check_unknowns(self.count)
        self.index = np.full(used.shape, -1)
        self.index[coarse] = np.arange(joint.sum(), self.coarse_count)
        self.index[used & ~coarse] = np.arange(self.coarse_count, self.count)
        self.conductor = np.zeros(self.count, np.intp)
        self.conductor[self.index[used]] = self.spans.conductor[np.nonzero(used)[0]]
        self.first_higher = np.cumsum(higher := (used & ~coarse).sum(axis=1)) - higher

    def _integrate(self) -> None:
        lumped, overlaps = Entries(2), Entries(1)
        share = np.empty(len(self.node_span))
        for members in groups(self.terms, self.nodes):
            terms, count = int(self.terms[members[0]]), int(self.nodes[members[0]])
            # Every integrand is a polynomial in x, and the rule is exact.
            x, weight = series.rule(max(terms + 2, (terms + 3 * count) // 2 + 1))
            values, slopes = series.functions(x, terms)
            s, stretch = self.coordinate.take(members[:, None]).length(x)
            current = values * (stretch * weight)[:, None]
            index = self.index[members, : terms + 1]
            overlaps.add(index[:, :, None], index[:, None], current @ values.T)
            nodes = gauss(count)[0]
            column = self.first_node[members, None] + np.arange(count)
            share[column] = nodes
            through = lagrange(4 * nodes, 4 * s / self.spans.curves.length[members, None])
            lumped.add(index[:, :, None], column[:, None], current @ through, (slopes * weight) @ through)
        self.current, self.charge = lumped.matrices((self.count, len(share)))
        self.overlaps = overlaps.arrays()
        curves = self.spans.curves.take(self.node_span)
        self.rings = curves.point(share * curves.length)
        self.tangents = curves.tangent(share * curves.length)

    def sample(self, span: Array, x: Array, weight: Array) -> tuple[csr_array, csr_array]:
        """(unknowns, x.size): the functions and their slopes d/dx times `weight`, at x (rows, n) on span (rows,)."""
        entries = Entries(2)
        column = np.arange(x.size).reshape(x.shape)
        for rows in groups(self.terms[span]):
            terms = int(self.terms[span[rows[0]]])
            index = self.index[span[rows], : terms + 1].T[:, :, None]
            entries.add(index, column[rows], *(series.functions(x[rows], terms) * weight[rows]))
        current, charge = entries.matrices((self.count, x.size))
        return current, charge
