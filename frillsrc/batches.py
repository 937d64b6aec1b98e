"""Splitting many points into batches, which bounds the memory and keeps the work in the cache."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from frillsrc.arrays import Array


def in_batches(fields: Callable[[Array, Array], Array], rho: Array, z: Array, size: float) -> Array:
    """`fields` (3, n) of the points (n,), taken about `size` at a time."""
    values, step = np.empty((3, rho.size), complex), max(1, int(size))
    for start in range(0, rho.size, step):
        part = slice(start, start + step)
        values[:, part] = fields(rho[part], z[part])
    return values
