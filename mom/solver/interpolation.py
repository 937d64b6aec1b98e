"""Polynomial interpolation."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array


def lagrange(nodes: Array, x: Array) -> Array:
    """The Lagrange polynomials of `nodes` (..., n) at x (..., m), as (..., m, n), in barycentric form."""
    count = nodes.shape[-1]
    weights = 1 / (nodes[..., :, None] - nodes[..., None, :] + np.eye(count)).prod(axis=-1)
    offset = x[..., :, None] - nodes[..., None, :]
    offset[offset == 0] = 1e-100
    terms = weights[..., None, :] / offset
    return terms / terms.sum(axis=-1, keepdims=True)


def polynomial_count(phase: Array | float, accuracy: float) -> Array:
    """How many nodes interpolate exp(j phase x) on [-1, 1]: the least n with 2 (phase/2)^n / n! < accuracy."""
    n = np.arange(1, 20 + 2 * int(np.max(phase, initial=0)) + 10)
    bound = 2 * np.cumprod(np.asarray(phase)[..., None] / (2 * n), axis=-1)
    return 1 + (bound >= accuracy).sum(axis=-1)
