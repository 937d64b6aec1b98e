"""The order in which to paint plates and what stands among them, from any side.

Sorting by depth fails for large faces. So the plane of one plate parts space in two, those of the others part each
half again, and a plate that a plane passes through is cut (a binary space partition). Whatever is beyond a plane is
painted before what is in it, and that before what is on the viewer's side.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate
from mom.geometry.polygons import clipped

# A point is in a plane within this share of the picture's size, which is far less than a pixel.
IN_PLANE = 1e-4
# Of so many plates, the one whose plane cuts the fewest others is taken first.
_TRIED = 8


@dataclass(frozen=True)
class Face:
    """A part of a `plate`, with the `corners` (n, 3)."""

    plate: Plate
    corners: Array


@dataclass(frozen=True)
class Partition:
    """The plane of a `plate`, which is `margin` metres thick to each side, and those `behind` it and `ahead`."""

    plate: Plate
    margin: float
    behind: Partition | None
    ahead: Partition | None


def partition(faces: Sequence[Face], size: float) -> tuple[Partition | None, list[Face]]:
    """The planes, and the parts into which they cut the `faces`, for a picture of `size` metres."""
    if not faces:
        return None, []
    margin = IN_PLANE * size

    def heights(plate: Plate) -> list[Array]:
        return [np.where(np.abs(one := plate.height(face.corners)) > margin, one, 0) for face in faces]

    tried = [(face.plate, heights(face.plate)) for face in faces[:: 1 + len(faces) // _TRIED]]
    plate, above = min(tried, key=lambda one: sum(bool(h.min() < 0 < h.max()) for h in one[1]))
    pairs = [(face, height * (face.plate is not plate)) for face, height in zip(faces, above, strict=True)]
    (behind, far), (ahead, near) = (
        partition([_beside(face, plate, side) for face, h in pairs if (side * h).max() > 0], size)
        for side in (-1, 1)
    )
    return Partition(plate, margin, behind, ahead), [*far, *(face for face, h in pairs if not h.any()), *near]


def _beside(face: Face, plate: Plate, side: int) -> Face:
    """Its part on one `side`, 1 or -1, of a plate's plane."""
    return Face(face.plate, clipped(face.corners, plate.corners[0], -side * plate.normal))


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
    height = planes.plate.height(points)
    behind, ahead = (
        (side := np.flatnonzero(sign * height > planes.margin))[back_to_front(half, points[side], toward)]
        for sign, half in ((-1, planes.behind), (1, planes.ahead))
    )
    parts = [behind, np.flatnonzero(np.abs(height) <= planes.margin), ahead]
    return np.concatenate(parts if planes.plate.normal @ toward > 0 else parts[::-1])
