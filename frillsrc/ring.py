"""Averages of the Green's function G = exp(-jkR)/R between two coaxial rings.

With R^2 = gap^2 + 2 r1 r2 (1 - cos phi), an even rule in phi converges exponentially unless the rings
nearly touch. There the odd powers of R in G's series are the only trouble, and their averages are
elliptic integrals, so the rule's error on the first few is known and is taken out.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe, ellipkm1

from frillsrc.arrays import Array

# The powers 1/R to R^5 are exact; the rule's error then falls as the eighth power of its size.
_EXACT_POWERS = 4
# The nodes in phi for each radian of k sqrt(r1 r2), at a tolerance of one. benchmarks/fits/integrals.py
# measures its margin.
_NODES_PER_RADIAN = 0.5
# Below this kR the radiating part of a derivative of G cancels to rounding, so its series is used.
_SMALL_PHASE = 0.1
# Sines in single precision are ten times faster, and serve for any tolerance from this up.
SINGLE_ACCURACY = 5e-7


def ring_kernel(
    z: ArrayLike, radius_1: ArrayLike, radius_2: ArrayLike, wavenumber: float, tolerance: float = 1e-12
) -> Array:
    """K = (1/pi) * integral over phi from 0 to pi of exp(-jkR)/R for rings `z` apart, in 1/m.

    It is the exact kernel of a tubular wire. The arguments broadcast; rings that coincide give infinity.
    """
    z, r1, r2 = np.broadcast_arrays(*(np.asarray(value, float) for value in (z, radius_1, radius_2)))
    gap2 = (z * z + (r1 - r2) ** 2).ravel()
    touching = gap2 == 0
    value = ring_average(np.where(touching, 1.0, gap2), (r1 * r2).ravel(), np.array([wavenumber]), tolerance)
    return np.where(touching, np.inf, value[0]).reshape(z.shape)


def ring_average(
    gap2: Array,
    product: Array,
    wavenumbers: Array,
    tolerance: float,
    *,
    derivative: int = 0,
    sine: bool = False,
    real: bool = False,
    single: bool = False,
) -> Array:
    """The mean over phi of a derivative of G with respect to R^2, of shape (wavenumbers, *gap2.shape).

    `gap2` is the squared least distance between the rings and `product` is r1 r2. `sine` weights the mean
    by sin^2(phi): integrating by parts, a weight cos(phi) is -2 r1 r2 times that weight on the next
    derivative, a form that does not cancel far from the ring. `real` leaves out the radiating part,
    and `single` takes the sines in single precision.
    """
    k = wavenumbers.reshape(-1, *[1] * gap2.ndim)
    size = float(wavenumbers.max()) * math.sqrt(product.max(initial=0.0))
    count = _node_count(size, tolerance, plain=derivative == 0)
    angles = (np.arange(count) + 1) / (count + 1) if sine else (np.arange(count) + 0.5) / count
    chords = 4 * np.sin(angles * np.pi / 2) ** 2
    weights = np.sin(angles * np.pi) ** 2 / (count + 1) if sine else np.full(count, 1 / count)
    (chord, weight), *others = zip(chords.tolist(), weights.tolist(), strict=True)
    total = _green(gap2 + product * chord, k, derivative, real, single, weight)
    for chord, weight in others:
        total += _green(gap2 + product * chord, k, derivative, real, single, weight)
    reach = (4.0**derivative * 10.0**derivative / tolerance) ** (0.5 / count)
    close = np.flatnonzero(gap2 < product * (reach + 1 / reach - 2))
    if close.size:
        powers = 2 if size**4 < tolerance else _EXACT_POWERS + (derivative > 0)
        near_product = np.broadcast_to(product, gap2.shape).take(close)
        missed = _missed(
            gap2.take(close).astype(float, copy=False),
            near_product,
            chords,
            weights,
            powers,
            derivative,
            sine,
        )
        series = [(-wavenumbers * wavenumbers) ** p / math.factorial(2 * p) for p in range(powers)]
        total = np.ascontiguousarray(total)
        total.reshape(len(wavenumbers), -1)[:, close] += np.transpose(series) @ missed
    return total


def ring_cosine(
    gap2: Array, product: Array, wavenumbers: Array, tolerance: float, real: bool = False
) -> Array:
    """The mean of G cos(phi), which couples radial currents. The arguments are those of `ring_average`."""
    return (
        -2 * product * ring_average(gap2, product, wavenumbers, tolerance, derivative=1, sine=True, real=real)
    )


def _node_count(size: float, tolerance: float, plain: bool) -> int:
    """Nodes in phi for rings of electrical radius `size`."""
    count = max(1, math.ceil(_NODES_PER_RADIAN * size * tolerance ** (-0.5 / _EXACT_POWERS)))
    if not plain:  # Keeps the elliptic forms to where their differences do not cancel.
        count = max(count, math.ceil(-math.log10(tolerance) / 2))
    while size * tolerance ** (-0.25 / count) > 1 + count:  # The phase must be resolved beyond their reach.
        count += 1
    return count


def green(distance2: Array, wavenumber: float, derivative: int = 0, real: bool = False) -> Array:
    """A derivative of exp(-jkR)/R with respect to R^2, up to the second, or its `real` part."""
    return _green(distance2, np.array(wavenumber), derivative, real, False, 1.0)


def _green(distance2: Array, k: Array, derivative: int, real: bool, single: bool, weight: float) -> Array:
    """weight * (d/dR^2)^derivative of exp(-jkR)/R."""
    distance = np.sqrt(distance2)
    x = k * distance
    amplitude = weight / distance
    phase = x.astype(np.float32) if single else x
    cos = np.cos(phase)
    if real and derivative == 0:
        return cos * amplitude
    sin = np.sin(phase)
    if real:
        if derivative == 1:
            return (cos + x * sin) * amplitude / (-2 * distance2)
        return ((3 - x * x) * cos + 3 * x * sin) * amplitude / (4 * distance2 * distance2)
    if derivative:
        x2, small = x * x, x < _SMALL_PHASE
        if derivative == 1:
            amplitude /= -2 * distance2
            series = x * x2 * (1 / 3 - x2 * (1 / 30 - x2 * (1 / 840 - x2 / 45360)))
            cos, sin = cos + x * sin, np.where(small, series, sin - x * cos)
        else:
            amplitude /= 4 * distance2 * distance2
            series = x * x2 * x2 * (1 / 15 - x2 * (1 / 210 - x2 * (1 / 7560 - x2 / 498960)))
            cos, sin = (3 - x2) * cos + 3 * x * sin, np.where(small, series, (3 - x2) * sin - 3 * x * cos)
    value = np.empty(x.shape, complex)
    np.multiply(cos, amplitude, out=value.real)
    np.multiply(sin, -amplitude, out=value.imag)
    return value


def _missed(
    gap2: Array, product: Array, chords: Array, weights: Array, powers: int, derivative: int, sine: bool
) -> Array:
    """Exact mean minus the rule's, (powers, n), of the derivative of R^(2p - 1) for each p."""
    mean2, widest2 = gap2 + 2 * product, gap2 + 4 * product
    widest, complement = np.sqrt(widest2), gap2 / widest2
    # moment[p] is the mean of R^(2p - 1). It obeys the recurrence of the Legendre functions.
    moment = {0: 2 / np.pi * ellipkm1(complement) / widest, 1: 2 / np.pi * ellipe(1 - complement) * widest}
    if derivative:
        moment[-1] = moment[1] / (gap2 * widest2)
    for p in range(1, powers - 1 + sine):
        moment[p + 1] = (2 * p * mean2 * moment[p] - (p - 0.5) * gap2 * widest2 * moment[p - 1]) / (p + 0.5)
    distance2 = gap2 + product * chords[:, None]
    sampled = 1 / (np.sqrt(distance2) * distance2**derivative)
    missed = np.empty((powers, gap2.size))
    for p in range(powers):
        factors = [p - 0.5 - i for i in range(derivative)]
        q = p - derivative
        if sine:
            exact = math.prod(factors[:-1]) * (moment[q + 2] - mean2 * moment[q + 1]) / (4 * product**2)
        else:
            exact = math.prod(factors) * moment[q]
        missed[p] = exact - (math.prod(factors) * weights) @ sampled
        sampled *= distance2
    return missed
