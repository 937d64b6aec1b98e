"""The reactions that Gauss nodes carry, (5.2): all of them between distant spans, and the radiating part of any."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from frillsrc.arrays import Array
from frillsrc.ring import SINGLE_ACCURACY, ring_average, ring_cosine
from mom.solver.basis import Basis, Entries
from mom.solver.fill.neighbours import Neighbours
from mom.solver.folding import Unfolded
from mom.solver.matrix import PIECE, Coupling
from mom.solver.symmetry import Symmetry
from mom.solver.threads import in_parallel

# Up to this many entries, distances are kept between frequencies, and moments are dense.
_KEPT, _DENSE = 1 << 20, 4000
# The rows of a piece. Each starts at the diagonal, so only narrow ones spare the kernel's symmetric half.
_FEWEST_ROWS, _MOST_ROWS = 8, 56
# Below this electrical size the radiation cancels too much for single precision.
_SINGLE_SIZE = 1.0
# The component of a tangent that is the radial current on a body.
_RADIAL = 3


class FarInteractions:
    """The kernel between the Gauss nodes, and the moments of each component of the current and of the charge.

    A ground and a mirror plane each add an image to the kernel, (5.4) and (15.3). Then only the nodes on one side of
    the plane are needed.
    """

    def __init__(
        self,
        basis: Basis,
        neighbours: Neighbours,
        symmetry: Symmetry,
        folding: Unfolded,
        accuracy: float,
        dense: bool,
    ) -> None:
        self._basis, self._accuracy = basis, accuracy
        near = [neighbours.is_near(bool(mirrored)) for mirrored in range(len(neighbours.pairs))]
        own, tangents, parity = np.arange(len(basis.node_span)), basis.tangents, 0
        sources, weight = [own], np.ones(len(own))
        if mirror := symmetry.mirror:
            near = [part | part[symmetry.onward][:, symmetry.onward] for part in near]
            image, parity = symmetry.node_images(basis.nodes), mirror.parity
            own = np.flatnonzero(own <= image)
            sources, weight = [own, image[own]], np.where(image[own] == own, 0.5**0.5, 2**0.5)
            tangents = mirror.frame @ tangents[:3, own]
        self._near, self._nodes = near, len(own)
        self._sources = [(basis.rings[:, nodes], basis.node_span[nodes]) for nodes in sources]
        axes = [axis for axis, part in enumerate(tangents) if np.abs(part).max(initial=0) > 1e-13]
        # An image in the ground has the opposite charge and horizontal current. One in a mirror has the
        # opposite current across the plane.
        self._kinds = [
            ((len(near) - 1) * (1 if axis == 2 else -1), parity if axis else -parity, axis == _RADIAL)
            for axis in (*axes, 1)
        ]
        # A matrix that is formed takes all components of the current in one kernel, which holds their directions.
        self._tangents = tangents[axes] if dense and len(axes) > 1 else None
        components = tangents[axes] if self._tangents is None else np.ones((1, len(own)))
        self._moments: list[Any]
        if dense and folding.count * len(own) < _DENSE:
            current, charge = (
                folding.fold(part.toarray()[:, own] * weight) for part in (basis.current, basis.charge)
            )
            self._moments = [*(current * components[:, None]), charge]
        else:
            self._moments = [
                *(_folded(basis.current, folding, own, weight * part) for part in components),
                _folded(basis.charge, folding, own, weight),
            ]
        self._kept = (
            {start: self._geometry(start, stop) for start, stop in self._pieces()}
            if len(sources) * len(own) ** 2 <= _KEPT
            else {}
        )

    def _pieces(self) -> Iterator[tuple[int, int]]:
        start, images = 0, len(self._near) * len(self._sources)
        while start < self._nodes:
            left = self._nodes - start
            rows = min(max(PIECE // (images * left), _FEWEST_ROWS), _MOST_ROWS)
            stop = start + rows if left >= 2 * rows else self._nodes
            yield start, stop
            start = stop

    def _geometry(self, start: int, stop: int) -> tuple[Array, Array, Array]:
        """For some rows from the diagonal on: the products of radii, and for each image in the ground and in the
        mirror the squared gaps and who is near."""
        rings, spans = self._sources[0]
        own, own_span = rings[:, start:stop, None], spans[start:stop]
        product = own[3] * rings[3, start:]
        common = (own[3] - rings[3, start:]) ** 2 + 1e-12 * product
        gap2 = np.empty((len(self._near), len(self._sources), *product.shape))
        is_near = np.empty(gap2.shape, bool)
        for side, (rings, spans) in enumerate(self._sources):
            level = (own[0] - rings[0, start:]) ** 2 + (own[1] - rings[1, start:]) ** 2 + common
            for below, near in enumerate(self._near):
                np.add(level, (own[2] - (-1) ** below * rings[2, start:]) ** 2, out=gap2[below, side])
                is_near[below, side] = near[own_span].take(spans[start:], axis=1)
        return product, gap2, is_near

    def couplings(self, wavenumber: float) -> list[Coupling]:
        """A term of (5.2) for each component of the current, and one for the charge.

        On a body the radial current is a fourth component, with the kernel (8.1).
        """
        k, has_radial = np.array([wavenumber]), any(is_radial for *_, is_radial in self._kinds)
        single = self._accuracy >= SINGLE_ACCURACY and wavenumber * self._basis.extent > _SINGLE_SIZE
        kernels = {kind: np.empty((self._nodes,) * 2, complex) for kind in dict.fromkeys(self._kinds)}

        def fill(piece: tuple[int, int]) -> None:
            start, stop = piece
            product, gap2, is_near = self._kept.get(start) or self._geometry(start, stop)
            parts = [ring_average(gap2, product, k, self._accuracy, single=single and not has_radial)[0]]
            parts += [ring_cosine(gap2, product, k, self._accuracy)[0]] if has_radial else []
            for part in parts:
                np.copyto(part.real, 0, where=is_near)
            for (in_ground, in_mirror, is_radial), kernel in kernels.items():
                part = _with_image(_with_image(parts[is_radial], in_ground), in_mirror)
                kernel[start:stop, start:] = part
                kernel[stop:, start:stop] = part[:, stop - start :].T

        in_parallel(fill, self._pieces())
        each = [kernels[kind] for kind in self._kinds]
        if self._tangents is not None:
            alike = (self._tangents[[one == kind for one in self._kinds[:-1]]] for kind in kernels)
            parts = [
                kernel * (part.T @ part)
                for kernel, part in zip(kernels.values(), alike, strict=True)
                if len(part)
            ]
            each = [sum(parts[1:], parts[0]), each[-1]]
        factors = [wavenumber] * (len(each) - 1) + [-1 / wavenumber]
        return [
            Coupling(factor, moments, kernel, moments)
            for factor, kernel, moments in zip(factors, each, self._moments, strict=True)
        ]


def _with_image(parts: Array, sign: int) -> Array:
    """The first of `parts`, plus `sign` times the second."""
    return parts[0] if not sign else parts[0] + parts[1] if sign > 0 else parts[0] - parts[1]


def _folded(moments: csr_array, folding: Unfolded, nodes: Array, factors: Array) -> csr_array:
    """P^T times the `moments` on some `nodes`, with a factor for each of these."""
    place, entries = np.full(moments.shape[1], -1), Entries(1)
    place[nodes], starts = np.arange(len(nodes)), moments.indptr
    row, weight = folding.rows(np.arange(moments.shape[0]).repeat(starts[1:] - starts[:-1]))
    column = place[moments.indices]
    values = weight * (moments.data * factors[column])
    entries.add(np.where(values != 0, row, -1), column, values)
    return entries.matrices((folding.count, len(nodes)))[0]
