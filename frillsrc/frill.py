"""The magnetic frill of Tsai (1972): a coax aperture with its TEM field, one volt across."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j1, sici

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.quadrature import gauss, graded, panel_order
from frillsrc.ring import ring_average
from frillsrc.ring_fields import ring_e_rho, ring_e_z, ring_h_phi

RingField = Callable[[Array, Array, Array, Array, Array, float], Array]

_TOLERANCE = 1e-11
# Points per batch: enough to hide NumPy's overhead, few enough to stay in the cache.
_BATCH = 1024
# A point on the aperture is moved this share of its width above it.
_LIFT = 1e-13


@dataclass(frozen=True)
class Fields:
    """Complex peak values for exp(+j omega t), in V/m and A/m. The other three components are zero."""

    e_rho: Array
    e_z: Array
    h_phi: Array


@dataclass(frozen=True)
class Frill:
    """The annulus inner_radius < rho < outer_radius of the plane z = 0, with M_phi = -1 / (rho ln(b/a)).

    Any unit of length serves, with the wavenumber in its inverse.
    """

    inner_radius: float
    outer_radius: float

    def __post_init__(self) -> None:
        if not 0 < self.inner_radius < self.outer_radius < math.inf:
            raise ValueError(
                f"a frill needs 0 < inner_radius < outer_radius, both finite; "
                f"got {self.inner_radius} and {self.outer_radius}"
            )

    @property
    def _log_ratio(self) -> float:
        return math.log1p((self.outer_radius - self.inner_radius) / self.inner_radius)

    def fields(self, rho: ArrayLike, z: ArrayLike, wavenumber: float) -> Fields:
        """The fields at (rho, z), which broadcast."""
        rho, z = np.broadcast_arrays(np.asarray(rho, float), np.asarray(z, float))
        k = np.array([float(wavenumber)])
        values = np.empty((3, rho.size), complex)
        for start in range(0, rho.size, _BATCH):
            part = slice(start, start + _BATCH)
            r, h = rho.flat[part], z.flat[part]
            values[0, part] = self.superpose(ring_e_rho, r, h, k, _TOLERANCE)[0]
            values[2, part] = self.superpose(ring_h_phi, r, h, k, _TOLERANCE)[0]
            near = self._distance(r, h) < self.outer_radius - self.inner_radius
            values[1, part][near] = self.rim_e_z(r[near], h[near], k, _TOLERANCE)[0]
            values[1, part][~near] = self.superpose(ring_e_z, r[~near], h[~near], k, _TOLERANCE)[0]
        return Fields(*values.reshape(3, *rho.shape))

    def _distance(self, rho: Array, z: Array) -> Array:
        return np.hypot(rho - np.clip(rho, self.inner_radius, self.outer_radius), z)

    def superpose(self, field: RingField, rho: Array, z: Array, k: Array, tolerance: float) -> Array:
        """A ring's field summed across the aperture, (wavenumbers, points)."""
        a, b = self.inner_radius, self.outer_radius
        if not rho.size:
            return np.zeros((len(k), 0), complex)
        lift = _LIFT * (b - a)
        z = np.where(self._distance(rho, z) < lift, np.where(z < 0, -lift, lift), z)
        centre = np.clip(rho, a, b)
        rule = graded(centre - a, b - centre, self._distance(rho, z), 1 / k.max(), panel_order(tolerance))
        radius = centre[rule.row, None] + rule.offset
        inward = (rho - centre)[rule.row, None] - rule.offset
        rings = field(rho[rule.row, None], z[rule.row, None], radius, inward, k, tolerance)
        return rule.sum(rings / radius) / self._log_ratio

    def rim_e_z(self, rho: Array, z: Array, k: Array, tolerance: float) -> Array:
        """E_z = [K(z; rho, a) - K(z; rho, b)] / (2 ln(b/a)), (wavenumbers, points).

        Exact everywhere, but far away the two terms cancel and only its absolute error stays small.
        """
        rims = np.array([[self.inner_radius], [self.outer_radius]])
        tolerance = max(tolerance * min(self._log_ratio, 1), 1e-15)
        kernel = ring_average((rho - rims) ** 2 + z * z, rho * rims, k, tolerance)
        return (kernel[:, 0] - kernel[:, 1]) / (2 * self._log_ratio)

    def far_field(self, theta: ArrayLike, wavenumber: ArrayLike) -> Array:
        """R exp(jkR) E_theta in volts: [J0(kb sin theta) - J0(ka sin theta)] / (2 ln(b/a) sin theta).

        The difference is taken as the integral of J1, which keeps its digits on small and narrow frills.
        """
        k = np.asarray(wavenumber, float)
        a, width = self.inner_radius, self.outer_radius - self.inner_radius
        nodes, weights = gauss(3 + math.ceil(k.max() * width / 2 + 4 * (k.max() * width) ** (1 / 3)))
        mean = j1((k * np.sin(theta))[..., None] * (a + width * nodes)) @ weights
        return -k * width * mean / (2 * self._log_ratio)

    def admittance(self, wavenumber: ArrayLike) -> Array:
        """The frill's reaction on itself in free space, in siemens. A slot in a plane has twice this.

        The conductance is the radiated power. The susceptance is (2 pi / ln(b/a)) times the integral of
        H_phi across the aperture, which reduces to one integral of sine integrals over the angle.
        """
        k = np.asarray(wavenumber, float)[..., None]
        a, b = self.inner_radius, self.outer_radius
        size = float(k.max()) * b
        nodes, weights = gauss(12 + math.ceil(2 * size))
        theta = nodes * np.pi / 2
        conductance = 2 * np.pi**2 * (self.far_field(theta, k) ** 2 * np.sin(theta)) @ weights
        scale = np.array([(b - a) / b])
        rule = graded(np.zeros(1), np.full(1, np.pi), scale, 1 / (1 + size), panel_order(_TOLERANCE))
        chord = 2 * np.sin(rule.offset.ravel() / 2)
        across = np.sqrt((b - a) ** 2 + a * b * chord**2)
        sines = 2 * sici(k * across)[0] - sici(k * a * chord)[0] - sici(k * b * chord)[0]
        susceptance = sines @ rule.weight.ravel() / self._log_ratio**2
        return (conductance + 1j * susceptance) / FREE_SPACE_IMPEDANCE
