"""The shape of conductors: one formula for lines, arcs and helices.

A conductor is a chain of rings. Each ring is a point of four coordinates, (x, y, z) of its centre and
its radius, so that the distance between two such points is the gap between the two rings.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frillsrc.arrays import Array

Point = Sequence[float] | Array

# The reflection in the ground plane z = 0.
MIRROR = np.diag([1.0, 1.0, -1.0])

# Newton steps toward the closest point. From the chord of at most a quarter turn they converge fast.
_CLOSEST_STEPS = 3


@dataclass(frozen=True, eq=False)
class Curves:
    """Curves p(s) = start + drift s + cosine (cos(rate s) - 1) + sine sin(rate s), for 0 <= s <= length.

    The vectors have shape (4, n), `rate` and `length` (n,). s is arc length in metres.
    """

    start: Array
    drift: Array
    cosine: Array
    sine: Array
    rate: Array
    length: Array

    @classmethod
    def line(cls, start: Point, end: Point, radius: float) -> Curves:
        """One straight wire."""
        # Readers make thousands of these, and plain floats are several times faster than arrays of three.
        x, y, z = end[0] - start[0], end[1] - start[1], end[2] - start[2]
        length = math.sqrt(x * x + y * y + z * z)
        drift = (x / length, y / length, z / length) if length else (math.nan,) * 3
        values = np.array([*start, radius, *drift, 0, 0, 0, 0, 0, length], float)
        zero = values[8:12, None]
        return cls(values[:4, None], values[4:8, None], zero, zero, values[8:9], values[12:])

    @classmethod
    def between(cls, start: Array, end: Array) -> Curves:
        """Straight curves between rings (4, n)."""
        length = np.sqrt(((end - start) ** 2).sum(axis=0))
        zero = np.zeros_like(start)
        return cls(start, (end - start) / length, zero, zero, zero[0], length)

    @classmethod
    def arc(
        cls, centre: Point, axis: Point, start: Point, angle: float, radius: float, rise: float = 0.0
    ) -> Curves:
        """One wire that turns from `start` by `angle` radians, right-handed about `axis` through `centre`.

        With `rise`, the total advance along the axis, it is a helix.
        """
        unit = np.array(axis, float) / math.hypot(*axis)
        spoke = np.subtract(start, centre, dtype=float)
        spoke -= unit * (spoke @ unit)
        length = math.hypot(angle * math.hypot(*spoke), rise)
        vectors = np.zeros((4, 4, 1))
        vectors[:, :3, 0] = start, unit * rise / length, spoke, np.cross(unit, spoke) * np.sign(angle)
        vectors[0, 3] = radius
        origin, drift, cosine, sine = vectors
        return cls(origin, drift, cosine, sine, np.array([abs(angle) / length]), np.array([length]))

    @classmethod
    def join(cls, parts: Sequence[Curves]) -> Curves:
        """Several sets of curves as one."""
        if not parts:
            return cls.between(np.zeros((4, 0)), np.zeros((4, 0)))
        return cls(
            *(np.concatenate(group, axis=-1) for group in zip(*(p._fields for p in parts), strict=True))
        )

    @property
    def _fields(self) -> tuple[Array, ...]:
        return self.start, self.drift, self.cosine, self.sine, self.rate, self.length

    @cached_property
    def is_revolved(self) -> bool:
        """Whether the radius varies along any of them. Then all are about one upright axis."""
        return any(np.count_nonzero(part[3]) for part in (self.drift, self.cosine, self.sine))

    @property
    def are_straight(self) -> bool:
        return not np.count_nonzero(self.rate)

    def __len__(self) -> int:
        return len(self.length)

    def equal(self, other: Curves) -> Array:
        """(n,): which are exactly the same as the `other` curves."""
        return (np.vstack(self._fields) == np.vstack(other._fields)).all(axis=0)

    def take(self, index: Array) -> Curves:
        """The curves at `index`. An index of shape (n, 1) gives curves that broadcast over (n, m) positions."""
        return Curves(*[field.take(index, -1) for field in self._fields])

    def point(self, s: Array | float) -> Array:
        """The rings (4, ...) at arc length s."""
        straight = self.start + self.drift * s
        if self.are_straight:
            return straight
        angle = self.rate * s
        return straight - self.cosine * (2 * np.sin(angle / 2) ** 2) + self.sine * np.sin(angle)

    def tangent(self, s: Array | float) -> Array:
        """dp/ds (4, ...), a unit vector. It broadcasts against `point(s)`."""
        if self.are_straight:
            return self.drift
        angle = self.rate * s
        return self.drift + self.rate * (self.sine * np.cos(angle) - self.cosine * np.sin(angle))

    @property
    def end(self) -> Array:
        return self.point(self.length)

    def part(self, first: Array, last: Array) -> Curves:
        """Each curve from arc length `first` to `last`, reversed where last < first."""
        sign = np.where(last < first, -1.0, 1.0)
        cos, sin = np.cos(self.rate * first), np.sin(self.rate * first)
        cosine, sine = self.cosine * cos + self.sine * sin, (self.sine * cos - self.cosine * sin) * sign
        return Curves(self.point(first), self.drift * sign, cosine, sine, self.rate, np.abs(last - first))

    def moved(self, matrix: Array, shift: Point = (0.0, 0.0, 0.0)) -> Curves:
        """The curves after r -> matrix r + shift, for a rotation or reflection (3, 3)."""
        full = np.eye(4)
        full[:3, :3] = matrix
        start = full @ self.start + np.array([*shift, 0.0])[:, None]
        return Curves(start, full @ self.drift, full @ self.cosine, full @ self.sine, self.rate, self.length)

    def scaled(self, factor: float) -> Curves:
        """The curves, radius and all, so many times as large."""
        start, cosine, sine, length = (
            part * factor for part in (self.start, self.cosine, self.sine, self.length)
        )
        return Curves(start, self.drift, cosine, sine, self.rate / factor, length)

    def screw(self) -> tuple[Array, Array, float, float]:
        """Of one arc or helix: its centre, the unit axis about which it turns right-handed, the angle and the rise."""
        axis = np.cross(self.cosine[:3, 0], self.sine[:3, 0])
        axis /= np.linalg.norm(axis)
        length = float(self.length[0])
        return (
            (self.start - self.cosine)[:3, 0],
            axis,
            self.rate[0] * length,
            self.drift[:3, 0] @ axis * length,
        )

    def stretched(self, ends: Array) -> Curves:
        """One curve with its ends moved a little, to `ends` (3, 2)."""
        start, end = (
            np.vstack([ends[:, i : i + 1], ring[3:]]) for i, ring in enumerate((self.start, self.end))
        )
        if self.are_straight:
            return Curves.between(start, end)
        return replace(
            self, start=start, drift=self.drift + (end - self.end - start + self.start) / self.length
        )

    def closest(self, rings: Array) -> tuple[Array, Array]:
        """Arc length of each curve's closest point to `rings` (4, ...), and the distance.

        A curve may turn by a quarter circle at most.
        """
        chord = self.end - self.start
        share = ((rings - self.start) * chord).sum(axis=0) / (chord**2).sum(axis=0)
        s = np.minimum(np.maximum(share, 0), 1) * self.length
        for _ in range(0 if self.are_straight else _CLOSEST_STEPS):
            offset, angle = rings - self.point(s), self.rate * s
            bend = self.rate**2 * (offset * (self.cosine * np.cos(angle) + self.sine * np.sin(angle))).sum(
                axis=0
            )
            s = np.clip(
                s + (offset * self.tangent(s)).sum(axis=0) / np.maximum(1 + bend, 0.5), 0, self.length
            )
        return s, np.sqrt(((rings - self.point(s)) ** 2).sum(axis=0))
