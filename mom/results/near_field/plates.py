"""The field (10.4) of the current and the charge on the plates."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.ring import green
from mom.results.near_field.rings import of_potentials
from mom.solver.plates.functions import PatchFunctions
from mom.solver.plates.quadrature import is_near, rules_toward
from mom.solver.solution import Solution

# Of a patch's own nodes, and of the graded rules. The field's kernel is more singular than the potential's.
_NODE_ERROR, _ACCURACY = 1e-4, 1e-7
# Closer to a patch than this share of its size, a point is on it.
_TOUCHING = 1e-6


def of_plates(solution: Solution, row: int, points: Array) -> Array:
    """E and H (2, 3, n) at `points` (3, n), in free space. NaN on a plate."""
    fields, k = np.zeros((2, *points.shape), complex), float(solution.wavenumbers[row])
    for part in solution.plate_basis.parts if solution.plate_basis else ():
        amplitudes, size = solution.plate_currents[row, part.rows], float(np.hypot(*part.patch.lengths))
        apart = np.linalg.norm(points - part.patch.samples[:, 2, 2, None], axis=0)
        near = np.flatnonzero(is_near(part, apart - size, _NODE_ERROR))
        u, v, distance = part.patch.closest(points[:, near])
        fields[:, :, near[distance < _TOUCHING * size]] = np.nan
        is_graded = is_near(part, distance, _NODE_ERROR)
        far = np.setdiff1d(np.arange(points.shape[1]), near[is_graded])
        moments = np.tensordot(amplitudes, part.moments, 1).T[:, None]
        fields[:, :, far] += _summed(points[:, far, None] - part.points[:, None], moments, k)
        chosen = is_graded & (distance >= _TOUCHING * size)
        fields[:, :, near[chosen]] += _graded(
            part, amplitudes, points[:, near[chosen]], (u[chosen], v[chosen], distance[chosen]), k
        )
    return fields


def _graded(
    part: PatchFunctions, amplitudes: Array, points: Array, closest: tuple[Array, Array, Array], k: float
) -> Array:
    """Each point with a rule of its own, toward the `closest` place and for the distance from that."""
    fields = np.zeros((2, *points.shape), complex)
    for rules in rules_toward(part, *closest, _ACCURACY):
        count, u, v = len(rules.which), rules.u[:, :, None], rules.v[:, None]
        *fluxes, charge = (
            part.summed(amplitudes, rules.u, rules.v) * rules.of_u[:, :, None] * rules.of_v[:, None]
        )
        places, along, across = part.patch.at(u, v)
        moments = np.concatenate([fluxes[0] * along + fluxes[1] * across, charge[None]]).reshape(4, count, -1)
        fields[:, :, rules.which] = _summed(
            points[:, rules.which, None] - places.reshape(3, count, -1), moments, k
        )
    return fields


def _summed(offsets: Array, moments: Array, k: float) -> Array:
    """(2, 3, n), for `offsets` (3, n, nodes) from the `moments` (4, 1 or n, nodes) of current and charge."""
    squared, moments = np.einsum("cnm,cnm->nm", offsets, offsets), moments.transpose(1, 2, 0)
    kernel = green(squared, k)
    slope = -(1 + 1j * k * np.sqrt(squared)) / squared * kernel
    vector = (kernel[:, None] @ moments[:, :, :3])[:, 0].T
    # (3, 4, n): the derivatives of the four potentials along x, y and z.
    rates = ((slope * offsets).swapaxes(0, 1) @ moments).transpose(1, 2, 0)
    curl = rates[[1, 2, 0], [2, 0, 1]] - rates[[2, 0, 1], [1, 2, 0]]
    return of_potentials(vector, curl, rates[:, 3], k)
