"""The reactive blocks of near spans that stay clear of each other: (5.2), on more Gauss nodes than far pairs take."""

from __future__ import annotations

from typing import Any

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss
from frillsrc.ring import SINGLE_ACCURACY, ring_average
from mom.geometry.curves import Curves
from mom.solver.basis import Basis
from mom.solver.matrix import PIECE


def blocks(
    basis: Basis, sources: Curves, pairs: Array, nodes: int, wavenumbers: Array, accuracy: float
) -> Array:
    """(2, wavenumbers, pairs, N + 1, N + 1): the two double integrals of (4.2), for `pairs` of spans and `sources`."""
    spans, place = np.unique(pairs, return_inverse=True)
    moments = basis.moments(spans, np.full(len(spans), nodes), int(basis.terms[spans].max()))[:, None]
    (rings, tangents), (images, its_tangents) = (
        _on_nodes(curves.take(spans[:, None]), nodes) for curves in (basis.spans.curves, sources)
    )
    step, found = max(PIECE // (nodes**2 * len(wavenumbers)), 1), []
    for start in range(0, pairs.shape[1], step):
        one, other = place.reshape(pairs.shape)[:, start : start + step]
        here, there = rings[:, one, :, None], images[:, other, None]
        gap2: Any = sum((a - b) ** 2 for a, b in zip(here, there, strict=True))
        kernel = ring_average(
            gap2,
            here[3, :, :1] * there[3, :, :, :1],
            wavenumbers,
            accuracy,
            real=True,
            single=accuracy >= SINGLE_ACCURACY,
        )
        along = tangents[:, one].transpose(1, 2, 0) @ its_tangents[:, other].swapaxes(0, 1)
        found.append(
            moments[:, :, one] @ np.array([along * kernel, kernel]) @ moments[:, :, other].swapaxes(-1, -2)
        )
    return np.concatenate(found, axis=2)


def _on_nodes(curves: Curves, nodes: int) -> tuple[Array, Array]:
    """The rings and the tangents, (4, curves, nodes)."""
    s = gauss(nodes)[0] * curves.length
    rings = curves.point(s)
    return rings, np.broadcast_to(curves.tangent(s), rings.shape)
