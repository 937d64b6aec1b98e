"""From the plates to their patches: a quadrilateral or triangles for a cell, and rings of sectors round a foot."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.geometry.ports import CoaxOpening
from mom.geometry.structure import Structure
from mom.solver.plates.cells import Cutter, Surroundings
from mom.solver.plates.lines import overlaps
from mom.solver.plates.patches import Grading, Patch, Rail
from mom.solver.plates.polygons import depths, left_of, sides_of, turns, unit
from mom.solver.spans import Spans
from mom.values.errors import ProblemError

# Places are one within this share of the plates' size.
_SAME = 1e-7
# The current is singular along an edge that leaves a wider angle than this open, and at a corner that turns by more.
_OPEN, _CORNER = math.radians(210), math.radians(30)
# The round patches at a foot reach this share of the way to the nearest side of its cell.
RING_SHARE = 0.5
# A ring's outer radius is at least the first, and at most the second, times its inner one.
_NARROWEST, _WIDEST = 2.0, 30.0
# A cell reaches at least so many radii from its foot, or else the hole for the wire is made smaller.
_LEAST_ROOM = 1.2
# The widest sector, and the least angle of a quadrilateral and the greatest of a triangle that are left whole.
_SECTOR, _ACUTE, _OBTUSE = math.radians(100), math.radians(25), math.radians(110)
# Points on each span that stand for it. No cell follows detail below so many radii, or this share of the plates' size.
_POINTS, _FLOOR_RADII, _FLOOR_SHARE = 25, 4.0, 0.004


@dataclass(frozen=True)
class Mesh:
    """The `patches` of all plates, on which two places are one within the `tolerance`."""

    patches: tuple[Patch, ...]
    tolerance: float


@dataclass(frozen=True)
class _Foot:
    """A foot in a plate's coordinates. With a coax of the `port`, the `radii` are its two, and else the wire's.

    On an edge there is no whole rim for the current to start from, so the radii begin with 0.
    """

    number: int
    centre: Array
    radii: tuple[float, ...]
    port: int | None


def mesh_of(structure: Structure, spans: Spans) -> Mesh:
    """For the wavelength for which the `spans` were cut."""
    openings = _openings(structure)
    around = _surroundings(structure, spans, np.array([radii[-1] for radii, _ in openings]))
    cells: list[tuple[int, Array, _Foot | None]] = []
    for number, plate in enumerate(structure.plates):
        cutter = Cutter(plate, around)
        for cell in cutter.cells():
            feet = [(int(cutter.numbers[one]), cutter.feet[one]) for one in cutter.feet_in(cell)]
            cells.append((number, cell, next((_Foot(n, place, *openings[n]) for n, place in feet), None)))
    sharp = _sharp_sides(structure, [cell[:2] for cell in cells], around.tolerance)
    patches: list[Patch] = []
    for (number, cell, foot), is_sharp in zip(cells, sharp, strict=True):
        maker = _Maker(number, structure.plates[number], around.tolerance)
        patches += maker.round_foot(cell, is_sharp, foot) if foot else maker.plain(cell, is_sharp)
    return Mesh(tuple(patches), around.tolerance)


def _openings(structure: Structure) -> list[tuple[tuple[float, ...], int | None]]:
    """For each foot: the radii of its coax and the number of that port, or else its wire's radius."""
    wiring = structure.wiring
    found: list[tuple[tuple[float, ...], int | None]] = [
        ((0.0, foot.radius) if foot.normal is None else (foot.radius,), None) for foot in wiring.feet
    ]
    for number, port in enumerate(structure.ports):
        if isinstance(port.opening, CoaxOpening) and wiring.flange(port) is not None:
            foot = wiring.foot[wiring.node[wiring.end_at(port), port.conductor]]
            if foot >= 0:
                found[foot] = (float(wiring.frame(port)[0][3]), port.opening.outer_radius), number
    return found


def _surroundings(structure: Structure, spans: Spans, radii: Array) -> Surroundings:
    edges = np.vstack(
        [np.stack([one.corners, np.roll(one.corners, -1, axis=0)], axis=1) for one in structure.plates]
    )
    size = float(np.ptp(edges[:, 0], axis=0).max())
    curves = spans.curves.take(np.arange(len(spans))[:, None])
    s = np.linspace(0, 1, _POINTS) * curves.length
    rings, tangents = (np.array(part) for part in np.broadcast_arrays(curves.point(s), curves.tangent(s)))
    tangents[:, :, [0, -1]] *= ~spans.sharp.T
    return Surroundings(
        edges,
        np.array([foot.centre for foot in structure.wiring.feet]).reshape(-1, 3),
        radii,
        rings[:3].reshape(3, -1).T,
        tangents[:3].reshape(3, -1).T,
        np.maximum(_FLOOR_RADII * rings[3].ravel(), _FLOOR_SHARE * min(size, spans.wavelength)),
        spans.wavelength,
        _SAME * size,
    )


