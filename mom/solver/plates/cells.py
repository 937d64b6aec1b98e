"""Cut a plate into convex cells, on each of which a short series can follow the current.

The cuts are at reflex corners, where other plates join, between the feet of wires, round wires that come close, and
by the wavelength. Neighbouring cells need not share their corners.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.solver.plates.polygons import depths, distances, halves, left_of, parted, sides_of, turns, unit

# In wavelengths: the longest side of a cell, and how far one reaches from its foot.
_LONGEST, _FARTHEST = 1.05, 0.55
# A foot's cell reaches at most so many times as far as its nearest side, so that no sector is too skew.
_LOPSIDED = 2.3
# Any cell reaches at most so many times its distance from a wire.
_REACH = 3.6
# What reaches too far is cut at this share of the way, and no nearer than so many times that distance.
_CUT_SHARE, _CUT_MARGIN = 0.3, 1.2
# A cut passes through a foot, or stays so many of its radii away.
_CLEAR = 2.0
# The rings round a foot follow a wire that is at least this share as far from the cell as from that foot.
_STEEP = 0.4
# A cell of over four corners is a fan of triangles, and so at most this much longer than wide.
_OBLONG = 2.2


class Surroundings(NamedTuple):
    """What shapes the cells of any plate.

    `edges` (n, 2, 3) are those of all plates. The `feet` (n, 3) have the `radii` of their wires or apertures. `points`
    (n, 3) lie on the wires, with `tangents` that are 0 where the charge changes along the wire, and no detail is finer
    than their `floors`. Two places are one within the `tolerance`.
    """

    edges: Array
    feet: Array
    radii: Array
    points: Array
    tangents: Array
    floors: Array
    wavelength: float
    tolerance: float


class _Cut(NamedTuple):
    point: Array
    normal: Array


class Cutter:
    """The cuts of one plate, in its own coordinates. `numbers` are those of the `feet` (n, 2) in its plane."""

    def __init__(self, plate: Plate, around: Surroundings) -> None:
        self._around, self._tolerance, self._outline = around, around.tolerance, plate.flat(plate.corners)
        self.numbers = np.flatnonzero(np.abs(plate.height(around.feet)) <= around.tolerance)
        self.feet, self._radii = plate.flat(around.feet[self.numbers]), around.radii[self.numbers]
        in_plane = np.abs(plate.height(around.edges)) <= around.tolerance
        self._joints = plate.flat(around.edges[in_plane.all(axis=1)])
        self._points, self._heights = plate.flat(around.points), plate.height(around.points)
        self._tangents = around.tangents @ plate.axes.T
        # The face of a solid does not see the wires behind it.
        low, high = self._outline.min(axis=0), self._outline.max(axis=0)
        is_behind = (self._heights < -around.tolerance) & ((self._points > low) & (self._points < high)).all(
            axis=1
        )
        self._is_seen = ~is_behind | (plate.solid is None)

    def cells(self) -> list[Array]:
        rules: tuple[Callable[[Array], Iterator[_Cut]], ...] = (
            self._at_ends_of_joints,
            self._along_joints,
            self._between_feet,
            self._round_foot,
            self._by_size,
            self._round_wires,
        )
        waiting, cells = self._convex(self._outline), []
        while waiting:
            cell = waiting.pop()
            cuts = (halves(cell, *cut, self._tolerance) for rule in rules for cut in rule(cell))
            if parts := next((parts for parts in cuts if len(parts) > 1), None):
                waiting += parts
            else:
                cells.append(cell)
        return cells

    def feet_in(self, cell: Array) -> Array:
        """The places in `feet` of those inside a cell or on its outline."""
        return np.flatnonzero((depths(cell, self.feet) >= -self._tolerance).all(axis=1))

    def _convex(self, polygon: Array) -> list[Array]:
        if (bends := turns(polygon)).min() > 0:
            return [polygon]
        corner = int(bends.argmin())
        direction = self._aimed(polygon[corner], unit(sides_of(polygon)[corner - 1]))
        return [
            cell
            for part in parted(polygon, corner, direction, self._tolerance)
            for cell in self._convex(part)
        ]

    def _aimed(self, start: Array, direction: Array) -> Array:
        """The direction of a cut from `start`: through a foot, if it would only just miss that."""
        offsets = self.feet - start
        miss = np.abs(offsets @ left_of(direction)) / self._radii
        grazed = np.flatnonzero((miss < _CLEAR) & (np.abs(offsets @ direction) > _CLEAR * self._radii))
        if not grazed.size:
            return direction
        toward = unit(offsets[grazed[np.linalg.norm(offsets[grazed], axis=1).argmin()]])
        return toward * np.sign(toward @ direction)

    def _at_ends_of_joints(self, cell: Array) -> Iterator[_Cut]:
        """Across each edge that ends in the cell or on one of its sides, so that a side is all joined or all free."""
        ends, directions = (
            self._joints.reshape(-1, 2),
            np.repeat(unit(np.diff(self._joints, axis=1)[:, 0]), 2, axis=0),
        )
        inside = depths(cell, ends)
        on_sides = np.abs(inside) <= self._tolerance
        for end in np.flatnonzero((inside >= -self._tolerance).all(axis=1) & (on_sides.sum(axis=1) < 2)):
            along = unit(sides_of(cell)[on_sides[end].argmax()]) if on_sides[end].any() else directions[end]
            yield _Cut(ends[end], left_of(self._aimed(ends[end], left_of(along))))

    def _along_joints(self, cell: Array) -> Iterator[_Cut]:
        """Where the edge of another plate runs through the cell."""
        first, last = (depths(cell, self._joints[:, end]) - self._tolerance for end in range(2))
        share = first / np.where(first == last, 1e-300, first - last)
        enters, leaves = np.where(first < 0, share, 0).max(axis=1), np.where(last < 0, share, 1).min(axis=1)
        for start, end in self._joints[(enters < leaves) & ~((first < 0) & (last < 0)).any(axis=1)]:
            yield _Cut(start, left_of(unit(end - start)))

    def _between_feet(self, cell: Array) -> Iterator[_Cut]:
        """Through the widest gap between feet, and along the plate's axes if that serves nearly as well."""
        if len(own := self.feet_in(cell)) < 2:
            return
        feet, radii, best = self.feet[own], self._radii[own], []
        slanted = [(unit(one - other), 0.5) for one, other in combinations(feet[:8], 2)]
        for normal, merit in (*((axis, 1.0) for axis in np.eye(2)), *slanted):
            order = np.argsort(places := feet @ normal)
            low = np.maximum.accumulate((places + radii)[order])[:-1]
            high = np.minimum.accumulate((places - radii)[order][::-1])[::-1][1:]
            gap = int((high - low).argmax())
            best.append((merit * (high - low)[gap], _Cut(normal * (high + low)[gap] / 2, normal)))
        yield max(best, key=lambda one: one[0])[1]

    def _round_foot(self, cell: Array) -> Iterator[_Cut]:
        """Keep a foot near the middle of its cell."""
        for foot in self.feet_in(cell):
            inside = depths(cell, self.feet[foot, None])[0]
            side = int(np.where(inside > self._tolerance, inside, np.inf).argmin())
            along, nearest = unit(sides_of(cell)[side]), inside[side]
            directions = np.array([along, -along, left_of(along), -left_of(along)])
            reach = ((cell - self.feet[foot]) @ directions.T).max(axis=0)
            direction, farthest = directions[reach.argmax()], reach.max()
            limit = max(_FARTHEST * self._around.wavelength, 2 * _CLEAR * self._radii[foot])
            if farthest > min(_LOPSIDED * nearest, limit):
                way = min(max(_CUT_SHARE * farthest, _CUT_MARGIN * nearest), limit, 0.6 * farthest)
                yield _Cut(self.feet[foot] + way * direction, direction)

    def _by_size(self, cell: Array) -> Iterator[_Cut]:
        if self.feet_in(cell).size:
            return
        along = unit((sides := sides_of(cell))[np.linalg.norm(sides, axis=1).argmax()])
        axes = np.array([along, left_of(along)])
        low, extent = (cell @ axes.T).min(axis=0), np.ptp(cell @ axes.T, axis=0)
        axis = int(extent.argmax())
        parts = math.ceil(extent[axis] / (_LONGEST * self._around.wavelength))
        parts = max(parts, 1 + (len(cell) > 4 and extent[axis] > _OBLONG * extent.min()))
        yield _Cut(axes[axis] * (low[axis] + extent[axis] * (parts // 2) / parts), axes[axis])

    def _round_wires(self, cell: Array) -> Iterator[_Cut]:
        """Ever smaller cells toward a wire. Along one that runs beside the plate, they may be long."""
        own, points = self.feet_in(cell), self._points
        apart = np.hypot(distances(cell, points), self._heights)
        from_feet = np.hypot(np.linalg.norm(points[:, None] - self.feet[own], axis=2), self._heights[:, None])
        is_seen = self._is_seen & (apart[:, None] + self._tolerance < _STEEP * from_feet).all(axis=1)
        apart = np.maximum(apart, self._around.floors)
        directions = np.vstack([np.eye(2), -np.eye(2)])
        corners = cell @ directions.T
        start = np.maximum(points @ directions.T, corners.min(axis=0))
        reach = corners.max(axis=0) - start
        excess = reach * np.sqrt(np.maximum(1 - (self._tangents @ directions.T) ** 2, 0)) / apart[:, None]
        excess[~is_seen] = 0
        for place in np.argsort(-excess, axis=None)[: (excess > _REACH).sum()]:
            point, axis = divmod(int(place), len(directions))
            way = start[point, axis] + max(_CUT_SHARE * reach[point, axis], _CUT_MARGIN * apart[point])
            clear = np.maximum(_CLEAR * self._radii[own], apart[point] / 2)
            if (np.abs(self.feet[own] @ directions[axis] - way) > clear).all():
                yield _Cut(way * directions[axis], directions[axis])
