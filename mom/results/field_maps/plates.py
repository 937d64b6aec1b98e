"""Where plates stand among the points of a map or a picture."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from frillsrc.arrays import Array
from mom.geometry.plates import SAME_PLACE, Cavity, Plate
from mom.geometry.polygons import covers, edges_of, inset, section


def span_of(plates: Sequence[Plate]) -> float:
    """The longest side of the box round them."""
    return float(np.ptp(np.concatenate([plate.corners for plate in plates]), axis=0).max())


def is_screened(plates: Sequence[Plate], points: Array, others: Array) -> Array:
    """Whether a plate stands between each of the `points` (n, 3) and its one of the `others`. None screens its own."""
    screened = np.zeros(len(points), bool)
    for plate in plates:
        near, far = plate.height(points), plate.height(others)
        crosses = (near * far < 0) & (np.abs(near) > SAME_PLACE * math.sqrt(plate.area))
        share = near / np.where(crosses, near - far, 1)
        screened |= crosses & covers(plate, points + share[:, None] * (others - points))
    return screened


def is_enclosed(plates: Sequence[Plate], cavities: Sequence[Cavity], points: Array) -> Array:
    """Which of the `points` (..., 3) lie in a cavity: those with a clear line to one of its chords."""
    flat, enclosed = points.reshape(-1, 3), np.zeros(points.size // 3, bool)
    if cavities:
        corners = np.concatenate([plate.corners for plate in plates])
        left = np.flatnonzero(((flat >= corners.min(axis=0)) & (flat <= corners.max(axis=0))).all(axis=1))
        for plate in plates:
            margin = SAME_PLACE * math.sqrt(plate.area)
            level = left[np.abs(plate.height(flat[left])) <= margin]
            left = np.setdiff1d(left, level[inset(plate, flat[level]) >= -margin])
        for inner in np.concatenate([cavity.chords.mean(axis=1) for cavity in cavities]):
            is_clear = ~is_screened(plates, flat[left], inner)
            enclosed[left[is_clear]], left = True, left[~is_clear]
    return enclosed.reshape(points.shape[:-1])


def trace(plate: Plate, axis: int, level: float) -> Array:
    """The segments (n, 2, 3) of a plate in the plane where coordinate `axis` is `level`, with any edges there."""
    normal, edges = np.eye(3)[axis], edges_of(plate.corners)
    is_lying = (np.abs(edges[..., axis] - level) <= SAME_PLACE * math.sqrt(plate.area)).all(axis=1)
    return (
        edges if is_lying.all() else np.concatenate([section(plate, level * normal, normal), edges[is_lying]])
    )


def spread(plate: Plate, step: float) -> Array:
    """Points (n, 3) on a plate: the middles of the cells of a grid that are at most `step` wide."""
    flat = plate.flat(plate.corners)
    rows = [
        np.linspace(low, high, 2 * math.ceil((high - low) / step) + 1)[1::2]
        for low, high in zip(flat.min(axis=0), flat.max(axis=0), strict=True)
    ]
    points = plate.corners[0] + np.stack(np.meshgrid(*rows), axis=-1).reshape(-1, 2) @ plate.axes
    return points[covers(plate, points)]