def _sharp_sides(structure: Structure, cells: list[tuple[int, Array]], tolerance: float) -> list[Array]:
    """For each cell, the sides with a singular current: free edges, outer folds, and those at their ends."""
    from scipy.spatial import KDTree

    ends, inward = [], []
    for number, cell in cells:
        plate = structure.plates[number]
        ends.append(plate.corners[0] + np.stack([cell, np.roll(cell, -1, axis=0)], axis=1) @ plate.axes)
        inward.append(left_of(unit(sides_of(cell))) @ plate.axes)
    every, wings = np.vstack(ends), np.vstack(inward)
    (side, other), _ = overlaps(every, tolerance)
    upward = np.cross(unit(every[:, 1] - every[:, 0]), wings)
    angle = np.arctan2((upward[side] * wings[other]).sum(axis=1), (wings[side] * wings[other]).sum(axis=1))
    # The open angle on either hand of each side reaches as far as the next wing.
    opening, is_own = np.full((2, len(every)), 2 * np.pi), np.abs(angle) < 1e-6
    for hand, sign in zip(opening, (1, -1), strict=True):
        np.minimum.at(hand, side[~is_own], sign * angle[~is_own] % (2 * np.pi))
    on_ground = structure.grounded & (np.abs(every[:, :, 2]) <= tolerance).all(axis=1)
    is_sharp = (opening.max(axis=0) > _OPEN) & ~on_ground
    # Where such an edge turns a corner, ends, or rises from a plate, the current is singular in a point.
    tips, chords = every[is_sharp].reshape(-1, 3), unit(every[:, 1] - every[:, 0])[is_sharp]
    leaving = np.stack([chords, -chords], axis=1).reshape(-1, 3)
    runs_on = structure.grounded & (np.abs(tips[:, 2]) <= tolerance)
    one, other = KDTree(tips).query_pairs(tolerance, output_type="ndarray").T
    is_straight = (leaving[one] * leaving[other]).sum(axis=1) < -math.cos(_CORNER)
    runs_on[one[is_straight]] = runs_on[other[is_straight]] = True
    found = np.split(is_sharp, np.cumsum([len(part) for part in ends])[:-1])
    for (number, _), own, flags in zip(cells, ends, found, strict=True):
        points = tips[~runs_on | (np.abs(leaving @ structure.plates[number].normal) > math.sin(_CORNER))]
        flags |= (np.abs(own[:, :, None] - points).max(axis=3) <= tolerance).any(axis=(1, 2))
    return found


