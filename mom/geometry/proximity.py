"""Which parts of which wires come close to each other."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.curves import Curves
from mom.values.errors import ProblemError

# In radii. Wires nearer than ten radii disturb each other's ring of charge by over a percent.
CLOSE = 5.0
# A wire that passes within this share of another's length draws charge to that place.
_PASSING = 0.03
# Radians that one piece may turn, with room for rounding: well within what `Curves.closest` allows.
_WIDEST_TURN = np.pi / 4 * (1 + 1e-9)
# Pairs of bounding boxes compared at once, which bounds the memory.
_BATCH = 1 << 19
_MOST_PIECES, _MOST_PAIRS = 20_000, 1_000_000
# Alternating projections that find the closest approach of two curved pieces.
_PROJECTIONS = 4
# Places along a piece at which it is compared with another, and the cosine from which the two are parallel.
_SAMPLES, _PARALLEL = (np.arange(8) + 0.5) / 8, 0.95
# The radii by which a chord may leave its curve, and the least and most radians that it spans.
_SAGITTA, _CHORD_TURNS = 0.02, (0.01, 0.2)


class Pieces:
    """The wires' axes, with curved ones cut so that each piece is close to its chord.

    `owner` and `offset` (pieces,) say where each piece starts; `axes` have no radius, which is in `radius`.
    """

    def __init__(self, curves: Curves) -> None:
        parts = np.maximum(np.ceil(curves.rate * curves.length / _WIDEST_TURN), 1).astype(np.intp)
        if parts.sum() > _MOST_PIECES:
            raise ProblemError(f"the wires make over {_MOST_PIECES // 8:,} turns; simplify the antenna")
        self.owner = np.arange(len(curves)).repeat(parts)
        length = (curves.length / parts)[self.owner]
        self.rank = np.arange(len(self.owner)) - (parts.cumsum() - parts)[self.owner]
        self.is_last = self.rank == parts[self.owner] - 1
        self.offset = self.rank * length
        self.axes = curves.take(self.owner)
        if not curves.are_straight:
            self.axes = self.axes.part(self.offset, self.offset + length)
        self.radius = self.axes.start[3].copy()
        self.axes.start[3] = 0

    def nearest(self, point: Array) -> tuple[Array, Array]:
        """For each piece: the arc length along its wire that is closest to `point` (3,), and the distance."""
        s, distance = self.axes.closest(np.array([*point, 0.0])[:, None])
        return self.offset + s, distance

    def pairs(self, reach: float = CLOSE) -> Array:
        """(2, n): the pieces whose boxes, `reach` radii wider, overlap; but for those that follow along one wire."""
        axes = self.axes
        margin = reach * self.radius + axes.length * (_PASSING + axes.rate * axes.length / 8)
        end = axes.end
        low, high = np.minimum(axes.start, end)[:3] - margin, np.maximum(axes.start, end)[:3] + margin
        found, count, rows = [], 0, max(1, _BATCH // len(axes))
        for first in range(0, len(axes), rows):
            part = slice(first, first + rows)
            overlap = (
                (low[:, part, None] <= high[:, None, first:]) & (high[:, part, None] >= low[:, None, first:])
            ).all(axis=0)
            both = np.array(overlap.nonzero())
            found.append(both[:, both[0] < both[1]] + first)
            if (count := count + found[-1].shape[1]) > _MOST_PAIRS:
                raise ProblemError(
                    "over a million pairs of wires touch or nearly touch; check their radius and units"
                )
        one, other = pairs = np.concatenate(found, axis=1)
        return pairs[:, (self.owner[one] != self.owner[other]) | (other > one + 1)]

    def approach(self, pairs: Array) -> tuple[Array, Array]:
        """Arc lengths (2, n) along the two pieces of each pair where they are closest, and the distance."""
        one, other = self.axes.take(pairs[0]), self.axes.take(pairs[1])
        first, second, apart = one.end - one.start, other.end - other.start, other.start - one.start
        a, b, c, d, e = (
            (u * v).sum(axis=0)
            for u, v in ((first, first), (first, second), (second, second), (first, apart), (second, apart))
        )
        s = np.clip((d * c - e * b) / np.maximum(a * c - b * b, 1e-12 * a * c), 0, 1) * one.length
        for _ in range(1 if self.axes.are_straight else _PROJECTIONS):
            t = other.closest(one.point(s))[0]
            s, distance = one.closest(other.point(t))
        return np.array([s, t]), distance

    def spacing(self, pairs: Array) -> Array:
        """How far apart the axes of each pair are, if half of the shorter runs beside the other; else infinity."""
        swap = self.axes.length[pairs[0]] > self.axes.length[pairs[1]]
        short, long = (self.axes.take(index[:, None]) for index in np.where(swap, pairs[::-1], pairs))
        along = _SAMPLES * short.length
        s, distance = long.closest(short.point(along))
        parallel = np.abs((short.tangent(along) * long.tangent(s)).sum(axis=0)) > _PARALLEL
        return np.sort(np.where((s > 0) & (s < long.length) & parallel, distance, np.inf), axis=1)[
            :, len(_SAMPLES) // 2 - 1
        ]


class Chords:
    """Straight segments that follow the wires' axes to within a small share of their radius.

    Each has an `owner`, a `radius`, its `ends` (n, 2, 3) and their arc lengths `marks` (n, 2).
    """

    def __init__(self, curves: Curves) -> None:
        turn = np.clip(np.sqrt(8 * _SAGITTA * curves.start[3] * curves.rate), *_CHORD_TURNS)
        parts = np.maximum(np.ceil(curves.rate * curves.length / turn), 1).astype(np.intp)
        self.owner = np.arange(len(curves)).repeat(parts)
        rank = np.arange(len(self.owner)) - (parts.cumsum() - parts)[self.owner]
        self.marks = (rank[:, None] + np.arange(2)) * (curves.length / parts)[self.owner, None]
        self.ends = curves.take(self.owner[:, None]).point(self.marks)[:3].transpose(1, 2, 0)
        self.radius = curves.start[3, self.owner]
