"""All the plates of a structure together: what is near them, and what is inside their solids."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import SAME_PLACE, Plate
from mom.geometry.polygons import (
    between_segments,
    bounds_of,
    boxes_meet,
    edges_of,
    norm,
    onto_plate,
    onto_segments,
    section,
)

# Far from the origin, coordinates are no finer than this share of themselves.
_FLOAT_NOISE = 1e-14


def tolerance_of(plates: Sequence[Plate]) -> float:
    """The metres within which points of these plates are one: well inside what the solver takes for one."""
    corners = np.concatenate([plate.corners for plate in plates])
    return float(max(SAME_PLACE / 10 * np.ptp(corners, axis=0).max(), _FLOAT_NOISE * np.abs(corners).max()))


class Metalwork:
    """The `plates`, and the convex `solids`, each with all its faces: also those that others cover."""

    def __init__(self, plates: Sequence[Plate], solids: Sequence[Sequence[Plate]] = ()) -> None:
        self.plates, self.solids = tuple(plates), tuple(solids)
        self.bounds = bounds_of(plates)
        self.edges = np.concatenate([edges_of(plate.corners) for plate in plates])
        self.owner = np.arange(len(plates)).repeat([len(plate.corners) for plate in plates])
        self.tolerance = tolerance_of(plates)

    def near(self, shapes: Array, reach: Array | float) -> Iterator[tuple[int, Plate, Array]]:
        """Each plate, with its number and the indices of the `shapes` (n, points, 3) that may be within `reach`."""
        boxes = np.stack([shapes.min(axis=1), shapes.max(axis=1)], axis=1)
        for number, plate in enumerate(self.plates):
            if (found := np.flatnonzero(boxes_meet(boxes, self.bounds[number], reach))).size:
                yield number, plate, found

    def nearest(self, points: Array, reach: Array | float) -> tuple[Array, Array, Array]:
        """For `points` (n, 3): the distance, the number and the point of the nearest plate.

        Beyond `reach` the distance may be infinite.
        """
        distance, which, spot = np.full(len(points), np.inf), np.full(len(points), -1), points.copy()
        for number, plate, found in self.near(points[:, None], reach):
            there = onto_plate(plate, points[found])
            apart = norm(there - points[found])
            is_nearer = apart < distance[found] - self.tolerance
            found = found[is_nearer]
            distance[found], which[found], spot[found] = apart[is_nearer], number, there[is_nearer]
        return distance, which, spot

    def approach(self, segments: Array, reach: Array) -> tuple[Array, Array, Array]:
        """The same for `segments` (n, 2, 3) that pass through no plate, but with their own nearest points."""
        distance, which = np.full(len(segments), np.inf), np.full(len(segments), -1)
        spot = segments[:, 0].copy()
        for number, plate, found in self.near(segments, reach):
            own = segments[found]
            passing, from_edges = between_segments(own[:, None], edges_of(plate.corners))
            from_ends = norm(onto_plate(plate, own.reshape(-1, 3)).reshape(own.shape) - own)
            apart, points = np.hstack([from_ends, from_edges]), np.hstack([own, passing])
            rows = np.flatnonzero(apart.min(axis=1) < distance[found])
            best, found = (rows, apart[rows].argmin(axis=1)), found[rows]
            distance[found], which[found], spot[found] = apart[best], number, points[best]
        return distance, which, spot

    def depth(self, points: Array) -> tuple[Array, Array]:
        """How deep `points` (n, 3) are in any solid, which is negative outside them all, and in which."""
        depths = [np.min([-face.height(points) for face in solid], axis=0) for solid in self.solids]
        table = np.array([*depths, np.full(len(points), -np.inf)])
        return table.max(axis=0), table.argmax(axis=0)

    def borders(self, plate: Plate) -> Array:
        """(n, 2, 3): the edges in a plate's plane: its own, and the lines along which others stand on it."""
        return self.edges[np.abs(plate.height(self.edges)).max(axis=1) <= self.tolerance]

    def room(self, centre: Array, axis: Array, reach: float) -> tuple[float, str]:
        """The radius of the largest disc about `centre`, across `axis`, that meets no plate; and that plate's name."""
        found = [(np.inf, "")]
        for _, plate, _ in self.near(centre[None, None], reach):
            if np.abs((plate.corners - centre) @ axis).max() <= self.tolerance:
                points = onto_plate(plate, centre[None])
            else:
                cuts = [section(plate, centre + side * self.tolerance * axis, axis) for side in (-1, 1)]
                points = onto_segments(centre, np.concatenate(cuts))
            found.append((float(norm(points - centre).min(initial=np.inf)), plate.name))
        return min(found)
