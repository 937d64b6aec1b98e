"""The current on the plates as elements that the far field (10.1) can sum like the nodes of a wire."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.solver.plates.basis import PlateBasis


def elements_of(basis: PlateBasis, amplitudes: Array) -> tuple[Array, Array, Array]:
    """Two for each node of a patch, along u and v: the moments (F, n) in ampere metres, and rings of no radius and
    their tangents (4, n)."""
    moments, points, tangents = [], [], []
    for part in basis.parts:
        for flux, tangent in zip(part.fluxes[:2], part.tangents, strict=True):
            length = np.linalg.norm(tangent, axis=0)
            moments.append(amplitudes[:, part.rows] @ flux * length)
            points.append(part.points)
            tangents.append(tangent / length)
    rings, directions = (np.pad(np.hstack(part), ((0, 1), (0, 0))) for part in (points, tangents))
    return np.hstack(moments), rings, directions
