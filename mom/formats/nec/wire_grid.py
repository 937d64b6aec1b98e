"""Rectangular plates as a grid of wires, which is how NEC-2 models a sheet."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.geometry.wiring import same_point
from mom.values.errors import ProblemError

MOST_GRID_WIRES = 20_000
# Points within this share of the step are one. NEC joins ends within 1e-3 of a segment.
_SAME = 1e-4
# A wire stands for a strip at most this many times as wide as it is long, so that it stays a thin wire.
_WIDEST = 2.0


@dataclass(frozen=True)
class GridWire:
    """One side of a cell, from `start` to `end` (3,), on this `plate`. It is meant as one segment."""

    start: Array
    end: Array
    radius: float
    plate: Plate


def wire_grid(
    plates: Sequence[Plate], feet: Sequence[Array], step: float, grounded: bool = False
) -> list[GridWire]:
    """Wires at most `step` long and apart, with a node at each of the points `feet`, and shared ones where plates meet.

    By the equal-area rule, a wire's circumference is the width of the strip that it stands for. If the plates are
    `grounded`, no wire lies in the plane z = 0.
    """
    tolerance = _SAME * step
    sheets = [_Sheet(plate, step, tolerance) for plate in plates]
    edges = np.concatenate([[plate.corners, np.roll(plate.corners, 1, axis=0)] for plate in plates], axis=1)
    for sheet in sheets:
        sheet.check_square_to(edges)
        sheet.cut_at(np.reshape(feet, (-1, 3)))
    # A grid line that meets another plate goes on across that one.
    is_settled = False
    while not is_settled:
        if sum(sheet.wire_count() for sheet in sheets) > MOST_GRID_WIRES:
            raise ProblemError(
                f"a grid of these plates needs over {MOST_GRID_WIRES:,} wires; make them smaller, or write YAML instead"
            )
        nodes = np.concatenate([sheet.nodes() for sheet in sheets])
        is_settled = not sum(sheet.cut_at(nodes) for sheet in sheets)
    wires = [wire for sheet in sheets for wire in sheet.wires()]
    middles = np.array([(wire.start + wire.end) / 2 for wire in wires])
    kept = np.sort(np.unique(same_point(middles.T, tolerance), return_index=True)[1])
    return [wires[index] for index in kept if not grounded or middles[index, 2] > tolerance]


class _Sheet:
    """A rectangle, and the places along each of its two axes at which it must have a grid line."""

    def __init__(self, plate: Plate, step: float, tolerance: float) -> None:
        flat = plate.flat(plate.corners)
        self._plate, self._step, self._tolerance = plate, step, tolerance
        self._low, self._high = flat.min(axis=0), flat.max(axis=0)
        sides = self._high - self._low
        if sides.prod() - plate.area > tolerance * sides.min():
            raise ProblemError(
                f"{plate.name} is no rectangle, and only rectangles become a wire grid in a deck; "
                "draw it as rectangles, or write YAML instead"
            )
        self._cuts = [[low, high] for low, high in zip(self._low, self._high, strict=True)]

    def _holds(self, points: Array) -> Array:
        flat = self._plate.flat(points)
        beyond = np.maximum(self._low - flat, flat - self._high).max(axis=-1)
        return np.maximum(beyond, np.abs(self._plate.height(points))) <= self._tolerance

    def _point(self, along: float, across: float) -> Array:
        return self._plate.corners[0] + np.array([along, across]) @ self._plate.axes

    def nodes(self) -> Array:
        """(n, 3): where its cuts cross."""
        return self._plate.corners[0] + np.array(list(product(*self._cuts))) @ self._plate.axes

    def check_square_to(self, edges: Array) -> None:
        """Refuse any of the `edges` (2, n, 3) of plates that lies on this one at a slant to its sides."""
        in_plane = (np.abs(self._plate.height(edges)) <= self._tolerance).all(axis=0)
        starts, ends = self._plate.flat(edges[:, in_plane])
        is_slanted = (np.abs(ends - starts) > self._tolerance).all(axis=1)
        starts, runs = starts[is_slanted], (ends - starts)[is_slanted]
        shares = (np.array([self._low, self._high])[:, None] - starts) / runs
        inside = shares.max(axis=0).min(axis=1, initial=1) - shares.min(axis=0).max(axis=1, initial=0)
        if (inside * np.linalg.norm(runs, axis=1) > self._tolerance).any():
            raise ProblemError(
                f"another plate stands on {self._plate.name} at a slant to its sides, so their wire grids "
                "cannot be joined; write YAML instead"
            )

    def cut_at(self, points: Array) -> int:
        """Lay grid lines through those of `points` (n, 3) that are on it, and return how many are new."""
        count = sum(map(len, self._cuts))
        for cuts, places in zip(self._cuts, self._plate.flat(points[self._holds(points)]).T, strict=True):
            for place in places:
                if np.abs(np.subtract(cuts, place)).min() > self._tolerance:
                    cuts.append(place)
            cuts.sort()
        return sum(map(len, self._cuts)) - count

    def _cells(self, axis: int) -> list[int]:
        """How many cells lie between each cut and the next."""
        return [max(math.ceil(room / self._step - 10 * _SAME), 1) for room in np.diff(self._cuts[axis])]

    def wire_count(self) -> int:
        along, across = sum(self._cells(0)), sum(self._cells(1))
        return 2 * along * across + along + across

    def _lines(self, axis: int) -> Array:
        parts = zip(pairwise(self._cuts[axis]), self._cells(axis), strict=True)
        starts = [np.linspace(*ends, count, endpoint=False) for ends, count in parts]
        return np.append(np.concatenate(starts), self._high[axis])

    def wires(self) -> Iterator[GridWire]:
        for axis, order in ((0, 1), (1, -1)):
            stations, lines = self._lines(axis), self._lines(1 - axis)
            for line, width in zip(lines, np.gradient(lines), strict=True):
                for start, end in pairwise(stations):
                    radius = float(min(width, _WIDEST * (end - start))) / (2 * math.pi)
                    first, last = (self._point(*(place, line)[::order]) for place in (start, end))
                    yield GridWire(first, last, radius, self._plate)
