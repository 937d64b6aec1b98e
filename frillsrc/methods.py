"""The methods by name, and what all of them answer on a rim."""

from __future__ import annotations

import numpy as np

from frillsrc.accurate import accurate
from frillsrc.annulus import Annulus
from frillsrc.arrays import Array
from frillsrc.closed_forms import axial, far_bessel, far_near_zone, far_series
from frillsrc.integrals import direct, four_point, three_point

# R0 / b from which the paper uses its closed forms.
_SWITCH_OVER = 10
# A point nearer to a rim than this share of b is on it, as far as rounding can tell.
_ON_RIM = 1e-14


def by_region(source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """The paper's Fig. 4: (25) on the axis, (19) to (21) from R0 = 10 b on, and differences elsewhere."""
    on_axis, distant = rho == 0, np.hypot(rho, z) >= _SWITCH_OVER * source.b
    regions = {axial: on_axis, far_near_zone: distant & ~on_axis, three_point: ~distant & ~on_axis}
    values = np.empty((3, rho.size), complex)
    for method, inside in regions.items():
        values[:, inside] = method(source, rho[inside], z[inside], k)
    return values


_METHODS = {
    method.__name__: method
    for method in (
        accurate,
        three_point,
        four_point,
        direct,
        far_near_zone,
        axial,
        far_series,
        far_bessel,
        by_region,
    )
}
METHODS = tuple(_METHODS)


def evaluate(method: str, source: Annulus, rho: Array, z: Array, k: float) -> Array:
    """E_rho, E_z and H_phi (3, n) at points (n,). On a rim, what is infinite there is NaN."""
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    on_rim = source.rim_distance(rho, z) <= _ON_RIM * source.b
    # A frill's H is continuous, so a point just above the rim gives it.
    values = _METHODS[method](source, rho, np.where(on_rim, _ON_RIM * source.b, z), k)
    values[: 2 if source.width else 3, on_rim] = complex(np.nan, np.nan)
    return values
