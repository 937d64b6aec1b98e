"""The reactive part of the ring kernel (1.4) on the nodes of a near rule."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from frillsrc.ring import SINGLE_ACCURACY, ring_average, ring_cosine
from mom.solver.fill.quadrature import PairRule


def reactive_kernels(rule: PairRule, wavenumbers: Array, accuracy: float) -> Array:
    """(2, wavenumbers, order, panels): the integrands of (4.2) without the functions, times the inner weights.

    The first is (u . u') K ds/dx ds'/dx', for the vector potential, and the second K, for the scalar one.
    """
    inner, point = rule.inner, rule.inner.rule.row
    weight, radius = inner.rule.weight, rule.rings[3, point]
    offset = inner.rings - rule.rings[:, None, point]
    gap2 = np.einsum("i...,i...", offset, offset) + ((1e-6 * rule.finest) ** 2 + rule.lift**2)[point]
    product = inner.rings[3] * radius
    kernels = vector, scalar = np.empty((2, len(wavenumbers), *gap2.shape))
    kernel = ring_average(gap2, product, wavenumbers, accuracy, real=True, single=accuracy >= SINGLE_ACCURACY)
    np.multiply(kernel, weight, out=scalar)
    # On the span itself the kernel goes as -ln(distance) / (pi radius), and the rule's error on that is known.
    missed = inner.rule.logarithm * rule.is_on[point] / (np.pi * radius)
    scalar -= missed
    lengths = rule.stretch[point] * inner.stretch
    axial = np.einsum("i...,i...", inner.tangents[:3], rule.tangents[:3, None, point])
    np.multiply(scalar, axial * lengths, out=vector)
    radial = inner.tangents[3] * rule.tangents[3, point]
    if (both := np.flatnonzero(radial.any(axis=0))).size:  # On a body: (8.1).
        kernel = (
            ring_cosine(gap2[:, both], product[:, both], wavenumbers, accuracy, real=True) * weight[:, both]
        )
        kernel -= missed[:, both]
        vector[:, :, both] += kernel * (radial * lengths)[:, both]
    return kernels
