"""The basis functions of a span: a Fourier series in a coordinate that is graded toward the span's ends.

The current (3.1) is the sum of c_n cos(n t) for n = 0..N, which is a polynomial in x = -cos t. Its N + 1
functions (3.3) are arranged as 1, a ramp from 0 to 1, and N - 1 that vanish at both ends, whose slopes are the
Legendre polynomials. So the first N' + 1 of them are the series of N' terms.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from frillsrc.arrays import Array
from frillsrc.quadrature import gauss
from mom.solver.spans import Spans

# A short series cannot follow a strong grading. At a joint each coarse term beyond two allows this much.
_GRADING_PER_TERM = 0.3
_LEAST_GRADING = 0.01


def coarse_terms(terms: Array) -> Array:
    """The shorter series that the error estimate compares with. It lacks an even and an odd term if it can."""
    return np.maximum(terms - np.maximum(2, terms // 3), np.minimum(terms - 1, 2))


def _cubic(u: Array) -> Array:
    return u * (1.5 - 0.5 * u * u)


@dataclass(frozen=True)
class Coordinate:
    """The map (3.2): s(x) = scale * (c(u) - origin), with c(u) = (3u - u^3) / 2 and u = middle + half * x.

    Where u reaches -1 or 1 the distance from the end is quadratic in x. That makes the square-root current
    at a tube's rim a plain polynomial, and resolves the fine detail at a feed or a bend.
    """

    middle: Array
    half: Array
    origin: Array
    scale: Array

    @classmethod
    def of(cls, spans: Spans, terms: Array) -> Coordinate:
        allowed = np.clip(_GRADING_PER_TERM * (coarse_terms(terms) - 2), _LEAST_GRADING, 1)
        start, end = np.where(spans.edge, 1.0, spans.sharp * allowed)
        return cls.toward(start, end, spans.curves.length)

    @classmethod
    def toward(cls, start: Array, end: Array, length: Array) -> Coordinate:
        """Graded toward its `start` and its `end` by shares from 0 to 1."""
        start, end = np.maximum(start, _LEAST_GRADING), np.maximum(end, _LEAST_GRADING)
        return cls(
            (end - start) / 2, (end + start) / 2, -_cubic(start), length / (_cubic(start) + _cubic(end))
        )

    def take(self, index: Array) -> Coordinate:
        return Coordinate(self.middle[index], self.half[index], self.origin[index], self.scale[index])

    def length(self, x: Array) -> tuple[Array, Array]:
        """s(x) and ds/dx."""
        u = self.middle + self.half * x
        return self.scale * (_cubic(u) - self.origin), (1.5 * self.scale * self.half) * (1 - u * u)

    def inverse(self, s: Array) -> Array:
        """x(s), for s clipped to the span."""
        u = 2 * np.sin(np.arcsin(np.clip(s / self.scale + self.origin, -1, 1)) / 3)
        return np.clip((u - self.middle) / self.half, -1, 1)


def cosines(x: Array, terms: int, factor: Array | float = 1.0) -> Array:
    """The Chebyshev polynomials T_0..T_N, (N + 1, *x.shape), times a `factor`: cos(n t) up to its sign."""
    values = np.empty((terms + 1, *x.shape), np.result_type(x, np.float32))
    values[0], values[1], twice = factor, factor * x, 2 * x
    for n in range(2, terms + 1):
        np.multiply(twice, values[n - 1], out=values[n])
        values[n] -= values[n - 2]
    return values


@cache
def mixing(terms: int) -> Array:
    """(2, N + 1, N + 1): the span's functions, and their slopes d/dx, as sums of `cosines`."""
    x = np.cos((np.arange(terms + 1) + 0.5) * np.pi / (terms + 1))
    legendre = np.polynomial.legendre.legvander(x, terms).T
    bubbles = (legendre[2:] - legendre[:-2]) / (2 * np.arange(1, terms)[:, None] + 1)
    values = np.vstack([legendre[0], (1 + x) / 2, bubbles])
    slopes = np.vstack([0 * x, legendre[0] / 2, legendre[1:terms]])
    transform = cosines(x, terms).T * (2 / (terms + 1))
    transform[:, 0] /= 2
    table = np.stack([values, slopes]) @ transform
    return np.where(np.abs(table) < 1e-13, 0, table)


def functions(x: Array, terms: int) -> Array:
    """The basis functions (3.3), which are the testing functions too, and their slopes d/dx: (2, N + 1, *x.shape)."""
    return (mixing(terms) @ cosines(x.ravel(), terms)).reshape(2, terms + 1, *x.shape)


def rule(count: int) -> tuple[Array, Array]:
    """Gauss points and weights in x."""
    nodes, weights = gauss(count)
    return 2 * nodes - 1, 2 * weights


def testing_points(terms: Array | int, refined: Array | int = 0) -> Array:
    """The points M of (4.5): over pi N / 2, which is enough for the product of two highest terms.

    With only N points the potential's kink at each end is aliased onto the series, which costs a factor of ten.
    A clustered rule has at least the number `refined`, and as many in the span's middle as the plain one.
    """
    plain = np.maximum(3 * terms // 2 + 2, 7 * terms // 4)
    return np.where(refined, np.maximum(3 * plain // 2, refined), plain)


@cache
def outer_rule(points: int, is_clustered: bool) -> tuple[Array, Array]:
    """x and the weights of (4.5), the rule for the outer integral of a reaction: Gauss points in t.

    The potential has a logarithm at each end of a span, so the error falls only as M^-4. Clustered toward the ends
    by the cubic of (3.2), it falls as M^-8.
    """
    nodes, weights = gauss(points)
    if is_clustered:
        nodes, weights = (1 + _cubic(2 * nodes - 1)) / 2, 6 * nodes * (1 - nodes) * weights
    return -np.cos(np.pi * nodes), np.pi * weights * np.sin(np.pi * nodes)


def testing_rule(terms: int) -> tuple[Array, Array]:
    """The plain `outer_rule` for a series of so many terms."""
    return outer_rule(int(testing_points(terms)), is_clustered=False)
