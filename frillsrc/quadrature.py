"""Gauss rules, plain and graded toward a near singularity."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from frillsrc.arrays import Array

# Width of a panel in the stretched variable, in which the singularity lies pi / 2 off the real axis.
_PANEL = 1.5
# The decimal digits that each Gauss node gains on such a panel. benchmarks/fits/graded_rule.py fits it.
_DIGITS_PER_NODE = 1.2
# Beyond this the stretch is a pure shift, and sinh would overflow long before it mattered.
_LINEAR = 100.0


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on [0, 1], from the eigenvectors of the Jacobi matrix."""
    n = np.arange(1, count)
    nodes, vectors = np.linalg.eigh(np.diag(n / np.sqrt(4.0 * n * n - 1), -1))
    return (nodes + 1) / 2, vectors[0] ** 2


@cache
def _missed_logarithm(count: int) -> Array:
    """What to add to ln t at each Gauss node, for the rule to integrate ln t times any polynomial below its order.

    That is the logarithm's Legendre series, cut off there, less the logarithm.
    """
    nodes, n = gauss(count)[0], np.arange(1, count)
    coefficients = np.r_[-1.0, (-1.0) ** (n + 1) * (2 * n + 1) / (n * (n + 1))]
    return np.polynomial.legendre.legval(2 * nodes - 1, coefficients) - np.log(nodes)


def panel_order(tolerance: float) -> int:
    """Nodes per panel for `graded` to reach a relative error."""
    return max(3, math.ceil(-math.log10(tolerance) / _DIGITS_PER_NODE))


@dataclass(frozen=True)
class GradedRule:
    """Many integrals at once, each over its own number of panels.

    `offset` (from the integral's centre) and `weight` have shape (order, panels). `row` (panels,) is the
    integral that each panel belongs to, and `first` (integrals,) the first panel of each.
    `logarithm` (order, panels) holds weights for what the rule misses of a smooth function times ln|offset|. They
    are zero but in the panels next to the centre.
    """

    offset: Array
    weight: Array
    row: Array
    first: Array
    logarithm: Array | float = 0.0

    def sum(self, values: Array) -> Array:
        """The integrals (..., integrals) of `values` (..., order, panels)."""
        return np.add.reduceat((values * self.weight).sum(axis=-2), self.first, axis=-1)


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
    step, place = extent[side] / count[side], np.arange(side.size) - first[side]
    nodes, weights = gauss(order)
    v = (place + nodes[:, None]) * step
    capped = np.minimum(v, _LINEAR)
    growth = np.exp(capped)
    half_ratio, width, decay = ratio[row] / 2, widest[row], 1 / growth
    sinh = half_ratio * (growth - decay)
    cosh = np.sqrt(1 + sinh * sinh)
    offset = (np.log1p(sinh + sinh * sinh / (1 + cosh)) + (v - capped)) * (width * (2 * (side & 1) - 1))
    weight = (growth + decay) / cosh * (half_ratio * width * step) * weights[:, None]
    logarithm = (place == 0) * weight * _missed_logarithm(order)[:, None]
    return GradedRule(offset, weight, row, first[::2], logarithm)
