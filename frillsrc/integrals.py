"""The numerical methods of Tsai (1972). Each takes points (n,) and returns E_rho, E_z and H_phi as (3, n).

The integrands and the differences are the paper's. Its Simpson sums of 5 to 15 panels are replaced by graded
Gauss rules, so the error that remains is the method's own.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import ellipkm1

from frillsrc.annulus import Annulus
from frillsrc.arrays import Array
from frillsrc.batches import in_batches
from frillsrc.closed_forms import axial_e_z
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.quadrature import GradedRule, graded, panel_order

_TOLERANCE = 1e-10
# Points in a batch, for a small source. One on the aperture takes some 40,000 nodes.
_BATCH = 32
# The paper's step as a share of b, and the most that it may be of the distance from a rim.
_STEP, _STEP_BY_RIM = 1 / 100, 1 / 20
# Within this angle of the axis, terms in 1 / rho are lost to rounding and their limits are used.
_ON_AXIS = 1e-5


def direct(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """(30) to (32), without the surplus 1/R' that (31) has in print."""
    return in_batches(partial(_direct, source, k), rho, z, _BATCH / (1 + k * source.b / 10) ** 2)


def three_point(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """The potential (8), differentiated by (15). Next to the plane, as in the paper, E_rho uses (16)."""
    return _differentiated(_three_weights, source, rho, z, k)


def four_point(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """The potential (8), differentiated by (16) midway between its two inner samples."""
    return _differentiated(_four_weights, source, rho, z, k)


class _Surface:
    """Nodes in rho' and phi' for each point. Arrays broadcast to (order, panels in phi')."""

    def __init__(self, source: Annulus, rho: Array, z: Array, k: float) -> None:
        self.rings = rings = source.rings(rho, z, k, _TOLERANCE)
        rho, z, radius, inward = (
            part.ravel() for part in np.broadcast_arrays(rings.rho, rings.z, rings.radius, rings.inward)
        )
        gap2, product = inward**2 + z * z, rho * radius
        scale = np.sqrt(gap2 / (product + gap2))
        widest = 1 / (1 + k * source.b)
        self._around: GradedRule = graded(
            0 * scale, np.pi + 0 * scale, scale, widest, panel_order(_TOLERANCE)
        )
        row, versine = self._around.row, 2 * np.sin(self._around.offset / 2) ** 2
        self.rho, self.z, self.cos = rho[row], z[row], 1 - versine
        self.outward = inward[row] + radius[row] * versine
        self.distance = np.sqrt(gap2[row] + 2 * product[row] * versine)

    def integral(self, values: Array, known: Array | float = 0.0) -> Array:
        """1 / (2 pi ln(b/a)) times the double integral. `known` is added to each ring's integral in phi'."""
        around = self._around.sum(values).reshape(self.rings.radius.shape) + known
        return self.rings.rule.sum(around * self.rings.radius) / (2 * np.pi)


def _on_axis(source: Annulus, rho: Array, z: Array) -> Array:
    return rho < _ON_AXIS * np.hypot(source.a, z)


def _direct(source: Annulus, k: float, rho: Array, z: Array) -> Array:
    nodes, on_axis = _Surface(source, rho, z, k), _on_axis(source, rho, z)
    wave = nodes.cos * np.exp(-1j * k * nodes.distance) / nodes.distance
    slope = wave * (1j * k + 1 / nodes.distance) / nodes.distance
    plain = nodes.integral(wave)
    e_z = plain / np.where(on_axis, 1, rho) - nodes.integral(slope * nodes.outward)
    e_z = np.where(on_axis, axial_e_z(source, z, k), e_z)
    return np.stack([nodes.integral(slope * nodes.z), e_z, 1j * k / FREE_SPACE_IMPEDANCE * plain])


def _potential(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """F_phi / epsilon_0 by (8) to (11). It is odd in rho, so a difference may reach across the axis."""
    nodes = _Surface(source, np.abs(rho), z, k)
    rings = nodes.rings
    widest2 = rings.z**2 + (rings.rho + rings.radius) ** 2
    elliptic = 2 * ellipkm1((rings.z**2 + rings.inward**2) / widest2) / np.sqrt(widest2)
    regular = (nodes.cos * np.exp(-1j * k * nodes.distance) - 1) / nodes.distance
    return -np.sign(rho) * nodes.integral(regular, elliptic)


def _three_weights(p: float) -> list[float]:
    """(15): h times the slope at x0 + p h, from samples at x0 - h, x0 and x0 + h."""
    return [p - 1 / 2, -2 * p, p + 1 / 2]


def _four_weights(p: float) -> list[float]:
    """(16): the same, with a further sample at x0 + 2 h."""
    square = 3 * p * p
    return [-(square - 6 * p + 2) / 6, (square - 4 * p - 1) / 2, -(square - 2 * p - 2) / 2, (square - 1) / 6]


def _differentiated(
    weights: Callable[[float], list[float]], source: Annulus, rho: Array, z: Array, k: float
) -> Array:
    """(12) to (14), and (24) on the axis."""
    middle = (len(weights(0)) - 3) / 2

    def slope(rule: list[float], p: float, rho: Array, z: Array, across: float, up: float) -> Array:
        step = np.minimum(_STEP * source.b, _STEP_BY_RIM * source.rim_distance(rho, z))
        samples = (
            weight * _potential(source, rho + (i - p) * across * step, z + (i - p) * up * step, k)
            for i, weight in enumerate(rule, -1)
            if weight
        )
        return sum(samples) / step

    def fields(rho: Array, z: Array) -> Array:
        height, on_axis = np.abs(z), _on_axis(source, rho, z)
        potential = _potential(source, rho, height, k)
        outward = slope(weights(middle), middle, rho, height, 1, 0)
        e_z = -outward - np.where(on_axis, outward, potential / np.where(on_axis, 1, rho))
        # The potential has a kink on the aperture, which a difference must not reach across.
        low, e_rho = height < (1 + middle) * _STEP * source.b, np.empty(rho.size, complex)
        e_rho[low] = slope(_four_weights(-1), -1, rho[low], height[low], 0, 1)
        e_rho[~low] = slope(weights(middle), middle, rho[~low], height[~low], 0, 1)
        return np.stack([np.where(z < 0, -e_rho, e_rho), e_z, -1j * k / FREE_SPACE_IMPEDANCE * potential])

    return in_batches(fields, rho, z, _BATCH / (1 + k * source.b / 10) ** 2)
