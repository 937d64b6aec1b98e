"""The order in which to paint plates and what stands among them, from any side.

Sorting by depth fails for large faces. So the plane of one plate parts space in two, those of the others part each
half again, and a plate that a plane passes through is cut (a binary space partition). Whatever is beyond a plane is
painted before what is in it, and that before what is on the viewer's side.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.geometry.polygons import clipped

# A point is in a plane within this share of the picture's size, which is far less than a pixel.
IN_PLANE = 1e-4
# Of so many plates, the one whose plane cuts the fewest others is taken first.
_TRIED = 8
# More faces than this are first halved by any plane that leaves at most this share of them on a side.
_MANY, _MOST_IN_A_HALF = 32, 0.8


@dataclass(frozen=True)
class Face:
    """A part of a `plate`, with the `corners` (n, 3)."""

    plate: Plate
    corners: Array


@dataclass(frozen=True)
class Partition:
    """The plane through `point` across `normal`, `margin` metres thick to each side; and those `behind` and `ahead`."""

    point: Array
    normal: Array
    margin: float
    behind: Partition | None = None
    ahead: Partition | None = None

    def heights(self, face: Face) -> Array:
        """How far each corner is ahead of it; zero for those in it."""
        height = (face.corners - self.point) @ self.normal
        return np.where(np.abs(height) > self.margin, height, 0)


def partition(faces: Sequence[Face], size: float) -> tuple[Partition | None, list[Face]]:
    """The planes, and the parts into which they cut the `faces`, for a picture of `size` metres."""
    if not faces:
        return None, []
    plane = _halving(faces) or _of_a_plate(faces, IN_PLANE * size)
    pairs = [(face, plane.heights(face)) for face in faces]

    def half(side: int) -> tuple[Partition | None, list[Face]]:
        beside = [face for face, heights in pairs if (side * heights).max() > 0]
        parts = [Face(one.plate, clipped(one.corners, plane.point, -side * plane.normal)) for one in beside]
        return partition(parts, size)

    (behind, far), (ahead, near) = half(-1), half(1)
    within = [face for face, heights in pairs if not heights.any()]
    return replace(plane, behind=behind, ahead=ahead), [*far, *within, *near]


def _of_a_plate(faces: Sequence[Face], margin: float) -> Partition:
    tried = [
        Partition(one.corners[0], one.plate.normal, margin) for one in faces[:: 1 + len(faces) // _TRIED]
    ]
    return min(tried, key=lambda plane: sum(bool(h.min() < 0 < h.max()) for h in map(plane.heights, faces)))


def _halving(faces: Sequence[Face]) -> Partition | None:
    """A plane through the midst of many faces. On a convex body, each of their own would part one from the rest."""
    if len(faces) <= _MANY:
        return None
    middles = np.array([face.corners.mean(axis=0) for face in faces])
    plane = Partition(middles.mean(axis=0), np.eye(3)[middles.std(axis=0).argmax()], 0.0)
    ends = np.array([(-heights.min(), heights.max()) for heights in map(plane.heights, faces)])
    return plane if (ends > 0).mean(axis=0).max() < _MOST_IN_A_HALF else None


def crossings(plates: Sequence[Plate], line: Array) -> Array:
    """Where a polyline (n, 3) passes through the planes of the plates, as fractional numbers of its points."""
    found = [np.zeros(0)]
    for plate in plates:
        height = plate.height(line)
        (piece,) = np.nonzero(height[:-1] * height[1:] < 0)
        found.append(piece + height[piece] / (height[piece] - height[piece + 1]))
    return np.concatenate(found)


def back_to_front(planes: Partition | None, points: Array, toward: Array) -> Array:
    """The order of `points` (n, 3) for a viewer in the direction `toward`. Those in one plane keep their own."""
    if planes is None or not len(points):
        return np.argsort(points @ toward, kind="stable")
    height = (points - planes.point) @ planes.normal
    behind, ahead = (
        (side := np.flatnonzero(sign * height > planes.margin))[back_to_front(half, points[side], toward)]
        for sign, half in ((-1, planes.behind), (1, planes.ahead))
    )
    parts = [behind, np.flatnonzero(np.abs(height) <= planes.margin), ahead]
    return np.concatenate(parts if planes.normal @ toward > 0 else parts[::-1])
