"""The closed forms of Tsai (1972). Methods take points (n,) and return E_rho, E_z and H_phi as (3, n)."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import j1

from frillsrc.annulus import Annulus
from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.quadrature import gauss


def axial_e_z(source: Annulus, z: Array, k: float) -> Array:
    """(25), with its two terms merged so that they do not cancel. For b = a it is (28)."""
    near, far = np.hypot(source.a, z), np.hypot(source.b, z)
    lag = k * source.width * (source.a + source.b) / (near + far)
    bracket = 1 + 1j * k * near * np.exp(-0.5j * lag) * np.sinc(lag / (2 * np.pi))
    return source.moment * bracket * np.exp(-1j * k * near) / (2 * near * far * (near + far))


def axial(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """(23) and (25): the exact field on the axis."""
    if rho.any():
        raise ValueError(
            f"the method 'axial' holds only at rho = 0; got {rho.max():g}. Off the axis use 'accurate'"
        )
    return np.stack([rho, axial_e_z(source, z, k), rho])


@np.errstate(invalid="ignore")
def far_near_zone(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """(19) to (21), the derivatives of (18): for a small source, from many radii away."""
    r, squares = _range(rho, z), source.a**2 + source.b**2
    wave = k * source.moment / 8 * np.exp(-1j * k * r) / r**2
    bracket = 1 / (k * r) + 1j - 0.5j * squares / r**2
    e_rho = -rho * z / r * (k - (3 / k + k * squares / 2) / r**2 + 1j * (2 * squares / r**3 - 3 / r))
    e_z = 2 * bracket + rho**2 / r * (bracket * (-1j * k - 2 / r) - 1 / (k * r**2) + 1j * squares / r**3)
    return wave * np.stack([e_rho, e_z, 1j * k / FREE_SPACE_IMPEDANCE * rho * bracket])


def far_series(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """(27): two terms of the far field's series in kb. It follows from (26) divided by pi."""
    r = _range(rho, z)
    sine = rho / r
    pattern = -(k**2) * source.moment / 8 * (sine - k**2 * (source.a**2 + source.b**2) / 16 * sine**3)
    return _outgoing(pattern, rho, z, r, k)


def far_bessel(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """The far field of a source of any size."""
    r = _range(rho, z)
    return _outgoing(bessel_pattern(source, np.arctan2(rho, z), np.asarray(k)), rho, z, r, k)


def bessel_pattern(source: Annulus, theta: Array, k: Array) -> Array:
    """R exp(jkR) E_theta = [J0(kb sin theta) - J0(ka sin theta)] / (2 ln(b/a) sin theta); (29) for b = a.

    The difference is taken as the integral of J1, which keeps its digits on small and narrow frills.
    """
    size = k.max() * source.width
    nodes, weights = gauss(3 + math.ceil(size / 2 + 4 * size ** (1 / 3)))
    mean = j1((k * np.sin(theta))[..., None] * (source.a + source.width * nodes)) @ weights
    return -k * source.mean_radius * mean / 2


def _range(rho: Array, z: Array) -> Array:
    """R0 of (17). These forms have no value at the centre, and NaN says so."""
    r = np.hypot(rho, z)
    return np.where(r > 0, r, np.nan)


def _outgoing(pattern: Array, rho: Array, z: Array, r: Array, k: float) -> Array:
    directions = np.stack([z / r, -rho / r, np.full(r.shape, 1 / FREE_SPACE_IMPEDANCE)])
    return directions * (pattern / r) * np.exp(-1j * k * r)
