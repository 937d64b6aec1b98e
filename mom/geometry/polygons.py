"""Distances, sections and overlaps of flat polygons."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import Plate

# Corners that are given to three or four digits miss their places by this share of a plate's size.
ROUNDING = 1e-3
# On a narrow strip, no more than this share of its width is rounding.
ROUNDING_OF_WIDTH = 0.05
_TINY = 1e-300


def norm(vectors: Array) -> Array:
    """The lengths of `vectors` (..., d)."""
    return np.sqrt((vectors * vectors).sum(axis=-1))


def edges_of(corners: Array) -> Array:
    """(n, 2, d): the start and the end of each edge."""
    return np.stack([corners, np.concatenate([corners[1:], corners[:1]])], axis=1)


def size_of(points: Array) -> float:
    """The greatest distance between any two of `points` (n, 3)."""
    centred = points - points.mean(axis=0)
    squares = (centred**2).sum(axis=1)
    return float(np.sqrt((squares[:, None] + squares - 2 * centred @ centred.T).max()))


def extents(plates: Sequence[Plate]) -> Array:
    """(2, plates): the size and the width of each sheet, or of the solid that a face belongs to."""
    perimeters = [norm(np.diff(edges_of(plate.corners), axis=1)).sum() for plate in plates]
    found = np.array([[size_of(plate.corners), 2 * plate.area] for plate in plates]).T
    found[1] /= perimeters
    for solid in {plate.solid for plate in plates} - {None}:
        own = np.array([plate.solid == solid for plate in plates])
        found[:, own] = [[found[0, own].max()], [found[1, own].min()]]
    return found


def roundings(plates: Sequence[Plate]) -> Array:
    """(plates,): the metres by which their corners may be off without that being meant."""
    size, width = extents(plates)
    return np.minimum(ROUNDING * size, ROUNDING_OF_WIDTH * width)


def bounds_of(plates: Sequence[Plate]) -> Array:
    """(plates, 2, 3): the least and the greatest coordinates of each."""
    return np.array([[one.corners.min(axis=0), one.corners.max(axis=0)] for one in plates]).reshape(-1, 2, 3)


def boxes_meet(bounds: Array, others: Array, margin: Array | float) -> Array:
    """Whether boxes (..., 2, 3) come within `margin` (...) of each other along every axis."""
    gaps = np.maximum(bounds[..., 0, :] - others[..., 1, :], others[..., 0, :] - bounds[..., 1, :])
    return gaps.max(axis=-1) <= margin


def onto_segments(points: Array, segments: Array) -> Array:
    """(..., d): the points of `segments` (..., 2, d) that are nearest to `points` (..., d). The two broadcast."""
    start = segments[..., 0, :]
    step = segments[..., 1, :] - start
    share = ((points - start) * step).sum(axis=-1) / np.maximum((step * step).sum(axis=-1), _TINY)
    return start + np.clip(share, 0, 1)[..., None] * step


def between_segments(one: Array, other: Array) -> tuple[Array, Array]:
    """Where on segments `one` (..., 2, d) the `other` come closest, as points (..., d), and how close."""
    first, second = one[..., 1, :] - one[..., 0, :], other[..., 1, :] - other[..., 0, :]
    apart = other[..., 0, :] - one[..., 0, :]
    a, b, c, d, e = (
        (u * v).sum(axis=-1)
        for u, v in ((first, first), (first, second), (second, second), (first, apart), (second, apart))
    )
    share = np.clip((d * c - e * b) / np.maximum(a * c - b * b, 1e-14 * a * c + _TINY), 0, 1)
    there = onto_segments(one[..., 0, :] + share[..., None] * first, other)
    here = onto_segments(there, one)
    return here, norm(here - there)


def covers(plate: Plate, points: Array) -> Array:
    """Whether `points` (..., 3), seen along its normal, are in it. On its outline the answer is either."""
    (x0, y0), (x1, y1) = edges_of(plate.flat(plate.corners)).transpose(1, 2, 0)
    flat = plate.flat(points)
    x, y = flat[..., :1], flat[..., 1:]
    is_left = ((x1 - x0) * (y - y0) > (y1 - y0) * (x - x0)) == (y1 > y0)
    return (((y0 > y) != (y1 > y)) & is_left).sum(axis=-1) % 2 == 1


def inset(plate: Plate, points: Array) -> Array:
    """How far `points` (..., 3), seen along its normal, are inside its outline; negative outside."""
    flat = plate.flat(points)[..., None, :]
    distance = norm(onto_segments(flat, edges_of(plate.flat(plate.corners))) - flat).min(axis=-1)
    return np.where(covers(plate, points), distance, -distance)


def onto_plate(plate: Plate, points: Array) -> Array:
    """(n, 3): its points that are nearest to `points` (n, 3)."""
    rim = onto_segments(points[:, None], edges_of(plate.corners))
    nearest = rim[np.arange(len(points)), norm(rim - points[:, None]).argmin(axis=1)]
    below = points - plate.height(points)[:, None] * plate.normal
    return np.where(covers(plate, points)[:, None], below, nearest)


def section(plate: Plate, origin: Array, normal: Array) -> Array:
    """(n, 2, 3): the segments in which a plane cuts it. Corners in the plane count as below it."""
    edges = edges_of(plate.corners)
    heights = (edges - origin) @ normal
    is_cut = (heights[:, 0] > 0) != (heights[:, 1] > 0)
    (start, end), (first, last) = edges[is_cut].transpose(1, 0, 2), heights[is_cut].T
    points = start + (first / (first - last))[:, None] * (end - start)
    return points[np.argsort(points @ np.cross(normal, plate.normal))].reshape(-1, 2, 3)


def clipped(corners: Array, origin: Array, normal: Array) -> Array:
    """(n, 3): the polygon that is left below a plane. Separate parts stay linked along it, which adds no area."""
    heights = (corners - origin) @ normal
    kept = []
    for index, (corner, height) in enumerate(zip(corners, heights, strict=True)):
        before, earlier = corners[index - 1], heights[index - 1]
        if height * earlier < 0:
            kept.append(before + earlier / (earlier - height) * (corner - before))
        if height <= 0:
            kept.append(corner)
    return np.array(kept).reshape(-1, 3)


def area_of(corners: Array) -> float:
    return Plate("", corners).area if len(corners) > 2 else 0.0


def outward(plate: Plate) -> Array:
    """(n, 3): the unit vectors in its plane that point out of it across each edge."""
    across = np.cross(np.diff(edges_of(plate.corners), axis=1)[:, 0], plate.normal)
    return across / norm(across)[:, None]


def true_corners(corners: Array, tolerance: float) -> Array:
    """The indices of `corners`, less those that repeat the one before or lie on the way between their neighbours."""
    kept = np.arange(len(corners))
    while len(kept) > 2:
        before, here, after = corners[np.roll(kept, 1)], corners[kept], corners[np.roll(kept, -1)]
        shorter = np.minimum(norm(here - before), norm(here - after))
        aside = norm(onto_segments(here, np.stack([before, after], axis=1)) - here)
        idle = (shorter <= tolerance) | (aside <= np.minimum(tolerance, ROUNDING * shorter))
        if not idle.any():
            break
        kept = np.delete(kept, np.flatnonzero(idle)[-1])
    return kept


def groups(count: int, pairs: Array) -> Array:
    """(count,): a number from 0 for each item, the same for those that `pairs` (2, n) link."""
    leader = np.arange(count)
    while (leader[pairs[0]] != leader[pairs[1]]).any():
        np.minimum.at(leader, pairs, leader[pairs[::-1]])
        leader = leader[leader]
    return np.unique(leader, return_inverse=True)[1]
