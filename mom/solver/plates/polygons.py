"""Plane polygons, as corners (n, 2) that run anticlockwise, and the cuts that make them convex."""

from __future__ import annotations

import numpy as np

from frillsrc.arrays import Array

# The sine of a turn below which a corner is none.
_STRAIGHT = 1e-7


def cross(one: Array, other: Array) -> Array:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def left_of(directions: Array) -> Array:
    return directions[..., ::-1] * [-1, 1]


def sides_of(polygon: Array) -> Array:
    """(n, 2): from each corner to the next."""
    return np.roll(polygon, -1, axis=0) - polygon


def turns(polygon: Array) -> Array:
    """(n,): the angle by which the outline turns at each corner, negative at a reflex one."""
    after = unit(sides_of(polygon))
    before = np.roll(after, 1, axis=0)
    return np.arctan2(cross(before, after), (before * after).sum(axis=1))


def depths(polygon: Array, points: Array) -> Array:
    """(points, sides): how far each point is inside the line of each side."""
    return cross(unit(sides_of(polygon)), points[:, None] - polygon)


def distances(polygon: Array, points: Array) -> Array:
    """(points,): from a convex polygon, and 0 inside it."""
    sides, offsets = sides_of(polygon), points[:, None] - polygon
    share = np.clip((offsets * sides).sum(axis=2) / (sides**2).sum(axis=1), 0, 1)
    nearest = np.linalg.norm(offsets - share[..., None] * sides, axis=2).min(axis=1)
    return nearest * (depths(polygon, points) < 0).any(axis=1)


def tidied(polygon: Array, tolerance: float) -> Array:
    """Without repeated corners, or those on a straight side."""
    polygon = polygon[np.linalg.norm(sides_of(polygon), axis=1) > tolerance]
    return polygon[np.abs(np.sin(turns(polygon))) > _STRAIGHT]


def halves(polygon: Array, point: Array, normal: Array, tolerance: float) -> list[Array]:
    """The parts of a convex polygon on either side of a line through `point`; itself if the line misses it."""
    height = (polygon - point) @ normal
    height[np.abs(height) <= tolerance] = 0
    if height.min() >= 0 or height.max() <= 0:
        return [polygon]
    below: list[Array] = []
    above: list[Array] = []
    for corner, side, here, there in zip(
        polygon, sides_of(polygon), height, np.roll(height, -1), strict=True
    ):
        crossing = [corner + side * here / (here - there)] if here * there < 0 else []
        below += [corner] * bool(here <= 0) + crossing
        above += [corner] * bool(here >= 0) + crossing
    return [tidied(np.array(part), tolerance) for part in (below, above)]


def parted(polygon: Array, corner: int, direction: Array, tolerance: float) -> list[Array]:
    """The two parts of any polygon, cut from a reflex `corner` in a `direction` as far as its outline."""
    polygon = np.roll(polygon, -corner, axis=0)
    sides, offsets = sides_of(polygon), polygon - polygon[0]
    slant = cross(direction, sides)
    slant = np.where(slant > _STRAIGHT * np.linalg.norm(sides, axis=1), slant, np.nan)
    way, share = cross(offsets, sides) / slant, cross(offsets, direction) / slant
    slack = tolerance / np.linalg.norm(sides, axis=1)
    side = int(np.where((way > tolerance) & (share >= -slack) & (share <= 1 + slack), way, np.inf).argmin())
    end = polygon[0] + way[side] * direction
    parts = np.vstack([polygon[: side + 1], end]), np.vstack([polygon[0], end, polygon[side + 1 :]])
    return [tidied(part, tolerance) for part in parts]
