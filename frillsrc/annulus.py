"""The geometry that the frill and the simple ring share, and sums of thin rings across it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import GradedRule, graded, panel_order
from frillsrc.ring import ring_average

RingField = Callable[[Array, Array, Array, Array, Array, float], Array]

# A point on the aperture is moved this share of its distance from the nearer rim above it.
_LIFT = 1e-12


@dataclass(frozen=True)
class Rings:
    """For each point, the thin rings that stand for the annulus. The rule's weights are their voltages.

    The arrays broadcast to (order, panels). `inward` is rho - radius.
    """

    rule: GradedRule
    rho: Array
    z: Array
    radius: Array
    inward: Array


@dataclass(frozen=True)
class Annulus:
    """One volt across a <= rho <= b of the plane z = 0, falling as ln(rho). With b = a, the simple ring."""

    a: float
    b: float

    @property
    def width(self) -> float:
        return self.b - self.a

    @property
    def log_ratio(self) -> float:
        return math.log1p(self.width / self.a)

    @property
    def mean_radius(self) -> float:
        """(b - a) / ln(b/a)."""
        return self.width / self.log_ratio if self.width else self.a

    @property
    def moment(self) -> float:
        """(b^2 - a^2) / ln(b/a), the factor before the paper's closed forms."""
        return (self.a + self.b) * self.mean_radius

    def distance(self, rho: Array, z: Array) -> Array:
        return np.hypot(rho - np.clip(rho, self.a, self.b), z)

    def rim_distance(self, rho: Array, z: Array) -> Array:
        return np.hypot(np.minimum(np.abs(rho - self.a), np.abs(rho - self.b)), z)

    def rings(self, rho: Array, z: Array, wavenumber: float, tolerance: float) -> Rings:
        """Rings graded toward the one nearest to each of the points (n,)."""
        centre = np.clip(rho, self.a, self.b)
        if not self.width:
            each = np.arange(rho.size)
            rule = GradedRule(np.zeros((1, rho.size)), np.ones((1, rho.size)), each, each)
            return Rings(rule, rho[None], z[None], centre[None], (rho - centre)[None])
        lift = _LIFT * np.maximum(self.rim_distance(rho, z), _LIFT * self.width)
        z = np.where(self.distance(rho, z) < lift, np.where(z < 0, -lift, lift), z)
        order = panel_order(tolerance)
        rule = graded(centre - self.a, self.b - centre, self.distance(rho, z), 1 / wavenumber, order)
        radius = centre[rule.row] + rule.offset
        inward = (rho - centre)[rule.row] - rule.offset
        rule = replace(rule, weight=rule.weight / (radius * self.log_ratio))
        return Rings(rule, rho[rule.row], z[rule.row], radius, inward)

    def superpose(self, field: RingField, rho: Array, z: Array, k: Array, tolerance: float) -> Array:
        """A ring's field summed across the aperture, (wavenumbers, points)."""
        if not rho.size:
            return np.zeros((len(k), 0), complex)
        rings = self.rings(rho, z, k.max(), tolerance)
        return rings.rule.sum(field(rings.rho, rings.z, rings.radius, rings.inward, k, tolerance))

    def rim_e_z(self, rho: Array, z: Array, k: Array, tolerance: float) -> Array:
        """E_z = [K(z; rho, a) - K(z; rho, b)] / (2 ln(b/a)), (wavenumbers, points), for b > a.

        Exact everywhere, but far away the two terms cancel and only its absolute error stays small.
        """
        rims = np.array([[self.a], [self.b]])
        tolerance = max(tolerance * min(self.log_ratio, 1), 1e-15)
        kernel = ring_average((rho - rims) ** 2 + z * z, rho * rims, k, tolerance)
        return (kernel[:, 0] - kernel[:, 1]) / (2 * self.log_ratio)
