"""The patches into which plates are cut: the straight rulings between two rails, (F.1)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from frillsrc.arrays import Array
from mom.solver.series import Coordinate

# Whether a coordinate is graded toward its start, and toward its end.
Grading = tuple[bool, bool]
EVEN: Grading = (False, False)

# The closest ruling is sought among these, and then by Newton's method. A graded rail has no tangent at its very end.
_RULINGS, _NEWTON_STEPS, _LAST = np.cos((np.arange(17) + 0.5) * np.pi / 17), 6, 1 - 1e-7
_GRID = np.linspace(-1, 1, 5)


@cache
def coordinate(grading: Grading) -> Coordinate:
    """The map (3.2) from -1..1 to a share of the way, 0..1."""
    start, end = np.array(grading, float)
    return Coordinate.toward(start, end, np.array(1.0))


@dataclass(frozen=True, eq=False)
class Rail:
    """A line from `start` to `end`, which may be one point; or the shorter arc between them round a `centre`."""

    start: Array
    end: Array
    grading: Grading = EVEN
    centre: Array | None = None

    @cached_property
    def _arc(self) -> tuple[float, Array, Array]:
        """Its angle, its first spoke, and that spoke a quarter turn on."""
        first, last = self.start - self.centre, self.end - self.centre
        onward = last - first * (last @ first) / (first @ first)
        radius, height = np.linalg.norm([first, onward], axis=1)
        return math.atan2(height, last @ first / radius), first, onward * radius / height

    @property
    def angle(self) -> float:
        """The radians of an arc, and 0 for a line."""
        return 0.0 if self.centre is None else self._arc[0]

    def at(self, v: Array) -> tuple[Array, Array]:
        """The points (3, ...) and their derivatives by v."""
        share, rate = coordinate(self.grading).length(v)
        column = (3, *[1] * v.ndim)
        if self.centre is None:
            chord = (self.end - self.start).reshape(column)
            return self.start.reshape(column) + chord * share, chord * rate
        angle, first, second = self._arc
        first, second, cos, sin = (
            first.reshape(column),
            second.reshape(column),
            np.cos(angle * share),
            np.sin(angle * share),
        )
        return self.centre.reshape(column) + first * cos + second * sin, (second * cos - first * sin) * (
            angle * rate
        )


@dataclass(frozen=True, eq=False)
class Patch:
    """A part of the plate with the number `plate`. u runs from the `inner` rail to the `outer`, and v along them.

    The distance from a wire's foot grows by the factor e^`spread` along u, in even ratios. The inner rail of the
    patches next to a `foot` is that wire's rim. Those of a coax's `aperture` lie under it, and have its port's number.
    """

    plate: int
    inner: Rail
    outer: Rail
    grading: Grading = EVEN
    spread: float = 0.0
    foot: int | None = None
    aperture: int | None = None

    def share(self, u: Array) -> tuple[Array, Array]:
        """g of (F.1), the share of the way along a ruling, and dg/du."""
        s, rate = coordinate(self.grading).length(u)
        if not self.spread:
            return s, rate
        growth, whole = np.expm1(self.spread * s), math.expm1(self.spread)
        return growth / whole, (growth + 1) * rate * (self.spread / whole)

    def u_at(self, share: Array) -> Array:
        s = np.log1p(share * math.expm1(self.spread)) / self.spread if self.spread else share
        return coordinate(self.grading).inverse(s)

    def at(self, u: Array, v: Array) -> tuple[Array, Array, Array]:
        """The points (3, ...) and their derivatives by u and by v. The two have as many axes, and broadcast."""
        (first, its_rate), (last, their_rate), (share, rate) = (
            self.inner.at(v),
            self.outer.at(v),
            self.share(u),
        )
        return (
            first + share * (last - first),
            rate * (last - first),
            its_rate + share * (their_rate - its_rate),
        )

    @cached_property
    def samples(self) -> Array:
        """(3, 5, 5): points from edge to edge."""
        return self.at(self.u_at((1 + _GRID[:, None]) / 2), _GRID[None])[0]

    @cached_property
    def lengths(self) -> Array:
        """(2,): its greatest lengths along u and along v."""
        steps = (np.linalg.norm(np.diff(self.samples, axis=1 + axis), axis=0) for axis in range(2))
        return np.array([step.sum(axis=axis).max() for axis, step in enumerate(steps)])

    @cached_property
    def skew(self) -> float:
        """The least angle between its two directions, in radians."""
        _, along, across = self.at(0.9 * _GRID[:, None], 0.9 * _GRID[None])
        cosine = (along * across).sum(axis=0) / np.linalg.norm(along, axis=0) / np.linalg.norm(across, axis=0)
        return float(np.arccos(min(np.abs(cosine).max(), 1)))

    @property
    def graded_ends(self) -> tuple[int, int]:
        """How many ends of u and of v are graded."""
        return sum(self.grading), sum(self.outer.grading)

    def closest(self, points: Array) -> tuple[Array, Array, Array]:
        """u and v of the closest place to each of the `points` (3, n), and the distance."""
        v = _RULINGS[self._squared_from(_RULINGS, points).argmin(axis=1)]
        widest = np.pi / len(_RULINGS) * np.sqrt(1 - v * v)
        best, step = np.array([v, 0 * v, np.full(len(v), np.inf)]), 0 * v
        for _ in range(_NEWTON_STEPS):
            share, squared, newton = self._toward(v, points)
            is_nearer = squared < best[2]
            best = np.where(is_nearer, [v, share, squared], best)
            step = np.where(is_nearer, np.minimum(np.maximum(newton, -widest), widest), step / 3)
            v = np.minimum(np.maximum(best[0] + step, -_LAST), _LAST)
        return self.u_at(best[1]), best[0], np.sqrt(best[2])

    def _squared_from(self, v: Array, points: Array) -> Array:
        """(n, m): the squared distances from the rulings v (m,)."""
        first = self.inner.at(v)[0][:, None]
        ruling, offset = self.outer.at(v)[0][:, None] - first, points[:, :, None] - first
        share = np.clip((offset * ruling).sum(axis=0) / (ruling * ruling).sum(axis=0), 0, 1)
        return ((offset - share * ruling) ** 2).sum(axis=0)

    def _toward(self, v: Array, points: Array) -> tuple[Array, Array, Array]:
        """On each point's ruling: the share of the way to the closest place, the squared distance, and a step in v."""
        (first, its_rate), (last, their_rate) = self.inner.at(v), self.outer.at(v)
        ruling, offset = last - first, points - first
        length2 = (ruling * ruling).sum(axis=0)
        along = (offset * ruling).sum(axis=0) / length2
        share = np.minimum(np.maximum(along, 0), 1)
        offset, tangent = offset - share * ruling, its_rate + share * (their_rate - its_rate)
        tangent -= ruling * ((along == share) * (tangent * ruling).sum(axis=0) / length2)
        step = (offset * tangent).sum(axis=0) / ((tangent * tangent).sum(axis=0) + 1e-100)
        return share, (offset * offset).sum(axis=0), step
