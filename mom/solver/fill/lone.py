"""The reactive block of a straight wire with two free ends, as the single integral (5.5).

Along such a wire the kernel depends on the distance u L alone. So the double integral is one over u, against the
correlations of the basis functions, and these are the same for any length, radius and frequency.
"""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import graded, panel_order
from frillsrc.ring import SINGLE_ACCURACY, ring_average
from mom.solver import series
from mom.solver.spans import Spans

# The correlations are tabulated for these numbers of terms. A shorter series is the start of a longer one.
_TABLES = (16, 20, 24, 32)
MOST_TERMS = _TABLES[-1]
# The rule is even in v = ln(u / (1 - u)), where the kernel is analytic this far from the real axis, and each term
# of the series adds at most this many radians per unit.
_STRIP, _PHASE_PER_TERM = math.pi / 2, 0.5
# It starts at this share of the accuracy times a / L, since two logarithms magnify what lies below.
_START = 1e-3
# The tables reach down to multiples of this in v.
_DEPTH = 4
# Radians of the highest cosine across a panel of the correlation's own integral.
_PHASE_PER_PANEL = 3.0


def is_lone(spans: Spans) -> Array:
    """(spans,): the straight wires with two open rims."""
    wiring, curves = spans.wiring, spans.curves
    return (wiring.free & spans.edge).all(axis=0) & (curves.rate == 0) & (not curves.is_revolved)


def own_blocks(length: Array, radius: Array, terms: int, wavenumbers: Array, accuracy: float) -> Array:
    """(2, wavenumbers, wires, N + 1, N + 1): the two double integrals of (4.2), with the kernel's real part."""
    lowest = math.log(_START * accuracy * min((radius / length).min(), 1))
    u, table = _correlations(
        next(size for size in _TABLES if size >= terms),
        math.ceil(-math.log10(accuracy)),
        _DEPTH * math.ceil(-lowest / _DEPTH),
    )
    used = np.s_[np.searchsorted(u, math.exp(lowest)) :]
    gap2, product = (length[:, None] * u[used]) ** 2, radius[:, None] ** 2
    kernel = ring_average(gap2, product, wavenumbers, accuracy, real=True, single=accuracy >= SINGLE_ACCURACY)
    size = terms + 1
    blocks = kernel.reshape(-1, gap2.shape[1]) @ table[:, used, :size, :size].reshape(2, -1, size * size)
    blocks = blocks.reshape(2, *kernel.shape[:2], size, size)
    blocks[0] *= length[:, None, None] ** 2
    return blocks


@lru_cache(maxsize=16)
def _correlations(terms: int, digits: int, depth: int) -> tuple[Array, Array]:
    """The distances u (n,), and their weights times the correlations (2, n, N + 1, N + 1) of functions and slopes.

    The functions that vanish at both ends are even or odd about the middle. So half of each correlation's range
    is enough, and an even function does not react with an odd one.
    """
    folds = (digits + 1) * math.log(10)
    step = 2 * math.pi / (folds / _STRIP + _PHASE_PER_TERM * terms)
    u = 1 / (1 + np.exp(-np.arange(-depth, folds, step)))
    finest, order = np.minimum(np.sqrt(u), (_PHASE_PER_PANEL / terms) ** 2), panel_order(10.0**-digits) + 1
    rule = graded(0 * u, _from_the_rim((1 - u) / 2), finest, _PHASE_PER_PANEL / terms, order)
    row, here = np.repeat(rule.row, order), rule.offset.T.ravel()
    there = _from_the_rim(here**2 * (3 - here) / 4 + u[row])
    stretch, its_stretch = (0.75 * y * (2 - y) for y in (here, there))
    weight = rule.weight.T.ravel() * (step * u * (1 - u))[row]
    weights = np.stack([weight * stretch, weight / its_stretch])[:, None]
    one, other = series.cosines(here - 1, terms) * weights, series.cosines(there - 1, terms).T
    parts = (slice(*ends) for ends in pairwise([*(order * rule.first).tolist(), len(row)]))
    of_cosines = np.array([one.reshape(-1, len(row))[:, part] @ other[part] for part in parts])
    of_cosines = of_cosines.reshape(len(u), 2, terms + 1, -1).swapaxes(0, 1)
    mixing = series.mixing(terms)[:, None]
    half = mixing @ of_cosines @ mixing.swapaxes(2, 3)
    parity = np.arange(terms + 1) % 2
    return u, (half + half.swapaxes(2, 3)) * (2 * (parity[:, None] == parity))


def _from_the_rim(share: Array) -> Array:
    """1 + x at this share of the length: the inverse of (3.2), in a form that keeps its digits at the rim."""
    third = np.arcsin(np.sqrt(share)) / 3
    return 4 * np.sin(third) * np.cos(third - np.pi / 6)
