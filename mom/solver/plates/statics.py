"""The two singular terms of the kernel, 1 / R and R, between a patch and what is near it: (F.5).

No frequency changes them. They are given as values on the patch's nodes that have the true integrals.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from scipy.special import ellipkm1

from frillsrc.arrays import Array
from mom.solver import series
from mom.solver.interpolation import lagrange
from mom.solver.plates.functions import PatchFunctions
from mom.solver.plates.patches import Grading, coordinate
from mom.solver.plates.quadrature import lift, rules_toward

# The testing points of a patch over its nodes: where the source touches it, and where the source lies close over it.
TOUCHING, FACING = 1.5, 2.5
# A point that is over this share of its `lift` from a patch is not on it, and needs none.
_CLEAR = 1e-3


def at_points(source: PatchFunctions, points: Array, accuracy: float) -> Array:
    """(2, n, nodes), seen from `points` (3, n), which may lie on the patch."""
    u, v, distance = source.patch.closest(points)
    lifted = lift(source, u, v, accuracy)
    found, is_on = np.empty((2, len(u), len(source.weights))), distance < _CLEAR * lifted
    for chosen, reach in ((np.flatnonzero(~is_on), distance), (np.flatnonzero(is_on), lifted)):
        for rules in rules_toward(source, u[chosen], v[chosen], reach[chosen], accuracy):
            which = chosen[rules.which]
            squared = rules.squared_distances(points[:, which])
            kernels = inverse, direct = np.empty((2, *squared.shape))
            np.sqrt(squared, out=direct)
            if reach is lifted:
                inverse[:] = _smoothed(squared, lifted[which, None, None] ** 2)
            else:
                np.reciprocal(direct, out=inverse)
            found[:, which] = rules.on_nodes(kernels)
    return found


def _smoothed(squared: Array, lift2: Array) -> Array:
    """(F.7): a smooth kernel with the integrals of 1 / R over a plane, to the third power of the lift."""
    inverse2 = 1 / (squared + lift2)
    share = lift2 * inverse2
    return np.sqrt(inverse2) * (1 + share * (0.5 + 1.5 * share))


def at_rings(source: PatchFunctions, rings: Array, axes: Array, accuracy: float) -> Array:
    """(2, n, nodes): the means over a wire's `rings` (4, n) about their `axes` (3, n)."""
    centres, radii = rings[:3], rings[3]
    toward = source.patch.at(*source.patch.closest(centres)[:2])[0] - centres
    toward -= axes * (toward * axes).sum(axis=0)
    nearest = centres + toward * radii / np.maximum(np.linalg.norm(toward, axis=0), 1e-3 * radii)
    u, v, distance = source.patch.closest(nearest)
    found = np.empty((2, len(u), len(source.weights)))
    for rules in rules_toward(source, u, v, np.maximum(distance, 1e-3 * radii), accuracy):
        which, radius = rules.which, radii[rules.which, None, None]
        offsets = rules.places() - centres[:, which, None, None]
        squared, along2 = (offsets**2).sum(axis=0), np.einsum("cnij,cn->nij", offsets, axes[:, which]) ** 2
        rho = np.sqrt(np.maximum(squared - along2, 0))
        least, greatest = along2 + (rho - radius) ** 2 + (1e-6 * radius) ** 2, along2 + (rho + radius) ** 2
        ring = 2 / np.pi * ellipkm1(np.minimum(least / greatest, 1)) / np.sqrt(greatest)
        found[:, which] = rules.on_nodes(np.stack([ring, np.sqrt(squared + radius**2)]))
    return found


def testing_shape(observer: PatchFunctions, source: PatchFunctions, density: float) -> tuple[int, ...]:
    """The testing points along u and v. They must also follow the potential of the source's highest terms."""
    shares = np.sqrt(np.minimum(observer.patch.lengths[:, None] / source.patch.lengths, 1))
    counts = (
        np.maximum(observer.shape, (shares * source.shape).max(axis=1)) if density > 1 else observer.shape
    )
    return tuple(math.ceil(density * count) for count in counts)


def testing_points(observer: PatchFunctions, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Points (3, n) on a patch, and the map (nodes, n) from a potential there to its nodes."""
    gradings = observer.patch.grading, observer.patch.outer.grading
    (u, one), (v, other) = map(_finer, observer.shape, shape, gradings)
    return observer.patch.at(u[:, None], v[None])[0].reshape(3, -1), np.kron(one, other)


@cache
def _finer(nodes: int, points: int, grading: Grading) -> tuple[Array, Array]:
    """The potential has a logarithm at each side. Where the patch is not graded toward that, the rule is."""
    (x, own), (fine, weight) = series.rule(nodes), series.rule(points)
    if points > nodes:
        share, rate = coordinate((not grading[0], not grading[1])).length(fine)
        fine, weight = 2 * share - 1, 2 * rate * weight
    return fine, lagrange(x, fine).T * weight / own[:, None]
