"""Merge flat polygons that share corners into few large ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from frillsrc.arrays import Array

# What a deck's few digits may leave a corner off a plane or a line, as a share of the size of its patch.
ROUNDING = 2e-3

Edge = tuple[int, int]


@dataclass(frozen=True)
class Face:
    """A polygon, as the `loop` of its corners' numbers. It begins on `line`, and has patches of about this `size`."""

    loop: tuple[int, ...]
    line: int
    size: float

    @property
    def edges(self) -> list[Edge]:
        return list(zip(self.loop, self.loop[1:] + self.loop[:1], strict=True))

    def vector_area(self, points: Array) -> Array:
        arms = points[list(self.loop[1:])] - points[self.loop[0]]
        return np.cross(arms[:-1], arms[1:]).sum(axis=0) / 2

    def normal(self, points: Array) -> Array:
        area = self.vector_area(points)
        return area / np.linalg.norm(area)


def merged(faces: list[Face], points: Array) -> list[Face]:
    """Each flat region of faces that share whole edges as one polygon, or as convex ones if it has holes."""
    large = []
    for region in _flat_regions(faces, points):
        whole = _union(region)
        large += [whole] if whole else _convex_parts(region, points)
    return _without_straight_corners(large, points)


def _flat_regions(faces: list[Face], points: Array) -> Iterator[list[Face]]:
    """The faces of each region, all running the same way round. None spreads over an edge that a third face has."""
    owners = defaultdict(list)
    for index, face in enumerate(faces):
        for edge in face.edges:
            owners[frozenset(edge)].append(index)
    areas = np.array([face.vector_area(points) for face in faces])
    waiting = set(range(len(faces)))
    for seed in np.argsort(-np.linalg.norm(areas, axis=1), kind="stable").tolist():
        if seed not in waiting:
            continue
        waiting.remove(seed)
        region, area, origin = [faces[seed]], areas[seed], points[faces[seed].loop[0]]
        for face in region:
            normal = area / np.linalg.norm(area)
            for start, end in face.edges:
                pair = owners[frozenset((start, end))]
                for index in waiting.intersection(pair) if len(pair) == 2 else ():
                    other, sign = faces[index], 1 if areas[index] @ normal > 0 else -1
                    other = replace(other, loop=other.loop[::sign])
                    heights = (points[list(other.loop)] - origin) @ normal
                    if (end, start) in other.edges and np.abs(heights).max() <= ROUNDING * other.size:
                        waiting.remove(index)
                        region.append(other)
                        area = area + sign * areas[index]
        yield sorted(region, key=lambda face: face.line)


def _union(faces: list[Face]) -> Face | None:
    """The polygon that the faces fill, if its outline is one loop that never touches itself."""
    edges = [edge for face in faces for edge in face.edges]
    inner = set(edges)
    outline = [edge for edge in edges if edge[::-1] not in inner]
    onward = dict(outline)
    if not outline or len(onward) < len(outline):
        return None
    loop = [outline[0][0]]
    while len(loop) < len(outline) and (corner := onward.get(loop[-1], loop[0])) != loop[0]:
        loop.append(corner)
    if len(loop) < len(outline):
        return None
    return Face(tuple(loop), min(face.line for face in faces), min(face.size for face in faces))


def _convex_parts(region: list[Face], points: Array) -> list[Face]:
    """Join neighbours for as long as that makes convex polygons."""
    normal, parts = region[0].normal(points), dict(enumerate(region))
    owner = {edge: index for index, face in parts.items() for edge in face.edges}
    waiting = list(parts)[::-1]
    while waiting:
        if (index := waiting.pop()) not in parts:
            continue
        neighbours = {owner.get(edge[::-1], index) for edge in parts[index].edges} - {index}
        for other in sorted(neighbours):
            both = _union([parts[index], parts[other]])
            if both and _bulges(both, points, normal).min() >= -ROUNDING * both.size:
                parts[index] = both
                owner |= dict.fromkeys(parts.pop(other).edges, index)
                waiting.append(index)
                break
    return list(parts.values())


def _bulges(face: Face, points: Array, normal: Array) -> Array:
    """How far each corner stands out from the line between its neighbours."""
    corners = points[list(face.loop)]
    before, after = np.roll(corners, 1, axis=0), np.roll(corners, -1, axis=0)
    return np.cross(corners - before, after - before) @ normal / np.linalg.norm(after - before, axis=1)


def _without_straight_corners(faces: list[Face], points: Array) -> list[Face]:
    """Drop the corners along straight sides. One that is only nearly in line stays if another face turns there."""
    turning = set()
    for face in faces:
        is_turn = np.abs(_bulges(face, points, face.normal(points))) > ROUNDING * face.size
        turning.update(np.array(face.loop)[is_turn].tolist())
    return [_straightened(face, points, turning) for face in faces]


def _straightened(face: Face, points: Array, turning: set[int]) -> Face:
    stops = [place for place, corner in enumerate(face.loop) if corner in turning]
    if len(stops) < 3:
        return face
    loop: list[int] = []
    for start, stop in zip(stops, [*stops[1:], stops[0] + len(face.loop)], strict=True):
        side = (face.loop * 2)[start : stop + 1]
        arms = points[list(side)] - points[side[0]]
        off = np.linalg.norm(np.cross(arms, arms[-1]), axis=1).max() / np.linalg.norm(arms[-1])
        loop += side[:1] if off <= ROUNDING * face.size else side[:-1]
    return replace(face, loop=tuple(loop))