class _Maker:
    """Makes the patches of one plate from its cells, whose sides are `sharp` or not."""

    def __init__(self, number: int, plate: Plate, tolerance: float) -> None:
        self._number, self._plate, self._tolerance = number, plate, tolerance

    def _rail(self, ends: Array, grading: Grading, centre: Array | None = None) -> Rail:
        origin, axes = self._plate.corners[0], self._plate.axes
        middle = None if centre is None or (ends == centre).all() else origin + centre @ axes
        return Rail(
            origin + ends[0] @ axes, origin + ends[1] @ axes, (bool(grading[0]), bool(grading[1])), middle
        )

    def _between(self, inner: Array, outer: Array, along: Grading, across: Grading) -> Patch:
        rails = (self._rail(ends, across) for ends in (inner, outer))
        return Patch(self._number, next(rails), next(rails), (bool(along[0]), bool(along[1])))

    def plain(self, cell: Array, sharp: Array) -> Iterator[Patch]:
        angles = np.pi - turns(cell)
        if len(cell) > 4:
            middle = np.array([cell.mean(axis=0)] * 2)
            for ends, is_sharp, across in zip(_pairs(cell), sharp, _corners(cell, sharp), strict=True):
                yield self._between(middle, ends, (False, is_sharp), across)
        elif len(cell) == 4 and np.minimum(angles, np.pi - angles).min() > _ACUTE:
            yield self._between(cell[[0, 1]], cell[[3, 2]], (sharp[0], sharp[2]), (sharp[3], sharp[1]))
        elif len(cell) == 4:
            cell, sharp = (np.roll(part, -angles.argmax(), axis=0) for part in (cell, sharp))
            yield from self.plain(cell[:3], np.append(sharp[:2], False))
            yield from self.plain(cell[[2, 3, 0]], np.append(sharp[2:], False))
        elif angles.max() > _OBTUSE:
            (top, one, other), sharp = (np.roll(part, -angles.argmax(), axis=0) for part in (cell, sharp))
            base = one + unit(other - one) * (unit(other - one) @ (top - one))
            yield from self.plain(np.array([top, one, base]), np.array([sharp[0], sharp[1], False]))
            yield from self.plain(np.array([top, base, other]), np.array([False, sharp[1], sharp[2]]))
        else:
            cell, sharp = (np.roll(part, -angles.argmin(), axis=0) for part in (cell, sharp))
            yield self._between(
                cell[[0, 0]], cell[1:], (sharp[0] or sharp[2], sharp[1]), (sharp[0], sharp[2])
            )

    def round_foot(self, cell: Array, sharp: Array, foot: _Foot) -> Iterator[Patch]:
        """A sector toward each side on which the foot does not lie."""
        inside = depths(cell, foot.centre[None])[0]
        is_radial = inside <= self._tolerance
        radii = self._radii(foot, float(inside[~is_radial].min()))
        is_edge = sharp & is_radial
        for side, (ends, across) in enumerate(zip(_pairs(cell), _corners(cell, sharp), strict=True)):
            if is_radial[side]:
                continue
            points = self._divided(ends, foot.centre, is_tight=radii[-1] > (RING_SHARE + 0.1) * inside[side])
            edges = is_edge[side - 1], is_edge[(side + 1) % len(cell)]
            for part, (start, end) in enumerate(pairwise(points)):
                first, last = part == 0, part == len(points) - 2
                outer = self._rail(
                    np.array([start, end]),
                    (first and (across[0] or edges[0]), last and (across[1] or edges[1])),
                )
                spokes = unit(np.array([start, end]) - foot.centre)
                arcs = [
                    self._rail(
                        foot.centre + radius * spokes, (first and edges[0], last and edges[1]), foot.centre
                    )
                    for radius in radii
                ]
                reach = float(np.linalg.norm((start + end) / 2 - foot.centre))
                yield from self._sector(
                    [*arcs, outer], [*radii, reach], bool(sharp[side]) or any(outer.grading), foot
                )

    def _sector(self, rails: list[Rail], radii: list[float], is_sharp: bool, foot: _Foot) -> Iterator[Patch]:
        for ring, (inner, outer) in enumerate(pairwise(rails)):
            port = foot.port if ring == 0 else None
            at_rim = radii[ring] in foot.radii and radii[0] > 0
            grading = at_rim, port is not None or (is_sharp and outer.centre is None)
            spread = math.log(radii[ring + 1] / radii[ring]) if radii[ring] else 0.0
            yield Patch(self._number, inner, outer, grading, spread, foot.number if ring == 0 else None, port)

    def _radii(self, foot: _Foot, room: float) -> list[float]:
        """Of the circles round a foot whose cell has so much `room`."""
        if foot.port is not None and foot.radii[-1] >= room:
            raise ProblemError(
                f"a coax on {self._plate.name} has no room beside the other wires and edges; part them, or narrow it"
            )
        if foot.port is None and foot.radii[-1] > room / _LEAST_ROOM:
            return [*foot.radii[:-1], room / _LEAST_ROOM]
        if (ratio := RING_SHARE * room / foot.radii[-1]) < _NARROWEST:
            return list(foot.radii)
        count = math.ceil(math.log(ratio) / math.log(_WIDEST))
        return [*foot.radii, *(foot.radii[-1] * ratio ** (np.arange(1, count + 1) / count))]

    def _divided(self, ends: Array, centre: Array, is_tight: bool) -> list[Array]:
        """The ends of a side, and its closest point too if the sector is too wide, or its last ring too close."""
        (start, end), along = ends, unit(ends[1] - ends[0])
        closest = start + along * (along @ (centre - start))
        angles = np.arctan2((ends - closest) @ along, np.linalg.norm(closest - centre))
        is_amid = angles[0] < -0.1 and angles[1] > 0.1
        return [start, closest, end] if is_amid and (is_tight or np.ptp(angles) > _SECTOR) else [start, end]


def _pairs(cell: Array) -> Array:
    """(n, 2, 2): the ends of each side."""
    return np.stack([cell, np.roll(cell, -1, axis=0)], axis=1)


def _corners(cell: Array, sharp: Array) -> list[Grading]:
    """For each side, whether it starts and whether it ends at a corner with a sharp side."""
    is_corner = turns(cell) > _CORNER
    starts, ends = is_corner & np.roll(sharp, 1), np.roll(is_corner & sharp, -1)
    return list(zip(starts.tolist(), ends.tolist(), strict=True))
