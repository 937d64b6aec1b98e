"""What users can ask of a frill and of a simple ring alike."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from frillsrc import checks
from frillsrc.annulus import Annulus
from frillsrc.arrays import Array
from frillsrc.closed_forms import bessel_pattern
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.fields import CartesianFields, Fields
from frillsrc.methods import evaluate
from frillsrc.quadrature import gauss

# The rounding of a change of frame, as a share of the coordinates' size.
_ROUNDING = 8 * np.finfo(float).eps


class Source(ABC):
    """A magnetic current round the z axis in free space, at one volt peak.

    Any unit of length serves, with the wavenumber in its inverse and the fields per that unit.
    """

    @property
    @abstractmethod
    def _annulus(self) -> Annulus: ...

    def fields(self, rho: ArrayLike, z: ArrayLike, wavenumber: float, method: str = "accurate") -> Fields:
        """The fields at (rho, z), which broadcast, by one of `METHODS`.

        E_rho jumps across the aperture, and z = 0 gives its upper side. On a rim E is infinite, and all its
        components are NaN. So is H on a simple ring; a frill's H stays finite.
        """
        rho, z = checks.cylindrical(rho, z)
        k = checks.positive("wavenumber", checks.wavenumbers(wavenumber, self._annulus.b).tolist())
        values = evaluate(method, self._annulus, rho.ravel(), z.ravel(), k)
        e_rho, e_z, h_phi = values.reshape(3, *rho.shape)
        return Fields(e_rho, e_z, h_phi, np.arctan2(rho, z + 0.0))  # Adding zero turns -0.0 into 0.0.

    def cartesian_fields(
        self,
        points: ArrayLike,
        wavenumber: float,
        centre: ArrayLike = (0, 0, 0),
        axis: ArrayLike = (0, 0, 1),
        method: str = "accurate",
    ) -> CartesianFields:
        """E and H at `points` (..., 3) of the source moved to `centre`, with its z axis along `axis`.

        A point within rounding of the source's plane or axis counts as on it.
        """
        points, centre = checks.vectors("points", points), checks.vectors("centre", centre, single=True)
        axis = checks.vectors("axis", axis, single=True)
        if not axis.any():
            raise ValueError(
                "axis must not be zero; give the direction of the source's axis, such as (0, 0, 1)"
            )
        axis = axis / math.hypot(*axis)
        z = ((points - centre) @ axis)[..., None]
        outward = points - centre - z * axis
        rho = np.linalg.norm(outward, axis=-1, keepdims=True)
        noise = _ROUNDING * (np.abs(points) + np.abs(centre)).max(axis=-1, keepdims=True)
        outward = np.divide(outward, rho, out=np.zeros_like(outward), where=rho > noise)
        local = self.fields(rho * (rho > noise), z * (np.abs(z) > noise), wavenumber, method)
        return CartesianFields(
            local.e_rho * outward + local.e_z * axis, local.h_phi * np.cross(axis, outward)
        )

    def far_field(self, theta: ArrayLike, wavenumber: ArrayLike) -> Array:
        """R exp(jkR) E_theta in volts, exact for any size. `theta` (radians) and `wavenumber` broadcast."""
        k = checks.wavenumbers(wavenumber, self._annulus.b)
        return bessel_pattern(self._annulus, checks.finite("theta", theta), k)

    def radiated_power(self, wavenumber: ArrayLike) -> Array:
        """The mean power into all of space at one volt peak, in watts."""
        k = checks.wavenumbers(wavenumber, self._annulus.b)
        nodes, weights = gauss(12 + math.ceil(2 * k.max() * self._annulus.b))
        theta = nodes * np.pi / 2
        pattern = bessel_pattern(self._annulus, theta, k[..., None])
        return np.pi**2 / FREE_SPACE_IMPEDANCE * (pattern**2 * np.sin(theta)) @ weights

    def voltage_for_power(self, watts: float, wavenumber: ArrayLike) -> Array:
        """The peak voltage at which the source radiates `watts`: the factor on all its fields."""
        return np.sqrt(checks.positive("watts", watts) / self.radiated_power(wavenumber))
