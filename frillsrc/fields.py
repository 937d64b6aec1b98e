"""Field values: complex peak amplitudes for exp(+j omega t), in V/m and A/m."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array


@dataclass(frozen=True)
class Fields:
    """The components about a source's own axis, at polar angles `theta`. The other three are zero."""

    e_rho: Array
    e_z: Array
    h_phi: Array
    theta: Array

    @property
    def e_r(self) -> Array:
        """The spherical component away from the source's centre. At the centre itself it is `e_z`."""
        return self.e_rho * np.sin(self.theta) + self.e_z * np.cos(self.theta)

    @property
    def e_theta(self) -> Array:
        """The spherical component toward growing theta."""
        return self.e_rho * np.cos(self.theta) - self.e_z * np.sin(self.theta)


@dataclass(frozen=True)
class CartesianFields:
    """The x, y and z components of E and H, each of shape (..., 3)."""

    e: Array
    h: Array
