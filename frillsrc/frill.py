"""The two sources of Tsai (1972): the magnetic frill and its limit, the simple ring."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import sici

from frillsrc import checks
from frillsrc.accurate import TOLERANCE
from frillsrc.annulus import Annulus, RingField
from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.quadrature import graded, panel_order
from frillsrc.source import Source


@dataclass(frozen=True)
class Frill(Source):
    """The annulus inner_radius < rho < outer_radius of the plane z = 0, with M_phi = -1 / (rho ln(b/a)).

    Above the plane its field is that of a coax aperture in a conducting plane, with half a volt on the line.
    """

    inner_radius: float
    outer_radius: float

    def __post_init__(self) -> None:
        a, b = self.inner_radius, self.outer_radius
        if not (all(isinstance(radius, Real) for radius in (a, b)) and 0 < a < b < math.inf):
            cure = "; for equal radii use Ring(radius)" if np.array_equal(a, b) else ""
            raise ValueError(
                f"a frill needs 0 < inner_radius < outer_radius, both finite numbers; got {a} and {b}{cure}"
            )

    @property
    def _annulus(self) -> Annulus:
        return Annulus(float(self.inner_radius), float(self.outer_radius))

    def superpose(self, field: RingField, rho: Array, z: Array, k: Array, tolerance: float) -> Array:
        """A ring's field summed across the aperture, (wavenumbers, points). For solvers: nothing is checked."""
        return self._annulus.superpose(field, rho, z, k, tolerance)

    def rim_e_z(self, rho: Array, z: Array, k: Array, tolerance: float) -> Array:
        """E_z from the two rims' kernels, (wavenumbers, points). For solvers: nothing is checked."""
        return self._annulus.rim_e_z(rho, z, k, tolerance)

    def admittance(self, wavenumber: ArrayLike) -> Array:
        """The frill's reaction on itself in free space, in siemens. A slot in a plane has twice this.

        The conductance is twice the radiated power. The susceptance is (2 pi / ln(b/a)) times the integral of
        H_phi across the aperture, which reduces to one integral of sine integrals over the angle.
        """
        a, b = self.inner_radius, self.outer_radius
        k = checks.wavenumbers(wavenumber, b)[..., None]
        scale, widest = np.array([(b - a) / b]), 1 / (1 + k.max() * b)
        rule = graded(np.zeros(1), np.full(1, np.pi), scale, widest, panel_order(TOLERANCE))
        chord = 2 * np.sin(rule.offset.ravel() / 2)
        across = np.sqrt((b - a) ** 2 + a * b * chord**2)
        sines = 2 * sici(k * across)[0] - sici(k * a * chord)[0] - sici(k * b * chord)[0]
        susceptance = sines @ rule.weight.ravel() / (self._annulus.log_ratio**2 * FREE_SPACE_IMPEDANCE)
        return 2 * self.radiated_power(wavenumber) + 1j * susceptance


@dataclass(frozen=True)
class Ring(Source):
    """The frill with b = a: a filament of magnetic current, M_phi = -delta(rho - radius).

    Its axial field is the paper's (28) and its far field (29). Its susceptance is infinite.
    """

    radius: float

    def __post_init__(self) -> None:
        checks.positive("radius", self.radius)

    @property
    def _annulus(self) -> Annulus:
        return Annulus(float(self.radius), float(self.radius))
