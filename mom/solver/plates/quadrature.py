"""Rules on a patch, each graded toward the place that is closest to its own point, (F.6)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from frillsrc.arrays import Array
from mom.solver import series
from mom.solver.plates.functions import PatchFunctions

# Gauss nodes for each unit of the stretched variable and each decimal digit, where the patch is square; and for each
# of the patch's own nodes.
_NODES_PER_UNIT, _NODES_PER_NODE = 0.3, 0.9
# In radians: no patch counts as more skew than this.
_LEAST_ANGLE = 0.45
# Nodes of all rules in one batch: few enough to stay in the cache.
_BATCH = 1 << 15
# A point on a patch is lifted by a share of the spacing of its nodes there, which is the first times the cube root
# of the accuracy; and by at least the second share of the patch's width.
_LIFT, _LEAST_LIFT = 0.4, 1e-6


@dataclass(frozen=True)
class Rules:
    """Tensor rules for the points number `which`: `u` (n, I) and `v` (n, J), and their weights."""

    part: PatchFunctions
    which: Array
    u: Array
    v: Array
    of_u: Array
    of_v: Array

    def places(self) -> Array:
        """(3, n, I, J)."""
        patch = self.part.patch
        first, last = patch.inner.at(self.v)[0][:, :, None], patch.outer.at(self.v)[0][:, :, None]
        return first + patch.share(self.u)[0][:, :, None] * (last - first)

    def squared_distances(self, points: Array) -> Array:
        """(n, I, J), from each rule's own one of `points` (3, n)."""
        patch = self.part.patch
        first = patch.inner.at(self.v)[0]
        ruling, offset = patch.outer.at(self.v)[0] - first, points[:, :, None] - first
        length2 = (ruling * ruling).sum(axis=0)
        closest = (offset * ruling).sum(axis=0) / length2
        squared = patch.share(self.u)[0][:, :, None] - closest[:, None]
        squared *= squared
        squared *= length2[:, None]
        squared += ((offset - closest * ruling) ** 2).sum(axis=0)[:, None]
        return squared

    def on_nodes(self, values: Array) -> Array:
        """(..., n, nodes): what on the patch's nodes has the same integrals as the `values` (..., n, I, J)."""
        one, other = (
            series.cosines(x, count - 1) * weight
            for x, weight, count in zip(
                (self.u, self.v), (self.of_u, self.of_v), self.part.shape, strict=True
            )
        )
        moments = one.transpose(1, 0, 2) @ (values @ other.transpose(1, 2, 0))
        return moments.reshape(*moments.shape[:-2], -1) @ _onto_nodes(self.part.shape)


@cache
def _onto_nodes(shape: tuple[int, int]) -> Array:
    """From the integrals against products of cosines to those against Lagrange polynomials, over the nodes' weights."""
    rules = (series.rule(count) for count in shape)
    return np.kron(*(np.linalg.inv(series.cosines(x, len(x) - 1).T) / weight for x, weight in rules))


def lift(part: PatchFunctions, u: Array, v: Array, accuracy: float) -> Array:
    """The distance (n,) below which the current at (u, v) has no detail."""
    _, *tangents = part.patch.at(u, v)
    speeds = np.linalg.norm(tangents, axis=1)
    steps = np.minimum(1 - np.abs([u, v]), 2 / np.array(part.shape)[:, None])
    least = _LEAST_LIFT * part.patch.lengths.min() * math.exp(-part.patch.spread)
    return np.maximum(_LIFT * accuracy ** (1 / 3) * (speeds * steps).min(axis=0), least)


def rules_toward(
    part: PatchFunctions, u: Array, v: Array, distance: Array, accuracy: float
) -> Iterator[Rules]:
    """For singularities that are a `distance` (n,) away from the places (u, v)."""
    patch, centres = part.patch, np.array([u, v])
    _, *tangents = patch.at(u, v)
    # Where a coordinate is graded, or near the tip of a triangle, the distance grows as its square.
    bends = np.sqrt(distance * patch.lengths[:, None] * (np.array(patch.graded_ends)[:, None] > 0))
    scales = np.minimum(distance / (np.linalg.norm(tangents, axis=1) + bends + 1e-300), 4)
    low, high = np.arcsinh((-1 - centres) / scales), np.arcsinh((1 - centres) / scales)
    density = _NODES_PER_UNIT * -math.log10(accuracy) * math.pi / 2 / max(patch.skew, _LEAST_ANGLE)
    counts = density * (high - low) + _NODES_PER_NODE * np.array(part.shape)[:, None] + 1
    counts = 2 * np.ceil(counts / 2).astype(np.intp)
    order = np.argsort(-counts.prod(axis=0))
    while order.size:
        size = max(_BATCH // int(counts[:, order[0]].prod()), 1)
        which, order, found = order[:size], order[size:], []
        for axis in range(2):
            x, weight = series.rule(int(counts[axis, which].max()))
            half, scale = (high - low)[axis, which, None] / 2, scales[axis, which, None]
            stretched = low[axis, which, None] + half * (1 + x)
            found.append(
                (
                    centres[axis, which, None] + scale * np.sinh(stretched),
                    scale * half * weight * np.cosh(stretched),
                )
            )
        yield Rules(part, which, found[0][0], found[1][0], found[0][1], found[1][1])


def is_near(part: PatchFunctions, gap: Array, accuracy: float) -> Array:
    """Whether the patch's own nodes fall short for a singularity that is `gap` (n,) away."""
    stretch = 1 + np.array(part.patch.graded_ends) / 4 + [part.patch.spread / 4, 0]
    gain = np.arcsinh(2 * np.maximum(gap, 0)[:, None] / (stretch * part.patch.lengths)) * part.shape
    return gain.min(axis=1) < -math.log(accuracy)
