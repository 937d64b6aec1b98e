"""The default method. Functions take points (n,) and return E_rho, E_z and H_phi as (3, n).

Away from the source the integrands are smooth, and one plain rule, sized for each point, serves all three
components. Close to it the rings are graded and their singular parts are elliptic integrals.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from frillsrc.annulus import Annulus
from frillsrc.arrays import Array
from frillsrc.batches import in_batches
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.integrals import direct
from frillsrc.quadrature import gauss
from frillsrc.ring_fields import ring_e_rho, ring_e_z, ring_h_phi

TOLERANCE = 1e-11
# -ln of the plain rule's error, with a margin for the strength of the singularity.
_DECAY = 30.0
# Node counts are rounded up to these, so that many points share a rule.
_COUNTS = np.unique(np.ceil(1.15 ** np.arange(64))).astype(int)
# Beyond these counts, across and around a small source, the graded rings are cheaper.
_MOST_ACROSS, _MOST_AROUND = 24, 80
# The elliptic terms cancel as (k b)^8, so above this k b close points are integrated directly.
_LARGEST_GRADED = 10.0
# Enough in a batch to hide NumPy's overhead, few enough to stay in the cache.
_PLAIN_NODES, _GRADED_POINTS = 12_000, 256


def accurate(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """The exact fields, by the cheaper of the two rules at each point."""
    across, around = _node_counts(source, rho, z, k)
    plain = (across <= _MOST_ACROSS + 2 * k * source.width) & (around <= _MOST_AROUND + 10 * k * source.b)
    rules = np.searchsorted(_COUNTS, across) * _COUNTS.size + np.searchsorted(_COUNTS, around)
    values = np.empty((3, rho.size), complex)
    for rule in np.unique(rules[plain]):
        chosen = np.flatnonzero(plain & (rules == rule))
        radii, angles = _COUNTS[list(divmod(rule, _COUNTS.size))]
        fields = partial(_plain, *_plain_rule(source, radii, angles), k)
        values[:, chosen] = in_batches(fields, rho[chosen], z[chosen], _PLAIN_NODES / (radii * angles))
    if k * source.b > _LARGEST_GRADED:
        values[:, ~plain] = direct(source, rho[~plain], z[~plain], k)
    else:
        values[:, ~plain] = in_batches(partial(_graded, source, k), rho[~plain], z[~plain], _GRADED_POINTS)
    return values


def _node_counts(source: Annulus, rho: Array, z: Array, k: float) -> tuple[Array, Array]:
    """The Gauss nodes across the source and the even nodes around half of it that each point needs."""
    a, b = source.a, source.b
    with np.errstate(divide="ignore", over="ignore"):
        strip = 2 * np.arcsinh(source.distance(rho, z) / (2 * np.sqrt(rho * b)))
        # The weight sin^2(phi) takes up one node.
        around = 1 + _half_degree(strip, 1.5 * k * rho * b / np.sqrt(rho * rho + z * z + b * b))
        if not source.width:
            return np.ones(rho.size), around
        ellipse = np.arccosh(np.maximum((np.hypot(rho - a, z) + np.hypot(rho - b, z)) / source.width, 1))
        return 0.5 + _half_degree(ellipse, k * source.width / 2), around


def _half_degree(reach: Array, phase: Array | float) -> Array:
    """Half the degree that resolves a wave of swing `phase`, analytic up to an imaginary angle `reach`."""
    angle = np.minimum(reach, np.arcsinh(_DECAY / 2 / (phase + 1e-9)))
    return (_DECAY + phase * np.sinh(angle)) / (2 * angle)


def _plain_rule(source: Annulus, across: int, around: int) -> tuple[Array, Array]:
    """Nodes (2, n) as rho'^2 and -2 rho' cos(phi), and weights (n, 2) without and with sin^2(phi)."""
    nodes, weights = gauss(across)
    radius = np.tile(source.a + source.width * nodes, around)
    phi = np.repeat((np.arange(around) + 0.5) * np.pi / around, across)
    moments = source.mean_radius / around * np.tile(weights, around) * radius
    weighted = np.column_stack([moments, moments * np.sin(phi) ** 2])
    return np.stack([radius**2, -2 * radius * np.cos(phi)]), weighted


def _plain(nodes: Array, weights: Array, k: float, rho: Array, z: Array) -> Array:
    """The integrals of `ring_fields` on one rule. Phases count from the centre's, to keep their digits."""
    centre = np.hypot(rho, z)[:, None]
    excess = nodes[0] + rho[:, None] * nodes[1]
    square = centre * centre + excess
    distance = np.sqrt(square)
    # One tangent of the half angle is cheaper than a sine and a cosine.
    tangent = np.tan(excess * (k / 2) / (distance + centre))
    tangent2 = tangent * tangent
    amplitude = 1 / ((1 + tangent2) * square * distance)
    cos, sin, x = (1 - tangent2) * amplitude, 2 * tangent * amplitude, k * distance
    # -2 and 4 times the first and second derivatives of exp(-jkR)/R with respect to R^2.
    real, imag = cos + x * sin, x * cos - sin
    first = real @ weights + 1j * (imag @ weights)
    sine = weights[:, 1]
    second = 3 * (real / square @ sine + 1j * (imag / square @ sine)) - k * k * (
        cos @ sine - 1j * (sin @ sine)
    )
    e_rho, e_z = z * rho * second, first[:, 0] - rho * rho * second
    h_phi = 1j * k / FREE_SPACE_IMPEDANCE * rho * first[:, 1]
    return np.stack([e_rho, e_z, h_phi]) * (np.exp(-1j * k * centre[:, 0]) / 2)


def _graded(source: Annulus, wavenumber: float, rho: Array, z: Array) -> Array:
    k = np.array([wavenumber])
    values = np.empty((3, rho.size), complex)
    values[0] = source.superpose(ring_e_rho, rho, z, k, TOLERANCE)[0]
    values[2] = source.superpose(ring_h_phi, rho, z, k, TOLERANCE)[0]
    near = source.distance(rho, z) < source.width
    if near.any():
        values[1, near] = source.rim_e_z(rho[near], z[near], k, TOLERANCE)[0]
    values[1, ~near] = source.superpose(ring_e_z, rho[~near], z[~near], k, TOLERANCE)[0]
    return values
