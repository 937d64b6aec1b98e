"""Checks of the arguments that users pass. Each returns its argument as floats or raises ValueError."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from frillsrc.arrays import Array

# k b. The work grows as its square, and a source 60 wavelengths across is most likely a slip of units.
_LARGEST_SIZE = 200.0


def finite(name: str, value: ArrayLike) -> Array:
    """Real, finite numbers of any shape."""
    array = np.asarray(value)
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be given as real numbers; got {value!r:.60}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite; got {array[~np.isfinite(array)][0]}")
    return array.astype(float, copy=False)


def positive(name: str, value: ArrayLike) -> float:
    """One number above zero."""
    array = finite(name, value)
    if array.ndim or array <= 0:
        raise ValueError(f"{name} must be one number above zero; got {value!r:.60}")
    return float(array)


def wavenumbers(value: ArrayLike, radius: float) -> Array:
    """Wavenumbers of any shape that suit a source of this outer radius."""
    k = finite("wavenumber", value)
    if not k.size or k.min() <= 0:
        raise ValueError(
            f"wavenumber must be above zero: it is 2 pi / wavelength; got {value!r:.60}. "
            f"For the static field give a small one, such as {1e-9 / radius:.0e}"
        )
    if k.max() * radius > _LARGEST_SIZE:
        raise ValueError(
            f"wavenumber times the outer radius is {k.max() * radius:.3g}, above the limit of "
            f"{_LARGEST_SIZE:g}; give 2 pi / wavelength, with the wavelength in the unit of the radius"
        )
    return k


def cylindrical(rho: ArrayLike, z: ArrayLike) -> tuple[Array, Array]:
    """rho and z, broadcast against each other."""
    rho, z = finite("rho", rho), finite("z", z)
    if (rho < 0).any():
        raise ValueError(
            f"rho is the distance from the axis and cannot be negative; got {rho.min():g}. "
            "Give abs(rho), or use cartesian_fields for a cut through the axis"
        )
    try:
        rho, z = np.broadcast_arrays(rho, z)
    except ValueError:
        raise ValueError(
            f"rho of shape {rho.shape} and z of shape {z.shape} do not broadcast; "
            "for a grid give rho[:, None] and z"
        ) from None
    return rho, z


def vectors(name: str, value: ArrayLike, *, single: bool = False) -> Array:
    """Vectors of shape (..., 3), or a single one."""
    array = finite(name, value)
    if array.shape[-1:] != (3,) or (single and array.ndim > 1):
        shape = "(3,)" if single else "(..., 3)"
        raise ValueError(f"{name} must hold x, y and z, in shape {shape}; got shape {array.shape}")
    return array
