"""The fields of a thin ring of magnetic current that carries one volt: the element of every aperture.

Each function takes the field point (rho, z), the ring's radius and `inward` = rho - radius (apart, so that
it keeps its digits next to the ring), and returns shape (wavenumbers, ...).
"""

from __future__ import annotations

from frillsrc.arrays import Array
from frillsrc.constants import FREE_SPACE_IMPEDANCE
from frillsrc.ring import ring_average


def ring_e_rho(rho: Array, z: Array, radius: Array, inward: Array, k: Array, tolerance: float) -> Array:
    """The inner integral of the paper's (30), in V/m."""
    mean = ring_average(inward**2 + z * z, rho * radius, k, tolerance, derivative=2, sine=True)
    return 2 * z * rho * radius**2 * mean


def ring_e_z(rho: Array, z: Array, radius: Array, inward: Array, k: Array, tolerance: float) -> Array:
    """-radius/2 times the ring kernel's derivative with respect to the radius, in V/m."""
    gap2, product = inward**2 + z * z, rho * radius
    first = ring_average(gap2, product, k, tolerance, derivative=1)
    second = ring_average(gap2, product, k, tolerance, derivative=2, sine=True)
    return -(radius**2) * (first + 2 * rho**2 * second)


def ring_h_phi(rho: Array, z: Array, radius: Array, inward: Array, k: Array, tolerance: float) -> Array:
    """The inner integral of the paper's (32), in A/m."""
    mean = ring_average(inward**2 + z * z, rho * radius, k, tolerance, derivative=1, sine=True)
    return -1j / FREE_SPACE_IMPEDANCE * k.reshape(-1, *[1] * (mean.ndim - 1)) * (rho * radius**2) * mean
