"""Gauss rules, plain and graded toward a near singularity."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from frillsrc.arrays import Array

# Width of a panel in the stretched variable. Each Gauss node then cuts the error about sixteenfold.
_PANEL = 1.5
_DIGITS_PER_NODE = 1.2
# Beyond this the stretch is a pure shift, and sinh would overflow long before it mattered.
_LINEAR = 100.0


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on [0, 1], from the eigenvectors of the Jacobi matrix."""
    n = np.arange(1, count)
    nodes, vectors = np.linalg.eigh(np.diag(n / np.sqrt(4.0 * n * n - 1), -1))
    return (nodes + 1) / 2, vectors[0] ** 2


def panel_order(tolerance: float) -> int:
    """Nodes per panel for `graded` to reach a relative error."""
    return max(3, math.ceil(-math.log10(tolerance) / _DIGITS_PER_NODE))


@dataclass(frozen=True)
class GradedRule:
    """Many integrals at once, each over its own number of panels.

    `offset` (from the integral's centre) and `weight` have shape (panels, order). `row` (panels,) is the
    integral that each panel belongs to, and `first` (integrals,) the first panel of each.
    """

    offset: Array
    weight: Array
    row: Array
    first: Array

    def sum(self, values: Array) -> Array:
        """The integrals (..., integrals) of `values` (..., panels, order)."""
        return np.add.reduceat((values * self.weight).sum(axis=-1), self.first, axis=-1)


def graded(below: Array, above: Array, scale: Array, widest: Array | float, order: int) -> GradedRule:
    """Rules over [-below, above] for integrands with a singularity `scale` away from 0.

    The map offset = widest * asinh(scale / widest * sinh v) is cut into even panels of v. They grow
    geometrically from `scale` until they are about `widest` wide, which should resolve any oscillation.
    """
    widest = np.broadcast_to(widest, scale.shape)
    ratio = np.minimum(scale / widest, 1.0)
    reach = np.stack([below, above], axis=-1) / widest[:, None]
    capped = np.minimum(reach, _LINEAR)
    extent = (np.arcsinh(np.sinh(capped) / ratio[:, None]) + (reach - capped)).ravel()
    count = np.ceil(extent / _PANEL).astype(np.intp)
    side = np.repeat(np.arange(count.size), count)
    first = np.cumsum(count) - count
    row = side >> 1
    step = (extent[side] / count[side])[:, None]
    nodes, weights = gauss(order)
    v = ((np.arange(side.size) - first[side])[:, None] + nodes) * step
    capped = np.minimum(v, _LINEAR)
    growth = np.exp(capped)
    half_ratio, width = ratio[row, None] / 2, widest[row, None]
    sinh = half_ratio * (growth - 1 / growth)
    offset = (np.arcsinh(sinh) + (v - capped)) * (width * (2 * (side[:, None] & 1) - 1))
    slope = half_ratio * (growth + 1 / growth) / np.sqrt(1 + sinh * sinh)
    return GradedRule(offset, slope * (width * step) * weights, row, first[::2])
